//! Minimises one sum.
//!
//! Unsatisfiable cores raise a lower bound while they come cheaply, which settles sums where few of many
//! literals need be true. Branch and bound then closes whatever gap is left.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rulesmith_logic::{Budget, Limit};

use crate::inequality::{Inequality, merge_terms};
use crate::literal::Literal;
use crate::search::{Answer, Search};

/// The conflicts that the search for one core may take.
const CONFLICTS_FOR_A_CORE: u64 = 2000;
/// The conflicts that trying to drop one literal from a core may take.
const CONFLICTS_FOR_SHRINKING: u64 = 50;
const LONGEST_CORE_TO_SHRINK: usize = 64;

/// The cost at one priority: `offset`, plus the positive weight of each true literal.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    pub terms: Vec<(Literal, i64)>,
    pub offset: i64,
}

impl Sum {
    pub fn new(mut terms: Vec<(Literal, i64)>, offset: i64) -> Self {
        Self { offset: offset + merge_terms(&mut terms), terms }
    }

    pub fn value(&self, search: &Search) -> i64 {
        let paid = self.terms.iter().filter(|&&(literal, _)| search.holds(literal));
        self.offset + paid.map(|(_, weight)| weight).sum::<i64>()
    }

    pub fn at_most(&self, most: i64) -> Inequality {
        // No sum is near the ends of the range, so a bound out there may be moved in.
        Inequality::at_most(&self.terms, most.clamp(i64::MIN / 4, i64::MAX / 4) - self.offset)
    }
}

/// A literal that says "at least `least` of `literals` are true", and the weight of each further one.
#[derive(Clone, Debug)]
struct Count {
    literals: Vec<Literal>,
    least: usize,
    weight: i64,
}

pub(crate) struct Minimiser<'a, F> {
    search: &'a mut Search,
    sum: &'a Sum,
    assumptions: &'a [Literal],
    budget: &'a Budget<'a>,
    improved: F,
    best: i64,
    /// The sum is `lower` plus the weights of the true literals here, and of the counts not yet made.
    lower: i64,
    weights: BTreeMap<Literal, i64>,
    counts: BTreeMap<Literal, Count>,
}

impl<'a, F: FnMut(&Search) -> ControlFlow<()>> Minimiser<'a, F> {
    /// `best` is the sum in some model of the assumptions. `improved` sees each better model.
    pub fn new(
        search: &'a mut Search,
        sum: &'a Sum,
        best: i64,
        assumptions: &'a [Literal],
        budget: &'a Budget<'a>,
        improved: F,
    ) -> Self {
        let Sum { terms, offset: lower } = Sum::new(
            sum.terms.iter().map(|&(literal, weight)| (search.settled(literal), weight)).collect(),
            sum.offset,
        );
        let weights = terms.into_iter().collect();
        Self { search, sum, assumptions, budget, improved, best, lower, weights, counts: BTreeMap::new() }
    }

    /// The least value of the sum, and literals that hold in every model that reaches it.
    /// `None` if `improved` ended the search.
    pub fn run(mut self) -> Result<Option<(i64, Vec<Literal>)>, Limit> {
        if self.raise_lower_bound()?.is_break() || self.branch_and_bound()?.is_break() {
            return Ok(None);
        }
        let gap = self.best - self.lower;
        let needed = self.weights.iter().filter(|&(_, &weight)| weight > gap);
        Ok(Some((self.best, needed.map(|(&literal, _)| !literal).collect())))
    }

    fn note_model(&mut self) -> ControlFlow<()> {
        let value = self.sum.value(self.search);
        if value >= self.best {
            return ControlFlow::Continue(());
        }
        self.best = value;
        (self.improved)(self.search)
    }

    fn solve_without(&mut self, literals: &[Literal], conflicts: u64) -> Result<Answer, Limit> {
        self.budget.charge(literals.len() as u64)?;
        let all: Vec<Literal> =
            self.assumptions.iter().copied().chain(literals.iter().map(|&it| !it)).collect();
        self.search.solve(&all, conflicts, self.budget)
    }

