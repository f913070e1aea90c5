//! What is wrong with a task before it is searched, and why none of its hypotheses fits.

use rulesmith_logic::task::clausal::{Bias, Bound, Clausal, MOST_VARIABLES};
use rulesmith_logic::{Budget, Diagnostic, Limit, Span, Terms};
use rulesmith_prolog::{Calls, Predicate};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Options, search};

/// For each wider bias that is tried.
const STEPS_FOR_A_REMEDY: u64 = 10_000_000;

pub(super) fn unknown((name, arity): Predicate, span: Span, terms: &Terms) -> Diagnostic {
    let message = format!(
        "`{}/{arity}` has no clauses and is not built in, so every call of it fails",
        terms.text(name)
    );
    Diagnostic::warning("undefined-predicate", span, message)
}

/// The mistakes that show without a search.
pub fn lint(task: &Clausal, terms: &Terms) -> Vec<Diagnostic> {
    let (words, calls) = (task.words, Calls::new(&task.clauses, task.words, terms));
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let target = task.heads.first().and_then(|head| words.predicate(head.goal, terms));
    for template in task.conditions.iter().filter(|it| words.predicate(it.goal, terms) != target) {
        let missing =
            calls.reached(template.goal, template.span, terms).into_iter().filter(|it| !calls.is_known(it.0));
        for (predicate, span) in missing.filter(|it| seen.insert(it.0)) {
            let arity = calls.rules.keys().filter(|it| it.0 == predicate.0).map(|it| it.1).min();
            let mut warning = unknown(predicate, span, terms);
            warning.notes.extend(
                arity.map(|arity| format!("the background has `{}/{arity}`", terms.text(predicate.0))),
            );
            found.push(warning);
        }
    }
    let stranger = task.examples.iter().find(|it| words.predicate(it.atom, terms) != target);
    if let Some((example, (name, arity))) = stranger.zip(target) {
        let message = format!(
            "this is no example of the target `{}/{arity}`, so no rule can cover it",
            terms.text(name)
        );
        found.push(
            Diagnostic::warning("foreign-example", example.span, message)
                .related(task.heads[0].span, "the target is declared here"),
        );
    }
    found
}

/// An atom that is both a positive and a negative example.
pub(super) fn contradiction(task: &Clausal, terms: &Terms) -> Option<Diagnostic> {
    let positives =
        FxHashMap::from_iter(task.examples.iter().filter(|it| it.positive).map(|it| (it.atom, it.span)));
    let negative = task.examples.iter().find(|it| !it.positive && positives.contains_key(&it.atom))?;
    let message =
        format!("`{}` is both a positive and a negative example", task.words.show(negative.atom, terms));
    let error = Diagnostic::error("contradictory-examples", negative.span, message);
    Some(error.related(positives[&negative.atom], "it is positive here").note(NOISY))
}

const NOISY: &str = "if some examples may be wrong, the option `noisy` lets a hypothesis miss them";

/// Names a bound that is too tight, if a wider one admits a hypothesis, and an example that no rule can cover.
pub(super) fn explain(
    task: &Clausal,
    uncovered: &[usize],
    options: Options,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Vec<Diagnostic>, Limit> {
    type Field = fn(&mut Bias) -> Option<&mut Bound>;
    let (variables, length): (Field, Field) = (|bias| bias.variables.as_mut(), |bias| Some(&mut bias.length));
    let mut found = Vec::new();
    let attempts = [1, 2]
        .into_iter()
        .flat_map(|more| [(vec![variables], more), (vec![length], more)])
        .chain([(vec![variables, length], 2)]);
    for (fields, more) in attempts {
        let mut wider = task.clone();
        let widen = |field: Field| {
            field(&mut wider.bias)
                .filter(|it| it.most + more <= MOST_VARIABLES)
                .map(|bound| (*bound, bound.most += more).0)
        };
        let bounds = Vec::from_iter(fields.into_iter().filter_map(widen));
        let options = Options { stop_at_cost: Some(u64::MAX), ..options };
        let best = budget
            .within(STEPS_FOR_A_REMEDY, |budget| search(&wider, options, terms, budget, &mut |_, _| {}).best);
        budget.check()?;
        let Some(best) = best else { continue };
        for Bound { name, written: (written, span), .. } in bounds {
            let (now, then) = (format!("{name}({written})"), format!("{name}({})", written + more));
            let default = if span == Span::NOWHERE { ", the default," } else { "" };
            let mut error = Diagnostic::error(
                "bound-too-tight",
                span,
                format!("`{now}`{default} is too tight: with `{then}` a hypothesis fits"),
            );
            error.notes.extend(
                best.clauses
                    .iter()
                    .take(3)
                    .map(|it| format!("it has the rule `{}`", task.words.show_clause(it, terms))),
            );
            found.push(if span == Span::NOWHERE {
                error
            } else {
                error.fix(format!("Allow {}", written + more), span, format!("{then}."))
            });
        }
        break;
    }
    if let Some(example) = uncovered.first().map(|&it| task.examples[it]) {
        let message = format!(
            "no rule within the bias covers `{}` and no negative example",
            task.words.show(example.atom, terms)
        );
        let bounds = task
            .bias
            .variables
            .iter()
            .chain([&task.bias.length])
            .map(|it| format!("`{}({})`", it.name, it.written.0));
        let error = Diagnostic::error("uncoverable-example", example.span, message);
        found.push(error.note(format!("the bias has {}", Vec::from_iter(bounds).join(" and "))).note(NOISY));
    }
    Ok(found)
}
