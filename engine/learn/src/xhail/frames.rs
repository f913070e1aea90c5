//! Cuts kernel clauses into frames, which are small enough to ground.
//!
//! A kernel clause may have dozens of variables, and grounding it whole would try every combination of
//! their values. So a frame fixes a spine: a few literals, each of which brings in a variable. The clause's
//! other literals over those variables are optional. Each linked subset of the clause lies in the frame of
//! some spine. Where no mode has an output, the only spine is empty, and the frame is the whole clause.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use rulesmith_logic::task::{BiasLimits, Role, Task};
use rulesmith_logic::{Budget, Limit};
use rustc_hash::FxBuildHasher;

use super::kernel::KernelClause;
use crate::instance::{Filler, Instance};
use crate::revision::defeasible::Effect;

/// A head, with variables numbered in the order in which they come in, and its spine and optional literals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub head: Instance,
    pub spine: Vec<Instance>,
    pub optional: Vec<Instance>,
}

/// The kernel clause that a frame was first cut from, and the place there of each of its literals.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub clause: usize,
    pub spine: Vec<usize>,
    pub optional: Vec<usize>,
}

pub(super) type Frames = IndexMap<Frame, Origin, FxBuildHasher>;

/// The frames of a kernel, by the length of their spines.
pub(super) struct Cutter<'a> {
    task: &'a Task,
    effects: &'a [Effect],
    clauses: &'a [KernelClause],
    /// The longest spines so far, each with its clause. `None` before the first.
    spines: Option<Vec<(usize, Vec<usize>)>>,
    pub frames: Frames,
}

impl<'a> Cutter<'a> {
    pub fn new(task: &'a Task, effects: &'a [Effect], clauses: &'a [KernelClause]) -> Self {
        Self { task, effects, clauses, spines: None, frames: Frames::default() }
    }

    /// The variables that can be inputs after a spine.
    fn linked(&self, clause: &KernelClause, spine: &[usize]) -> BTreeSet<usize> {
        let outputs =
            spine.iter().flat_map(|&it| clause.body[it].variables(&self.task.body_modes, Role::Output));
        clause.head.variables(&self.task.head_modes, Role::Input).chain(outputs).collect()
    }

    /// Adds the frames whose spines are one literal longer. Gives `false` if there are no such spines.
    pub fn deepen(&mut self, budget: &Budget) -> Result<bool, Limit> {
        let spines = match &self.spines {
            None => (0..self.clauses.len()).map(|clause| (clause, Vec::new())).collect(),
            Some(shorter) => self.extend(shorter, budget)?,
        };
        for (clause, spine) in &spines {
            budget.charge(8 + self.clauses[*clause].body.len() as u64)?;
            let (frame, origin) = self.frame(*clause, spine);
            // An exception may use all the variables of its rule, however many they are.
            let is_given = spine.is_empty()
                && matches!(self.effects.get(frame.head.mode), Some(Effect::AddsException(_)));
            let BiasLimits { body, variables, .. } = self.task.limits;
            let is_within = |count: usize, most: Option<u32>| most.is_none_or(|most| count <= most as usize);
            if is_within(spine.len(), body)
                && (is_given || is_within(self.linked(&self.clauses[*clause], spine).len(), variables))
            {
                self.frames.entry(frame).or_insert(origin);
            }
        }
        let is_deeper = self.spines.is_none() || !spines.is_empty();
        self.spines = Some(spines);
        Ok(is_deeper)
    }

    fn extend(
        &self,
        spines: &[(usize, Vec<usize>)],
        budget: &Budget,
    ) -> Result<Vec<(usize, Vec<usize>)>, Limit> {
        let (mut longer, modes) = (IndexMap::<_, _, FxBuildHasher>::default(), &self.task.body_modes);
        for (number, spine) in spines {
            let clause = &self.clauses[*number];
            let linked = self.linked(clause, spine);
            budget.charge(8 * clause.body.len() as u64)?;
            for (place, literal) in clause.body.iter().enumerate() {
                let is_linked = |role| literal.variables(modes, role).all(|it| linked.contains(&it));
                if is_linked(Role::Input) && !is_linked(Role::Output) {
                    let extended = [&spine[..], &[place]].concat();
                    let as_set: BTreeSet<usize> = extended.iter().copied().collect();
                    longer.entry((*number, as_set)).or_insert((*number, extended));
                }
            }
        }
        Ok(longer.into_values().collect())
    }

    fn frame(&self, number: usize, spine: &[usize]) -> (Frame, Origin) {
        let (clause, modes) = (&self.clauses[number], &self.task.body_modes);
        let (linked, mut order) = (self.linked(clause, spine), IndexSet::<usize, FxBuildHasher>::default());
        let mut rename = |instance: &Instance| {
            let filler = |filler: &Filler| match *filler {
                Filler::Variable(variable) => Filler::Variable(order.insert_full(variable).0),
                constant => constant,
            };
            Instance { mode: instance.mode, fillers: instance.fillers.iter().map(filler).collect() }
        };
        let head = rename(&clause.head);
        let fixed = spine.iter().map(|&place| rename(&clause.body[place])).collect();
        let is_optional = |(place, literal): &(usize, &Instance)| {
            let mut variables =
                [Role::Input, Role::Output].into_iter().flat_map(|it| literal.variables(modes, it));
            variables.all(|variable| linked.contains(&variable)) && !spine.contains(place)
        };
        let mut optional: Vec<_> =
            clause.body.iter().enumerate().filter(is_optional).map(|(at, it)| (rename(it), at)).collect();
        optional.sort();
        let (optional, places) = optional.into_iter().unzip();
        (
            Frame { head, spine: fixed, optional },
            Origin { clause: number, spine: spine.to_vec(), optional: places },
        )
    }
}
