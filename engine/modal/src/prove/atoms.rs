//! The atoms of the translation: that a constant has a value at some arguments.

use std::rc::Rc;

use super::formula::{Formula, Formulas, Head};
use super::ground::{Grounder, Translated};
use super::symbols::Symbol;
use super::{Given, Origin};
use crate::Map;
use crate::limits::Halt;
use crate::print::{ATOM, Shown};
use crate::program::{Constant, Kind, Prefix, Program, Term};
use crate::text::syntax::{Logic, Op};
use crate::types::{self, Bindings, Type};
use crate::values::{Tag, Value};

/// The most values of a constant that get an atom each.
const VALUES: usize = 2048;
/// The most values of an infinite type that are tried.
const SAMPLES: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Call(Constant, Vec<Value>),
    /// What a modality gives where its worlds differ on a term of this type.
    Default(Type),
}

/// The values that a subject can have, each with the formula that says so. `None` is any other.
type Alternatives = Rc<[(Formula, Option<Value>)]>;

#[derive(Debug, Default)]
pub struct Atoms {
    pub subjects: Map<Subject, Alternatives>,
    /// The subject and the value of each atom.
    atoms: Vec<(usize, Value)>,
    pub rigid: Vec<Formula>,
    /// Data that the goal and the assumptions mention, with its type.
    mentioned: crate::Table<(Type, Value)>,
}

impl Atoms {
    pub fn show_fact(&self, subject: usize, value: Option<Value>, program: &Program) -> Shown {
        let subject = match self.subjects.get_index(subject).map(|it| it.0) {
            Some(Subject::Call(constant, arguments)) => Shown::atom(&*program[*constant].name)
                .apply(arguments.iter().map(|&it| program.show_value_within(it, 200))),
            Some(Subject::Default(ty)) => Shown::atom(format!("<default {}>", program.show_type(*ty))),
            None => Shown::atom("?"),
        };
        match value {
            Some(Value::Bool(true)) => subject,
            Some(Value::Bool(false)) => subject.under("not"),
            _ => Shown::chain(
                vec![
                    subject,
                    value.map_or(Shown::atom("<another value>"), |it| program.show_value_within(it, 200)),
                ],
                &[Op::Equal],
            ),
        }
    }

    /// `length` is how many more parts may be spelt out.
    pub fn show(&self, formula: Formula, formulas: &Formulas, program: &Program, length: &mut u32) -> Shown {
        let Some(shorter) = length.checked_sub(1) else { return Shown::atom("…") };
        *length = shorter;
        let is_negative = formula.is_negative();
        let mut show = |part| self.show(part, formulas, program, length);
        let (prefix, operand) = match formulas.head(formula) {
            Head::Atom(number) => {
                let (subject, value) = self.atoms[number as usize];
                let fact = self.show_fact(subject, Some(value), program);
                return if is_negative { Shown::atom(fact.at(ATOM)).under("not") } else { fact };
            }
            Head::And => {
                let parts = Vec::from_iter(formulas.parts(formula).take(40));
                let is_denial = |it: &Formula| {
                    it.is_negative() && !matches!(formulas.head(*it), Head::Always | Head::Last)
                };
                let (ifs, thens): (Vec<_>, Vec<_>) = parts.iter().copied().partition(is_denial);
                let more = formulas.parts(formula).nth(40).map(|_| Shown::atom("…"));
                if !is_negative || ifs.is_empty() || thens.is_empty() || more.is_some() {
                    return Shown::chain(
                        parts.into_iter().map(show).chain(more).collect(),
                        &[if is_negative { Op::Or } else { Op::And }],
                    );
                }
                let condition = Shown::chain(ifs.into_iter().map(|it| show(!it)).collect(), &[Op::And]);
                return Shown::chain(
                    vec![condition, Shown::chain(thens.into_iter().map(show).collect(), &[Op::Or])],
                    &[Op::Implies],
                );
            }
            Head::Box((Logic::Necessity, agent)) if is_negative => {
                (Prefix::Dia(agent), formulas.operand(formula))
            }
            Head::Box(_) if is_negative => (Prefix::Not, !formula),
            Head::Box((logic, agent)) => (Prefix::Modal(logic, agent), formulas.operand(formula)),
            Head::Always => {
                (if is_negative { Prefix::Sometime } else { Prefix::Always }, formulas.operand(formula))
            }
            Head::Last => {
                let (mut steps, mut operand) = (0, formula);
                while formulas.head(operand) == Head::Last {
                    (steps, operand) = (steps + 1, formulas.operand(operand));
                }
                (Prefix::Last(steps), operand)
            }
            _ => return Shown::atom(if is_negative { "False" } else { "True" }),
        };
        show(operand).under(&program.show_prefix(prefix))
    }
}

impl Grounder<'_, '_> {
    /// Notes the data in a term, and the neighbours of its numbers, as values worth trying.
    pub fn mention(&mut self, term: Term) {
        let program = &self.machine.program;
        for (term, _) in program.subterms(term) {
            match program[term].kind {
                Kind::Value(Value::Int(number)) => {
                    let near = [0, 1, -1].map(|by| (Type::INT, Value::Int(number.saturating_add(by))));
                    self.atoms.mentioned.extend(near);
                }
                Kind::Value(value) => drop(self.atoms.mentioned.insert((program[term].ty, value))),
                _ => {}
            }
        }
    }

    /// Some values of a type that has too many to list.
    pub fn samples(&mut self, ty: Type) -> Vec<Value> {
        let plainest = self.plainest(ty, 4);
        let mentioned = self.atoms.mentioned.iter().filter(|it| it.0 == ty).map(|it| it.1);
        crate::Table::from_iter(mentioned.take(SAMPLES).chain(plainest)).into_iter().collect()
    }

