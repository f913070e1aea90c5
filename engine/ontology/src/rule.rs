//! A rule: conditions that the engine's joins can answer, and the atom that follows from them.

use rulesmith_ground::query::{Argument, Condition, Variable, components};
use rulesmith_learn::Stopped;
use rulesmith_logic::source::Source;
use rulesmith_logic::{Budget, Diagnostic, Signature, Span, Terms, Value};
use rustc_hash::FxHashSet;

use crate::Base;
use crate::kif::{Form, Formulas, parse_one};
use crate::read::as_kif;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Atom {
    pub signature: Signature,
    pub arguments: Vec<Argument>,
}

impl Atom {
    pub(crate) fn row(&self, values: &[Value], terms: &mut Terms) -> Vec<Value> {
        self.arguments.iter().map(|it| it.value(values, terms)).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Named {
    /// With its `?`. Empty if nobody wrote it.
    pub name: String,
    /// Whether it stands under `exists` or for the value of a function, so that a score does not count it.
    pub is_hidden: bool,
}

/// Every variable of the head stands in an atom of the body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub head: Atom,
    /// The variables before this one are those of the head.
    pub given: Variable,
    pub body: Vec<Condition>,
    pub(crate) variables: Vec<Named>,
}

/// What a text that a person typed should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Rule,
    Atom,
    Formula,
}

pub(crate) fn whole(source: &Source) -> Span {
    Span::new(source.start, source.start + source.text.len() as u32)
}

pub(crate) fn invalid(error: impl Into<Box<Diagnostic>>) -> Stopped {
    Stopped::Invalid(vec![*error.into()])
}

/// A text in KIF, or in clingo's syntax, which is translated and then has only one place.
#[derive(Clone, Debug)]
pub(crate) struct Typed {
    text: String,
    start: u32,
    translated: Option<Span>,
}

impl Typed {
    pub fn new(source: &Source, expected: Expected) -> Result<Self, Stopped> {
        let start = source.text.trim_start();
        if start.is_empty() || start.starts_with(['(', ';']) {
            return Ok(Self { text: source.text.clone(), start: source.start, translated: None });
        }
        let prefix = if expected == Expected::Formula { ":- " } else { "" };
        let text = as_kif(&format!("{prefix}{}", source.text)).and_then(|parts| match (expected, parts) {
            (Expected::Formula, (_, body)) => Ok(body),
            (Expected::Atom, (Some(head), _)) if !source.text.contains(":-") => Ok(head),
            (Expected::Rule, (Some(head), body)) => Ok(format!("(=> {body} {head})")),
            _ => Err("expected one atom as the head".to_owned()),
        });
        let hint = "a text that starts with `(` is read as KIF, and any other in clingo's syntax";
        let text = text.map_err(|why| invalid(Diagnostic::error("syntax", whole(source), why).note(hint)))?;
        Ok(Self::standing_for(text, whole(source)))
    }

    /// KIF that nobody typed, whose mistakes are shown at `span`.
    pub fn standing_for(text: String, span: Span) -> Self {
        Self { text, start: 0, translated: Some(span) }
    }

    pub fn read<T>(&self, read: impl FnOnce(&Form<'_>) -> Result<T, Box<Diagnostic>>) -> Result<T, Stopped> {
        parse_one(&self.text, self.start).and_then(|form| read(&form)).map_err(|error| {
            match self.translated {
                Some(span) => invalid(Diagnostic { span, fix: None, notes: Vec::new(), ..*error }),
                None => invalid(error),
            }
        })
    }
}

impl Rule {
    /// Reads a rule in KIF or in clingo's syntax.
    pub fn read(source: &Source, base: &mut Base, budget: &Budget) -> Result<Self, Stopped> {
        Typed::new(source, Expected::Rule)?.read(|form| Formulas::new(base, budget).rule(form))
    }
}

/// Visits each atom of some conditions, at any depth.
pub(crate) fn each_atom(conditions: &[Condition], mut visit: impl FnMut(Signature, &[Argument])) {
    let mut waiting = Vec::from_iter(conditions.iter().rev());
    while let Some(condition) = waiting.pop() {
        match condition {
            Condition::Atom(signature, arguments) => visit(*signature, arguments),
            Condition::Compare(..) => {}
            Condition::Not(inner) | Condition::AtLeast(_, _, inner) => waiting.extend(inner.iter().rev()),
        }
    }
}

/// The variables of the head, and those that the atoms give values.
pub(crate) fn bound<'c>(
    conditions: impl IntoIterator<Item = &'c Condition>,
    given: Variable,
) -> FxHashSet<Variable> {
    let mut bound = FxHashSet::from_iter(0..given);
    conditions
        .into_iter()
        .filter(|it| it.is_atom())
        .for_each(|it| it.each_variable(&mut |it| _ = bound.insert(it)));
    bound
}

/// Switches off, as well, each test of a variable that has lost its atoms.
pub(crate) fn drop_dangling(body: &[Condition], given: Variable, is_on: &mut [bool]) {
    let before = bound(body, given);
    let after = bound(body.iter().zip(&*is_on).filter(|(_, is_on)| **is_on).map(|it| it.0), given);
    for (condition, is_on) in body.iter().zip(is_on) {
        condition.each_variable(&mut |it| *is_on &= after.contains(&it) || !before.contains(&it));
    }
}

/// Switches off, as well, whatever no chain of atoms links to the head any more.
pub(crate) fn drop_unlinked(body: &[Condition], given: Variable, is_on: &mut [bool]) {
    let atoms = (0..body.len()).filter(|&it| is_on[it] && body[it].is_atom());
    for group in components(atoms.map(|it| (it, body[it].variables()))) {
        if group.iter().flat_map(|it| &it.1).all(|&variable| variable >= given) {
            group.iter().for_each(|it| is_on[it.0] = false);
        }
    }
    drop_dangling(body, given, is_on);
}

pub(crate) fn chosen(body: &[Condition], is_on: &[bool]) -> Vec<Condition> {
    body.iter().zip(is_on).filter(|(_, is_on)| **is_on).map(|(it, _)| it.clone()).collect()
}

/// How many atoms and comparisons there are, at any depth.
pub(crate) fn size(conditions: &[Condition]) -> usize {
    let one = |condition: &Condition| match condition {
        Condition::Not(inner) | Condition::AtLeast(_, _, inner) => size(inner),
        _ => 1,
    };
    conditions.iter().map(one).sum()
}

/// A condition with another variable in the place of each.
pub(crate) fn renamed(condition: &Condition, rename: &mut impl FnMut(Variable) -> Variable) -> Condition {
    let mut argument = |it: &Argument| it.map(&mut |variable| Argument::Variable(rename(variable)));
    match condition {
        Condition::Atom(signature, arguments) => {
            Condition::Atom(*signature, arguments.iter().map(argument).collect())
        }
        Condition::Compare(left, how, right) => Condition::Compare(argument(left), *how, argument(right)),
        Condition::Not(inner) => Condition::Not(inner.iter().map(|it| renamed(it, rename)).collect()),
        Condition::AtLeast(least, counted, inner) => {
            let inner = inner.iter().map(|it| renamed(it, rename)).collect();
            Condition::AtLeast(*least, rename(*counted), inner)
        }
    }
}
