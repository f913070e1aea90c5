//! The background as relations. Facts are tables; anything else is proved on demand, and the answers are kept.

use std::ops::{ControlFlow, Range};

use indexmap::IndexMap;
use rulesmith_logic::task::Role;
use rulesmith_logic::task::clausal::{Clausal, Template, Words};
use rulesmith_logic::{Budget, Limit, Name, Terms, Value};
use rulesmith_prolog::{Calls, Ending, Goal, Machine};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::rule::{Literal, mix};
use super::{STEPS_FOR_A_PROOF, datalog};
use crate::bits::ones;

pub(super) type Row = SmallVec<[Value; 4]>;

/// Sets of bound places, each with its access.
type Accesses = SmallVec<[(u32, u32); 3]>;

pub(super) enum Source {
    /// A row for each fact, with a value for each place.
    Table {
        rows: usize,
        values: Vec<Value>,
    },
    Proved(Goal),
    /// A head, or a call of a predicate that the hypothesis defines.
    Learned,
}

/// A template, and how it is answered.
pub(super) struct Form {
    pub template: Template,
    /// The places that hold variables.
    pub slots: Vec<(Role, Name)>,
    pub source: Source,
    /// Whether its answers depend on which outputs are bound when it is called.
    pub is_ordered: bool,
    pub is_symmetric: bool,
    /// For each slot, those that may hold the same value.
    pub may_equal: Vec<u32>,
    /// Its symbol with no constants filled in.
    pub open: u32,
}

impl Form {
    pub fn has_constants(&self) -> bool {
        self.slots.len() < self.template.places.len()
    }

    pub fn is_table(&self) -> bool {
        matches!(self.source, Source::Table { .. })
    }

    pub fn is_learned(&self) -> bool {
        matches!(self.source, Source::Learned)
    }
}

/// The answers of a symbol, by the values at some of its places. A row has the values at the others.
pub(super) struct Access {
    symbol: u32,
    bound: u32,
    pub ranges: FxHashMap<u64, Range<u32>>,
    pub rows: Vec<Value>,
    /// How many rows a key has, on average.
    pub fanout: f32,
    /// Whether a key that is missing has yet to be proved.
    pub is_lazy: bool,
}

/// Up to two values are their own key.
#[inline]
pub(super) fn key_of(mut values: impl Iterator<Item = Value>) -> u64 {
    let mut next = || values.next().map_or(0, |value| u64::from(value.bits()));
    let pair = next() | next() << 32;
    values.fold(pair, |key, value| mix(mix(key, 0), value.bits().into()))
}

pub(super) struct Base {
    pub words: Words,
    pub machine: Machine,
    /// The task's conditions, then its heads, then invented predicates.
    pub forms: Vec<Form>,
    /// Each form and its constants, with its accesses by their bound places.
    pub symbols: IndexMap<(u32, Row), Accesses, FxBuildHasher>,
    pub accesses: Vec<Access>,
    /// The first form of which a call was cut short.
    pub runaway: Option<usize>,
    /// The first of which a proper call ended in an error, and the first of which an answer was not ground.
    pub faulty: Option<usize>,
    pub unbound: Option<usize>,
    /// How many answers have been kept since they were last forgotten.
    kept: usize,
}

/// Past this many calls and answers, which take about 100 MB, all are forgotten.
const MOST_KEPT: usize = 3_000_000;

impl Base {
    pub fn new(task: &Clausal, terms: &mut Terms, budget: &Budget) -> Result<Self, Limit> {
        budget.charge(task.clauses.len() as u64)?;
        let (words, calls) = (task.words, Calls::new(&task.clauses, task.words, terms));
        let mut machine = Machine::new(&task.clauses, words, terms);
        let derived = datalog::derive(task, &calls, terms, budget)?;
        machine.define(&derived.facts, terms);
        let mut base = Self {
            words,
            machine,
            forms: vec![],
            symbols: IndexMap::default(),
            accesses: vec![],
            runaway: None,
            faulty: None,
            unbound: None,
            kept: 0,
        };
        let target = task.heads.first().and_then(|head| words.predicate(head.goal, terms));
        for template in &task.conditions {
            let predicate = words.predicate(template.goal, terms);
            let facts = predicate.and_then(|it| {
                if derived.empty.contains(&it) { Some(Vec::new()) } else { base.machine.facts(it) }
            });
            let source = match facts {
                _ if predicate == target => Source::Learned,
                Some(facts) => table(template, &facts, words, terms),
                None => {
                    Source::Proved(base.machine.prepare(template.goal, template.places.len() as u32, terms))
                }
            };
            let has_outputs = template.places.iter().any(|place| place.0 == Role::Output);
            let is_ordered = matches!(source, Source::Proved(_))
                && has_outputs
                && !(task.bias.is_directed && calls.is_logical(template.goal, terms));
            let form = base.add_form(template.clone(), source);
            base.forms[form].is_ordered = is_ordered;
            base.survey(form, budget)?;
        }
        task.heads.iter().for_each(|head| _ = base.add_form(head.clone(), Source::Learned));
        Ok(base)
    }

