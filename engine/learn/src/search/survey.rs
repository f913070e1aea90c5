//! Counts and lists the rules that the modes allow, from the frames that the search uses.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use rulesmith_logic::syntax::{BodyItem, Head, Literal, Rule, Sign};
use rulesmith_logic::task::{BiasLimits, Cost, Task};
use rulesmith_logic::{Budget, Limit, Name, Terms, Value};

use super::frame::{Frame, Framer};
use crate::Stopped;
use crate::asked::Asked;
use crate::revision::theory::{Clause, Theory};
use crate::world::World;

#[derive(Debug)]
pub struct Candidate {
    pub rule: Rule,
    pub cost: Cost,
    pub is_exception: bool,
}

pub struct Survey<'t> {
    framer: Framer<'t>,
    limits: BiasLimits,
    /// The frames, by the length of their spines. The last level has no optional literals yet.
    levels: Vec<Vec<Frame>>,
    /// The members of each type.
    pub types: BTreeMap<Name, Vec<Value>>,
}

impl std::fmt::Debug for Survey<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Survey").field("levels", &self.levels).finish_non_exhaustive()
    }
}

/// The same for frames and bodies that differ only in order and in the names of variables.
fn identity(frame: &Frame, optional: &[usize], terms: &mut Terms) -> (Option<usize>, String) {
    let fixed = Vec::from_iter(frame.types()[..frame.given].iter().map(|it| it.variable));
    (frame.exception_to, frame.clause(optional).canonical(&fixed, terms))
}

/// Steps to the next set of as many numbers below `count`, if there is one.
fn advance(chosen: &mut [usize], count: usize) -> bool {
    let size = chosen.len();
    let Some(place) = (0..size).rfind(|&it| chosen[it] + size < count + it) else { return false };
    let first = chosen[place] + 1;
    chosen[place..].iter_mut().zip(first..).for_each(|(it, number)| *it = number);
    true
}

impl<'t> Survey<'t> {
    /// The task has no steps.
    pub fn new(task: &'t Task, terms: &mut Terms, budget: &Budget) -> Result<Self, Stopped> {
        let theory =
            if task.revisable.is_empty() { Theory::default() } else { Theory::of(task, terms, budget)? };
        let rules = Asked::of(task, &task.revisable).restrict(&task.revisable, terms);
        let world = World::new(task, &rules, terms, budget)?;
        let types =
            task.places().map(|it| (it.type_name, world.members(it.type_signature(), terms))).collect();
        let framer = Framer::new(task, &world, terms);
        let (mut roots, mut seen) = (framer.roots(&theory, terms, budget)?, BTreeSet::new());
        roots.retain(|root| task.limits.rules != Some(0) && seen.insert(identity(root, &[], terms)));
        Ok(Self { framer, limits: task.limits, levels: vec![roots], types })
    }

    /// Completes the frames whose spines have this length.
    fn reach(&mut self, length: usize, terms: &mut Terms, budget: &Budget) -> Result<(), Limit> {
        while let Some(last) =
            self.levels.last().filter(|it| self.levels.len() <= length + 1 && !it.is_empty())
        {
            let (mut done, mut longer, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
            for frame in last {
                for next in self.framer.lengthened(frame, terms, budget)? {
                    budget.charge(300 * next.types().len() as u64)?;
                    longer.extend(seen.insert(identity(&next, &[], terms)).then_some(next));
                }
                done.push(self.framer.with_optional(frame.clone(), terms, budget)?);
            }
            self.levels.pop();
            self.levels.extend([done, longer]);
        }
        Ok(())
    }

    /// Whether some condition brings in a variable. If none does, [`Survey::most`] is exact.
    pub fn has_outputs(&mut self, terms: &mut Terms, budget: &Budget) -> Result<bool, Limit> {
        self.reach(0, terms, budget)?;
        Ok(self.levels.get(1).is_some_and(|it| !it.is_empty()))
    }

    /// How many bodies all frames have. Two frames may share one. It does not end unless the limits make it.
    pub fn most(&mut self, terms: &mut Terms, budget: &Budget) -> Result<f64, Limit> {
        self.reach(usize::MAX - 1, terms, budget)?;
        let bodies = |frame: &Frame| {
            let count = frame.optional.len();
            let room = self.limits.body.map_or(count, |most| count.min(most as usize - frame.spine.len()));
            let choices = (0..room).scan(1.0, |ways: &mut f64, size| {
                *ways = (*ways * (count - size) as f64 / (size + 1) as f64).round();
                Some(*ways)
            });
            choices.sum::<f64>() + f64::from(!frame.needs_a_literal())
        };
        Ok(self.levels.iter().flatten().map(bodies).fold(0.0, |all, it| all + it))
    }

    /// Shows each rule once, shortest first.
    pub fn each(
        &mut self,
        terms: &mut Terms,
        budget: &Budget,
        mut visit: impl FnMut(Candidate, &Terms) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        for length in 0..=self.limits.body.map_or(usize::MAX - 1, |it| it as usize) {
            self.reach(length, terms, budget)?;
            let (mut seen, mut is_any_so_long) = (BTreeSet::new(), length == 0);
            for frame in self.levels.iter().take(length + 1).flatten() {
                let mut chosen = Vec::from_iter(0..length - frame.spine.len());
                let mut has_next =
                    chosen.len() <= frame.optional.len() && !(length == 0 && frame.needs_a_literal());
                while has_next {
                    is_any_so_long = true;
                    budget.charge(100 + 300 * (frame.spine.len() * frame.types().len()) as u64)?;
                    if frame.spine.is_empty() || seen.insert(identity(frame, &chosen, terms)) {
                        let (rule, is_exception) =
                            (frame.clause(&chosen).rule(), frame.exception_to.is_some());
                        if visit(Candidate { rule, cost: frame.cost(&chosen), is_exception }, terms)
                            .is_break()
                        {
                            return Ok(());
                        }
                    }
                    has_next = advance(&mut chosen, frame.optional.len());
                }
            }
            if !is_any_so_long {
                break;
            }
        }
        Ok(())
    }
}

/// Whether a literal says only that a variable is of one of a task's types.
pub fn is_guard(literal: &Literal, task: &Task) -> bool {
    literal
        .atom()
        .filter(|it| literal.sign == Sign::Plain && it.terms().all(|term| term.variable().is_some()))
        .is_some_and(|atom| {
            atom.signatures().all(|signature| task.places().any(|place| place.type_signature() == signature))
        })
}

/// One text for all normal rules that differ only in order, in guards and in the names of variables.
pub fn canonical(rule: &Rule, task: &Task, terms: &mut Terms) -> Option<String> {
    let Head::Atom(head) = &rule.head else { return None };
    let literal =
        |item: &BodyItem| if let BodyItem::Literal(literal) = item { Some(literal.clone()) } else { None };
    let mut conditions: Vec<Literal> = rule.body.iter().map(literal).collect::<Option<_>>()?;
    conditions.retain(|it| !is_guard(it, task));
    let clause = Clause {
        head: head.clone(),
        conditions,
        anchors: Vec::new(),
        types: Vec::new(),
        inferred: 0,
        origin: None,
    };
    Some(clause.canonical(&[], terms))
}
