//! Values that depend on the world, as the translation to formulas meets them.

use std::rc::Rc;

use super::formula::{Formula, Head};
use super::ground::{Env, Grounder, Translated};
use crate::program::{Constant, Kind, Term};
use crate::text::syntax::Op;
use crate::types::{Bindings, Type};
use crate::values::{Tag, Value};

/// The most values that one term is split into.
const CASES: usize = 4096;

#[derive(Clone, Debug)]
pub enum Symbol {
    /// Plain data.
    Known(Value),
    Truth(Formula),
    /// The conditions exclude one another. No case has cases of its own.
    Cases(Rc<[(Formula, Symbol)]>),
    Built(Tag, Rc<[Symbol]>),
    Function(Rc<Function>, Type),
    /// Any value but these.
    Other(Rc<[Value]>),
}

#[derive(Debug)]
pub enum Function {
    Closure(Term, Env),
    /// With the place where it was mentioned.
    Constant(Constant, Bindings, u32, Vec<Symbol>),
    Construct(u32, Vec<Symbol>),
    Section(Op, Symbol),
    Compose(Vec<Symbol>),
    Prefixed(Term, Env, Vec<Symbol>),
    Set(Vec<Symbol>),
    /// A function value of the evaluator.
    Evaluated(Value),
}

/// The ways that some symbols can turn out. `None` is a way that cannot be spelt out.
pub type Ways = Vec<(Formula, Option<Vec<Value>>)>;

impl Symbol {
    /// Something of which nothing is known.
    pub fn gap() -> Self {
        Self::Other(Rc::from([]))
    }

    pub fn cases(&self) -> Vec<(Formula, Symbol)> {
        if let Self::Cases(cases) = self { cases.to_vec() } else { vec![(Formula::TRUE, self.clone())] }
    }
}

impl Grounder<'_, '_> {
    pub fn truth(&mut self, symbol: &Symbol) -> Formula {
        match symbol {
            Symbol::Known(Value::Bool(truth)) => Formula::of(*truth),
            Symbol::Truth(formula) => *formula,
            Symbol::Cases(cases) => {
                let ways = Vec::from_iter(cases.iter().map(|(condition, case)| {
                    let truth = self.truth(case);
                    self.formulas.and([*condition, truth])
                }));
                self.formulas.or(ways)
            }
            _ => self.gap(),
        }
    }

    pub fn gap(&mut self) -> Formula {
        self.gaps += 1;
        self.formulas.store(Head::Gap(self.gaps), &[])
    }

    /// One symbol for several cases.
    pub fn merge(&mut self, cases: Vec<(Formula, Symbol)>) -> Symbol {
        let (mut merged, mut known) = (Vec::new(), crate::Map::<Value, Vec<Formula>>::default());
        for (outer, symbol) in cases {
            for (inner, case) in symbol.cases() {
                match (self.formulas.and([outer, inner]), case) {
                    (Formula::FALSE, _) => {}
                    (condition, Symbol::Known(value)) => known.entry(value).or_default().push(condition),
                    case => merged.push(case),
                }
            }
        }
        merged.extend(
            known.into_iter().map(|(value, conditions)| (self.formulas.or(conditions), Symbol::Known(value))),
        );
        if merged.len() == 1 {
            return merged.remove(0).1;
        }
        let is_truth =
            merged.iter().any(|it| matches!(it.1, Symbol::Truth(_) | Symbol::Known(Value::Bool(_))));
        let cases = Symbol::Cases(merged.into());
        if is_truth { Symbol::Truth(self.truth(&cases)) } else { cases }
    }

    /// Does something in each way that some symbols can turn out.
    pub fn in_each_way(
        &mut self,
        symbols: &[Symbol],
        each: &mut dyn FnMut(&mut Self, &[Value]) -> Translated<Symbol>,
    ) -> Translated<Symbol> {
        let mut cases = Vec::new();
        for (condition, values) in self.ways(symbols)? {
            cases.push((condition, values.map_or(Ok(Symbol::gap()), |values| each(self, &values))?));
        }
        Ok(self.merge(cases))
    }

    pub fn ways(&mut self, symbols: &[Symbol]) -> Translated<Ways> {
        self.enter()?;
        let mut ways = vec![(Formula::TRUE, Some(Vec::new()))];
        for symbol in symbols {
            let (mut values, mut longer) = (Vec::new(), Vec::new());
            for (outer, case) in symbol.cases() {
                values.extend(self.values(&case)?.into_iter().map(|(inner, value)| ([outer, inner], value)));
            }
            if ways.len() * values.len() > CASES {
                ways = vec![(Formula::TRUE, None)];
                break;
            }
            self.machine.budget.charge((ways.len() * values.len()) as u64)?;
            for (condition, before) in ways {
                for ([outer, inner], value) in &values {
                    let row =
                        before.as_ref().zip(*value).map(|(before, value)| [&before[..], &[value]].concat());
                    longer.extend(
                        Some((self.formulas.and([condition, *outer, *inner]), row))
                            .filter(|it| it.0 != Formula::FALSE),
                    );
                }
            }
            ways = longer;
        }
        self.leave(ways)
    }

