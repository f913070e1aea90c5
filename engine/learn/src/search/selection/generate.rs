//! Builds rules from the modes, cheapest first.
//!
//! Two bodies that leave the same rows of a frame have the same specialisations, so only the cheaper is grown. A body
//! is not grown once it does no harm, helps less than it costs, or helps no more than a harmless rule as cheap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rulesmith_logic::task::Types;
use rulesmith_logic::{Budget, Terms};
use rustc_hash::FxHashMap;

use super::bias::Price;
use super::frames::{Filter, Frame, Framer};
use super::literals::{Rank, first_variables};
use super::points::Effect;
use super::pool::{Pool, Source};
use super::scenes::PRICELESS;
use super::schemes::{Heading, Sort};
use super::spelling::{Sketch, may_coincide};
use super::table::{Condition, Expr, Holds, Lookup, Test};
use crate::Stopped;
use crate::bits::Bits;
use crate::instance;

/// The bodies that are remembered take no more bytes than this.
const MOST_BYTES: usize = 250 << 20;
/// Among a constraint's safe variables, says that its body is not empty.
const HAS_BODY: u64 = 1 << 63;

/// What the future of a body depends on, besides its rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Token {
    /// A literal that does more than choose rows and add a step.
    Literal(u32),
    /// One use of a mode that has a recall.
    Mode(u32),
    /// The numeric variable that has bounds.
    Bounded(u32),
    /// One literal of a body whose length is limited, and is not shown by its steps.
    Length,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    frame: usize,
    rows: Bits,
    safe: u64,
    tokens: Vec<Token>,
}

struct Body {
    key: Rc<Key>,
    literals: Vec<u32>,
    steps: i64,
    /// Whether the bias is known to forbid it.
    is_forbidden: bool,
}

pub(super) struct Generator<'a> {
    pub framer: Framer<'a>,
    headings: &'a [(Heading, Vec<Sort>)],
    frames: Vec<Rc<Frame>>,
    /// By a frame, and the opener or else the sorts that lead from it.
    children: FxHashMap<(usize, Option<u32>, Vec<Sort>), Option<usize>>,
    firsts: Vec<Option<usize>>,
    prices: FxHashMap<(usize, Vec<u32>), Option<Price>>,
    least_step: i64,
    has_even_steps: bool,
    /// Whether it allows for a bias that rewards a literal. Until then it assumes that none does.
    is_thorough: bool,
    /// The fewest steps with which each key was reached.
    seen: FxHashMap<Rc<Key>, i64>,
    bodies: Vec<Option<Body>>,
    /// The least cost of a body's specialisations, its length, and its place.
    queue: BinaryHeap<Reverse<(i64, usize, usize)>>,
    bytes: usize,
    /// The least cost of a rule that was left out for want of room.
    omitted: i64,
    pub count: u64,
}

impl<'a> Generator<'a> {
    pub fn new(framer: Framer<'a>, headings: &'a [(Heading, Vec<Sort>)]) -> Self {
        let bodies = framer
            .schemes
            .iter()
            .zip(&framer.scorer.influences)
            .filter(|(it, _)| framer.language.parts[it.mode].is_body());
        let steps = Vec::from_iter(bodies.map(|(_, influence)| influence.step));
        Self {
            least_step: steps.iter().copied().min().unwrap_or(0),
            has_even_steps: steps.iter().all(|&step| step > 0 && step == steps[0]),
            framer,
            headings,
            frames: Vec::new(),
            children: FxHashMap::default(),
            firsts: Vec::new(),
            prices: FxHashMap::default(),
            is_thorough: false,
            seen: FxHashMap::default(),
            bodies: Vec::new(),
            queue: BinaryHeap::new(),
            bytes: 0,
            omitted: i64::MAX,
            count: 0,
        }
    }

