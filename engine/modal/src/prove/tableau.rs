//! The tableau across worlds.
//!
//! An open branch is a world, and asks for the worlds that it sees. When one of those closes, the formulas
//! that asked for it become a lemma: no world has them all. The world that asked is then made again. When
//! every request is met, by a new world or by an old one, the worlds are a model.

use std::collections::BTreeMap;

use rulesmith_logic::Limit;

use super::branch::{Branch, Saturated};
use super::formula::{Formula, Head};
use super::model::Model;
use super::proof::Lemma;
use crate::Map;
use crate::program::Modality;
use crate::text::syntax::Logic;

/// How many of the first worlds, and of the latest, are tried before a new one is made.
const NEAR: usize = 32;

pub enum Outcome {
    /// The part of the seed that cannot hold, and its refutation in the branch's record.
    Closed(Vec<Formula>, Option<u32>),
    Open(Model),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Via {
    Start,
    Modal(Modality),
    /// With the `sometime` that is to be fulfilled next, if the seed has one. They take turns.
    Last(Option<Formula>),
}

/// A request for a world.
#[derive(Clone, Debug)]
struct Need {
    asker: usize,
    via: Via,
    /// Each formula of the seed, and the formula of the asker that it comes from.
    seed: BTreeMap<Formula, Formula>,
    /// The `dia` without which there need be no such world.
    cause: Option<Formula>,
}

impl Need {
    fn key(&self) -> (Via, Vec<Formula>) {
        (self.via, self.seed.keys().copied().collect())
    }
}

/// A need that is being met, and how much had been built before it.
struct Task {
    need: Need,
    worlds: usize,
    met: usize,
    left: Vec<Need>,
}

struct World {
    holds: Vec<Formula>,
    sees: Vec<(Via, usize)>,
}

struct Tableau<'t, 'a> {
    branch: &'t mut Branch<'a>,
    worlds: Vec<World>,
    met: Map<(Via, Vec<Formula>), usize>,
}

/// The part of a seed that cannot hold, and the refutations that show it.
type Closed = (Vec<Formula>, Vec<Option<u32>>);

pub fn search(branch: &mut Branch, seed: &[Formula], modalities: &[Modality]) -> Result<Outcome, Limit> {
    let mut tableau = Tableau { branch, worlds: Vec::new(), met: Map::default() };
    let seed = seed.iter().map(|&it| (it, it)).collect();
    let (mut tasks, mut next) =
        (Vec::<Task>::new(), Some(Need { asker: 0, via: Via::Start, seed, cause: None }));
    loop {
        if let Some(need) = next.take() {
            let (worlds, met) = (tableau.worlds.len(), tableau.met.len());
            match (tableau.open(&need)?, tasks.pop()) {
                (Ok(left), asking) => {
                    tasks.extend(asking.into_iter().chain([Task { need, worlds, met, left }]))
                }
                (Err((core, refutations)), None) => return Ok(Outcome::Closed(core, refutations[0])),
                (Err((core, refutations)), Some(asking)) => {
                    let origins = Vec::from_iter(core.into_iter().map(|it| (it, need.seed[&it])));
                    let mut formulas = Vec::from_iter(origins.iter().map(|it| it.1).chain(need.cause));
                    formulas.sort_unstable();
                    formulas.dedup();
                    tableau.branch.learn(Lemma { formulas, via: need.via, origins, refutations });
                    tableau.worlds.truncate(asking.worlds);
                    tableau.met.truncate(asking.met);
                    next = Some(asking.need);
                }
            }
        } else if let Some(need) = tasks.last_mut().and_then(|task| task.left.pop()) {
            match tableau.find(&need)? {
                Some(world) => tableau.worlds[need.asker].sees.push((need.via, world)),
                None => next = Some(need),
            }
        } else {
            match tasks.pop() {
                Some(Task { need, worlds, .. }) if !tasks.is_empty() => {
                    tableau.worlds[need.asker].sees.push((need.via, worlds))
                }
                _ => return tableau.model(modalities).map(Outcome::Open),
            }
        }
    }
}

impl Tableau<'_, '_> {
    /// The formulas of a world that have this head.
    fn with(&self, holds: &[Formula], head: Head) -> Vec<Formula> {
        holds.iter().copied().filter(|&it| self.branch.formulas.head(it) == head).collect()
    }