    pub fn add_form(&mut self, template: Template, source: Source) -> usize {
        let slots = Vec::from_iter(template.places.iter().copied().filter(|place| place.0 != Role::Constant));
        let (open, may_equal) = (self.symbol(self.forms.len(), &[]), vec![u32::MAX; slots.len()]);
        self.forms.push(Form {
            template,
            slots,
            source,
            is_ordered: false,
            is_symmetric: false,
            may_equal,
            open,
        });
        self.forms.len() - 1
    }

    /// Finds which places of a table are ever equal, and whether it is symmetric.
    fn survey(&mut self, form: usize, budget: &Budget) -> Result<(), Limit> {
        let Form { template, slots, source: Source::Table { rows, values }, may_equal, is_symmetric, .. } =
            &mut self.forms[form]
        else {
            return Ok(());
        };
        let width = template.places.len();
        budget.charge((*rows * width * width) as u64 / 8)?;
        let places = Vec::from_iter((0..width).filter(|&it| template.places[it].0 != Role::Constant));
        for (&place, others) in places.iter().zip(may_equal) {
            let is_ever_equal =
                |slot: &usize| values.chunks(width).any(|row| row[place] == row[places[*slot]]);
            *others = (0..places.len()).filter(is_ever_equal).fold(0, |mask, slot| mask | 1 << slot);
        }
        if width == 2 && slots.len() == 2 && slots[0] == slots[1] {
            let pairs = rustc_hash::FxHashSet::from_iter(values.chunks(2).map(|row| (row[0], row[1])));
            *is_symmetric = values.chunks(2).all(|row| pairs.contains(&(row[1], row[0])));
        }
        Ok(())
    }

    pub fn symbol(&mut self, form: usize, constants: &[Value]) -> u32 {
        let entry = self.symbols.entry((form as u32, constants.into()));
        let symbol = entry.index() as u32;
        entry.or_default();
        symbol
    }

    #[inline]
    pub fn parts(&self, symbol: u32) -> (usize, &[Value]) {
        self.symbols
            .get_index(symbol as usize)
            .map_or((0, &[]), |((form, constants), _)| (*form as usize, constants))
    }

    #[inline]
    pub fn form(&self, literal: &Literal) -> &Form {
        &self.forms[self.parts(literal.symbol).0]
    }

    /// A value for each place of a symbol's template: its constants, and `rest` in between.
    pub fn fill<T>(
        &self,
        symbol: u32,
        constant: impl Fn(Value) -> T,
        mut rest: impl Iterator<Item = T>,
    ) -> Vec<T> {
        let (form, constants) = self.parts(symbol);
        let mut constants = constants.iter().copied();
        let places = self.forms[form].template.places.iter();
        places
            .filter_map(|place| {
                (place.0 == Role::Constant)
                    .then(|| constants.next())
                    .flatten()
                    .map(&constant)
                    .or_else(|| rest.next())
            })
            .collect()
    }

    /// The access to a symbol with the places in `bound` given.
    #[inline]
    pub fn access(&mut self, symbol: u32, bound: u32) -> u32 {
        let known = self.symbols[symbol as usize].iter().find(|it| it.0 == bound).map(|it| it.1);
        known.unwrap_or_else(|| self.add_access(symbol, bound))
    }

    #[cold]
    fn add_access(&mut self, symbol: u32, bound: u32) -> u32 {
        let (form, constants) = self.parts(symbol);
        let (constants, is_lazy) = (Row::from_slice(constants), !self.forms[form].is_table());
        let mut access =
            Access { symbol, bound, ranges: FxHashMap::default(), rows: Vec::new(), fanout: 1.5, is_lazy };
        if !is_lazy && !constants.is_empty() {
            let places = self.forms[form].template.places.iter().rev();
            let fixed = places.fold(0, |mask, place| mask << 1 | u32::from(place.0 == Role::Constant));
            let (whole, width) =
                (self.access(self.forms[form].open, fixed) as usize, self.forms[form].slots.len());
            let range =
                self.accesses[whole].ranges.get(&key_of(constants.into_iter())).cloned().unwrap_or(0..0);
            access.index(&self.accesses[whole].rows[range.start as usize * width..], range.len(), width);
        } else if let Source::Table { rows, values } = &self.forms[form].source {
            access.index(values, *rows, self.forms[form].template.places.len());
        }
        self.accesses.push(access);
        self.symbols[symbol as usize].push((bound, self.accesses.len() as u32 - 1));
        self.accesses.len() as u32 - 1
    }