    /// Starts from the empty bodies.
    pub fn start(
        &mut self,
        is_thorough: bool,
        pool: &mut Pool,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        (self.is_thorough, self.bytes, self.seen, self.bodies) =
            (is_thorough, 0, FxHashMap::default(), Vec::new());
        self.queue.clear();
        let lookup = &mut Lookup::new(terms);
        for (number, (heading, sorts)) in self.headings.iter().enumerate() {
            if number == self.firsts.len() {
                let frame = self.framer.first(number, heading, sorts, lookup, budget)?;
                let frame = self.keep(frame);
                self.omitted = if frame.is_none() { 0 } else { self.omitted };
                self.firsts.push(frame);
            }
            let Some(frame) = self.firsts[number].filter(|&it| !self.frames[it].roots.is_empty()) else {
                continue;
            };
            let rows = self.typed_rows(&self.frames[frame], lookup);
            let key = Key { frame, rows, safe: 0, tokens: Vec::new() };
            self.visit(key, Vec::new(), 0, pool, lookup, budget)?;
        }
        Ok(())
    }

    fn keep(&mut self, frame: Option<Frame>) -> Option<usize> {
        self.frames.push(Rc::new(frame?));
        Some(self.frames.len() - 1)
    }

    /// The least that a rule yet to be built can cost.
    pub fn frontier(&self) -> Option<i64> {
        self.queue.peek().map(|it| it.0.0)
    }

    /// Whether it has built every rule that the pool could take.
    pub fn is_complete(&self, pool: &Pool) -> bool {
        self.frontier().unwrap_or(i64::MAX).min(self.omitted) >= pool.ceiling
    }

    /// Grows bodies for some steps, or until none is left that could be cheap enough, and cost at most `most`.
    pub fn advance(
        &mut self,
        steps: u64,
        most: i64,
        pool: &mut Pool,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (end, lookup) = (budget.steps().saturating_add(steps), &mut Lookup::new(terms));
        while budget.steps() < end && self.frontier().is_some_and(|cost| cost < pool.ceiling && cost <= most)
        {
            if self.bytes > MOST_BYTES || pool.is_full() {
                self.omitted = self.omitted.min(self.frontier().unwrap_or(0));
                self.queue.clear();
            }
            let Some(Reverse((least, _, place))) = self.queue.pop() else { break };
            let Some(body) = self.bodies[place].take().filter(|it| self.seen[&it.key] == it.steps) else {
                continue;
            };
            if !self.is_outdone(&body.key, least, pool, budget)? {
                self.grow(&body, least, pool, lookup, budget)?;
            }
        }
        Ok(())
    }

    /// Whether a harmless rule that costs no more than `cost` does all the good that some rows could.
    fn is_outdone(
        &mut self,
        key: &Key,
        cost: i64,
        pool: &mut Pool,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        let (frame, scenes, mut points) = (&self.frames[key.frame], self.framer.scenes, Vec::new());
        for row in key.rows.places().filter(|&row| frame.helpful.contains(row)) {
            let root = &mut self.framer.roots[frame.roots[row] as usize];
            if !scenes.list[root.scene].outlook.is_closed {
                return Ok(false);
            }
            points.extend(root.point(pool).filter(|it| points.last() != Some(it)));
        }
        Ok(self.framer.scorer.charges.is_none() && pool.has_harmless(&mut points, cost, budget)?)
    }

