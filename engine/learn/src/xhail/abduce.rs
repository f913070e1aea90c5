//! Abduction: sets of ground head atoms that would make the examples right, cheapest first.

use std::ops::ControlFlow::{Break, Continue};

use rulesmith_logic::propositional::{AtomId, GroundRule, Lit};
use rulesmith_logic::syntax::{Atom, Literal, Rule, Sign, TermKind};
use rulesmith_logic::task::{Mode, Task};
use rulesmith_logic::{Budget, Limit, Signature, Terms, Value};
use rulesmith_solve::{Model, Solver};

use crate::Stopped;
use crate::compose::{choice, guard, helper, instance, plain, rule, variable};
use crate::world::World;

/// An instance of a head mode in one case.
#[derive(Clone, Debug)]
pub(super) struct Abducible {
    pub scene: usize,
    pub mode: usize,
    /// The term in each of the mode's places.
    pub terms: Vec<Value>,
    lit: Lit,
}

/// An answer set with abduced atoms.
#[derive(Debug)]
pub(super) struct Explanation {
    pub abduced: Vec<Abducible>,
    truths: Vec<bool>,
}

impl Explanation {
    pub fn holds(&self, lit: Lit) -> bool {
        self.truths[lit.atom().index()] != lit.is_negative()
    }
}

pub(super) struct Abducer<'t> {
    pub world: World<'t>,
    pub solver: Solver,
    /// For each body mode, the predicate of the instances whose atoms hold.
    pub true_instances: Vec<Signature>,
    /// For each head mode with bounds, a literal that holds when they are kept.
    pub bounds: Vec<(&'t Mode, Lit)>,
    abducibles: Vec<Abducible>,
    /// The abducibles that no explanation has had yet.
    unused: Vec<Lit>,
}

/// A helper predicate over a mode's places, its atom, and the guards of the places.
fn parts(role: &str, number: usize, mode: &Mode, terms: &mut Terms) -> (Signature, Atom, Vec<Literal>) {
    let signature = helper(role, number, mode.places.len(), terms);
    let variables: Vec<_> = mode.places.iter().map(|place| variable(place.variable, place.span)).collect();
    let guards = mode.places.iter().zip(variables.clone()).map(|(place, term)| guard(place, term)).collect();
    (signature, Atom::new(signature.name, variables, mode.span), guards)
}

impl<'t> Abducer<'t> {
    pub fn new(task: &'t Task, terms: &mut Terms, budget: &Budget) -> Result<Self, Stopped> {
        let (mut rules, mut abduced, mut true_instances) = (Vec::<Rule>::new(), Vec::new(), Vec::new());
        for (number, mode) in task.head_modes.iter().enumerate() {
            let (signature, chosen, guards) = parts("abduced", number, mode, terms);
            let scheme = instance(mode, |place| TermKind::Variable(mode.places[place].variable));
            rules.extend([choice(chosen.clone(), guards), rule(scheme, [plain(chosen)])]);
            abduced.push(signature);
        }
        for (number, mode) in task.body_modes.iter().enumerate() {
            let (signature, holds, guards) = parts("instance", number, mode, terms);
            rules.push(rule(
                holds,
                guards.into_iter().chain([Literal { sign: Sign::Plain, ..mode.scheme.clone() }]),
            ));
            true_instances.push(signature);
        }
        let mut world = World::new(task, &rules, terms, budget)?;
        world.charge_penalties();
        let (mut abducibles, mut bounds) = (Vec::new(), Vec::new());
        for (number, (mode, signature)) in task.head_modes.iter().zip(abduced).enumerate() {
            let start = abducibles.len();
            for (scene, found) in world.scenes.iter().enumerate() {
                let abducible = |(terms, lit): (&[Value], Lit)| Abducible {
                    scene,
                    mode: number,
                    terms: terms.to_vec(),
                    lit,
                };
                abducibles.extend(found.atoms(signature).map(abducible));
            }
            let lits: Vec<Lit> = abducibles[start..].iter().map(|abducible| abducible.lit).collect();
            lits.iter().for_each(|&lit| world.charge(lit, mode.weight));
            if let Some(most) = mode.at_most {
                let [enough, too_many, within] = [(); 3].map(|()| world.program.new_atom());
                for (head, bound) in [(enough, mode.at_least.into()), (too_many, i64::from(most) + 1)] {
                    world.program.add(GroundRule::Weight {
                        head,
                        bound,
                        body: &lits,
                        weights: &vec![1; lits.len()],
                    });
                }
                let body = [enough.positive(), too_many.negative()];
                world.program.add(GroundRule::Disjunctive { head: &[within], body: &body });
                bounds.push((mode, within.positive()));
            }
        }
        let (solver, unused) =
            (Solver::new(&world.program, budget)?, abducibles.iter().map(|it| it.lit).collect());
        Ok(Self { world, solver, true_instances, bounds, abducibles, unused })
    }