    fn plainest(&mut self, ty: Type, depth: u32) -> Option<Value> {
        let (program, depth) = (&mut self.machine.program, depth.checked_sub(1)?);
        let (tag, parts) = match program.types.head(ty) {
            types::Head::Int => return Some(Value::Int(0)),
            types::Head::Bool => return Some(Value::Bool(false)),
            types::Head::String => (Tag::Text(program.name(&"".into())), Vec::new()),
            types::Head::Function if program.types.parts(ty)[1] == Type::BOOL => (Tag::Set, Vec::new()),
            types::Head::Tuple => (Tag::Tuple, program.types.parts(ty).to_vec()),
            types::Head::Data(number) => {
                let constructors = program.types.data[number as usize].constructors.iter().copied();
                let constructor = constructors.min_by_key(|&it| program.constructors[it as usize].arity)?;
                (Tag::Constructor(constructor), program.fields(constructor, ty))
            }
            _ => return None,
        };
        let items = parts.into_iter().map(|part| self.plainest(part, depth)).collect::<Option<Vec<_>>>()?;
        Some(self.machine.program.values.make(tag, &items))
    }

    /// A constant that no equation defines for all worlds at once, at all its arguments.
    pub fn unknown(&mut self, constant: Constant, arguments: &[Value], place: u32) -> Translated<Symbol> {
        let signature = &self.machine.program[constant];
        let (ty, place) =
            (self.machine.program.types.spine(signature.ty).1, (!signature.is_rigid).then_some(place));
        self.subject(Subject::Call(constant, arguments.to_vec()), ty, place)
    }

    pub fn default_of(&mut self, ty: Type) -> Translated<Symbol> {
        self.subject(Subject::Default(ty), ty, None)
    }

    /// `place` is `None` for a rigid subject.
    fn subject(&mut self, subject: Subject, ty: Type, place: Option<u32>) -> Translated<Symbol> {
        let values = match self.atoms.subjects.get(&subject) {
            Some(values) => values.clone(),
            None => self.introduce(subject, ty, place.is_none())?,
        };
        let listed = Rc::from_iter(values.iter().filter_map(|it| it.1));
        let cases = Vec::from_iter(values.iter().map(|&(formula, value)| {
            let formula = place.map_or(formula, |place| self.formulas.unary(Head::At(place), formula));
            (formula, value.map_or_else(|| Symbol::Other(Rc::clone(&listed)), Symbol::Known))
        }));
        Ok(self.merge(cases))
    }

    fn introduce(&mut self, subject: Subject, ty: Type, is_rigid: bool) -> Translated<Alternatives> {
        let domain = if ty == Type::BOOL {
            Some((vec![Value::Bool(true), Value::Bool(false)], false))
        } else {
            self.domain(ty)
        };
        let (values, is_all) = match domain.filter(|it| it.0.len() <= VALUES) {
            Some((values, is_sized)) => {
                let is_name = is_rigid
                    && self.machine.program.is_abstract(ty)
                    && !matches!(&subject, Subject::Call(_, it) if !it.is_empty());
                self.individuals.named += u32::from(is_name);
                self.individuals.is_unbounded |= is_sized && !is_name;
                (values, true)
            }
            None => (self.candidates(&subject, ty)?, false),
        };
        let number = self.atoms.subjects.len();
        let atoms = Vec::from_iter(
            values
                .iter()
                .take(if is_all && values.len() <= 2 { values.len() - 1 } else { values.len() })
                .map(|&value| {
                    self.atoms.atoms.push((number, value));
                    self.formulas.store(Head::Atom(self.atoms.atoms.len() as u32 - 1), &[])
                }),
        );
        self.atoms.rigid.extend(atoms.iter().filter(|_| is_rigid));
        let none = !self.formulas.or(atoms.iter().copied());
        let mut rules = Vec::from_iter((atoms.len() == values.len() && is_all).then_some(!none));
        for (place, &atom) in atoms.iter().enumerate() {
            let later = self.formulas.or(atoms[place + 1..].iter().copied());
            rules.push(self.formulas.or([!atom, !later]));
        }
        self.premises.extend(rules.into_iter().map(|formula| Given {
            formula,
            is_global: true,
            origin: Origin::OneValue,
        }));
        let values = values.into_iter().map(Some).chain((!is_all).then_some(None));
        let values = Rc::from_iter(atoms.into_iter().chain([none]).zip(values));
        self.atoms.subjects.insert(subject, Rc::clone(&values));
        Ok(values)
    }

    /// The likely values of a subject: those that the evaluator finds under its definitions, and the samples.
    fn candidates(&mut self, subject: &Subject, ty: Type) -> Translated<Vec<Value>> {
        let mut values = crate::Table::default();
        if let Subject::Call(constant, arguments) = subject {
            for definition in Vec::from_iter(self.machine.beliefs.of(*constant).take(VALUES).cloned()) {
                let context = self.machine.beliefs.home(&definition);
                let value = match self.machine.call_constant(*constant, Bindings::NONE, context, arguments) {
                    Ok(value) => value,
                    Err(Halt::Budget(limit)) => return Err(limit.into()),
                    // A definition that never ends is an assumption all the same.
                    Err(_) => break,
                };
                values.extend(self.machine.program.values.is_plain(value).then_some(value));
            }
        }
        values.extend(self.samples(ty));
        Ok(values.into_iter().collect())
    }
}
