//! Says why a task has no hypothesis.

use rulesmith_logic::print::Print;
use rulesmith_logic::propositional::Lit;
use rulesmith_logic::task::{Example, Task};
use rulesmith_logic::{Budget, Diagnostic, Limit, Span, Terms};
use rulesmith_solve::Solver;

use super::abduce::Abducer;
use super::induce::Inducer;
use super::kernel::type_of;
use crate::world::World;

/// Past this many, a set of clashing examples is not made minimal, and not listed in full.
const LONGEST_CLASH: usize = 40;

/// Warns of each type that can have no member.
pub(super) fn empty_types(task: &Task, world: &World, terms: &Terms) -> Vec<Diagnostic> {
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for place in task.head_modes.iter().chain(&task.body_modes).flat_map(|mode| &mode.places) {
        let name = terms.text(place.type_name);
        let message = format!("the type `{name}` has no members");
        if world.scenes.iter().all(|scene| scene.atoms(type_of(place)).next().is_none())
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
fn clash(solver: &mut Solver, demands: &[Lit], budget: &Budget) -> Result<Vec<Lit>, Limit> {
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
fn examples_in<'t>(world: &World<'t>, clash: &[Lit]) -> Vec<&'t Example> {
    clash
        .iter()
        .filter_map(|&lit| world.mandatory().find(|it| it.1 == lit))
        .map(|(example, _)| example)
        .collect()
}

fn with_examples(diagnostic: Diagnostic, examples: &[&Example]) -> Diagnostic {
    let label = |example: &Example| if example.positive { "this must hold" } else { "this must not hold" };
    examples.iter().take(LONGEST_CLASH).fold(diagnostic, |it, example| match it.span == example.span {
        true => it.label(label(example)),
        false => it.related(example.span, label(example)),
    })
}

pub(super) fn no_explanation(
    task: &Task,
    abducer: &mut Abducer,
    terms: &Terms,
    budget: &Budget,
) -> Result<Diagnostic, Limit> {
    let demands = abducer.demands();
    let clash = clash(&mut abducer.solver, &demands, budget)?;
    let examples = examples_in(&abducer.world, &clash);
    let atom = |example: &Example| example.atom.show(terms);
    let error = |code, span: Span, message: String| Diagnostic::error(code, span, message);
    let bound = abducer.bounds.iter().find(|(_, lit)| clash.contains(lit));
    let diagnostic = match (bound, &examples[..]) {
        (Some((mode, _)), _) => {
            let bounds = format!(":{}-{}", mode.at_least, mode.at_most.unwrap_or_default());
            error("bound-too-tight", mode.span, format!("no explanation keeps within the bound `{bounds}`"))
                .note("the bound counts the ground atoms that are abduced, not the rules")
        }
        (None, []) => error(
            "inconsistent-background",
            Span::NOWHERE,
            "the background has no answer set, whatever is added".into(),
        )
        .note("look for a constraint that the facts break"),
        (None, [only]) if only.positive && task.head_modes.is_empty() => error(
            "no-head-mode",
            only.span,
            format!("`{}` does not follow, and there is no `#modeh` to learn with", atom(only)),
        ),
        (None, [only]) if only.positive => error(
            "unreachable-example",
            only.span,
            format!("no rule that the head modes allow can make `{}` true", atom(only)),
        )
        .note("check that a `#modeh` leads to it, and that its terms are members of that mode's types"),
        (None, [only]) => error(
            "unreachable-example",
            only.span,
            format!("`{}` follows from the background, whatever is added", atom(only)),
        ),
        (None, [a, b]) if atom(a) == atom(b) => {
            error("contradictory-examples", a.span, format!("`{}` must both hold and not hold", atom(a)))
                .note("remove one, or give it a weight such as `=1`, so that it may be left uncovered")
        }
        (None, [first, ..]) => error(
            "contradictory-examples",
            first.span,
            "the background does not let these examples hold together".into(),
        ),
    };
    Ok(with_examples(diagnostic, &examples))
}

pub(super) fn no_generalisation(inducer: &mut Inducer, budget: &Budget) -> Result<Diagnostic, Limit> {
    let demands = inducer.demands();
    let examples = examples_in(&inducer.world, &clash(&mut inducer.solver, &demands, budget)?);
    let span = examples.first().map_or(Span::NOWHERE, |example| example.span);
    let diagnostic = Diagnostic::error("no-generalisation", span, "no rules in the kernel get these examples right together")
        .note("add a `#modeb` for something that tells them apart, or give a doubtful example a weight such as `=1`");
    Ok(with_examples(diagnostic, &examples))
}
