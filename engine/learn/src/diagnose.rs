//! Finds the examples and the types that keep a task from having a hypothesis.

use rulesmith_logic::print::Print;
use rulesmith_logic::propositional::Lit;
use rulesmith_logic::task::{Example, Task};
use rulesmith_logic::{Budget, Diagnostic, Limit, Span, Terms};
use rulesmith_solve::Solver;

use crate::world::World;

/// Past this many, a set of clashing examples is not made minimal, and not listed in full.
const LONGEST_CLASH: usize = 40;

/// Warns of each type that can have no member.
pub(crate) fn empty_types(task: &Task, world: &World, terms: &Terms) -> Vec<Diagnostic> {
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for place in task.places() {
        let name = terms.text(place.type_name);
        let message = format!("the type `{name}` has no members");
        if world.scenes.iter().all(|scene| scene.atoms(place.type_signature()).next().is_none())
            && warnings.iter().all(|known| known.message != message)
        {
            let warning =
                Diagnostic::warning("empty-type", place.span, message).label("so no rule can use this mode");
            warnings.push(warning.note(format!("list them as facts, such as `{name}(a).`")));
        }
    }
    warnings
}

/// A minimal part of `demands` that has no answer set, given that the whole has none.
pub(crate) fn clash(solver: &mut Solver, demands: &[Lit], budget: &Budget) -> Result<Vec<Lit>, Limit> {
    solver.find(demands, budget)?;
    let mut core = solver.core(demands);
    for place in (0..core.len()).rev().take(LONGEST_CLASH) {
        let left_out = core.remove(place);
        if solver.find(&core, budget)?.is_some() {
            core.insert(place, left_out);
        }
    }
    Ok(core)
}

/// One example for each literal of a clash.
pub(crate) fn examples_in<'t>(world: &World<'t>, clash: &[Lit]) -> Vec<&'t Example> {
    clash
        .iter()
        .filter_map(|&lit| world.mandatory().find(|it| it.1 == lit))
        .map(|(example, _)| example)
        .collect()
}

pub(crate) fn with_examples(diagnostic: Diagnostic, examples: &[&Example]) -> Diagnostic {
    let label = |example: &Example| if example.positive { "this must hold" } else { "this must not hold" };
    examples.iter().take(LONGEST_CLASH).fold(diagnostic, |it, example| match it.span == example.span {
        true => it.label(label(example)),
        false => it.related(example.span, label(example)),
    })
}

pub(crate) fn contradiction(example: &Example, terms: &Terms) -> Diagnostic {
    let message = format!("`{}` must both hold and not hold", example.atom.show(terms));
    Diagnostic::error("contradictory-examples", example.span, message)
        .note("remove one, or give it a weight such as `=1`, so that it may be left uncovered")
}

pub(crate) fn inconsistency() -> Diagnostic {
    Diagnostic::error(
        "inconsistent-background",
        Span::NOWHERE,
        "the background has no answer set, whatever is added",
    )
    .note("look for a constraint that the facts break")
}

/// `solver` holds all of some `space` of hypotheses, and no answer set with the mandatory examples.
pub(crate) fn nothing_fits(
    world: &World,
    solver: &mut Solver,
    space: &str,
    terms: &Terms,
    budget: &Budget,
) -> Result<Diagnostic, Limit> {
    let examples = examples_in(world, &clash(solver, &world.demands(), budget)?);
    let diagnostic = match examples[..] {
        [] => inconsistency(),
        [a, b]
            if world.share_a_case([a, b])
                && a.positive != b.positive
                && a.atom.show(terms) == b.atom.show(terms) =>
        {
            contradiction(a, terms)
        }
        [first, ref others @ ..] => {
            let which =
                if others.is_empty() { "this example right" } else { "these examples right together" };
            let alike = others
                .first()
                .filter(|other| others.len() == 1 && other.positive != first.positive)
                .map(|other| {
                    let [wanted, unwanted] = (if first.positive { [first, *other] } else { [*other, first] })
                        .map(|it| it.atom.show(terms));
                    format!("whatever within the {space} gives `{wanted}` also gives `{unwanted}`")
                });
            let error = Diagnostic::error(
                "nothing-fits",
                first.span,
                format!("nothing within the {space} gets {which}"),
            );
            alike.into_iter().fold(error, Diagnostic::note)
                .note("add a mode, raise `#maxbody`, `#maxrules` or `#maxvars`, or give a doubtful example a weight such as `=1`")
        }
    };
    Ok(with_examples(diagnostic, &examples))
}
