//! Which examples a predicate is true of.
//!
//! A predicate's parts are shared by many others, so each part is tested once, on the distinct values that can
//! reach it. The connectives, the set transformations and `covered` then only combine those results.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::Table;
use crate::limits::Halt;
use crate::machine::Machine;
use crate::predicates::{Predicate, Shape, Space};
use crate::program::{Prefix, Primitive, Role};
use crate::values::Value;

/// Where a predicate is true, and where it is false. Elsewhere it is unknown.
#[derive(Clone, Debug)]
struct Truths {
    yes: FixedBitSet,
    no: FixedBitSet,
}

impl Truths {
    fn of(count: usize, mut truth: impl FnMut(usize) -> Option<bool>) -> Self {
        let mut truths =
            Self { yes: FixedBitSet::with_capacity(count), no: FixedBitSet::with_capacity(count) };
        for (place, truth) in (0..count).filter_map(|place| Some((place, truth(place)?))) {
            if truth { &mut truths.yes } else { &mut truths.no }.insert(place);
        }
        truths
    }

    fn get(&self, place: usize) -> Option<bool> {
        (self.yes[place] || self.no[place]).then(|| self.yes[place])
    }
}

/// A way from each value of one domain to values of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    Elements,
    Function(Predicate),
    /// To the way through an old list.
    Passage(Predicate),
}

/// A domain, and for each value of another the places in it that the value leads to.
type Image = Rc<(usize, Vec<Box<[u32]>>)>;

pub struct Coverage {
    /// The first holds the examples' individuals.
    domains: Vec<Rc<[Value]>>,
    images: FxHashMap<(usize, Step), Option<Image>>,
    truths: FxHashMap<(usize, Predicate), Rc<Truths>>,
}

impl Coverage {
    pub fn new(individuals: Rc<[Value]>) -> Self {
        Self { domains: vec![individuals], images: FxHashMap::default(), truths: FxHashMap::default() }
    }

    /// Whether it is an `andN` or an `orN` at its rank.
    fn is_junction(space: &Space, predicate: Predicate) -> bool {
        matches!((space.shape(predicate), space.role(predicate)), (Shape::Call(_), Role::And | Role::Or))
            && space.is_monotone(predicate, space.parts(predicate).len() - 1)
    }

    /// A junction is not stored, since there are many, and they are quick to work out again.
    pub fn covered(
        &mut self,
        space: &mut Space,
        machine: &mut Machine,
        predicate: Predicate,
    ) -> Result<FixedBitSet, Halt> {
        let stored =
            if Self::is_junction(space, predicate) { space.parts(predicate) } else { Rc::from([predicate]) };
        stored.iter().try_for_each(|&part| self.truths(space, machine, part, 0).map(drop))?;
        Ok(self.known(space, predicate))
    }

    /// On how many of some examples a predicate is neither true nor false.
    pub fn unknown(
        &mut self,
        space: &mut Space,
        machine: &mut Machine,
        predicate: Predicate,
        among: &FixedBitSet,
    ) -> Result<usize, Halt> {
        let truths = self.truths(space, machine, predicate, 0)?;
        Ok(among.difference_count(&(&truths.yes | &truths.no)))
    }

    /// What [`Coverage::covered`] has given for a predicate.
    pub fn known(&self, space: &Space, predicate: Predicate) -> FixedBitSet {
        if !Self::is_junction(space, predicate) {
            return self.truths[&(0, predicate)].yes.clone();
        }
        let (parts, all) = (space.parts(predicate), space.role(predicate) == Role::And);
        let mut covered = self.truths[&(0, parts[0])].yes.clone();
        for part in parts[1..].iter().map(|&part| &self.truths[&(0, part)].yes) {
            if all { covered.intersect_with(part) } else { covered.union_with(part) }
        }
        covered
    }

