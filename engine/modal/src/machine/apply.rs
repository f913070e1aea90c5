//! Applying functions: definitions, the prelude's primitives, and quantifiers.

use super::memory::{Call, Cells, Function, Key};
use super::{Frame, Machine, Reason, Scope, State};
use crate::domains::{Sizes, Unlisted};
use crate::limits::Halt;
use crate::program::{Kind, Primitive, Role, Term};
use crate::text::syntax::Op;
use crate::values::{Tag, Value};

/// A function that is defined as `\pattern -> body`.
#[derive(Clone, Copy, Debug)]
pub struct Chain {
    function: u32,
    pub pattern: Term,
    pub body: Term,
    pub scope: Scope,
    pub tests: u32,
}

impl Machine<'_> {
    pub(super) fn apply(&mut self, function: Value, argument: Value) -> State {
        let argument = self.blur(argument);
        let (Value::Function(number), Some(view)) = (function, self.memory.view(function)) else {
            return State::Return(self.look_up(function, argument));
        };
        match view {
            Function::Closure(lambda, scope) => {
                self.frames.push(Frame::Release(self.memory.mark()));
                let parts = &self.program[lambda].parts;
                let (pattern, body) = (parts[0], parts[1]);
                self.bind(pattern, argument, scope)
                    .map_or_else(State::Return, |scope| State::Evaluate(body, scope))
            }
            Function::Partial(mut call) => {
                call.scope.cells = self.memory.push(call.scope.cells, argument);
                match self.program[call.constant].role {
                    Role::Primitive(primitive) => self.primitive(primitive, call),
                    _ => self.try_definitions(call),
                }
            }
            Function::Construct(number, cells) => {
                let cells = self.memory.push(cells, argument);
                let fields = self.memory.list(cells);
                if fields.len() < self.program.constructors[number as usize].arity {
                    return self.function(Function::Construct(number, cells));
                }
                State::Return(self.program.values.make(Tag::Constructor(number), &fields))
            }
            Function::Section(Op::In, set) => State::Apply(set, argument),
            Function::Section(op, right) => State::Return(self.operate(op, argument, right)),
            Function::Compose(stages) => {
                self.frames.extend(self.memory.newest_first(stages).map(Frame::Function));
                State::Return(argument)
            }
            Function::Under(prefix, context, inner) => {
                self.frames.push(Frame::Leave { prefix, context });
                State::Apply(inner, argument)
            }
            Function::Pointwise(term, scope, cells) => {
                let (cells, node) = (self.memory.push(cells, argument), &self.program[term]);
                match node.kind {
                    Kind::Prefix(prefix)
                        if self.memory.list(cells).len() >= self.program.types.arity(node.ty) =>
                    {
                        self.enter(prefix, term, scope, cells)
                    }
                    _ => self.function(Function::Pointwise(term, scope, cells)),
                }
            }
            Function::Stored(inner) => {
                let key = self.program.values.is_plain(argument).then_some(Key::Call(number, argument));
                key.and_then(|key| self.recall(key)).unwrap_or(State::Apply(inner, argument))
            }
        }
    }

    /// `Err` is the unknown value of a failed match.
    fn bind(&mut self, pattern: Term, value: Value, mut scope: Scope) -> Result<Scope, Value> {
        match self.program.fits(pattern, value, &mut |it| scope.cells = self.memory.push(scope.cells, it)) {
            Ok(true) => Ok(scope),
            Ok(false) => Err(self.unknown(Reason::NoMatch)),
            Err(open) => Err(self.unusable(open, Reason::Functions)),
        }
    }

    /// Enters the first definition that fits, or waits for another argument.
    pub(super) fn try_definitions(&mut self, call: Call) -> State {
        let (arguments, mark) = (self.memory.list(call.scope.cells), self.memory.mark());
        let definitions = self.memory.definitions[call.definitions as usize].clone();
        for definition in definitions.iter() {
            let (clause, mut cells, mut verdict) = (&definition.clause, Cells::NONE, Ok(true));
            if clause.patterns.len() > arguments.len() {
                return self.function(Function::Partial(call));
            }
            for (&pattern, &argument) in clause.patterns.iter().zip(&arguments) {
                let fits =
                    self.program.fits(pattern, argument, &mut |it| cells = self.memory.push(cells, it));
                verdict =
                    if fits == Ok(false) || verdict == Ok(false) { Ok(false) } else { verdict.and(fits) };
            }
            match verdict {
                Ok(false) => continue,
                Ok(true) => self.note_unfolding(definition),
                Err(open) => return State::Return(self.unusable(open, Reason::Functions)),
            }
            if definition.horizon.flatten().is_some() {
                return State::Return(self.unknown(Reason::Doubted(call.scope.context)));
            }
            self.frames.push(Frame::Release(mark));
            self.frames.extend(arguments[clause.patterns.len()..].iter().rev().copied().map(Frame::Argument));
            return State::Evaluate(clause.body, Scope { cells, ..call.scope });
        }
        let Call { constant, scope, .. } = call;
        let reason = if definitions.is_empty() {
            Reason::Undefined(constant, scope.context)
        } else {
            Reason::NoEquation(constant)
        };
        State::Return(self.unknown(reason))
    }

    fn primitive(&mut self, primitive: Primitive, call: Call) -> State {
        match (primitive, &self.memory.list(call.scope.cells)[..]) {
            (Primitive::Div | Primitive::Mod, &[left, right]) => {
                State::Return(self.divide(primitive, left, right))
            }
            (Primitive::Covered, &[Value::Int(from), Value::Int(to), list, individual]) => {
                self.frames.push(Frame::Covered { from, to });
                self.start_tests(list, individual)
            }
            (Primitive::Covered, &[Value::Int(_), open, _, _] | &[open, _, _, _]) => State::Return(open),
            (Primitive::Exists | Primitive::All | Primitive::Card, &[predicate, set]) => {
                let is_listed = self.program.values.elements(set).is_some();
                // Two elements that are not known may be one and the same.
                if is_listed && (primitive != Primitive::Card || self.program.values.is_plain(set)) {
                    return self.start_sweep(primitive, predicate, set);
                }
                State::Return(self.unusable(set, Reason::NotListed))
            }
            _ => self.function(Function::Partial(call)),
        }
    }

    /// The definition behind a function value, if it is one lambda.
    pub fn chain(&self, mut list: Value) -> Option<Chain> {
        let (pattern, body, scope) = loop {
            match self.memory.view(list)? {
                Function::Under(.., inner) | Function::Stored(inner) => list = inner,
                Function::Closure(lambda, scope) => {
                    break (self.program[lambda].parts[0], self.program[lambda].parts[1], scope);
                }
                Function::Partial(call) if call.scope.cells == Cells::NONE => {
                    let first = self.memory.definitions[call.definitions as usize].first()?;
                    match first.clause.patterns[..] {
                        [pattern] if self.program.is_irrefutable(pattern) && first.horizon.is_none() => {
                            break (pattern, first.clause.body, call.scope);
                        }
                        _ => return None,
                    }
                }
                _ => return None,
            }
        };
        let Value::Function(function) = list else { return None };
        let tests =
            if self.program[body].kind == Kind::If { self.program[body].parts.len() as u32 / 2 } else { 0 };
        Some(Chain { function, pattern, body, scope, tests })
    }

    /// Which tests of a list an individual meets: a tuple of those that are unknown, and then the first
    /// that it passes, or 0. [`Machine::is_covered`] reads it.
    pub fn passage(&mut self, list: Value, individual: Value) -> Result<Value, Halt> {
        let state = self.start_tests(list, individual);
        self.run(state)
    }

    /// `None` is unknown.
    pub fn is_covered(&self, passage: Value, from: i64, to: i64) -> Option<bool> {
        let Some((&Value::Int(passed), open)) = self.program.values.view(passage)?.1.split_last() else {
            return None;
        };
        let is_within = |number| number > 0 && (from..=to).contains(&number);
        let mut open =
            open.iter().filter_map(|it| if let Value::Int(number) = it { Some(*number) } else { None });
        match passed {
            _ if is_within(passed) => open.all(|number| number >= from).then_some(true),
            _ => (!open.any(is_within)).then_some(false),
        }
    }

    fn start_tests(&mut self, list: Value, individual: Value) -> State {
        let Some(chain) = self.chain(list) else {
            return State::Return(self.unusable(list, Reason::NotAList));
        };
        let may_store = self.memory.is_pinned(chain.function) && self.program.values.is_plain(individual);
        if may_store && let Some(known) = self.recall(Key::Tests(chain.function, individual)) {
            return known;
        }
        match self.bind(chain.pattern, individual, chain.scope) {
            Ok(_) if chain.tests == 0 => {
                State::Return(self.program.values.make(Tag::Tuple, &[Value::Int(0)]))
            }
            Ok(scope) => {
                self.frames.push(Frame::Tests { chain: chain.body, scope, place: 0, open: 0 });
                State::Evaluate(self.program[chain.body].parts[0], scope)
            }
            Err(unknown) => State::Return(unknown),
        }
    }

    /// The `s` of `exists x. x in s && …` or of `forall x. x in s ==> …`, and how many variables are bound
    /// around it, `x` included.
    pub fn bounding_set(&self, quantifier: Term) -> Option<(Term, u32)> {
        let (program, kind, mut body, mut bound) =
            (&self.program, self.program[quantifier].kind, quantifier, 0);
        while program[body].kind == kind {
            (body, bound) = (program[program[body].parts[0]].parts[1], bound + 1);
        }
        let operands =
            |term: Term, op| (program[term].ops.first() == Some(&op)).then(|| program[term].parts.to_vec());
        let mut conditions = vec![body];
        if kind == (Kind::Quantifier { all: true }) {
            conditions = operands(body, Op::Implies)?;
            conditions.pop();
        }
        let conditions = conditions.into_iter().flat_map(|it| operands(it, Op::And).unwrap_or(vec![it]));
        conditions.map_while(|it| operands(it, Op::In)).find_map(|sides| {
            let is_variable =
                matches!(program[sides[0]].kind, Kind::Variable(place, _) if place + 1 == bound);
            (is_variable && !program.mentions_last(sides[1], bound)).then_some((sides[1], bound))
        })
    }

    pub(super) fn quantify(&mut self, term: Term, scope: Scope) -> State {
        let Some((set, bound)) = self.bounding_set(term) else {
            return self.range_over(term, scope, Value::Bool(false));
        };
        self.frames.push(Frame::Bound { term, scope });
        let cells = (0..bound).fold(scope.cells, |cells, _| self.memory.push(cells, Value::Bool(false)));
        State::Evaluate(set, Scope { cells, ..scope })
    }

    /// Evaluates a quantifier over `set` if that is a listed set, and otherwise over its type.
    pub(super) fn range_over(&mut self, term: Term, scope: Scope, mut set: Value) -> State {
        let (kind, lambda) = (self.program[term].kind, self.program[term].parts[0]);
        if self.program.values.elements(set).is_none() {
            let ty = self.program[self.program[lambda].parts[0]].ty;
            let ty = self.program.types.substitute(ty, scope.types);
            let domain = self.memory.domains.entry(ty).or_insert_with(|| {
                self.program.domain(ty, &Sizes::new()).map(|all| self.program.values.make(Tag::Tuple, &all))
            });
            set = match *domain {
                Ok(all) => all,
                Err(Unlisted::TooMany) => return State::Return(self.unknown(Reason::TooMany(ty))),
                Err(_) => return State::Return(self.unusable(set, Reason::Infinite(ty))),
            };
        }
        let predicate = self.memory.function(Function::Closure(lambda, scope));
        self.start_sweep(
            if kind == (Kind::Quantifier { all: true }) { Primitive::All } else { Primitive::Exists },
            predicate,
            set,
        )
    }

    fn start_sweep(&mut self, how: Primitive, predicate: Value, items: Value) -> State {
        let so_far = if how == Primitive::Card { Value::Int(0) } else { Value::Bool(how == Primitive::All) };
        self.sweep(how, predicate, items, 0, so_far)
    }

    pub(super) fn sweep(
        &mut self,
        how: Primitive,
        predicate: Value,
        items: Value,
        place: u32,
        so_far: Value,
    ) -> State {
        let Some(&item) = self.program.values.view(items).and_then(|it| it.1.get(place as usize)) else {
            return State::Return(so_far);
        };
        self.frames.push(Frame::Sweep { how, predicate, items, place, so_far });
        State::Apply(predicate, item)
    }
}