    /// What every explanation must make true.
    pub fn demands(&self) -> Vec<Lit> {
        self.bounds.iter().map(|&(_, lit)| lit).chain(self.world.mandatory().map(|(_, lit)| lit)).collect()
    }

    /// The cheapest explanation that has not been given. A `novel` one abduces an atom that none has yet.
    /// `effort` is how many steps the search for a cheaper one may take.
    pub fn next(&mut self, novel: bool, effort: u64, budget: &Budget) -> Result<Option<Explanation>, Limit> {
        let mut solver = self.solver.clone();
        if novel {
            solver.forbid(&self.unused.iter().map(|&lit| !lit).collect::<Vec<_>>());
        }
        self.cheapest(&mut solver, &self.demands(), effort, budget)
    }

    /// An explanation of as many examples as can be had together, whatever they weigh.
    pub fn generous(&mut self, effort: u64, budget: &Budget) -> Result<Option<Explanation>, Limit> {
        let (mut solver, demands) = (self.solver.clone(), self.demands());
        let mut optional: Vec<_> =
            self.world.examples.iter().filter_map(|(it, lit)| Some((it.penalty?, *lit))).collect();
        optional.sort_by_key(|(weight, _)| (weight.priority, weight.amount));
        loop {
            let wanted: Vec<Lit> =
                demands.iter().copied().chain(optional.iter().map(|&(_, lit)| lit)).collect();
            if solver.find(&wanted, budget)?.is_some() {
                return self.cheapest(&mut solver, &wanted, effort, budget);
            }
            budget.charge(wanted.len() as u64)?;
            let core = solver.core(&wanted);
            let Some(lightest) = optional.iter().position(|(_, lit)| core.contains(lit)) else {
                return Ok(None);
            };
            optional.remove(lightest);
        }
    }

    fn cheapest(
        &mut self,
        solver: &mut Solver,
        wanted: &[Lit],
        effort: u64,
        budget: &Budget,
    ) -> Result<Option<Explanation>, Limit> {
        let read = |model: Model<'_>| {
            let atoms = (0..self.world.program.atom_count() as u32).map(AtomId);
            let abduced = self.abducibles.iter().filter(|it| model.holds(it.lit)).cloned().collect();
            Explanation { abduced, truths: atoms.map(|it| model.holds(it.positive())).collect() }
        };
        let Some(mut best) = solver.find(wanted, budget)?.map(read) else { return Ok(None) };
        // Any explanation will do for a kernel, so running out of effort here is no failure.
        let _ = budget.within(effort, |part| {
            solver.optimise(wanted, part, |model| {
                best = read(model);
                if part.charge(best.truths.len() as u64 / 8).is_ok() { Continue(()) } else { Break(()) }
            })
        });
        budget.charge(best.truths.len() as u64)?;
        budget.check()?;
        self.unused.retain(|&lit| !best.holds(lit));
        // Two answer sets with the same abduced atoms may still differ in what the kernel can say of them.
        let scenes = self.world.scenes.iter();
        let seen = scenes
            .flat_map(|scene| self.true_instances.iter().flat_map(|&it| scene.atoms(it)).map(|it| it.1));
        let all = self.abducibles.iter().map(|it| it.lit).chain(seen);
        let exactly: Vec<Lit> = all.map(|lit| if best.holds(lit) { lit } else { !lit }).collect();
        self.solver.forbid(&exactly);
        Ok(Some(best))
    }
}