    /// A world that meets a need already.
    fn find(&self, need: &Need) -> Result<Option<usize>, Limit> {
        self.branch.budget.charge((4 * need.seed.len() + NEAR) as u64)?;
        let fits = |&world: &usize| {
            let holds = &self.worlds[world].holds;
            need.seed.keys().all(|it| holds.binary_search(it).is_ok())
                && match need.via {
                    Via::Modal((Logic::Necessity, _)) | Via::Last(None) => true,
                    Via::Modal(modality) => {
                        self.with(holds, Head::Box(modality)).iter().all(|it| need.seed.contains_key(it))
                    }
                    Via::Last(Some(_)) | Via::Start => false,
                }
        };
        let all = 0..self.worlds.len();
        let mut near = all.clone().take(NEAR).chain(all.skip(NEAR).rev().take(NEAR));
        Ok(self.met.get(&need.key()).copied().or_else(|| near.find(fits)))
    }

    /// Makes the worlds for a need, and gives their own needs, the first last.
    fn open(&mut self, need: &Need) -> Result<Result<Vec<Need>, Closed>, Limit> {
        let (key, first) = (need.key(), self.worlds.len());
        let focus = if let Via::Last(focus) = need.via { focus } else { None };
        let chain = match focus {
            Some(eventuality) => self.fulfil(&key.1, eventuality)?,
            None => match self.branch.saturate(&key.1, &[])? {
                Saturated::Open(holds) => Ok(vec![holds]),
                Saturated::Closed(core, refutation) => Err((core, vec![refutation])),
            },
        };
        let chain = match chain {
            Ok(chain) => chain,
            Err(closed) => return Ok(Err(closed)),
        };
        self.met.insert(key, first);
        let (mut needs, last) = (Vec::new(), first + chain.len() - 1);
        for (world, holds) in (first..).zip(chain) {
            needs.extend(self.modal_needs(world, &holds)?);
            needs.extend((world == last).then(|| self.past_need(world, &holds, focus)).flatten());
            self.worlds.push(World {
                holds,
                sees: Vec::from_iter((world < last).then_some((Via::Last(None), world + 1))),
            });
        }
        needs.reverse();
        Ok(Ok(needs))
    }

    fn modal_needs(&self, asker: usize, holds: &[Formula]) -> Result<Vec<Need>, Limit> {
        let (formulas, mut needs) = (&*self.branch.formulas, Vec::new());
        let mut by_modality = BTreeMap::<Modality, Vec<Formula>>::new();
        for &formula in holds {
            if let Head::Box(modality) = formulas.head(formula) {
                by_modality.entry(modality).or_default().push(formula);
            }
        }
        for (modality @ (logic, _), all) in by_modality {
            let kept = all.iter().filter(|_| logic != Logic::Necessity).map(|&it| (it, it));
            let entered = all.iter().filter(|it| !it.is_negative()).map(|&it| (formulas.operand(it), it));
            let shared = BTreeMap::from_iter(kept.chain(entered));
            let mut possibilities =
                Vec::from_iter(all.iter().filter(|it| it.is_negative()).map(|&it| Some(it)));
            possibilities.extend((possibilities.is_empty() && logic == Logic::Belief).then_some(None));
            for possibility in possibilities {
                self.branch.budget.charge(shared.len() as u64)?;
                let mut seed = shared.clone();
                if let Some(possibility) = possibility {
                    seed.entry(formulas.operand(possibility)).or_insert(possibility);
                }
                let cause = possibility.filter(|_| logic == Logic::Necessity);
                needs.push(Need { asker, via: Via::Modal(modality), seed, cause });
            }
        }
        Ok(needs)
    }

