//! The lines that ask a question.

use rulesmith_logic::Span;
use rulesmith_protocol::Phase;
use rulesmith_protocol::modal::{self as protocol, Answer, Trace, TraceStep};

use super::{Session, Stop};
use crate::beliefs::Context;
use crate::check::Command;
use crate::limits::Halt;
use crate::predicates::Space;
use crate::program::Term;
use crate::prove::{Goal, Verdict, prove};
use crate::types::Type;
use crate::values::Value;

impl Session<'_> {
    pub(super) fn answer(&mut self, question: Command, query: String, span: Span) -> Result<(), Stop> {
        let number = (self.report.results.len() + self.report.predictions.len()) as u32 + 1;
        let mut answer = Answer {
            number,
            query,
            value: "unknown".to_owned(),
            location: self.observer.locate(span),
            ..Answer::default()
        };
        // A reader who is opening a predicate space is not waiting for these.
        let is_wanted = self.settings.options.expand.is_none();
        let (command, outcome) = match question {
            Command::Count { is_regular, bound, of } => {
                ("count", self.count(is_regular, bound, of, &mut answer))
            }
            Command::Eval(term) if is_wanted => ("eval", self.evaluate(term, &mut answer)),
            Command::Query(term) if is_wanted => ("query", self.evaluate(term, &mut answer)),
            Command::Prove(term) if is_wanted => ("prove", self.prove(term, &mut answer)),
            Command::Path(predicates) if is_wanted => ("path", self.path(&predicates, &mut answer)),
            _ => return Ok(()),
        };
        answer.command = command.to_owned();
        if let Err(Stop::Halt(halt)) = outcome {
            answer.note = Some(halt.to_string());
        }
        if command == "query" { &mut self.report.predictions } else { &mut self.report.results }.push(answer);
        outcome
    }

    fn is_traced(&self, answer: &Answer) -> bool {
        self.settings.options.trace.as_ref().is_some_and(|it| it.is_empty() || it.contains(&answer.number))
    }

    fn verdict(&mut self, goal: &Goal) -> Result<Verdict, Halt> {
        self.observer.phase(Phase::Proving);
        let place = |span| {
            self.observer.locate(span).map_or("above".to_owned(), |it| format!("at {}:{}", it.file, it.line))
        };
        prove(&mut self.machine, goal, &place)
    }

    fn evaluate(&mut self, term: Term, answer: &mut Answer) -> Result<(), Stop> {
        self.observer.phase(Phase::Solving);
        let context = self.machine.beliefs.start();
        let is_traced = self.is_traced(answer);
        let value = if is_traced {
            let (value, steps, is_cut) = self.machine.trace(term, context);
            let step = |step: crate::machine::Step| {
                let ([before, redex, after], context) =
                    (step.parts, self.machine.beliefs.show(step.context, &self.machine.program));
                TraceStep {
                    before,
                    redex,
                    after,
                    rule: step.rule,
                    context,
                    location: self.observer.locate(step.definition),
                }
            };
            answer.trace = Some(Trace { steps: steps.into_iter().map(step).collect(), is_cut });
            value?
        } else {
            self.machine.evaluate(term, context)?
        };
        let Some(reason) = self.machine.reason(value) else {
            answer.value = self.machine.program.show_value(value).text;
            return Ok(());
        };
        answer.note = Some(self.machine.explain(reason));
        for truth in [true, false].into_iter().filter(|_| matches!(value, Value::Unknown(_))) {
            let goal = Goal { term, is_negated: !truth, context, is_for_evaluation: true };
            if self.machine.program[term].ty == Type::BOOL
                && let Verdict::Valid(proof, remark) = self.verdict(&goal)?
            {
                answer.value = self.machine.program.show_value(Value::Bool(truth)).text;
                (answer.note, answer.proof) =
                    (remark.or(Some("settled by the prover".to_owned())), is_traced.then_some(proof));
                break;
            }
        }
        Ok(())
    }

    fn prove(&mut self, term: Term, answer: &mut Answer) -> Result<(), Stop> {
        match self.verdict(&Goal {
            term,
            is_negated: false,
            context: Context::default(),
            is_for_evaluation: false,
        })? {
            Verdict::Valid(proof, remark) => {
                (answer.value, answer.proof, answer.note) =
                    ("valid".to_owned(), self.is_traced(answer).then_some(proof), remark)
            }
            Verdict::Invalid(model, remark) => {
                (answer.value, answer.countermodel, answer.note) = ("invalid".to_owned(), Some(model), remark)
            }
            Verdict::Unknown(why) => answer.note = Some(why),
        }
        Ok(())
    }

    fn count(&mut self, is_regular: bool, bound: u32, of: Type, answer: &mut Answer) -> Result<(), Stop> {
        self.observer.phase(Phase::Counting);
        let mut space = Space::new(&self.language.rules, None, is_regular, &self.machine.program);
        if let Some(expand) =
            self.announce(protocol::Space { title: format!("count {}", answer.query), bound, list: None })
        {
            let top = space.top(&mut self.machine.program, of)?;
            self.expand(&mut space, top, bound, expand)?;
            return Err(Stop::Done);
        } else if self.settings.options.expand.is_none() {
            answer.value = space.count(&mut self.machine, of, bound, is_regular)?.to_string();
        }
        Ok(())
    }

    fn path(&mut self, predicates: &[Term], answer: &mut Answer) -> Result<(), Stop> {
        let (mut space, machine) =
            (Space::new(&self.language.rules, None, false, &self.machine.program), &mut self.machine);
        for (number, pair) in (1..).zip(predicates.windows(2)) {
            let (parent, child) =
                (space.read(&mut machine.program, pair[0])?, space.read(&mut machine.program, pair[1])?);
            if !space.children(machine, parent)?.contains(&child) {
                (answer.value, answer.note) =
                    ("False".to_owned(), Some(format!("arrow {number} is not one rewrite")));
                return Ok(());
            }
        }
        answer.value = "True".to_owned();
        Ok(())
    }
}