    /// The literals of the sum in the search's last core: one of them must be true.
    fn core(&self) -> Vec<Literal> {
        let soft = |literal: &Literal| self.weights.contains_key(literal);
        self.search.core().iter().map(|&assumption| !assumption).filter(soft).collect()
    }

    fn raise_lower_bound(&mut self) -> Result<ControlFlow<()>, Limit> {
        let mut threshold = self.weights.values().copied().max().unwrap_or(0);
        // Counts wait until no disjoint core is left, which keeps cores short.
        let mut waiting: Vec<Count> = Vec::new();
        while self.lower < self.best {
            let heavy = self.weights.iter().filter(|&(_, &weight)| weight >= threshold);
            let heavy: Vec<Literal> = heavy.map(|(&literal, _)| literal).collect();
            match self.solve_without(&heavy, CONFLICTS_FOR_A_CORE)? {
                Answer::Undecided => break,
                Answer::Exhausted => {
                    let core = self.shrink(self.core())?;
                    self.relax(core, &mut waiting);
                }
                Answer::Model if self.note_model().is_break() => return Ok(ControlFlow::Break(())),
                Answer::Model if waiting.is_empty() => {
                    let lighter = self.weights.values().copied().filter(|&weight| weight < threshold);
                    threshold = lighter.max().map_or(1, |weight| (weight + 1) / 2);
                }
                Answer::Model => waiting.drain(..).for_each(|count| self.add_count(count)),
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn shrink(&mut self, mut core: Vec<Literal>) -> Result<Vec<Literal>, Limit> {
        for candidate in core.clone() {
            if (2..=LONGEST_CORE_TO_SHRINK).contains(&core.len()) && core.contains(&candidate) {
                let rest: Vec<Literal> = core.iter().copied().filter(|&it| it != candidate).collect();
                if self.solve_without(&rest, CONFLICTS_FOR_SHRINKING)? == Answer::Exhausted {
                    core = self.core();
                }
            }
        }
        Ok(core)
    }

    /// Moves the weight that a core must cost into the lower bound.
    fn relax(&mut self, core: Vec<Literal>, waiting: &mut Vec<Count>) {
        let weight = core.iter().map(|literal| self.weights[literal]).min();
        let weight = weight.expect("the assumptions have a model, so a core holds a literal of the sum");
        self.lower += weight;
        for literal in &core {
            self.weights.entry(*literal).and_modify(|left| *left -= weight);
            if self.weights[literal] == 0 {
                self.weights.remove(literal);
            }
            waiting
                .extend(self.counts.remove(literal).map(|count| Count { least: count.least + 1, ..count }));
        }
        waiting.push(Count { literals: core, least: 2, weight });
    }

    fn add_count(&mut self, count: Count) {
        if count.least <= count.literals.len() {
            let terms = count.literals.iter().map(|&literal| (literal, 1)).collect();
            let literal = self.search.define(Inequality { terms, bound: count.least as i64 });
            self.weights.insert(literal, count.weight);
            self.counts.insert(literal, count);
        }
    }

    fn branch_and_bound(&mut self) -> Result<ControlFlow<()>, Limit> {
        if self.lower >= self.best {
            return Ok(ControlFlow::Continue(()));
        }
        let rewritten: Vec<_> = self.weights.iter().map(|(&literal, &weight)| (literal, weight)).collect();
        let mut ceilings = [(&self.sum.terms, self.sum.offset), (&rewritten, self.lower)]
            .map(|(terms, offset)| (self.search.add_ceiling(terms, self.best - 1 - offset), offset));
        let guards = ceilings.each_ref().map(|(ceiling, _)| !ceiling.guard);
        let outcome = loop {
            match self.solve_without(&guards, u64::MAX) {
                Ok(Answer::Model) if self.note_model().is_break() => break Ok(ControlFlow::Break(())),
                Ok(Answer::Model) if self.lower < self.best => {
                    for (ceiling, offset) in &mut ceilings {
                        self.search.lower_ceiling(ceiling, self.best - 1 - *offset);
                    }
                }
                ended => break ended.map(|_| ControlFlow::Continue(())),
            }
        };
        guards.iter().for_each(|&off| self.search.add_clause([off]));
        outcome
    }
}