    /// The rows that have some values at the bound places of an access.
    #[inline]
    pub fn find(
        &mut self,
        access: u32,
        given: impl Iterator<Item = Value> + Clone,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Range<u32>, Limit> {
        let (key, it) = (key_of(given.clone()), &self.accesses[access as usize]);
        match it.ranges.get(&key) {
            Some(range) => Ok(range.clone()),
            None if it.is_lazy => self.prove(access as usize, key, &Row::from_iter(given), terms, budget),
            None => Ok(0..0),
        }
    }

    /// An error, a runaway or an answer that is not ground ends the answers, and those before it stand.
    fn prove(
        &mut self,
        access: usize,
        key: u64,
        given: &[Value],
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Range<u32>, Limit> {
        let (symbol, bound) = (self.accesses[access].symbol, self.accesses[access].bound);
        let (form, mut given) = (self.parts(symbol).0, given.iter().copied());
        let Source::Proved(goal) = self.forms[form].source else { return Ok(0..0) };
        let start = self.fill(
            symbol,
            Some,
            (0..).map(|place| (bound >> place & 1 == 1).then(|| given.next()).flatten()),
        );
        let (mut answers, mut is_unbound) = (Vec::<Row>::new(), false);
        let ending = self.machine.solve(goal, &start, STEPS_FOR_A_PROOF, terms, budget, &mut |values| {
            let found =
                values.iter().zip(&start).filter(|(_, start)| start.is_none()).map(|(value, _)| *value);
            let Some(row) = found.collect::<Option<Row>>() else {
                is_unbound = true;
                return ControlFlow::Break(());
            };
            let is_test = row.is_empty();
            answers.push(row);
            if is_test { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        self.runaway = self.runaway.or((ending == Ending::OutOfSteps).then_some(form));
        self.unbound = self.unbound.or(is_unbound.then_some(form));
        let is_proper = !self.forms[form].is_ordered || start.iter().all(Option::is_some);
        self.faulty = self.faulty.or((ending == Ending::Error && is_proper).then_some(form));
        answers.sort_unstable();
        answers.dedup();
        self.kept += 1 + answers.len() / 4;
        budget.charge(4)?;
        let access = &mut self.accesses[access];
        let first = access.rows.len().checked_div(answers.first().map_or(0, Row::len)).unwrap_or(0) as u32;
        access.rows.extend(answers.iter().flatten());
        access.ranges.insert(key, first..first + answers.len() as u32);
        Ok(first..first + answers.len() as u32)
    }

    /// Frees the answers that were proved, if they are many. No range of rows may be in use.
    pub fn tidy(&mut self) {
        if self.kept > MOST_KEPT {
            self.kept = 0;
            for access in self.accesses.iter_mut().filter(|it| it.is_lazy) {
                (access.ranges, access.rows) = Default::default();
            }
        }
    }
}

impl Access {
    fn index(&mut self, values: &[Value], rows: usize, width: usize) {
        let at = |row: usize, places: u32| ones(places.into()).map(move |place| values[row * width + place]);
        let free = !self.bound & ((1 << width) - 1);
        let mut sorted =
            Vec::from_iter((0..rows).map(|row| (key_of(at(row, self.bound)), key_of(at(row, free)), row)));
        sorted.sort_unstable();
        sorted.dedup_by_key(|it| (it.0, it.1));
        let mut start = 0;
        for group in sorted.chunk_by(|a, b| a.0 == b.0) {
            self.rows.extend(group.iter().flat_map(|it| at(it.2, free)));
            self.ranges.insert(group[0].0, start..start + group.len() as u32);
            start += group.len() as u32;
        }
        self.fanout = start as f32 / self.ranges.len().max(1) as f32;
    }
}

fn table(template: &Template, facts: &[Value], words: Words, terms: &Terms) -> Source {
    let (mut rows, mut values, mut row) = (0, Vec::new(), vec![Value::INFIMUM; template.places.len()]);
    for &fact in facts {
        if words.matches(template.goal, fact, terms, |place, value| (row[place] = value, true).1) {
            values.extend_from_slice(&row);
            rows += 1;
        }
    }
    Source::Table { rows, values }
}