    /// The values of a symbol that has no cases at its top.
    fn values(&mut self, symbol: &Symbol) -> Translated<Vec<(Formula, Option<Value>)>> {
        let (mut arguments, mut results) = (Vec::new(), Vec::new());
        let (tag, parts) = match symbol {
            Symbol::Known(value) => return Ok(vec![(Formula::TRUE, Some(*value))]),
            Symbol::Truth(formula) => {
                return Ok(vec![(*formula, Some(Value::Bool(true))), (!*formula, Some(Value::Bool(false)))]);
            }
            Symbol::Built(tag, parts) => (*tag, &parts[..]),
            Symbol::Function(function, _) if let Function::Set(elements) = &**function => {
                (Tag::Set, &elements[..])
            }
            Symbol::Function(_, ty) if let Some(domain) = self.arguments_of(*ty) => {
                for argument in domain {
                    arguments.push(argument);
                    results.push(self.apply(symbol, Symbol::Known(argument))?);
                }
                (Tag::Graph, &results[..])
            }
            _ => return Ok(vec![(Formula::TRUE, None)]),
        };
        let (ways, program) = (self.ways(parts)?, &mut self.machine.program);
        let mut make = |row: Vec<Value>| match tag {
            Tag::Set => program.values.set(row, &program.names),
            Tag::Graph => program.tabulate(&arguments, &row),
            _ => program.values.make(tag, &row),
        };
        Ok(ways.into_iter().map(|(condition, row)| (condition, row.map(&mut make))).collect())
    }

    /// The tag and the parts of a tuple or a constructor.
    fn opened(&self, symbol: &Symbol) -> Option<(Tag, Vec<Symbol>)> {
        match symbol {
            Symbol::Built(tag, parts) => Some((*tag, parts.to_vec())),
            Symbol::Known(value) => self
                .machine
                .program
                .values
                .view(*value)
                .map(|(tag, items)| (tag, items.iter().copied().map(Symbol::Known).collect())),
            _ => None,
        }
    }

    pub fn equal(&mut self, one: &Symbol, other: &Symbol) -> Translated<Formula> {
        self.enter()?;
        let verdict = match (one, other) {
            (Symbol::Known(one), Symbol::Known(other)) => Formula::of(one == other),
            (Symbol::Truth(formula), rest) | (rest, Symbol::Truth(formula)) => {
                let rest = self.truth(rest);
                self.formulas.iff(*formula, rest)
            }
            (Symbol::Cases(cases), rest) | (rest, Symbol::Cases(cases)) => {
                let mut ways = Vec::new();
                for (condition, case) in cases.iter() {
                    let same = self.equal(case, rest)?;
                    ways.push(self.formulas.and([*condition, same]));
                }
                self.formulas.or(ways)
            }
            (Symbol::Other(but), Symbol::Known(value)) | (Symbol::Known(value), Symbol::Other(but))
                if but.contains(value) =>
            {
                Formula::FALSE
            }
            (Symbol::Other(_), _) | (_, Symbol::Other(_)) => self.gap(),
            (Symbol::Function(_, ty), _) | (_, Symbol::Function(_, ty)) => {
                let from = self.machine.program.types.parts(*ty)[0];
                self.every(from, &mut |this, argument| {
                    let sides = [this.apply(one, argument.clone())?, this.apply(other, argument)?];
                    this.equal(&sides[0], &sides[1])
                })?
            }
            _ => match (self.opened(one), self.opened(other)) {
                (Some((tag, parts)), Some((other_tag, others))) if tag == other_tag => {
                    let all = parts.iter().zip(&others).map(|(one, other)| self.equal(one, other));
                    let all = all.collect::<Translated<Vec<_>>>()?;
                    self.formulas.and(all)
                }
                _ => Formula::FALSE,
            },
        };
        self.leave(verdict)
    }

    /// When a symbol fits a pattern. Unless that is never, its variables are added to `bound`.
    pub fn fits(&mut self, pattern: Term, symbol: &Symbol, bound: &mut Vec<Symbol>) -> Translated<Formula> {
        let node = self.machine.program[pattern].clone();
        let tag = match node.kind {
            Kind::Value(value) => return self.equal(&Symbol::Known(value), symbol),
            Kind::Build(tag) => tag,
            kind => {
                bound.extend((kind != Kind::Hole).then(|| symbol.clone()));
                return Ok(Formula::TRUE);
            }
        };
        let (mut ways, mut fields) = (Vec::new(), vec![Vec::new(); node.parts.len()]);
        for (condition, case) in symbol.cases() {
            let (condition, parts) = match self.opened(&case) {
                Some((other, _)) if other != tag => continue,
                Some((_, parts)) => (condition, parts),
                None => {
                    let gap = if tag == Tag::Tuple { Formula::TRUE } else { self.gap() };
                    (self.formulas.and([condition, gap]), vec![Symbol::gap(); fields.len()])
                }
            };
            ways.push(condition);
            fields.iter_mut().zip(parts).for_each(|(field, part)| field.push((condition, part)));
        }
        let mut verdict = self.formulas.or(ways);
        for (&part, field) in node.parts.iter().zip(fields) {
            if verdict != Formula::FALSE {
                let field = self.merge(field);
                let fits = self.fits(part, &field, bound)?;
                verdict = self.formulas.and([verdict, fits]);
            }
        }
        Ok(verdict)
    }
}
