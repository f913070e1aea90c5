//! Propagation of inequalities: each counts down the weight that may still be false.

use super::trail::{Reason, Trail};
use crate::inequality::Inequality;
use crate::literal::Literal;

#[derive(Clone, Copy, Debug)]
struct Term {
    literal: Literal,
    counter: u32,
    weight: i64,
}

#[derive(Clone, Copy, Debug)]
struct Counter {
    /// Its terms, heaviest first.
    start: u32,
    end: u32,
    /// Its false terms are `fallen[start..top]`, in the order in which they were counted.
    top: u32,
    /// Its terms before this one are assigned.
    scanned: u32,
    slack: i64,
    /// The slack when nothing is false.
    allowance: i64,
}

/// How to undo the counting of one false term.
#[derive(Clone, Copy, Debug)]
struct Undo {
    term: u32,
    scanned: u32,
    level: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Linear {
    counters: Vec<Counter>,
    terms: Vec<Term>,
    fallen: Vec<u32>,
    /// For each term that its counter made true, the counter's `top` at that time.
    implied_at: Vec<u32>,
    undo: Vec<Undo>,
}

impl Linear {
    pub fn len(&self) -> usize {
        self.counters.len()
    }

    /// Adds a normalised inequality whose literals are open. Gives its number, and that of its first term.
    pub fn add(&mut self, inequality: &Inequality) -> (u32, u32) {
        let (counter, start, slack) = (self.len() as u32, self.terms.len() as u32, inequality.slack());
        self.terms.extend(inequality.terms.iter().map(|&(literal, weight)| Term {
            literal,
            counter,
            weight,
        }));
        self.fallen.resize(self.terms.len(), 0);
        self.implied_at.resize(self.terms.len(), 0);
        let end = self.terms.len() as u32;
        self.counters.push(Counter { start, end, top: start, scanned: start, slack, allowance: slack });
        (counter, start)
    }

    /// Raises a counter's bound, at level 0. Gives `false` if it can no longer hold.
    pub fn tighten(&mut self, counter: u32, amount: i64, trail: &mut Trail) -> bool {
        let state = &mut self.counters[counter as usize];
        state.slack -= amount;
        state.allowance -= amount;
        self.imply(counter, trail)
    }

    /// Counts a term as false. Gives its counter if that can no longer hold.
    #[inline]
    pub fn falsify(&mut self, term: u32, trail: &mut Trail) -> Option<u32> {
        let Term { counter, weight, .. } = self.terms[term as usize];
        let state = &mut self.counters[counter as usize];
        self.undo.push(Undo { term, scanned: state.scanned, level: trail.level() });
        self.fallen[state.top as usize] = term;
        state.top += 1;
        state.slack -= weight;
        (!self.imply(counter, trail)).then_some(counter)
    }

    #[inline]
    fn imply(&mut self, counter: u32, trail: &mut Trail) -> bool {
        let state = &mut self.counters[counter as usize];
        if state.slack < 0 {
            return false;
        }
        for term in &self.terms[state.scanned as usize..state.end as usize] {
            if term.weight <= state.slack {
                break;
            }
            if trail.is_open(term.literal) {
                self.implied_at[state.scanned as usize] = state.top;
                trail.assign(term.literal, Reason::Linear(state.scanned));
            }
            state.scanned += 1;
        }
        true
    }

    #[inline]
    pub fn undo_to(&mut self, level: u32) {
        while let Some(undo) = self.undo.pop_if(|undo| undo.level > level) {
            let term = self.terms[undo.term as usize];
            let state = &mut self.counters[term.counter as usize];
            state.top -= 1;
            state.slack += term.weight;
            state.scanned = undo.scanned;
        }
    }

    /// Lists false literals that force a term.
    #[inline]
    pub fn explain(&self, term: u32, out: &mut Vec<Literal>) {
        let Term { counter, weight, .. } = self.terms[term as usize];
        let state = &self.counters[counter as usize];
        self.exceeding(state.start, self.implied_at[term as usize], state.allowance - weight, out);
    }

    /// Lists false literals that break a counter.
    pub fn explain_conflict(&self, counter: u32, out: &mut Vec<Literal>) {
        let state = &self.counters[counter as usize];
        self.exceeding(state.start, state.top, state.allowance, out);
    }

    /// Lists enough of `fallen[start..top]` to weigh more than `most`, leaving out late ones where it can.
    #[inline]
    fn exceeding(&self, start: u32, top: u32, most: i64, out: &mut Vec<Literal>) {
        let fallen = self.fallen[start as usize..top as usize].iter().map(|&term| &self.terms[term as usize]);
        let mut surplus = fallen.clone().map(|term| term.weight).sum::<i64>() - most;
        for term in fallen.rev() {
            if term.weight < surplus {
                surplus -= term.weight;
            } else {
                out.push(term.literal);
            }
        }
    }
}
