//! Adds variables and constraints. Each addition first returns the search to level 0.

use rulesmith_logic::{Budget, Limit, Lists};

use super::Search;
use super::clauses::Watch;
use super::minimality::Minimality;
use super::trail::Reason;
use super::unfounded::{LoopProgram, Loops};
use crate::inequality::{Inequality, merge_terms};
use crate::literal::{Literal, tidy_clause};

/// An upper bound on a sum, which holds while its guard is assumed and can be lowered.
#[derive(Debug)]
pub(crate) struct Ceiling {
    pub guard: Literal,
    counter: u32,
    most: i64,
}

impl Search {
    /// A search over tidy clauses.
    pub fn new(variables: usize, clauses: &Lists<Literal>, budget: &Budget) -> Result<Self, Limit> {
        budget.reserve(128 * variables as u64)?;
        let mut search = Self::default();
        let mut occurrences = vec![0u32; 2 * variables];
        clauses.items().iter().for_each(|literal| occurrences[literal.index()] += 1);
        for counts in occurrences.chunks(2) {
            budget.charge(1)?;
            let (positive, negative) = (f64::from(counts[0]), f64::from(counts[1]));
            let score = positive * negative + positive + negative;
            search.add_variable(score / (score + 1000.0));
        }
        search.trail.assign(Literal::TRUE, Reason::Decision);
        let pairs = clauses.iter().filter(|clause| clause.len() == 2);
        let pairs = pairs.flat_map(|pair| [(pair[0].index(), pair[1]), (pair[1].index(), pair[0])]);
        search.binaries = Lists::grouped(2 * variables, pairs);
        for clause in clauses.iter() {
            budget.charge(1)?;
            match *clause {
                [] => search.refuted = true,
                [unit] => search.units.push(unit),
                [_, _] => {}
                _ => drop(search.attach(clause, 0)),
            }
        }
        search.first_learned = search.clauses.end();
        search.original_clauses = clauses.len();
        Ok(search)
    }

    pub fn set_loops(&mut self, program: LoopProgram, budget: &Budget) -> Result<(), Limit> {
        if !program.atoms.is_empty() {
            self.minimality = Minimality::all(&program, budget)?;
            self.loops = Some(Loops::new(program, self.variables()));
        }
        Ok(())
    }

    fn add_variable(&mut self, activity: f64) -> Literal {
        self.watches.extend([Vec::new(), Vec::new()]);
        self.order.add_variable(activity);
        self.analysis.add_variable();
        self.trail.add_variable()
    }

    /// A new variable. Unless constraints define it, it doubles the number of models.
    pub fn new_literal(&mut self) -> Literal {
        self.add_variable(0.0)
    }

    /// Watches a clause's first two literals. Gives the reason that it would be for its first.
    pub(super) fn attach(&mut self, literals: &[Literal], glue: u32) -> Reason {
        match *literals {
            [first, second] => {
                self.watches[first.index()].push(Watch::binary(second));
                self.watches[second.index()].push(Watch::binary(first));
                Reason::Binary(second)
            }
            [first, second, ..] => {
                let clause = self.clauses.push(literals, glue);
                self.watches[first.index()].push(Watch::clause(clause, second));
                self.watches[second.index()].push(Watch::clause(clause, first));
                Reason::Clause(clause)
            }
            _ => {
                self.units.extend(literals);
                Reason::Binary(Literal::FALSE)
            }
        }
    }

    /// A literal's value at level 0 if it has one there, or else the literal.
    pub fn settled(&self, literal: Literal) -> Literal {
        if self.trail.is_open(literal) || self.trail.level_of(literal) > 0 {
            return literal;
        }
        Literal::TRUE.negated_if(self.trail.is_false(literal))
    }

    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.reset();
        let mut literals: Vec<Literal> = literals.into_iter().map(|literal| self.settled(literal)).collect();
        if tidy_clause(&mut literals) {
            self.refuted |= literals.is_empty();
            self.attach(&literals, 0);
        }
    }

    pub fn add_inequality(&mut self, mut inequality: Inequality) {
        self.reset();
        inequality.terms.iter_mut().for_each(|(literal, _)| *literal = self.settled(*literal));
        inequality.normalise();
        if inequality.bound > 0 {
            self.count(&inequality);
        }
    }

    fn count(&mut self, inequality: &Inequality) -> u32 {
        let (counter, first_term) = self.linear.add(inequality);
        for (term, (literal, _)) in (first_term..).zip(&inequality.terms) {
            self.watches[literal.index()].push(Watch::term(term));
        }
        self.refuted |= !self.linear.tighten(counter, 0, &mut self.trail);
        counter
    }

    /// A new literal that is true exactly when an inequality holds.
    pub fn define(&mut self, inequality: Inequality) -> Literal {
        let holds = self.new_literal();
        self.add_inequality(inequality.negated().given(!holds));
        self.add_inequality(inequality.given(holds));
        holds
    }

    /// Bounds a sum by `most` while the ceiling's guard is true. The caller makes it false in the end.
    pub fn add_ceiling(&mut self, terms: &[(Literal, i64)], most: i64) -> Ceiling {
        self.reset();
        let guard = self.new_literal();
        let mut terms: Vec<_> =
            terms.iter().map(|&(literal, weight)| (self.settled(literal), -weight)).collect();
        let bound = -most - merge_terms(&mut terms);
        // No weight is capped, as the bound will rise, and the guard outweighs any bound worth asking for.
        let total: i64 = terms.iter().map(|(_, weight)| weight).sum();
        terms.push((!guard, bound.max(total + 1)));
        terms.sort_by_key(|&(_, weight)| -weight);
        Ceiling { guard, counter: self.count(&Inequality { terms, bound }), most }
    }

    /// Lowers a ceiling to just under a value that its sum can take.
    pub fn lower_ceiling(&mut self, ceiling: &mut Ceiling, most: i64) {
        self.reset();
        self.refuted |= !self.linear.tighten(ceiling.counter, ceiling.most - most, &mut self.trail);
        ceiling.most = most;
    }
}
