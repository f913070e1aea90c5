//! `learn` on a task whose rules have scores of their own, as those of ILASP and FastLAS do.

use std::collections::BTreeMap;

use rulesmith_learn::revision::{Claim, Options};
use rulesmith_learn::selection::select;
use rulesmith_learn::{Found, Stopped};
use rulesmith_logic::print::Print;
use rulesmith_logic::task::{Case, Space, Task};
use rulesmith_logic::{Diagnostic, Severity, Span, Terms};
use rulesmith_protocol::{Event, Learner, Learning};

use crate::learning::Learned;
use crate::{Run, learning};

/// The text of each listed rule, by its place.
type Written<'s> = BTreeMap<Span, &'s String>;

/// Listed rules are shown as they were written.
fn texts(found: &Found, written: &Written, terms: &Terms) -> Vec<String> {
    let rules = found.hypothesis.rules.iter();
    rules.map(|rule| written.get(&rule.span).map_or_else(|| rule.show(terms), |&text| text.clone())).collect()
}

impl Run<'_> {
    /// `original` is the task as it was written, with the same examples in the same order.
    pub(super) fn selections(
        &mut self,
        original: &Task,
        task: &Task,
        space: &Space,
        options: Options,
    ) -> Result<Learned, Stopped> {
        let (host, written) =
            (self.reporter.host, space.listed.iter().map(|it| (it.rule.span, &it.text)).collect());
        let mut improved = |found: &Found, terms: &Terms| {
            let rules = texts(found, &written, terms);
            host.emit(Event::Best(rulesmith_protocol::Hypothesis {
                rules,
                ..learning::hypothesis(found, terms)
            }));
        };
        let revised = select(task, space, options, &mut self.terms, self.budget, &mut improved)
            .map_err(Stopped::Invalid)?;
        let (mut learning, revisions) = self.worded(original, revised, None, options);
        for (hypothesis, revision) in learning.hypotheses.iter_mut().zip(&revisions) {
            hypothesis.rules = texts(&revision.found, &written, &self.terms);
        }
        for case in &space.predictions {
            let note = self.prediction(
                task,
                space,
                case,
                Options { all: false, stop_at_cost: None, ..options },
                &written,
            )?;
            self.reporter.diagnose([note]);
        }
        let theories = revisions.into_iter().map(|revision| revision.found.hypothesis.rules).collect();
        Ok(Learned {
            learning: Learning { learner: Learner::Search, ..learning },
            theories,
            start: Vec::new(),
        })
    }

    /// Learns once with a case as a positive example, and once with it as a negative one.
    fn prediction(
        &mut self,
        task: &Task,
        space: &Space,
        case: &Case,
        options: Options,
        written: &Written,
    ) -> Result<Diagnostic, Stopped> {
        let (mut task, mut costs, mut notes) = (task.clone(), Vec::new(), Vec::new());
        for (positive, side) in [(true, "accepts"), (false, "does not accept")] {
            let mut case = case.clone();
            case.examples
                .iter_mut()
                .for_each(|example| (example.positive, example.penalty) = (positive, None));
            task.cases.push(case);
            let revised = select(&task, space, options, &mut self.terms, self.budget, &mut |_, _| {})
                .map_err(Stopped::Invalid)?;
            task.cases.pop();
            let found = revised.revisions.first().map(|it| &it.found);
            let is_proved = matches!(revised.claim, Claim::Smallest(_) | Claim::NoneWithin(..));
            costs.extend(is_proved.then(|| found.map_or(u64::MAX, |it| it.hypothesis.cost.total())));
            notes.push(match found {
                Some(found) => {
                    let rules = texts(found, written, &self.terms);
                    let rules = if rules.is_empty() {
                        "no rules".to_owned()
                    } else {
                        format!("`{}`", rules.join(" "))
                    };
                    let best = if is_proved { "best hypothesis" } else { "best hypothesis found" };
                    format!("the {best} that {side} it costs {}: {rules}", found.hypothesis.cost.total())
                }
                None if is_proved => format!("there is no hypothesis that {side} it"),
                None => format!("no hypothesis was found that {side} it"),
            });
        }
        let name = case.name.as_deref().unwrap_or_default();
        let message = match costs[..] {
            [with, without] if with < without => format!("`{name}` is predicted to be accepted"),
            [with, without] if with > without => format!("`{name}` is predicted not to be accepted"),
            _ => format!("the examples leave `{name}` undecided"),
        };
        Ok(Diagnostic { notes, ..Diagnostic::new(Severity::Note, "prediction", case.span, message) })
    }
}
