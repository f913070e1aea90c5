//! Says why a task has no hypothesis.

use rulesmith_logic::print::Print;
use rulesmith_logic::task::{Example, Task};
use rulesmith_logic::{Budget, Diagnostic, Limit, Span, Terms};

use super::abduce::Abducer;
use super::induce::Inducer;
use crate::diagnose::{clash, contradiction, examples_in, inconsistency, with_examples};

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
        (None, []) => inconsistency(),
        (None, [only]) if only.positive && task.head_modes.is_empty() => error(
            "no-head-mode",
            only.span,
            format!("`{}` does not follow, and there is no `#modeh` to learn with", atom(only)),
        )
        .note(
            "put `#revisable` before a rule that may change, or add a mode, such as `#modeh flies(+bird).`",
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
        (None, [a, b]) if atom(a) == atom(b) => contradiction(a, terms),
        (None, [first, ..]) => error(
            "contradictory-examples",
            first.span,
            "the background does not let these examples hold together".into(),
        ),
    };
    Ok(with_examples(diagnostic, &examples))
}

pub(super) fn no_generalisation(inducer: &mut Inducer, budget: &Budget) -> Result<Diagnostic, Limit> {
    let demands = inducer.world.demands();
    let examples = examples_in(&inducer.world, &clash(&mut inducer.solver, &demands, budget)?);
    let span = examples.first().map_or(Span::NOWHERE, |example| example.span);
    let diagnostic = Diagnostic::error("no-generalisation", span, "no rules were found that get these examples right together")
        .note("add a `#modeb` for something that tells them apart, or give a doubtful example a weight such as `=1`");
    Ok(with_examples(diagnostic, &examples))
}
