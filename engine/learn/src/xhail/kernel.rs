//! The kernel: for each abduced atom, every true literal that the modes link to it.

use indexmap::{IndexMap, IndexSet};
use rulesmith_logic::syntax::Sign;
use rulesmith_logic::task::{Mode, Place, Role, Task};
use rulesmith_logic::{Budget, Limit, Name, Signature, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::abduce::{Abducer, Abducible, Explanation};
use crate::world::Scene;

type Rows = IndexSet<Vec<Value>, FxBuildHasher>;

/// What fills a place of a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Filler {
    Variable(usize),
    Constant(Value),
}

/// A mode, by its number among the head modes or the body modes, with its places filled.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Instance {
    pub mode: usize,
    pub fillers: Vec<Filler>,
}

impl Instance {
    /// The variables in the places of one role.
    pub fn variables<'a>(&'a self, modes: &'a [Mode], role: Role) -> impl Iterator<Item = usize> + 'a {
        self.fillers.iter().zip(&modes[self.mode].places).filter_map(move |(filler, place)| match filler {
            Filler::Variable(variable) if place.role == role => Some(*variable),
            _ => None,
        })
    }
}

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
