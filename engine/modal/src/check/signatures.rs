//! Declarations of types and of constants.

use rulesmith_logic::{Diagnostic, Span};
use rulesmith_protocol::counted;

use super::unify::too_large;
use super::{Checker, prelude, suggest};
use crate::program::{Constant, Constructor, Signature};
use crate::text::syntax::{TypeExpr, TypeForm, Word};
use crate::types::{DataType, Head, Type};
use crate::{Checked, error};

const BUILT_IN: [(&str, Type); 3] = [("Bool", Type::BOOL), ("Int", Type::INT), ("String", Type::STRING)];

fn twice(name: &Word, first: Span) -> Box<Diagnostic> {
    let error = error("declared-twice", name.span, format!("`{}` is declared already", name.text));
    Box::new(if first == Span::NOWHERE { error.note("it is built in") } else { error.related(first, "here") })
}

impl Checker<'_> {
    pub(super) fn type_of(&mut self, written: &TypeExpr) -> Checked<Type> {
        let mut parts = Vec::new();
        for part in &written.parts {
            parts.push(self.type_of(part)?);
        }
        let ty = match &written.form {
            TypeForm::Function => self.program.types.make(Head::Function, &parts),
            TypeForm::Tuple => self.program.types.make(Head::Tuple, &parts),
            TypeForm::Set => self.program.types.predicate(parts[0]),
            TypeForm::Parameter(name) => {
                let head = Head::Parameter(self.program.name(name));
                self.program.types.make(head, &[])
            }
            TypeForm::Named(name) => self.named_type(name, &parts, written.span)?,
        };
        if self.program.types.is_too_large(ty) { Err(too_large(written.span)) } else { Ok(ty) }
    }

    fn named_type(&mut self, name: &Word, parts: &[Type], span: Span) -> Checked<Type> {
        let types = &self.program.types;
        let plain = BUILT_IN.into_iter().chain(types.synonyms.iter().map(|it| (&*it.0, it.1)));
        let plain = Vec::from_iter(plain);
        let (ty, arity) = if let Some(&(_, ty)) = plain.iter().find(|it| it.0 == &*name.text) {
            (ty, 0)
        } else if let Some(number) = types.data.iter().position(|it| it.name == name.text) {
            let arity = types.data[number].parameters.len();
            (self.program.types.make(Head::Data(number as u32), parts), arity)
        } else {
            let known = plain.iter().map(|it| it.0).chain(types.data.iter().map(|it| &*it.name));
            let error = error("unknown-type", name.span, format!("there is no type `{}`", name.text));
            return Err(suggest(
                error,
                &name.text,
                known,
                "declare it with `data`, or above this line with `type`",
            ));
        };
        if parts.len() != arity {
            let message =
                format!("`{}` takes {}, not {}", name.text, counted(arity as u64, "type"), parts.len());
            return Err(error("type-mismatch", span, message).into());
        }
        Ok(ty)
    }

    /// A type whose parameters are all among `allowed`.
    fn closed_type(&mut self, written: &TypeExpr, allowed: &[Word]) -> Checked<Type> {
        let mut left = vec![written];
        while let Some(part) = left.pop() {
            if let TypeForm::Parameter(name) = &part.form
                && allowed.iter().all(|it| it.text != *name)
            {
                let error =
                    error("unknown-type", part.span, format!("`{name}` is not a parameter of this type"));
                return Err(error.note("the name of a type starts with a capital").into());
            }
            left.extend(&part.parts);
        }
        self.type_of(written)
    }

    fn require_new_type(&self, name: &Word) -> Checked<()> {
        let types = &self.program.types;
        match types.data.iter().find(|it| it.name == name.text) {
            Some(first) => Err(twice(name, first.span)),
            None if BUILT_IN.iter().any(|it| it.0 == &*name.text) => Err(twice(name, Span::NOWHERE)),
            None if types.synonyms.iter().any(|it| it.0 == name.text) => {
                Err(Diagnostic { notes: Vec::new(), ..*twice(name, Span::NOWHERE) }.into())
            }
            None => Ok(()),
        }
    }

    /// Done for all data types first, so that they may mention one another.
    pub(super) fn announce(&mut self, name: &Word, parameters: &[Word]) -> Checked<()> {
        self.require_new_type(name)?;
        let mut data = DataType {
            name: name.text.clone(),
            parameters: Vec::new(),
            constructors: Vec::new(),
            span: name.span,
        };
        for (place, parameter) in parameters.iter().enumerate() {
            if let Some(first) = parameters[..place].iter().find(|it| it.text == parameter.text) {
                return Err(twice(parameter, first.span));
            }
            let head = Head::Parameter(self.program.name(&parameter.text));
            data.parameters.push(self.program.types.make(head, &[]));
        }
        self.program.types.data.push(data);
        Ok(())
    }

    pub(super) fn data(
        &mut self,
        name: &Word,
        parameters: &[Word],
        constructors: &[(Word, Vec<TypeExpr>)],
    ) -> Checked<()> {
        let types = &mut self.program.types;
        let Some(number) = types.data.iter().position(|it| it.span == name.span) else { return Ok(()) };
        let result = types.make(Head::Data(number as u32), &types.data[number].parameters.clone());
        for (name, fields) in constructors {
            if let Some(&first) = self.program.constructor_named.get(&name.text) {
                return Err(twice(name, self.program.constructors[first as usize].span));
            } else if matches!(&*name.text, "True" | "False") {
                return Err(twice(name, Span::NOWHERE));
            }
            let mut ty = result;
            for field in fields.iter().rev() {
                let field = self.closed_type(field, parameters)?;
                ty = self.program.types.function(field, ty);
            }
            if self.program.types.is_too_large(ty) {
                return Err(too_large(name.span));
            }
            let place = self.program.constructors.len() as u32;
            self.program.constructors.push(Constructor {
                name: name.text.clone(),
                ty,
                arity: fields.len(),
                span: name.span,
            });
            self.program.constructor_named.insert(name.text.clone(), place);
            self.program.types.data[number].constructors.push(place);
        }
        Ok(())
    }

    pub(super) fn synonym(&mut self, name: &Word, meaning: &TypeExpr) -> Checked<()> {
        self.require_new_type(name)?;
        let ty = self.closed_type(meaning, &[])?;
        self.program.types.synonyms.push((name.text.clone(), ty));
        Ok(())
    }

    pub(super) fn signature(&mut self, is_rigid: bool, names: &[Word], written: &TypeExpr) -> Checked<()> {
        let ty = self.type_of(written)?;
        for name in names {
            if let Some(&first) = self.program.constant_named.get(&name.text) {
                return Err(twice(name, self.program[first].span));
            }
            let (text, role) = (name.text.clone(), prelude::role(&name.text));
            self.program.constant_named.insert(text.clone(), Constant(self.program.constants.len() as u32));
            self.program.constants.push(Signature { name: text, ty, is_rigid, role, span: name.span });
        }
        Ok(())
    }
}
