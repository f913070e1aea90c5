//! Why an atom holds, or does not.

use rulesmith_explain::answer::{AnswerSet, Wish, wanted};
use rulesmith_explain::conflict::{conflict, demand};
use rulesmith_explain::tree::{self, Reach};
use rulesmith_explain::{Setting, within};
use rulesmith_ground::check;
use rulesmith_learn::Stopped;
use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{BodyItem, Head, Literal, Program, Rule, Sign};
use rulesmith_logic::task::{Case, Task};
use rulesmith_logic::{Diagnostic, Severity, Span};
use rulesmith_protocol::explaining::{Basis, Conflict, GIVEN_FILE, Report, Why};

use super::quote;
use crate::Run;
use crate::inspecting::refusal;

const MOST_CASES: usize = 200;
/// The tree is the answer, and what rules out the opposite only an extra.
const STEPS_FOR_THE_OPPOSITE: u64 = 20_000_000;

impl Run<'_> {
    fn has_example(&self, case: &Case, goal: &[Literal]) -> bool {
        let text = goal.first().and_then(Literal::atom).map(|it| it.show(&self.terms));
        wanted(case).iter().any(|it| Some(it.atom.show(&self.terms)) == text)
    }

    fn chosen_case<'t>(&self, task: &'t Task, goal: &[Literal]) -> Result<Option<&'t Case>, Stopped> {
        let options = &self.options.explaining;
        let Some(name) = &options.case else {
            let is_solved = options.answer.is_some() || options.answer_set.is_some();
            let having = task.cases.iter().find(|case| self.has_example(case, goal));
            return Ok(having.or(task.cases.first()).filter(|_| !is_solved));
        };
        task.cases.iter().find(|case| case.name.as_ref() == Some(name)).map(Some).ok_or_else(|| {
            let known = Vec::from_iter(
                task.cases.iter().filter_map(|it| Some(format!("`{}`", it.name.as_ref()?))).take(10),
            );
            let note = if known.is_empty() {
                "the task has no `#case`".to_owned()
            } else {
                format!("the cases begin {}", known.join(", "))
            };
            refusal("unknown-case", format!("there is no case `{name}`"), note)
        })
    }

    /// The task has no steps.
    pub(super) fn why(&mut self, task: &Task, theory: &[Rule], goal: &[Literal]) -> Result<Report, Stopped> {
        let case = self.chosen_case(task, goal)?;
        self.why_in(task, case, theory, goal)
    }

    pub(super) fn why_in(
        &mut self,
        task: &Task,
        case: Option<&Case>,
        theory: &[Rule],
        goal: &[Literal],
    ) -> Result<Report, Stopped> {
        // To ask about `not a` is to ask about `a`.
        let goal = &match goal {
            [only] if only.atom().is_some() => vec![Literal { sign: Sign::Plain, ..only.clone() }],
            several => several.to_vec(),
        };
        let span = goal.iter().map(|it| it.span).reduce(Span::to).unwrap_or(Span::NOWHERE);
        let asked =
            Rule { head: Head::Empty, body: goal.iter().cloned().map(BodyItem::Literal).collect(), span };
        check(
            &Program { constants: task.background.constants.clone(), ..Program::default() },
            [&asked],
            &mut self.terms,
            self.budget,
        )?;

        let (options, places) = (&self.options.explaining, self.reporter.places());
        let quote = &|span| quote(places, span);
        let given = options.given.as_ref().map_or(Ok(Vec::new()), |text| self.literals(GIVEN_FILE, text))?;
        let (setting, examples) =
            (Setting::new(&task.background, case, theory), case.map(wanted).unwrap_or_default());
        let wish = Wish {
            examples: &examples,
            given: &given,
            shown: options.answer_set.as_deref(),
            number: options.answer,
        };
        let name = case.and_then(|it| it.name.clone());
        let Some(mut answer) = AnswerSet::find(&setting, wish, &mut self.terms, self.budget)? else {
            let found = conflict(&setting, &[], quote, &mut self.terms, self.budget)?;
            return Ok(Report::Conflict(Conflict { case: name, ..found.expect("it has no answer set") }));
        };
        self.reporter.diagnose(answer.warnings());
        if wish.shown.is_some() && !answer.is_as_shown {
            let message = "no answer set shows just the atoms that were given, so this is about another";
            self.reporter.diagnose([Diagnostic::new(Severity::Note, "other-answer", Span::NOWHERE, message)]);
        }
        let reach = match options.levels {
            None => Reach::default(),
            Some(0) => Reach::WHOLE,
            Some(levels) => Reach { levels, ..Reach::WHOLE },
        };
        let tree = tree::explain(&setting, &answer, goal, reach, quote, &mut self.terms, self.budget)?;
        let differs_elsewhere =
            tree.atom.map(|it| answer.differs_elsewhere(it, &self.terms, self.budget)).transpose()?.flatten();
        let is_open = tree.atom.is_some_and(|it| answer.leaves_open(it, &self.terms));
        drop(answer);
        let mut forced_by = None;
        if is_open && differs_elsewhere == Some(false) {
            let sign = if tree.nodes[0].holds == Some(true) { Sign::Not } else { Sign::Plain };
            let opposite = [demand(&Literal { sign, ..goal[0].clone() })];
            let steps = self.allowance(STEPS_FOR_THE_OPPOSITE);
            forced_by = within(steps, self.budget, |budget| {
                conflict(&setting, &opposite, quote, &mut self.terms, budget)
            })?
            .flatten();
        }
        Ok(Report::Why(Why {
            can_be_example: task.space.is_none()
                && tree.atom.is_some()
                && tree.nodes[0].basis != Basis::Comparison
                && !case.is_some_and(|it| self.has_example(it, goal)),
            nodes: tree.nodes,
            case: name,
            cases: task.cases.iter().filter_map(|it| it.name.clone()).take(MOST_CASES).collect(),
            differs_elsewhere,
            forced_by: forced_by.filter(|it| !it.statements.is_empty()),
        }))
    }
}
