//! From a ground program to a search that is ready to run.

mod completion;
mod dependencies;
mod formula;
mod foundations;
mod rules;
mod simplify;

use rulesmith_logic::propositional::{AtomId, GroundProgram};
use rulesmith_logic::{Budget, Limit};

use crate::literal::Literal;
use crate::search::Search;
use completion::literal_of;
use rules::Rules;

/// The search, and the literal that stands in it for each atom.
pub(crate) fn prepare(program: &GroundProgram, budget: &Budget) -> Result<(Search, Vec<Literal>), Limit> {
    let loop_of = dependencies::loops(program, budget)?;
    let rules = Rules::new(program, &loop_of, budget)?;
    let (formula, mut bodies) = completion::complete(&rules, budget)?;
    let (formula, renamed) = simplify::simplify(formula, budget)?;
    bodies.iter_mut().for_each(|literal| *literal = renamed.apply(*literal));
    let final_literal = |lit| renamed.apply(literal_of(lit));
    let atoms: Vec<Literal> =
        (0..program.atom_count() as u32).map(|atom| final_literal(AtomId(atom).positive())).collect();
    let loops = foundations::loop_program(&rules, &loop_of, final_literal, &bodies);
    drop(rules);

    let mut search = Search::new(formula.variables, &formula.clauses, budget)?;
    for inequality in formula.inequalities {
        budget.charge(inequality.terms.len() as u64)?;
        search.add_inequality(inequality);
    }
    search.set_loops(loops, budget)?;
    // A true body and a false atom each imply more than their opposites do.
    bodies.iter().for_each(|&body| search.prefer(body));
    atoms.iter().rev().for_each(|&atom| search.prefer(!atom));
    Ok((search, atoms))
}
