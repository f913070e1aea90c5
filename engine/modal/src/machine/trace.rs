//! A computation as a sequence of terms. Each is the machine's state, read back as source.

use std::cell::Cell;

use rulesmith_logic::Span;

use super::memory::{Function, Key};
use super::{Frame, Machine, Scan, Scope, State};
use crate::beliefs::{Context, Definition};
use crate::limits::Halt;
use crate::print::{BINDER, Printer, Shown};
use crate::program::{Kind, Prefix, Primitive, Role, Term};
use crate::text::syntax::Op;
use crate::values::Value;

/// The most steps that are listed, and the most moves that are watched.
const STEPS: usize = 1000;
const MOVES: u32 = 50_000;
/// How many frames around the redex are shown.
const FRAMES: usize = 60;
/// How many function values are spelt out in one term, and how deep within one another.
const FUNCTIONS: u32 = 300;
const FUNCTION_DEPTH: u32 = 5;
/// Stands on either side of the redex. No printed string holds a raw line break.
const MARK: char = '\n';

#[derive(Debug)]
pub struct Step {
    /// What precedes the redex, the redex, and what follows it.
    pub parts: [String; 3],
    pub rule: String,
    pub context: Context,
    pub definition: Span,
}

#[derive(Debug, Default)]
pub struct Recording {
    steps: Vec<Step>,
    moves: u32,
    is_cut: bool,
}

struct Reader<'m> {
    machine: &'m Machine<'m>,
    functions: Cell<u32>,
}

impl Machine<'_> {
    /// The value of a term, the steps to it, and whether some were left out.
    pub fn trace(&mut self, term: Term, context: Context) -> (Result<Value, Halt>, Vec<Step>, bool) {
        self.forget();
        self.recording = Some(Recording::default());
        let value = self.evaluate(term, context);
        let Recording { steps, is_cut, .. } = self.recording.take().unwrap_or_default();
        (value, steps, is_cut || value.is_err())
    }

    pub(super) fn note_unfolding(&mut self, definition: &Definition) {
        if let Some(step) = self.recording.as_mut().filter(|it| !it.is_cut).and_then(|it| it.steps.last_mut())
        {
            step.definition = definition.clause.span;
            step.rule = match definition.horizon {
                Some(_) => "the horizon rules it out".to_owned(),
                None => format!("unfold `{}`", self.program[definition.constant].name),
            };
        }
    }

    /// What the next move would do to the term, if it may do anything.
    fn rule(&self, state: State) -> Option<&'static str> {
        const SIMPLIFY: Option<&str> = Some("simplify");
        match state {
            State::Evaluate(term, _) => match self.program[term].kind {
                Kind::Constant(_) => Some("look it up"),
                Kind::Quantifier { .. } => Some("try each value"),
                Kind::Prefix(Prefix::Always | Prefix::Sometime) => Some("as found before"),
                _ => None,
            },
            State::Apply(function, argument) => match (function, self.memory.view(function)) {
                (_, Some(Function::Closure(..))) => Some("beta-reduce"),
                (_, Some(Function::Under(..) | Function::Pointwise(..))) => {
                    Some("move a rigid argument under a prefix")
                }
                (_, Some(Function::Compose(_))) => Some("unfold `>>>`"),
                (_, Some(Function::Partial(call))) => match self.program[call.constant].role {
                    Role::Primitive(Primitive::Covered) => Some("find the first test that it passes"),
                    Role::Primitive(Primitive::Div | Primitive::Mod) => SIMPLIFY,
                    Role::Primitive(_) => Some("try each element"),
                    _ => Some("no equation fits"),
                },
                (Value::Function(number), Some(Function::Stored(_))) => self
                    .memory
                    .results
                    .contains_key(&Key::Call(number, argument))
                    .then_some("as found before"),
                _ => SIMPLIFY,
            },
            State::Scan(scan) if self.is_last(scan) => Some("nothing changes before this time"),
            State::Scan(scan) if self.program[scan.term].kind == Kind::Prefix(Prefix::Always) => {
                Some("unfold `always` once")
            }
            State::Scan(_) => Some("unfold `sometime` once"),
            State::Return(_) => match self.frames.last() {
                None => Some(""),
                Some(Frame::Remember(_) | Frame::Release(_) | Frame::Argument(_) | Frame::Function(_)) => {
                    None
                }
                Some(Frame::Leave { prefix, .. }) if *prefix != Prefix::Not => {
                    Some("drop a prefix from a value")
                }
                Some(Frame::Bound { .. }) => Some("try each value"),
                Some(_) => SIMPLIFY,
            },
        }
    }

    pub(super) fn observe(&mut self, state: State) {
        let Some(mut recording) = self.recording.take() else { return };
        recording.moves += 1;
        recording.is_cut |= recording.moves > MOVES || recording.steps.len() > STEPS;
        if !recording.is_cut
            && let Some(rule) = self.rule(state)
        {
            let parts = Reader { machine: self, functions: Cell::new(FUNCTIONS) }.whole(state);
            // A move that left the term as it was is not a step.
            recording.steps.pop_if(|last| last.parts.concat() == parts.concat());
            recording.steps.push(Step {
                parts,
                rule: rule.to_owned(),
                context: self.context(state),
                definition: Span::NOWHERE,
            });
        }
        self.recording = Some(recording);
    }

    fn context(&self, state: State) -> Context {
        let mut frames = self.frames.iter().rev().skip(usize::from(matches!(state, State::Return(_))));
        let entered = frames.find_map(|frame| match *frame {
            Frame::Leave { context, .. } => Some(context),
            Frame::Scan(scan) => Some(scan.scope.context.earlier(scan.back)),
            Frame::Tests { scope, .. } => Some(scope.context),
            _ => None,
        });
        entered.unwrap_or(self.beliefs.start())
    }
}