    /// `least` is what its specialisations cost at least.
    fn grow(
        &mut self,
        body: &Body,
        least: i64,
        pool: &mut Pool,
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let frame = Rc::clone(&self.frames[body.key.frame]);
        let mut helpful = body.key.rows.clone();
        helpful.intersect_with(&frame.helpful);
        for filter in &frame.filters {
            budget.charge(1 + helpful.words().len() as u64 / 32)?;
            if helpful.intersects(&filter.rows) {
                self.add(body, body.key.frame, &body.key.rows, filter, pool, lookup, budget)?;
            }
        }
        for opener in &frame.openers {
            let route = (
                body.key.frame,
                (opener.rank != Rank::Product).then_some(opener.literal),
                opener.sorts.clone(),
            );
            if !self.children.contains_key(&route) {
                let is_constraint = self.headings[frame.heading].0.atoms.is_empty();
                let child = self.framer.next(&frame, opener, is_constraint, lookup, budget)?;
                let child = self.keep(child);
                self.children.insert(route.clone(), child);
            }
            let Some(number) = self.children[&route] else {
                self.omitted = self.omitted.min(least);
                continue;
            };
            let child = Rc::clone(&self.frames[number]);
            let Some(filter) = child.filters.iter().find(|it| it.literal == opener.literal) else { continue };
            budget.charge(4 + (frame.roots.len() + child.roots.len()) as u64 / 32)?;
            self.add(body, number, &child.extending(&body.key.rows), filter, pool, lookup, budget)?;
        }
        Ok(())
    }

    /// Adds a literal to a body, if that makes a difference. `rows` are the body's in the literal's frame.
    #[expect(clippy::too_many_arguments)]
    fn add(
        &mut self,
        body: &Body,
        frame: usize,
        rows: &Bits,
        filter: &Filter,
        pool: &mut Pool,
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let Framer { language, literals, scorer, .. } = &self.framer;
        let (literal, mode) = (literals.get(filter.literal), literals.instance(filter.literal).mode);
        let (old, has_labels) = (&body.key, language.space.types == Types::Labels);
        let is_constraint = self.headings[self.frames[frame].heading].0.atoms.is_empty();
        let safe = old.safe
            | if has_labels { literal.condition.binds() } else { 0 }
            | if is_constraint { HAS_BODY } else { 0 };
        let is_open = filter.open.as_ref().is_some_and(|open| open.intersects(rows))
            || has_labels && literal.condition.is_equation();
        let may_pay = body.is_forbidden || self.is_thorough && !(scorer.is_monotone && scorer.is_ban_final);
        let is_idle =
            frame == old.frame && safe == old.safe && !is_open && !(literal.influence.is_marked && may_pay);
        if is_idle && !language.space.has_distinct_atoms && rows.is_subset(&filter.rows)
            || body.literals.contains(&filter.literal)
        {
            return Ok(());
        }
        let mut tokens = old.tokens.clone();
        if let Some(recall) = language.modes[mode].at_most {
            tokens.push(Token::Mode(mode as u32));
            if tokens.iter().filter(|&&it| it == Token::Mode(mode as u32)).count() > recall as usize {
                return Ok(());
            }
        }
        if let Some(variable) = literals.bounded(filter.literal, language) {
            match tokens.iter().find(|it| matches!(it, Token::Bounded(_))) {
                Some(&bounded) if bounded != Token::Bounded(variable) => return Ok(()),
                Some(_) => {}
                None => tokens.push(Token::Bounded(variable)),
            }
        }
        if is_open || literal.influence.is_marked || pool.keeps_ties || language.space.has_distinct_atoms {
            tokens.push(Token::Literal(filter.literal));
        }
        tokens.extend((language.longest_body < usize::MAX && !self.has_even_steps).then_some(Token::Length));
        tokens.sort_unstable();
        let (mut narrowed, steps) = (rows.clone(), body.steps + literal.influence.step);
        narrowed.intersect_with(&filter.rows);
        if language.space.has_distinct_atoms {
            budget.charge(narrowed.count() as u64 * body.literals.len() as u64)?;
            self.keep_apart(&body.literals, filter.literal, &self.frames[frame], &mut narrowed, lookup.terms);
            if is_idle && narrowed == *rows {
                return Ok(());
            }
        }
        budget.charge(4 + narrowed.words().len() as u64 / 8)?;
        let key = Key { frame, rows: narrowed, safe, tokens };
        if self.seen.get(&key).is_some_and(|&known| known <= steps)
            || !key.rows.intersects(&self.frames[frame].helpful)
        {
            return Ok(());
        }
        self.visit(key, [&body.literals[..], &[filter.literal]].concat(), steps, pool, lookup, budget)
    }

