//! Removes variables that are fixed, or equivalent to another literal. The models stay the same.

use rulesmith_logic::graph::Graph;
use rulesmith_logic::{Budget, Limit, Lists};

use super::formula::Formula;
use crate::literal::Literal;

const MOST_ROUNDS: usize = 4;

/// What each variable of an older formula is in a newer one.
#[derive(Debug)]
pub(super) struct Substitution(Vec<Literal>);

impl Substitution {
    fn identity(variables: usize) -> Self {
        Self((0..variables).map(Literal::positive).collect())
    }

    #[inline]
    pub fn apply(&self, literal: Literal) -> Literal {
        self.0[literal.variable()].negated_if(literal.is_negative())
    }

    fn make_true(&mut self, literal: Literal) {
        self.0[literal.variable()] = Literal::TRUE.negated_if(literal.is_negative());
    }

    /// Numbers the variables that stand for themselves from 0, and counts them.
    /// Each other variable must stand for an earlier one.
    fn compact(&mut self) -> usize {
        let mut kept = 0;
        for variable in 0..self.0.len() {
            if self.0[variable] == Literal::positive(variable) {
                self.0[variable] = Literal::positive(kept);
                kept += 1;
            } else {
                self.0[variable] = self.apply(self.0[variable]);
            }
        }
        kept
    }
}

pub(super) fn simplify(mut formula: Formula, budget: &Budget) -> Result<(Formula, Substitution), Limit> {
    let mut whole = Substitution::identity(formula.variables);
    for _ in 0..MOST_ROUNDS {
        let before = formula.variables;
        let mut step = Substitution::identity(before);
        if !(propagate_units(&formula, &mut step, budget)? && merge_equivalents(&formula, &mut step, budget)?)
        {
            formula = Formula::new(before);
            formula.add_clause([]);
            break;
        }
        let after = step.compact();
        if after == before {
            break;
        }
        formula = rewrite(formula, &step, after, budget)?;
        whole.0.iter_mut().for_each(|literal| *literal = step.apply(*literal));
        // A round that gains little is seldom followed by one that gains more.
        if (before - after) * 200 < before {
            break;
        }
    }
    Ok((formula, whole))
}

/// Fixes what the unit clauses imply. Gives `false` on a contradiction.
fn propagate_units(formula: &Formula, known: &mut Substitution, budget: &Budget) -> Result<bool, Limit> {
    let clauses = &formula.clauses;
    let mut short: Vec<u32> =
        (0..clauses.len() as u32).filter(|&it| clauses[it as usize].len() <= 1).collect();
    if short.is_empty() {
        return Ok(true);
    }
    let pairs =
        clauses.iter().zip(0u32..).flat_map(|(clause, id)| clause.iter().map(move |it| (it.index(), id)));
    let occurrences = Lists::grouped(2 * formula.variables, pairs);
    let mut open: Vec<u32> = clauses.iter().map(|clause| clause.len() as u32).collect();
    while let Some(clause) = short.pop() {
        budget.charge(1)?;
        let mut literals = clauses[clause as usize].iter();
        let Some(&unit) = literals.find(|&&literal| known.apply(literal) != Literal::FALSE) else {
            return Ok(false);
        };
        if known.apply(unit) == Literal::TRUE {
            continue;
        }
        known.make_true(unit);
        for &other in &occurrences[(!unit).index()] {
            open[other as usize] -= 1;
            if open[other as usize] <= 1 {
                short.push(other);
            }
        }
    }
    Ok(true)
}

/// Maps each cycle of implications to its first literal. Gives `false` on a contradiction.
fn merge_equivalents(formula: &Formula, known: &mut Substitution, budget: &Budget) -> Result<bool, Limit> {
    let mut edges = Vec::new();
    for clause in formula.clauses.iter() {
        budget.charge(1)?;
        let mut open = clause.iter().map(|&it| known.apply(it)).filter(|&it| it != Literal::FALSE);
        if let (Some(a), Some(b), None) = (open.next(), open.next(), open.next())
            && a != Literal::TRUE
            && b != Literal::TRUE
        {
            edges.extend([((!a).0, b.0), ((!b).0, a.0)]);
        }
    }
    let components = Graph::new(2 * formula.variables, &edges).components();
    budget.check()?;
    let mut first = vec![None; components.count];
    for variable in 1..formula.variables {
        let literal = Literal::positive(variable);
        let (own, opposite) = (components.of[literal.index()], components.of[(!literal).index()]);
        if own == opposite {
            return Ok(false);
        }
        match first[own as usize] {
            Some(earlier) => known.0[variable] = earlier,
            None => (first[own as usize], first[opposite as usize]) = (Some(literal), Some(!literal)),
        }
    }
    Ok(true)
}

fn rewrite(old: Formula, step: &Substitution, variables: usize, budget: &Budget) -> Result<Formula, Limit> {
    let mut new = Formula::new(variables);
    for clause in old.clauses.iter() {
        budget.charge(1)?;
        new.add_clause(clause.iter().map(|&literal| step.apply(literal)));
    }
    for mut inequality in old.inequalities {
        budget.charge(inequality.terms.len() as u64)?;
        inequality.terms.iter_mut().for_each(|(literal, _)| *literal = step.apply(*literal));
        new.add_inequality(inequality);
    }
    Ok(new)
}