impl Reader<'_> {
    fn whole(&self, state: State) -> [String; 3] {
        let machine = self.machine;
        let mut frames =
            machine.frames.iter().rev().filter(|it| !matches!(it, Frame::Remember(_) | Frame::Release(_)));
        let mut operands = &machine.operands[..];
        let redex = match state {
            State::Evaluate(term, scope) => self.term(term, scope, 0),
            State::Apply(function, argument) => self.value(function, 0).apply([self.value(argument, 0)]),
            State::Scan(scan) => self.scan(scan, None),
            State::Return(value) => frames
                .next()
                .into_iter()
                .fold(self.value(value, 0), |it, frame| self.plug(*frame, it, &mut operands)),
        };
        let marked = Shown::new(format!("{MARK}{}{MARK}", redex.text), redex.level);
        let whole =
            frames.by_ref().take(FRAMES).fold(marked, |it, frame| self.plug(*frame, it, &mut operands));
        let text = if frames.next().is_some() { format!("… {} …", whole.text) } else { whole.text };
        let mut parts = text.split(MARK).map(str::to_owned);
        [(); 3].map(|()| parts.next().unwrap_or_default())
    }

    fn printing<T>(&self, scope: Scope, depth: u32, print: impl FnOnce(&Printer) -> T) -> T {
        let free = |place, _| self.value(self.machine.memory.nth(scope.cells, place), depth + 1);
        print(&Printer { program: &self.machine.program, free: &free, reserved: "", is_brief: true })
    }

    fn term(&self, term: Term, scope: Scope, depth: u32) -> Shown {
        self.printing(scope, depth, |printer| printer.term(term, 0))
    }

    fn value(&self, value: Value, depth: u32) -> Shown {
        let Machine { program, memory, .. } = self.machine;
        let Some(function) = memory.view(value) else {
            let value = if self.machine.doubt(value).is_some() { Value::Bool(false) } else { value };
            return program.show_value_within(value, 400);
        };
        if depth > FUNCTION_DEPTH || self.functions.replace(self.functions.get().saturating_sub(1)) == 0 {
            return Shown::atom("…");
        }
        let list = |cells| Vec::from_iter(memory.list(cells).into_iter().map(|it| self.value(it, depth + 1)));
        match function {
            Function::Closure(term, scope) => self.term(term, scope, depth),
            Function::Partial(call) => {
                Shown::atom(&*program[call.constant].name).apply(list(call.scope.cells))
            }
            Function::Construct(number, cells) => {
                Shown::atom(&*program.constructors[number as usize].name).apply(list(cells))
            }
            Function::Section(op, right) => self.value(right, depth + 1).section(op),
            Function::Compose(stages) => Shown::chain(list(stages), &[Op::Compose]),
            Function::Under(prefix, _, inner) => self.value(inner, depth).under(&program.show_prefix(prefix)),
            Function::Pointwise(term, scope, cells) => self.term(term, scope, depth).apply(list(cells)),
            Function::Stored(inner) => self.value(inner, depth),
        }
    }

    /// What is left of an `always` or a `sometime`. `current` is the time that is being tried, if one is.
    fn scan(&self, scan: Scan, current: Option<Shown>) -> Shown {
        let Machine { program, memory, .. } = self.machine;
        let all = program[scan.term].kind == Kind::Prefix(Prefix::Always);
        let back = |shown: Shown, steps| {
            if steps == 0 { shown } else { shown.under(&program.show_prefix(Prefix::Last(steps))) }
        };
        let arguments = memory.list(scan.arguments).into_iter().map(|it| self.value(it, 0));
        let operand = self.term(program[scan.term].parts[0], scan.scope, 0).apply(arguments);
        let rest = (current.is_none() || !self.machine.is_last(scan)).then(|| {
            back(
                operand.under(if all { "always" } else { "sometime" }),
                scan.back + u32::from(current.is_some()),
            )
        });
        self.junction(all, scan.so_far, current.map(|it| back(it, scan.back)).into_iter().chain(rest))
    }

    fn junction(&self, all: bool, so_far: Value, parts: impl Iterator<Item = Shown>) -> Shown {
        let open = matches!(so_far, Value::Unknown(_)).then(|| self.value(so_far, 0));
        Shown::chain(open.into_iter().chain(parts).collect(), &[if all { Op::And } else { Op::Or }])
    }

    /// The term that a frame makes of the one that it is waiting for.
    fn plug(&self, frame: Frame, hole: Shown, operands: &mut &[Value]) -> Shown {
        let program = &self.machine.program;
        let after = |term: Term, scope, place: u32| {
            program[term].parts[place as usize + 1..].iter().map(move |&part| self.term(part, scope, 0))
        };
        let mut last_operands = |count: u32| {
            let (rest, last) = operands.split_at(operands.len() - count as usize);
            *operands = rest;
            last
        };
        match frame {
            Frame::Parts { term, scope, place } => {
                let before = last_operands(place).iter().map(|&it| self.value(it, 0));
                let parts = before.chain([hole]).chain(after(term, scope, place)).collect();
                self.printing(scope, 0, |printer| printer.join(term, parts))
            }
            Frame::Argument(argument) => hole.apply([self.value(argument, 0)]),
            Frame::Function(function) => self.value(function, 0).apply([hole]),
            Frame::If { term, scope, place } => {
                let shown = if program[term].parts.len() - place as usize > 3 { 1 } else { 2 };
                let parts = [hole].into_iter().chain(after(term, scope, place).take(shown)).collect();
                self.printing(scope, 0, |printer| printer.join(term, parts))
            }
            Frame::Junction { term, scope, place, so_far } => {
                let (op, parts) = (program[term].ops[0], [hole].into_iter().chain(after(term, scope, place)));
                if matches!(op, Op::And | Op::Or) {
                    return self.junction(op == Op::And, so_far, parts);
                }
                let first = (op == Op::ImpliedBy && place > 0).then(|| Shown::atom("False"));
                self.junction(
                    false,
                    so_far,
                    [Shown::chain(first.into_iter().chain(parts).collect(), &[op])].into_iter(),
                )
            }
            Frame::Leave { prefix, .. } => hole.under(&program.show_prefix(prefix)),
            Frame::Scan(scan) => self.scan(scan, Some(hole)),
            Frame::Bound { term, scope } => Shown::new(
                format!("{}, over {}", self.term(term, scope, 0).at(BINDER + 1), hole.text),
                BINDER,
            ),
            Frame::Sweep { how, items, place, so_far, .. } => {
                let has_more = program.values.view(items).is_some_and(|it| place as usize + 1 < it.1.len());
                let more = has_more.then(|| Shown::atom("…"));
                if how != Primitive::Card {
                    return self.junction(how == Primitive::All, so_far, [hole].into_iter().chain(more));
                }
                let counted = Shown::conditional(vec![hole, Shown::atom("1"), Shown::atom("0")]);
                Shown::chain([self.value(so_far, 0), counted].into_iter().chain(more).collect(), &[Op::Plus])
            }
            Frame::Tests { chain, place, open, .. } => {
                last_operands(open);
                let rest = if place as usize + 3 < program[chain].parts.len() { "…" } else { "0" };
                Shown::conditional(vec![hole, Shown::atom((place / 2 + 1).to_string()), Shown::atom(rest)])
            }
            Frame::Covered { from, to } => {
                Shown::chain(vec![hole, Shown::atom(format!("{{{from}..{to}}}"))], &[Op::In])
            }
            Frame::Remember(_) | Frame::Release(_) => hole,
        }
    }
}
