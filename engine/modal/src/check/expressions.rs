//! The types of expressions.

use std::rc::Rc;

use rulesmith_logic::Span;

use super::{Checker, suggest};
use crate::program::{Constant, Kind, Prefix, Primitive, Role, Term};
use crate::text::syntax::{self, Expr, Form, Op};
use crate::types::{Head, Type};
use crate::values::{Tag, Value};
use crate::{Checked, error};

impl Checker<'_> {
    pub(super) fn expr(&mut self, expr: &Expr, wanted: Type) -> Checked<Term> {
        let (span, outer) = (expr.span, self.scope.len());
        let mut parts = Vec::with_capacity(expr.parts.len());
        let (kind, types) = match &expr.form {
            Form::Apply => return self.application(expr, wanted),
            Form::Lambda | Form::Quantifier { .. } => self.binder(expr, wanted, &mut parts)?,
            _ => self.plan(expr, wanted)?,
        };
        for (part, ty) in expr.parts[expr.parts.len() - types.len()..].iter().zip(types) {
            parts.push(self.expr(part, ty)?);
        }
        self.scope.truncate(outer);
        Ok(self.assemble(expr, kind, &parts, wanted, span))
    }

    fn assemble(&mut self, expr: &Expr, kind: Kind, parts: &[Term], ty: Type, span: Span) -> Term {
        let term = match kind {
            Kind::Quantifier { .. } => {
                let predicate = self.program.types.predicate(self.program[parts[0]].ty);
                let lambda = self.program.add(Kind::Lambda(1), parts, predicate, span);
                self.program.add(kind, &[lambda], ty, span)
            }
            Kind::Build(tag) => self.build(tag, parts, ty, span),
            _ => self.program.add(kind, parts, ty, span),
        };
        match (&expr.form, kind) {
            (Form::Chain(ops), _) => self.program[term].ops = ops[..].into(),
            (_, Kind::Prefix(Prefix::Not | Prefix::Dia(_) | Prefix::Always | Prefix::Sometime)) => {
                self.pointwise.push(term);
            }
            _ => {}
        }
        term
    }

    /// Data whose parts are all values is a value.
    pub(super) fn build(&mut self, tag: Tag, parts: &[Term], ty: Type, span: Span) -> Term {
        let program = &mut *self.program;
        let value =
            |part: &Term| if let Kind::Value(value) = program[*part].kind { Some(value) } else { None };
        let value = match parts.iter().map(value).collect::<Option<Vec<Value>>>() {
            None => return program.add(Kind::Build(tag), parts, ty, span),
            Some(items) if tag == Tag::Set => program.values.set(items, &program.names),
            Some(items) => program.values.make(tag, &items),
        };
        // The parts are the newest nodes, and nothing else refers to them.
        program.nodes.truncate(program.nodes.len() - parts.len());
        program.add(Kind::Value(value), &[], ty, span)
    }

    /// The kind of an expression, and the type that each of its parts must have.
    pub(super) fn plan(&mut self, expr: &Expr, wanted: Type) -> Checked<(Kind, Vec<Type>)> {
        let count = expr.parts.len();
        let (kind, found, parts) = match &expr.form {
            Form::Int(number) => (Kind::Value(Value::Int(*number)), Type::INT, Vec::new()),
            Form::Text(text) => {
                let tag = Tag::Text(self.program.name(text));
                (Kind::Value(self.program.values.make(tag, &[])), Type::STRING, Vec::new())
            }
            Form::Name(name) => self.name(name, expr.span).map(|(kind, ty)| (kind, ty, Vec::new()))?,
            Form::Constructor(name) => {
                self.constructor(name, expr.span).map(|(kind, ty)| (kind, ty, Vec::new()))?
            }
            Form::Tuple => {
                let known = self.program.types.parts(self.shallow(wanted));
                let parts = if known.len() == count {
                    known.to_vec()
                } else {
                    (0..count).map(|_| self.fresh()).collect()
                };
                (Kind::Build(Tag::Tuple), self.program.types.make(Head::Tuple, &parts), parts)
            }
            Form::Set => {
                let element = self.fresh();
                (Kind::Build(Tag::Set), self.program.types.predicate(element), vec![element; count])
            }
            Form::If => {
                let ty = |place| if place % 2 == 0 && place + 1 < count { Type::BOOL } else { wanted };
                (Kind::If, wanted, (0..count).map(ty).collect())
            }
            Form::Chain(ops) if ops[0] == Op::Compose => {
                let stages = Vec::from_iter((0..=count).map(|_| self.fresh()));
                let parts = stages.windows(2).map(|it| self.program.types.function(it[0], it[1])).collect();
                (Kind::Chain, self.program.types.function(stages[0], stages[count]), parts)
            }
            Form::Chain(ops) => {
                let [left, right, result] = self.operator(ops[0]);
                (Kind::Chain, result, (0..count).map(|place| if place == 0 { left } else { right }).collect())
            }
            Form::Section(op) => {
                let [left, right, _] = self.operator(*op);
                (Kind::Section(*op), self.program.types.predicate(left), vec![right])
            }
            Form::Prefix(prefix) => (Kind::Prefix(self.prefix(prefix)), wanted, vec![wanted]),
            _ => {
                let message = "`_` stands only in a pattern, and in a rewrite's `covered _ _`";
                return Err(error("misplaced-hole", expr.span, message).into());
            }
        };
        self.require(found, wanted, expr.span).map_err(|error| self.with_signature(*error, kind))?;
        Ok((kind, parts))
    }

    fn with_signature(&self, error: rulesmith_logic::Diagnostic, of: Kind) -> rulesmith_logic::Diagnostic {
        let Kind::Constant(constant) = of else { return error };
        let signature = &self.program[constant];
        if signature.span == Span::NOWHERE {
            error.note(format!("`{} :: {}`", signature.name, self.program.show_type(signature.ty)))
        } else {
            error.related(signature.span, format!("`{}` is declared here", signature.name))
        }
    }

    fn operator(&mut self, op: Op) -> [Type; 3] {
        match op {
            Op::Equal | Op::Unequal => {
                let ty = self.fresh();
                [ty, ty, Type::BOOL]
            }
            Op::In => {
                let ty = self.fresh();
                [ty, self.program.types.predicate(ty), Type::BOOL]
            }
            _ if op.is_comparison() => [Type::INT, Type::INT, Type::BOOL],
            Op::Plus | Op::Minus | Op::Times => [Type::INT; 3],
            _ => [Type::BOOL; 3],
        }
    }

    pub(super) fn prefix(&mut self, prefix: &syntax::Prefix<Rc<str>>) -> Prefix {
        match prefix {
            syntax::Prefix::Modal(logic, agent) => Prefix::Modal(*logic, self.program.name(agent)),
            syntax::Prefix::Dia(agent) => Prefix::Dia(self.program.name(agent)),
            syntax::Prefix::Last(steps) => Prefix::Last(*steps),
            syntax::Prefix::Always => Prefix::Always,
            syntax::Prefix::Sometime => Prefix::Sometime,
            syntax::Prefix::Not => Prefix::Not,
        }
    }

    fn name(&mut self, name: &Rc<str>, span: Span) -> Checked<(Kind, Type)> {
        if let Some((place, &(_, ty))) = self.scope.iter().rev().enumerate().find(|(_, it)| it.0 == *name) {
            return Ok((Kind::Variable(place as u32, self.program.name(name)), ty));
        }
        let constant = self.constant(name, span)?;
        Ok((Kind::Constant(constant), self.instantiate(self.program[constant].ty)))
    }

    pub(super) fn constant(&self, name: &str, span: Span) -> Checked<Constant> {
        self.program.constant_named.get(name).copied().ok_or_else(|| {
            let known =
                self.scope.iter().map(|it| &*it.0).chain(self.program.constants.iter().map(|it| &*it.name));
            let error = error("unknown-name", span, format!("`{name}` has no signature above this line"));
            let advice =
                format!("declare it first, as in `{name} :: Int -> Bool` or `nonrigid {name} :: Bool`");
            suggest(error, name, known.chain(["True", "False"]), &advice)
        })
    }

    pub(super) fn constructor(&mut self, name: &str, span: Span) -> Checked<(Kind, Type)> {
        if name == "True" || name == "False" {
            return Ok((Kind::Value(Value::Bool(name == "True")), Type::BOOL));
        }
        let Some(&number) = self.program.constructor_named.get(name) else {
            let known = self.program.constructors.iter().map(|it| &*it.name).chain(["True", "False"]);
            let error = error(
                "unknown-name",
                span,
                format!("no `data` above this line has the constructor `{name}`"),
            );
            let advice = if matches!(name, "B" | "K") {
                "a modality names its agent, as in `B[a]`"
            } else {
                "variables and functions start with a small letter"
            };
            return Err(suggest(error, name, known, advice));
        };
        let kind = match self.program.constructors[number as usize].arity {
            0 => Kind::Value(self.program.values.make(Tag::Constructor(number), &[])),
            _ => Kind::Constructor(number),
        };
        Ok((kind, self.instantiate(self.program.constructors[number as usize].ty)))
    }

    fn binder(&mut self, expr: &Expr, wanted: Type, parts: &mut Vec<Term>) -> Checked<(Kind, Vec<Type>)> {
        if let Form::Quantifier { all, variable, domain } = &expr.form {
            self.require(Type::BOOL, wanted, expr.span)?;
            let domain = match domain {
                Some(domain) => self.type_of(domain)?,
                None => self.fresh(),
            };
            let binder = Kind::Binder(self.program.name(&variable.text));
            parts.push(self.program.add(binder, &[], domain, variable.span));
            self.scope.push((variable.text.clone(), domain));
            return Ok((Kind::Quantifier { all: *all }, vec![Type::BOOL]));
        }
        let (from, to, outer) = (self.fresh(), self.fresh(), self.scope.len());
        let function = self.program.types.function(from, to);
        self.require(function, wanted, expr.span)?;
        parts.push(self.pattern(&expr.parts[0], from, outer)?);
        Ok((Kind::Lambda((self.scope.len() - outer) as u32), vec![to]))
    }

    fn application(&mut self, expr: &Expr, wanted: Type) -> Checked<Term> {
        let whole = self.fresh();
        let (mut parts, mut ty) = (vec![self.expr(&expr.parts[0], whole)?], whole);
        let head = self.program[parts[0]].kind;
        let takes_holes =
            self.allows_holes && self.program.role(parts[0]) == Role::Primitive(Primitive::Covered);
        for (place, argument) in expr.parts[1..].iter().enumerate() {
            let Some((from, to)) = self.split(ty, argument.span)? else {
                let message =
                    format!("this is one argument too many for a `{}`", self.describe(whole, expr.span)?);
                let error = error("type-mismatch", argument.span, message);
                let error = error.note("an argument that is itself an application needs brackets: `f (g x)`");
                return Err(self.with_signature(error, head).into());
            };
            parts.push(match argument.form {
                Form::Hole if takes_holes && place < 2 => {
                    self.program.add(Kind::Hole, &[], from, argument.span)
                }
                _ => self.expr(argument, from).map_err(|error| match error.span == argument.span {
                    true if error.code == "type-mismatch" => self.with_signature(*error, head).into(),
                    _ => error,
                })?,
            });
            ty = to;
        }
        self.require(ty, wanted, expr.span).map_err(|error| self.with_signature(*error, head))?;
        Ok(self.program.add(Kind::Apply, &parts, wanted, expr.span))
    }
}
