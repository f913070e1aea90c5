//! The steps that every learner of revisions takes: it starts from a theory, and offers others.

use rulesmith_logic::print::Print;
use rulesmith_logic::task::Cost;
use rulesmith_logic::trail::{Mark, Step};
use rulesmith_logic::{Budget, Terms};

use super::{Reviser, Theory};
use crate::Verdict;

/// More than a step shows, so that it can say that there are more.
const MOST_WRONG: usize = 30;

impl Reviser<'_> {
    pub(super) fn narrate_start(&self, verdict: &Verdict, terms: &Terms, budget: &Budget) {
        budget.narrate(Mark::Note, || {
            let rules = Vec::from_iter(self.theory.rules().iter().map(|rule| rule.show(terms)));
            let action =
                if rules.is_empty() { "Start with no rules" } else { "Start from the rules as they are" };
            Step { rules, ..self.judged(action.to_owned(), verdict, "", terms) }
        });
    }

    /// Before the theory is kept.
    pub(super) fn narrate_offer(
        &self,
        theory: &Theory,
        cost: &Cost,
        verdict: &Verdict,
        terms: &Terms,
        budget: &Budget,
    ) {
        let (mark, fate) = match self.best() {
            _ if !verdict.fits => (Mark::Refused, " It does not fit."),
            Some(best) if cost > best => (Mark::Refused, " It fits, but costs more than the best so far."),
            Some(best) if cost == best => (Mark::Note, " It is as cheap as the best so far."),
            _ => (Mark::Kept, " It is the best so far."),
        };
        budget.narrate(mark, || {
            let noun = if self.theory.clauses.is_empty() { "hypothesis" } else { "revision" };
            let mut step =
                self.judged(format!("Try a {noun} of cost {}", cost.total()), verdict, fate, terms);
            for change in theory.changes_from(self.theory, terms) {
                step.removed.extend(change.removed);
                step.added.extend(change.added);
            }
            step
        });
    }

    fn judged(&self, action: String, verdict: &Verdict, fate: &str, terms: &Terms) -> Step {
        let examples = self.task.cases.iter().flat_map(|case| std::iter::repeat(case).zip(&case.examples));
        let wrong =
            examples.zip(&verdict.covered).filter(|(_, covered)| !**covered).map(|((case, example), _)| {
                let sign = if example.positive { "" } else { "not " };
                let place = case.name.as_ref().map_or(String::new(), |name| format!(" in case {name}"));
                format!("{sign}{}{place}", example.atom.show(terms))
            });
        let (right, all) = (verdict.covered.iter().filter(|it| **it).count(), verdict.covered.len());
        let score = match verdict.penalty.total() {
            _ if !verdict.is_consistent => "There is no answer set.".to_owned(),
            0 => format!("Examples right: {right} of {all}."),
            penalty => format!("Examples right: {right} of {all}. The wrong ones cost {penalty}."),
        };
        Step { wrong: wrong.take(MOST_WRONG).collect(), ..Step::new(action, score + fate) }
    }
}