    /// Removes the rows in which a new atom is one that the body has already.
    fn keep_apart(&self, body: &[u32], new: u32, frame: &Frame, rows: &mut Bits, terms: &mut Terms) {
        let language = self.framer.language;
        let mut names = Vec::from_iter((0..frame.sorts.len()).map(|it| instance::name(it, terms)));
        let spelled =
            |&it: &u32| instance::literal(self.framer.literals.instance(it), &language.modes, terms);
        let literals = Vec::from_iter([new].iter().chain(body).map(spelled));
        for old in literals[1..].iter().filter(|it| may_coincide(it, &literals[0])) {
            let [Some(a), Some(b)] =
                [old, &literals[0]].map(|it| language.expr(&it.atom()?.to_term(), &mut names, terms))
            else {
                continue;
            };
            for row in Vec::from_iter(rows.places()) {
                if a.value(frame.row(row), terms) == b.value(frame.row(row), terms) {
                    rows.remove(row);
                }
            }
        }
    }

    fn guards(&self, frame: &Frame) -> Vec<Condition> {
        let language = self.framer.language;
        let guard = |(variable, sort): (usize, &Sort)| Condition {
            test: Test::Member(language.domains[&sort.name]),
            arguments: vec![Expr::Variable(variable)],
            is_negated: false,
        };
        frame.sorts.iter().enumerate().filter(|_| language.space.types == Types::Guards).map(guard).collect()
    }

    fn typed_rows(&self, frame: &Frame, lookup: &mut Lookup) -> Bits {
        let (guards, scenes) = (self.guards(frame), self.framer.scenes);
        let is_typed = |&row: &usize| {
            let tables = scenes.tables(&scenes.list[self.framer.roots[frame.roots[row] as usize].scene]);
            guards.iter().all(|guard| lookup.holds(guard, tables, frame.row(row)) != Holds::Never)
        };
        Bits::from_places(frame.roots.len(), (0..frame.roots.len()).filter(is_typed))
    }

    /// The weights of the scenes that some rows can help, and of those that they can hurt.
    fn stakes(&self, frame: &Frame, rows: &Bits) -> [i64; 2] {
        let (mut stakes, mut last) = ([0; 2], [usize::MAX; 2]);
        for root in rows.places().map(|row| &self.framer.roots[frame.roots[row] as usize]) {
            for (side, leans) in [root.leaning.helps, root.leaning.hurts].into_iter().enumerate() {
                if leans && std::mem::replace(&mut last[side], root.scene) != root.scene {
                    stakes[side] = PRICELESS.min(stakes[side] + self.framer.scenes.list[root.scene].stake());
                }
            }
        }
        stakes
    }

