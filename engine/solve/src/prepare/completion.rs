//! Clark's completion: an atom holds only if one of its bodies does.

use rulesmith_logic::propositional::Lit;
use rulesmith_logic::{Budget, Limit};

use super::formula::Formula;
use super::rules::{BodyId, Rules, Support};
use crate::inequality::Inequality;
use crate::literal::Literal;

/// The literal of the formula that stands for a literal of the program.
pub(super) fn literal_of(lit: Lit) -> Literal {
    Literal::positive(lit.atom().index() + 1).negated_if(lit.is_negative())
}

/// The formula, and the literal that stands for each body.
pub(super) fn complete(rules: &Rules, budget: &Budget) -> Result<(Formula, Vec<Literal>), Limit> {
    let mut formula = Formula::new(rules.atoms + 1);
    // An atom with one rule is its body, which then needs no variable.
    let mut owners = vec![None; rules.bodies.len()];
    for (atom, supports) in rules.supports.iter().enumerate() {
        if let [Support { body, choice: false }] = supports {
            owners[*body as usize] = Some(Literal::positive(atom + 1));
        }
    }
    let mut bodies = Vec::with_capacity(owners.len());
    for (body, (literals, owner)) in rules.bodies.iter().zip(owners).enumerate() {
        budget.charge(1 + literals.len() as u64)?;
        let literals = literals.iter().map(|&lit| literal_of(lit));
        let sum = rules.sums.get(&(body as BodyId));
        if sum.is_none() && literals.len() <= 1 {
            bodies.push(literals.clone().next().unwrap_or(Literal::TRUE));
            continue;
        }
        let holds = owner.unwrap_or_else(|| formula.new_literal());
        bodies.push(holds);
        if let Some(sum) = sum {
            let terms = literals.zip(sum.weights.iter().copied()).collect();
            let reached = Inequality { terms, bound: sum.bound };
            formula.add_inequality(reached.negated().given(!holds));
            formula.add_inequality(reached.given(holds));
        } else {
            formula.add_clause(literals.clone().map(|literal| !literal).chain([holds]));
            literals.for_each(|literal| formula.add_clause([!holds, literal]));
        }
    }
    for (atom, supports) in rules.supports.iter().enumerate() {
        budget.charge(1 + supports.len() as u64)?;
        let atom = Literal::positive(atom + 1);
        formula.add_clause(supports.iter().map(|support| bodies[support.body as usize]).chain([!atom]));
        for support in supports.iter().filter(|support| !support.choice) {
            formula.add_clause([!bodies[support.body as usize], atom]);
        }
    }
    for constraint in rules.constraints.iter() {
        budget.charge(1)?;
        formula.add_clause(constraint.iter().map(|&lit| !literal_of(lit)));
    }
    Ok((formula, bodies))
}
