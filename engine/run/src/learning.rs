//! `learn` and `check`: runs a learner or the judge, and puts the result into words.

use rulesmith_learn::xhail::{self, Claim, Found, Observer, ShownLiteral};
use rulesmith_learn::{Stopped, Verdict, judge};
use rulesmith_logic::print::Print;
use rulesmith_logic::task::Task;
use rulesmith_logic::{Diagnostic, Span, Terms};
use rulesmith_protocol::{
    Checking, Event, ExampleVerdict, Hypothesis, KernelClause, KernelLiteral, LearnStatus, Learner, Learning,
    Level, LimitKind, LimitReached, Phase, Report, Round,
};

use crate::Run;
use crate::reporter::Reporter;

/// The result of a run that a limit ended before it learned anything.
pub(crate) fn unfinished() -> Learning {
    Learning {
        status: LearnStatus::Timeout,
        claim: "No hypothesis yet".to_owned(),
        learner: Learner::Xhail,
        hypotheses: Vec::new(),
        diagnosis: Vec::new(),
        examples: Vec::new(),
        steps: Vec::new(),
    }
}

impl Observer for &Reporter<'_> {
    fn phase(&mut self, phase: xhail::Phase) {
        Reporter::phase(
            self,
            match phase {
                xhail::Phase::Abducing => Phase::Abducing,
                xhail::Phase::BuildingKernel => Phase::BuildingKernel,
                xhail::Phase::Inducing => Phase::Inducing,
                xhail::Phase::Verifying => Phase::Verifying,
            },
        );
    }

    fn improved(&mut self, found: &Found, terms: &Terms) {
        self.host.emit(Event::Best(hypothesis(found, terms)));
    }
}

impl Run<'_> {
    pub(crate) fn learn(&mut self, task: &Task) -> Result<Report, Stopped> {
        if task.cases.iter().all(|case| case.examples.is_empty()) {
            let error =
                Diagnostic::error("no-examples", Span::NOWHERE, "there are no examples to learn from");
            return Err(Stopped::Invalid(vec![error.note("add one, such as `#example flies(tweety).`")]));
        }
        let given = self.options;
        let options = xhail::Options {
            all: given.all,
            explanations: given.iter,
            effort: given.effort,
            stop_at_cost: given.stop_at_cost,
        };
        let learned = xhail::learn(task, options, &mut self.terms, self.budget, &mut self.reporter)
            .map_err(Stopped::Invalid)?;
        self.reporter.diagnose(learned.warnings);
        let needs_no_rule = learned
            .hypotheses
            .first()
            .is_some_and(|it| it.hypothesis.cost.total() == 0 && it.hypothesis.rules.is_empty());
        let (status, claim, diagnosis) = match learned.claim {
            Claim::SmallestOfAll if needs_no_rule => {
                (LearnStatus::Optimal, "The examples are right as they are", None)
            }
            Claim::SmallestOfAll => (LearnStatus::Optimal, "Smallest possible, proved", None),
            Claim::SmallestInKernel => (LearnStatus::Satisfiable, "Smallest within the kernel", None),
            Claim::BestFound => (LearnStatus::Satisfiable, "Best found, not proved smallest", None),
            Claim::NoExplanation(why) => (LearnStatus::Unsatisfiable, "No hypothesis exists", Some(why)),
            Claim::NoneInAnyKernel(why) => (LearnStatus::Unsatisfiable, "No hypothesis in any kernel", why),
            Claim::GaveUp { explanations, obstacle } => {
                let message = format!(
                    "XHAIL stopped after explanation {explanations}; a higher `iter` or `effort` searches further"
                );
                self.limit = Some(LimitReached { kind: LimitKind::Steps, message });
                (LearnStatus::Timeout, "No hypothesis in the kernels tried", obstacle)
            }
            Claim::Unfinished(limit) => {
                self.reach(limit);
                (
                    LearnStatus::Timeout,
                    if learned.hypotheses.is_empty() { "No hypothesis yet" } else { "Best so far" },
                    None,
                )
            }
        };
        Ok(Report::Learning(Learning {
            status,
            claim: claim.to_owned(),
            learner: Learner::Xhail,
            hypotheses: learned.hypotheses.iter().map(|found| hypothesis(found, &self.terms)).collect(),
            diagnosis: diagnosis.into_iter().map(|it| self.reporter.places().diagnostic(it)).collect(),
            examples: learned.before.map_or(Vec::new(), |verdict| self.examples(task, &verdict)),
            steps: learned.rounds.iter().map(|it| round(it, &self.terms)).collect(),
        }))
    }

    pub(crate) fn check(&mut self, task: &Task) -> Result<Report, Stopped> {
        self.warn_if_empty(task);
        self.reporter.phase(Phase::Verifying);
        let mut verdict = judge(task, &[], &mut self.terms, self.budget)?;
        self.reporter.diagnose(std::mem::take(&mut verdict.warnings));
        if !verdict.is_consistent {
            self.reporter.diagnose([Diagnostic::warning(
                "inconsistent-background",
                Span::NOWHERE,
                "the theory has no answer set",
            )]);
        }
        Ok(Report::Checking(Checking { fits: Some(verdict.fits), examples: self.examples(task, &verdict) }))
    }

    fn examples(&self, task: &Task, verdict: &Verdict) -> Vec<ExampleVerdict> {
        let all = task.cases.iter().flat_map(|case| std::iter::repeat(case).zip(&case.examples));
        all.zip(&verdict.covered)
            .map(|((case, example), &covered)| ExampleVerdict {
                atom: example.atom.show(&self.terms),
                positive: example.positive,
                penalty: example.penalty.map(|it| Level { priority: it.priority, cost: it.amount.into() }),
                case: case.name.clone(),
                location: self.reporter.places().location(example.span),
                covered,
            })
            .collect()
    }
}

fn hypothesis(Found { hypothesis, verdict }: &Found, terms: &Terms) -> Hypothesis {
    Hypothesis {
        cost: hypothesis.cost.total(),
        rules: hypothesis.rules.iter().map(|rule| rule.show(terms)).collect(),
        levels: hypothesis.cost.levels().map(|(priority, cost)| Level { priority, cost }).collect(),
        covered: verdict.covered.clone(),
        displayed: verdict.displayed.iter().map(|&atom| terms.show_briefly(atom)).collect(),
    }
}

fn round(round: &xhail::Round, terms: &Terms) -> Round {
    let literal = |it: &ShownLiteral| KernelLiteral {
        ground: it.ground.show(terms),
        general: it.general.show(terms),
        kept: it.kept,
    };
    let clause = |it: &xhail::ShownClause| KernelClause {
        head: literal(&it.head),
        body: it.body.iter().map(literal).collect(),
        omitted: it.omitted as u64,
    };
    Round {
        abduced: round.abduced.iter().map(|atom| atom.show(terms)).collect(),
        kernel: round.kernel.iter().map(clause).collect(),
        omitted: round.omitted as u64,
        cost: round.cost.as_ref().map(|cost| cost.total()),
    }
}
