//! The kernel: for each abduced atom, every true literal that the modes link to it.

use indexmap::{IndexMap, IndexSet};
use rulesmith_logic::syntax::Sign;
use rulesmith_logic::task::{Mode, Place, Role, Task};
use rulesmith_logic::{Budget, Limit, Name, Signature, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::abduce::{Abducer, Abducible, Explanation};
use crate::instance::{Filler, Instance};
use crate::world::Scene;

type Rows = IndexSet<Vec<Value>, FxBuildHasher>;

/// A most specific clause. Each input of a literal is an input of the head or an output of an earlier literal.
#[derive(Clone, Debug)]
pub(super) struct KernelClause {
    pub head: Instance,
    pub body: Vec<Instance>,
    /// The ground term that each variable replaces.
    pub terms: Vec<Value>,
}

type Terms = IndexSet<Value, FxBuildHasher>;

/// What is true in one case of an explanation.
struct Facts {
    members: FxHashMap<Name, Terms>,
    /// For each body mode, the instances whose atoms hold, by their inputs.
    holding: Vec<FxHashMap<Vec<Value>, Rows>>,
}

fn inputs(mode: &Mode, terms: &[Value]) -> Vec<Value> {
    terms
        .iter()
        .zip(&mode.places)
        .filter(|(_, place)| place.role == Role::Input)
        .map(|(term, _)| *term)
        .collect()
}

impl Facts {
    fn new(task: &Task, scene: &Scene, true_instances: &[Signature], explanation: &Explanation) -> Self {
        let true_atoms =
            |signature| scene.atoms(signature).filter(|&(_, lit)| explanation.holds(lit)).map(|it| it.0);
        let mut facts = Self { members: FxHashMap::default(), holding: Vec::new() };
        for (mode, &signature) in task.body_modes.iter().zip(true_instances) {
            let mut by_inputs: FxHashMap<_, IndexSet<_, _>> = FxHashMap::default();
            for terms in true_atoms(signature) {
                by_inputs.entry(inputs(mode, terms)).or_default().insert(terms.to_vec());
            }
            facts.holding.push(by_inputs);
            for place in &mode.places {
                let members = || true_atoms(place.type_signature()).map(|terms| terms[0]).collect();
                facts.members.entry(place.type_name).or_insert_with(members);
            }
        }
        facts
    }

    /// The true instances of a body mode whose inputs are all among `linked`.
    fn instances(
        &self,
        number: usize,
        mode: &Mode,
        linked: &Terms,
        budget: &Budget,
    ) -> Result<Vec<Vec<Value>>, Limit> {
        let (is_negative, holding) = (mode.scheme.sign == Sign::Not, &self.holding[number]);
        let mut rows = vec![Vec::new()];
        for place in mode.places.iter().filter(|place| is_negative || place.role == Role::Input) {
            let members = &self.members[&place.type_name];
            let source = if place.role == Role::Input { linked } else { members };
            let options: Vec<Value> = source.iter().copied().filter(|term| members.contains(term)).collect();
            let size = rows.len() as u64 * options.len() as u64;
            budget.charge(4 * size + source.len() as u64)?;
            if size > 10_000 {
                budget.reserve(64 * size)?;
            }
            rows = rows
                .iter()
                .flat_map(|row| options.iter().map(move |&term| [&row[..], &[term]].concat()))
                .collect();
        }
        if is_negative {
            rows.retain(|row| !holding.get(&inputs(mode, row)).is_some_and(|all| all.contains(row)));
            return Ok(rows);
        }
        Ok(rows.iter().filter_map(|row| holding.get(row)).flatten().cloned().collect())
    }

    fn saturate(&self, task: &Task, abduced: &Abducible, budget: &Budget) -> Result<KernelClause, Limit> {
        let head_mode = &task.head_modes[abduced.mode];
        let (mut variables, mut body) = (Terms::default(), IndexSet::<_, FxBuildHasher>::default());
        let mut generalise = |mode: &Mode, number: usize, terms: &[Value]| {
            let filler = |(&term, place): (&Value, &Place)| match place.role {
                Role::Constant => Filler::Constant(term),
                _ => Filler::Variable(variables.insert_full(term).0),
            };
            Instance { mode: number, fillers: terms.iter().zip(&mode.places).map(filler).collect() }
        };
        let head = generalise(head_mode, abduced.mode, &abduced.terms);
        let mut linked: Terms = inputs(head_mode, &abduced.terms).into_iter().collect();
        loop {
            let reached = linked.clone();
            for (number, mode) in task.body_modes.iter().enumerate() {
                // The head itself is true, but says nothing as its own condition.
                let is_head = |terms: &[Value]| terms == abduced.terms && same_scheme(mode, head_mode);
                for terms in self.instances(number, mode, &reached, budget)?.iter().filter(|it| !is_head(it))
                {
                    budget.charge(4)?;
                    body.insert(generalise(mode, number, terms));
                    linked.extend(
                        terms.iter().zip(&mode.places).filter(|it| it.1.role == Role::Output).map(|it| it.0),
                    );
                }
            }
            if linked.len() == reached.len() {
                return Ok(KernelClause {
                    head,
                    body: Vec::from_iter(body),
                    terms: Vec::from_iter(variables),
                });
            }
        }
    }
}

impl KernelClause {
    /// Gives each place of the head a variable of its own, even where two hold one term, and each condition all the
    /// variables that its terms may then stand for.
    pub fn with_separate_places(mut self, task: &Task, budget: &Budget) -> Result<Self, Limit> {
        // For each variable, those that it becomes, with their types.
        let mut aliases: FxHashMap<usize, Vec<(usize, Name)>> = FxHashMap::default();
        for (filler, place) in self.head.fillers.iter_mut().zip(&task.head_modes[self.head.mode].places) {
            let Filler::Variable(variable) = filler else { continue };
            let known = aliases.entry(*variable).or_default();
            if !known.is_empty() {
                self.terms.push(self.terms[*variable]);
                *variable = self.terms.len() - 1;
            }
            known.push((*variable, place.type_name));
        }
        for literal in std::mem::take(&mut self.body) {
            let mut rows = vec![Vec::new()];
            for (&filler, place) in literal.fillers.iter().zip(&task.body_modes[literal.mode].places) {
                let known =
                    if let Filler::Variable(variable) = filler { aliases.get(&variable) } else { None };
                let typed = |all: &Vec<(usize, Name)>| {
                    Vec::from_iter(
                        all.iter().filter(|it| it.1 == place.type_name).map(|it| Filler::Variable(it.0)),
                    )
                };
                let choices = known.map_or(vec![filler], typed);
                budget.charge((rows.len() * choices.len()) as u64)?;
                rows = rows
                    .iter()
                    .flat_map(|row| choices.iter().map(move |&it| [&row[..], &[it]].concat()))
                    .collect();
            }
            self.body.extend(rows.into_iter().map(|fillers| Instance { mode: literal.mode, fillers }));
        }
        Ok(self)
    }
}

/// Whether a body mode is a head mode's flat atom over again.
fn same_scheme(body: &Mode, head: &Mode) -> bool {
    let outline = |mode: &Mode| {
        let atom = mode.scheme.atom().filter(|atom| atom.terms().all(|term| term.variable().is_some()))?;
        Some((mode.scheme.sign, atom.signatures().next()))
    };
    outline(head).is_some() && outline(head) == outline(body)
}

pub(super) fn kernel(
    task: &Task,
    abducer: &Abducer,
    explanation: &Explanation,
    budget: &Budget,
) -> Result<Vec<KernelClause>, Limit> {
    let mut facts: IndexMap<usize, Facts, FxBuildHasher> = IndexMap::default();
    let clause = |abduced: &Abducible| {
        let scene = &abducer.world.scenes[abduced.scene];
        let new = || Facts::new(task, scene, &abducer.true_instances, explanation);
        facts.entry(abduced.scene).or_insert_with(new).saturate(task, abduced, budget)
    };
    explanation.abduced.iter().map(clause).collect()
}