    fn past_need(&self, asker: usize, holds: &[Formula], fulfilled: Option<Formula>) -> Option<Need> {
        let formulas = &*self.branch.formulas;
        let seed = BTreeMap::from_iter(
            self.with(holds, Head::Last).into_iter().map(|it| (formulas.operand(it), it)),
        );
        let mut eventualities =
            seed.keys().copied().filter(|&it| it.is_negative() && formulas.head(it) == Head::Always);
        let focus = eventualities.clone().find(|&it| Some(it) > fulfilled).or(eventualities.next());
        (!seed.is_empty()).then_some(Need { asker, via: Via::Last(focus), seed, cause: None })
    }

    /// Looks for a line of worlds, back from the seed, in whose last the operand of a `sometime` holds.
    /// If there is none, the seeds that were met lead only to one another, which refutes the first by induction.
    fn fulfil(
        &mut self,
        seed: &[Formula],
        eventuality: Formula,
    ) -> Result<Result<Vec<Vec<Formula>>, Closed>, Limit> {
        let goal = self.branch.formulas.operand(eventuality);
        let (mut core, mut refutations, mut barred) = (vec![eventuality], Vec::new(), Vec::new());
        let (mut seeds, mut chain, mut is_new) = (vec![seed.to_vec()], Vec::new(), true);
        while let Some(last) = seeds.last() {
            let outcome = if is_new {
                barred
                    .push(Vec::from_iter(last.iter().map(|&it| self.branch.formulas.unary(Head::Last, it))));
                self.branch.saturate(&[&last[..], &[goal]].concat(), &[])?
            } else {
                self.branch.saturate(last, &barred)?
            };
            match outcome {
                Saturated::Open(holds) => {
                    let earlier =
                        self.with(&holds, Head::Last).into_iter().map(|it| self.branch.formulas.operand(it));
                    seeds.push(earlier.collect());
                    chain.push(holds);
                    if is_new {
                        return Ok(Ok(chain));
                    }
                }
                Saturated::Closed(part, refutation) => {
                    refutations.push(refutation);
                    core.extend(part.into_iter().filter(|it| seeds.len() == 1 && seed.contains(it)));
                    if !is_new {
                        seeds.pop();
                        chain.pop();
                        continue;
                    }
                }
            }
            is_new = !is_new;
        }
        Ok(Err((core, refutations)))
    }

    fn model(&self, modalities: &[Modality]) -> Result<Model, Limit> {
        let formulas = &*self.branch.formulas;
        let seen = |world: usize, via: &dyn Fn(Via) -> bool| {
            Vec::from_iter(self.worlds[world].sees.iter().filter(|it| via(it.0)).map(|it| it.1 as u32))
        };
        let mut model = Model::default();
        for (number, world) in self.worlds.iter().enumerate() {
            let is_atom = |it: &Formula| !it.is_negative() && matches!(formulas.head(*it), Head::Atom(_));
            model.atoms.push(world.holds.iter().copied().filter(is_atom).collect());
            model
                .previous
                .push(seen(number, &|via| matches!(via, Via::Last(_))).pop().unwrap_or(number as u32));
        }
        for &modality in modalities {
            // The worlds that agree on an agent's formulas see the same worlds.
            let mut clusters = BTreeMap::<Vec<Formula>, Vec<u32>>::new();
            let keys =
                Vec::from_iter(self.worlds.iter().map(|world| self.with(&world.holds, Head::Box(modality))));
            let witnesses = |world| seen(world, &|via| via == Via::Modal(modality));
            for (world, key) in keys.iter().enumerate() {
                let cluster = clusters.entry(key.clone()).or_default();
                match modality.0 {
                    Logic::Knowledge => cluster.push(world as u32),
                    _ if cluster.is_empty() => *cluster = witnesses(world),
                    _ => {}
                }
            }
            let mut relation = Vec::new();
            for (world, key) in keys.iter().enumerate() {
                let mut sees = match modality.0 {
                    Logic::Necessity => witnesses(world),
                    _ if key.is_empty() => vec![world as u32],
                    _ => clusters[key].clone(),
                };
                self.branch.budget.charge(sees.len() as u64 + 1)?;
                sees.sort_unstable();
                sees.dedup();
                relation.push(sees);
            }
            model.relations.push((modality, relation));
        }
        Ok(model)
    }
}
