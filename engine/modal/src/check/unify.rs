//! Unification, and the errors that it finds.

use rulesmith_logic::{Diagnostic, Span};

use super::Checker;
use crate::limits::NESTING;
use crate::program::{Kind, Term};
use crate::types::{Head, TYPE_SIZE, Type};
use crate::{Checked, error};

pub fn too_large(span: Span) -> Box<Diagnostic> {
    let message =
        format!("this has a type of more than {TYPE_SIZE} parts, or nested more than {NESTING} deep");
    error("too-large", span, message).into()
}

impl Checker<'_> {
    pub(super) fn fresh(&mut self) -> Type {
        self.solved.push(None);
        self.program.types.make(Head::Variable(self.solved.len() as u32 - 1), &[])
    }

    /// A signature with a new variable for each parameter.
    pub(super) fn instantiate(&mut self, signature: Type) -> Type {
        let (mut seen, solved) = (Vec::<(Type, Type)>::new(), &mut self.solved);
        self.program.types.map(signature, &mut |types, parameter| {
            let place = seen.iter().position(|it| it.0 == parameter).unwrap_or_else(|| {
                solved.push(None);
                seen.push((parameter, types.make(Head::Variable(solved.len() as u32 - 1), &[])));
                seen.len() - 1
            });
            seen[place].1
        })
    }

    pub(super) fn shallow(&self, mut ty: Type) -> Type {
        while let Head::Variable(number) = self.program.types.head(ty)
            && let Some(solved) = self.solved[number as usize]
        {
            ty = solved;
        }
        ty
    }

    /// A type with all that is known put in, and `unsolved`, if given, for the rest.
    pub(super) fn resolve(&mut self, ty: Type, unsolved: Option<Type>, span: Span) -> Checked<Type> {
        self.fuel = TYPE_SIZE;
        self.resolve_within(ty, unsolved, NESTING).ok_or_else(|| too_large(span))
    }

    fn resolve_within(&mut self, ty: Type, unsolved: Option<Type>, depth: u32) -> Option<Type> {
        let ty = self.shallow(ty);
        self.fuel = self.fuel.checked_sub(1)?;
        match self.program.types.head(ty) {
            _ if !self.program.types.is_open(ty) => Some(ty),
            Head::Variable(_) => Some(unsolved.unwrap_or(ty)),
            head => {
                let mut parts = self.program.types.parts(ty).to_vec();
                for part in &mut parts {
                    *part = self.resolve_within(*part, unsolved, depth.checked_sub(1)?)?;
                }
                Some(self.program.types.make(head, &parts)).filter(|&ty| !self.program.types.is_too_large(ty))
            }
        }
    }

    /// Whether the two can be made equal.
    pub(super) fn unifies(&mut self, one: Type, other: Type, span: Span) -> Checked<bool> {
        let (mut left, mut visits) = (vec![(one, other)], 0..TYPE_SIZE);
        while let Some((one, other)) = left.pop() {
            visits.next().ok_or_else(|| too_large(span))?;
            let (one, other) = (self.shallow(one), self.shallow(other));
            let types = &self.program.types;
            let (number, variable, ty) = match (types.head(one), types.head(other)) {
                _ if one == other => continue,
                (Head::Variable(number), _) => (number, one, other),
                (_, Head::Variable(number)) => (number, other, one),
                (head, other_head) => {
                    let (parts, others) = (types.parts(one), types.parts(other));
                    if head != other_head || parts.len() != others.len() {
                        return Ok(false);
                    }
                    left.extend(parts.iter().copied().zip(others.iter().copied()));
                    continue;
                }
            };
            let (ty, mut occurs) = (self.resolve(ty, None, span)?, false);
            self.program.types.map(ty, &mut |_, it| {
                occurs |= it == variable;
                it
            });
            if occurs {
                return Ok(false);
            }
            self.solved[number as usize] = Some(ty);
        }
        Ok(true)
    }

    pub(super) fn describe(&mut self, ty: Type, span: Span) -> Checked<String> {
        self.resolve(ty, None, span).map(|ty| self.program.show_type(ty))
    }

    /// Requires what is written at `span`, of type `found`, to have the type `wanted`.
    pub(super) fn require(&mut self, found: Type, wanted: Type, span: Span) -> Checked<()> {
        if self.unifies(found, wanted, span)? {
            return Ok(());
        }
        let (found, wanted) = (self.resolve(found, None, span)?, self.resolve(wanted, None, span)?);
        let (program, types) = (&*self.program, &self.program.types);
        let (found_text, wanted_text) = (program.show_type(found), program.show_type(wanted));
        let error = error("type-mismatch", span, format!("expected `{wanted_text}`, found `{found_text}`"))
            .label(format!("this has the type `{found_text}`"));
        let is_either = |test: fn(Head) -> bool| test(types.head(found)) || test(types.head(wanted));
        Err(Box::new(if is_either(|it| matches!(it, Head::Variable(_))) {
            Diagnostic { message: "the type of this would have to contain itself".to_owned(), ..error }
        } else if is_either(|it| matches!(it, Head::Parameter(_))) {
            error.note(
                "a small letter in a signature stands for every type, so an equation may not assume one",
            )
        } else if types.arity(found) > types.arity(wanted) {
            error.note("it is a function, or a set: an argument may be missing")
        } else {
            error
        }))
    }

    /// The argument and the result of a type that must be a function, if it can be one.
    pub(super) fn split(&mut self, ty: Type, span: Span) -> Checked<Option<(Type, Type)>> {
        if let Some(sides) = self.program.types.as_function(self.shallow(ty)) {
            return Ok(Some(sides));
        }
        let sides = (self.fresh(), self.fresh());
        let function = self.program.types.function(sides.0, sides.1);
        Ok(self.unifies(ty, function, span)?.then_some(sides))
    }

    fn ends_in_bool(&mut self, term: Term) -> Checked<()> {
        let node = self.program[term].clone();
        let ty = self.resolve(node.ty, None, node.span)?;
        let (Kind::Prefix(prefix), result) = (node.kind, self.program.types.spine(ty).1) else {
            return Ok(());
        };
        if self.unifies(result, Type::BOOL, node.span)? {
            return Ok(());
        }
        let message = format!("`{}` needs a formula or a predicate", self.program.show_prefix(prefix));
        let label = format!("this has the type `{}`", self.program.show_type(ty));
        let error = error("type-mismatch", self.program[node.parts[0]].span, message).label(label);
        Err(error.note("a prefix binds tighter than any operator: write `not (x == y)`").into())
    }

    /// Gives each new term its final type.
    pub(super) fn finish(&mut self, span: Span) -> Checked<()> {
        for term in std::mem::take(&mut self.pointwise) {
            self.ends_in_bool(term)?;
        }
        for place in self.first_node..self.program.nodes.len() {
            self.program.nodes[place].ty =
                self.resolve(self.program.nodes[place].ty, Some(Type::ANY), span)?;
        }
        Ok(())
    }
}