    /// The points of a rule.
    fn points(
        &mut self,
        frame: &Frame,
        rows: &Bits,
        body: &[u32],
        pool: &mut Pool,
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<Vec<u32>, Stopped> {
        let (scenes, guards, mut points) = (self.framer.scenes, self.guards(frame), Vec::new());
        for row in rows.places() {
            let root = &mut self.framer.roots[frame.roots[row] as usize];
            let scene = &scenes.list[root.scene];
            if scene.outlook.is_closed {
                points.extend(root.point(pool).filter(|it| points.last() != Some(it)));
                continue;
            }
            budget.charge(4 + (body.len() + guards.len()) as u64)?;
            let conditions = body.iter().map(|&it| &self.framer.literals.get(it).condition).chain(&guards);
            let open =
                conditions.filter_map(|it| match lookup.holds(it, scenes.tables(scene), frame.row(row)) {
                    Holds::When(lit) => Some(lit),
                    _ => None,
                });
            points.extend(pool.points.add(root.scene, scene, root.effect.clone(), open.collect()));
        }
        Ok(points)
    }

    /// What a rule costs before that is raised to 0, and its intermediate atoms. `None` if it is forbidden.
    fn price(
        &mut self,
        heading: usize,
        body: &[u32],
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Option<Price>, Stopped> {
        let literals = &self.framer.literals;
        let (mut marked, plain): (Vec<u32>, Vec<u32>) =
            body.iter().partition(|&&it| literals.get(it).influence.is_marked);
        marked.sort_unstable();
        let key = (heading, marked);
        if !self.prices.contains_key(&key) {
            let instances = Vec::from_iter(key.1.iter().map(|&it| literals.instance(it)));
            let price = self.framer.scorer.price(&self.headings[heading].0, &instances, terms, budget)?;
            self.prices.insert(key.clone(), price);
        }
        let steps: i64 = plain.iter().map(|&it| literals.get(it).influence.step).sum();
        Ok(self.prices[&key].clone().map(|price| Price { cost: price.cost + steps, ..price }))
    }

    /// Offers a body's rule to the pool, and queues the body if it is worth growing.
    fn visit(
        &mut self,
        key: Key,
        literals: Vec<u32>,
        steps: i64,
        pool: &mut Pool,
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (key, scorer) = (Rc::new(key), self.framer.scorer);
        self.seen.insert(Rc::clone(&key), steps);
        self.bytes += 250 + 8 * (key.rows.words().len() + key.tokens.len());
        self.count += 1;
        let frame = Rc::clone(&self.frames[key.frame]);
        let heading = &self.headings[frame.heading].0;
        budget.charge(8 + key.rows.count() as u64 / 4)?;
        let [gain, harm] = self.stakes(&frame, &key.rows);
        let ceiling = pool.ceiling_for(gain);
        let mut least = scorer.floor(heading) + steps;
        if least.max(0) >= ceiling {
            return Ok(());
        }
        let needed = match self.framer.language.space.types {
            Types::Guards => 0,
            Types::Labels => first_variables(frame.sorts.len()),
        } | if heading.atoms.is_empty() { HAS_BODY } else { 0 };
        let is_whole = needed & !self.framer.literals.safe(&literals, key.safe) == 0;
        let mut effects = None;
        if is_whole {
            let points = self.points(&frame, &key.rows, &literals, pool, lookup, budget)?;
            effects = pool.assess(points);
        }
        let is_priced = effects.is_some() || scorer.is_monotone || !scorer.is_ban_final;
        let price =
            if is_priced { self.price(frame.heading, &literals, lookup.terms, budget)? } else { None };
        let is_forbidden = is_priced && price.is_none();
        if let Some(price) = price {
            let cost = price.cost.max(0);
            least = if scorer.is_monotone { price.cost } else { least };
            if let Some(effects) = effects {
                let inputs = price.intermediates.iter().filter_map(|it| scorer.inputs.get(it));
                let body = || literals.iter().map(|&it| self.framer.literals.instance(it).clone()).collect();
                let source = || Source::Generated(Sketch { heading: heading.clone(), body: body() });
                pool.add(effects, inputs.map(|&it| Effect::Derive(it)), cost, source);
            }
            // A longer body can save no more than the harm that this one does.
            let dearer = (price.cost + self.least_step).max(0) - cost;
            if is_whole
                && (scorer.is_monotone || !self.is_thorough)
                && harm + i64::from(pool.keeps_ties) <= dearer
            {
                return Ok(());
            }
        }
        let next = (least + self.least_step).max(0);
        if next < ceiling
            && literals.len() < self.framer.language.longest_body
            && !(is_forbidden && scorer.is_ban_final)
        {
            self.queue.push(Reverse((next, literals.len(), self.bodies.len())));
            self.bodies.push(Some(Body { key, literals, steps, is_forbidden }));
        }
        Ok(())
    }
}