    fn truths(
        &mut self,
        space: &mut Space,
        machine: &mut Machine,
        predicate: Predicate,
        domain: usize,
    ) -> Result<Rc<Truths>, Halt> {
        if let Some(known) = self.truths.get(&(domain, predicate)) {
            return Ok(known.clone());
        }
        let (parts, values) = (space.parts(predicate), self.domains[domain].clone());
        machine.budget.charge(1 + values.len() as u64 / 16)?;
        let step = match (space.shape(predicate), space.role(predicate)) {
            (Shape::Then, _) => Some(Step::Function(parts[0])),
            (Shape::Covered(..), _) => Some(Step::Passage(parts[0])),
            (_, Role::Primitive(Primitive::Exists | Primitive::All)) => Some(Step::Elements),
            _ => None,
        };
        let image = step.map(|step| self.image(space, machine, step, domain)).transpose()?.flatten();
        let truths = match (space.shape(predicate), image.as_deref()) {
            (Shape::Covered(Some(from), Some(to)), Some((passages, leads))) => {
                let verdicts = Vec::from_iter(
                    self.domains[*passages].iter().map(|&it| machine.is_covered(it, from, to)),
                );
                Truths::of(values.len(), |place| verdicts[leads[place][0] as usize])
            }
            (Shape::Then | Shape::Call(_), Some((inner, leads))) => {
                let inner = self.truths(space, machine, parts[parts.len() - 1], *inner)?;
                let all = space.role(predicate) == Role::Primitive(Primitive::All);
                Truths::of(values.len(), |place| {
                    let mut truths = leads[place].iter().map(|&it| inner.get(it as usize));
                    if truths.clone().any(|it| it == Some(!all)) {
                        Some(!all)
                    } else {
                        truths.all(|it| it.is_some()).then_some(all)
                    }
                })
            }
            (Shape::Prefix(Prefix::Not), _) => {
                let inner = self.truths(space, machine, parts[0], domain)?;
                Truths { yes: inner.no.clone(), no: inner.yes.clone() }
            }
            _ if Self::is_junction(space, predicate) => {
                let mut joined = Truths::clone(&*self.truths(space, machine, parts[0], domain)?);
                for &part in &parts[1..] {
                    let part = self.truths(space, machine, part, domain)?;
                    let (mut every, mut some) = ((&mut joined.yes, &part.yes), (&mut joined.no, &part.no));
                    if space.role(predicate) == Role::Or {
                        std::mem::swap(&mut every, &mut some);
                    }
                    every.0.intersect_with(every.1);
                    some.0.union_with(some.1);
                }
                joined
            }
            _ => {
                let function = Self::function(space, machine, predicate)?;
                let said = values
                    .iter()
                    .map(|&value| machine.call(function, value))
                    .collect::<Result<Vec<_>, _>>()?;
                Truths::of(
                    said.len(),
                    |place| if let Value::Bool(truth) = said[place] { Some(truth) } else { None },
                )
            }
        };
        Ok(self.truths.entry((domain, predicate)).or_insert(Rc::new(truths)).clone())
    }

    fn function(space: &mut Space, machine: &mut Machine, predicate: Predicate) -> Result<Value, Halt> {
        let term = space.term(&mut machine.program, predicate);
        machine.evaluate(term, machine.beliefs.start())
    }

    /// `None` if the step asks for the elements of something that is no listed set.
    fn image(
        &mut self,
        space: &mut Space,
        machine: &mut Machine,
        step: Step,
        domain: usize,
    ) -> Result<Option<Image>, Halt> {
        if let Some(known) = self.images.get(&(domain, step)) {
            return Ok(known.clone());
        }
        let function = match step {
            Step::Function(function) | Step::Passage(function) => {
                Some(Self::function(space, machine, function)?)
            }
            Step::Elements => None,
        };
        let (values, mut distinct, mut leads) = (self.domains[domain].clone(), Table::default(), Vec::new());
        for &value in values.iter() {
            let reached = match (step, function) {
                (Step::Passage(_), Some(list)) => Some(Rc::from([machine.passage(list, value)?])),
                (_, Some(function)) => Some(Rc::from([machine.call(function, value)?])),
                _ => machine.program.values.elements(value).cloned(),
            };
            leads.extend(
                reached.map(|reached| {
                    Box::from_iter(reached.iter().map(|&it| distinct.insert_full(it).0 as u32))
                }),
            );
        }
        let image = (leads.len() == values.len()).then(|| Rc::new((self.domains.len(), leads)));
        self.domains.push(distinct.into_iter().collect());
        Ok(self.images.entry((domain, step)).or_insert(image).clone())
    }
}
