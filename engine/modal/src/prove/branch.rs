//! The tableau within one world. It branches on a formula and its negation, and backjumps.

use std::collections::{BTreeMap, BinaryHeap};
use std::rc::Rc;

use rulesmith_logic::{Budget, Limit};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::formula::{Formula, Formulas, Head};
use super::proof::{End, Entry, Lemma, Record, Refutation, Rule};
use super::tableau::Via;
use crate::program::Modality;
use crate::text::syntax::Logic;

pub enum Saturated {
    /// All that holds on an open branch, sorted.
    Open(Vec<Formula>),
    /// The part of the seed that closes every branch, and how.
    Closed(Vec<Formula>, Option<u32>),
}

/// The formulas on the branch that cannot hold together, and the entry that could not be added.
struct Clash(Vec<Formula>, Option<Entry>, End);

pub struct Branch<'a> {
    pub formulas: &'a mut Formulas,
    pub budget: &'a Budget<'a>,
    pub record: Record,
    globals: &'a [Formula],
    /// What recall makes of each global assumption having held one step ago, with that assumption.
    inherited: Vec<(Formula, Formula)>,
    /// The modalities to which the recall axiom is applied, each with what it has made of formulas so far.
    recall: BTreeMap<Modality, FxHashMap<Formula, Formula>>,
    trail: Vec<Entry>,
    /// For each formula, one more than its place on the trail, or 0.
    places: Vec<u32>,
    /// Disjunctions, and modal formulas to decide either way, each with the place of the entry that it is owed to.
    choices: Vec<(usize, Formula)>,
    /// The disjunctions that each formula has been seen in.
    disjunctions: FxHashMap<Formula, Vec<Formula>>,
    indexed: FxHashSet<Formula>,
    /// The lemmas that each formula is in. Those with no formula are under `True`.
    lemmas: FxHashMap<Formula, Vec<u32>>,
    cuts: FxHashMap<Formula, Rc<[Formula]>>,
}

impl<'a> Branch<'a> {
    pub fn new(
        formulas: &'a mut Formulas,
        globals: &'a [Formula],
        recalled: &[Modality],
        budget: &'a Budget<'a>,
    ) -> Self {
        let recall = recalled.iter().map(|&modality| (modality, FxHashMap::default())).collect();
        let (record, trail, places, choices, disjunctions, indexed, lemmas, cuts) = Default::default();
        let mut branch = Self {
            formulas,
            budget,
            record,
            globals,
            inherited: Vec::new(),
            recall,
            trail,
            places,
            choices,
            disjunctions,
            indexed,
            lemmas,
            cuts,
        };
        for &global in globals.iter().filter(|_| !recalled.is_empty()) {
            let before = branch.formulas.unary(Head::Last, global);
            let recalled = branch.recalled(before).into_iter().filter(|&it| it != Formula::TRUE);
            branch.inherited.extend(recalled.map(|it| (it, global)));
        }
        branch
    }

    pub fn learn(&mut self, lemma: Lemma) {
        for &formula in lemma.formulas.iter().chain(lemma.formulas.is_empty().then_some(&Formula::TRUE)) {
            self.lemmas.entry(formula).or_default().push(self.record.lemmas.len() as u32);
        }
        self.record.lemmas.push(lemma);
    }

    /// Rules out some formulas holding together, for a reason that the caller knows.
    pub fn exclude(&mut self, formulas: Vec<Formula>) {
        self.learn(Lemma { formulas, via: Via::Start, origins: Vec::new(), refutations: Vec::new() });
    }

    fn place(&self, formula: Formula) -> Option<usize> {
        (*self.places.get(formula.index())? as usize).checked_sub(1)
    }

    fn holds(&self, formula: Formula) -> bool {
        self.place(formula).is_some()
    }

    fn add(&mut self, formula: Formula, rule: Rule, from: SmallVec<[Formula; 2]>) -> Result<(), Clash> {
        let entry = Entry { formula, rule, from };
        if self.holds(!formula) {
            let needs = entry.from.iter().copied().chain([!formula]).collect();
            return Err(Clash(needs, Some(entry), End::Opposite(formula)));
        } else if !self.holds(formula) {
            self.places.resize(self.places.len().max(formula.index() + 1), 0);
            self.trail.push(entry);
            self.places[formula.index()] = self.trail.len() as u32;
        }
        Ok(())
    }

    fn undo(&mut self, length: usize) {
        self.trail.drain(length..).for_each(|entry| self.places[entry.formula.index()] = 0);
        self.choices.truncate(self.choices.partition_point(|choice| choice.0 < length));
    }

    /// Looks for an open branch from the seed and the global assumptions, with none of `barred` whole on it.
    pub fn saturate(&mut self, seed: &[Formula], barred: &[Vec<Formula>]) -> Result<Saturated, Limit> {
        self.undo(0);
        let given = [Formula::TRUE].iter().chain(self.globals).map(|&it| (it, Rule::Global));
        let mut given = given.chain(seed.iter().map(|&it| (it, Rule::Given)));
        let mut outcome = given.try_for_each(|(formula, rule)| self.add(formula, rule, SmallVec::new()));
        for (formula, global) in self.inherited.clone() {
            outcome = outcome.and_then(|()| self.add(formula, Rule::Recall, smallvec![global]));
        }
        // For each supposition, its place and how many choices had been met before it.
        let (mut expanded, mut met, mut suppositions) = (0, 0, Vec::<(usize, usize)>::new());
        loop {
            self.budget.charge(2)?;
            outcome = if let Err(clash) = outcome {
                let (mut needs, refutation) = self.analyse(clash);
                self.budget.charge(refutation.steps.len() as u64)?;
                let supposed =
                    refutation.steps.first().filter(|it| it.rule == Rule::Supposed).map(|it| it.formula);
                let Some((supposed, place)) = supposed.and_then(|it| Some((it, self.place(it)?))) else {
                    needs.extend(
                        refutation.steps.iter().filter(|it| it.rule == Rule::Given).map(|it| it.formula),
                    );
                    return Ok(Saturated::Closed(needs, self.record.keep(refutation)));
                };
                while let Some(last) = suppositions.pop_if(|last| last.0 >= place) {
                    (expanded, met) = last;
                }
                self.undo(place);
                let rule = Rule::Refuted(self.record.keep(refutation));
                self.add(!supposed, rule, needs.into())
            } else if expanded < self.trail.len() {
                expanded += 1;
                self.expand(expanded - 1, barred)
            } else if let Some(&(_, choice)) = self.choices.get(met) {
                let Some(supposed) = self.supposition(choice) else {
                    met += 1;
                    outcome = Ok(());
                    continue;
                };
                suppositions.push((self.trail.len(), met));
                self.add(supposed, Rule::Supposed, SmallVec::new())
            } else {
                let mut all = Vec::from_iter(self.trail.iter().map(|entry| entry.formula));
                all.sort_unstable();
                return Ok(Saturated::Open(all));
            };
        }
    }

    /// What to try for a choice that is not yet met.
    fn supposition(&self, choice: Formula) -> Option<Formula> {
        if self.formulas.head(choice) != Head::And {
            return (!self.holds(choice) && !self.holds(!choice)).then_some(choice);
        }
        let mut parts = self.formulas.parts(choice);
        if parts.clone().any(|part| self.holds(part)) { None } else { parts.find(|&part| !self.holds(!part)) }
    }

    /// Traces a clash back to the last supposition that it depends on. Also gives what it needs from before that.
    fn analyse(&self, Clash(needs, last, end): Clash) -> (Vec<Formula>, Refutation) {
        let mut left = BinaryHeap::from_iter(needs.into_iter().filter_map(|it| self.place(it)));
        let (mut steps, mut previous) = (Vec::from_iter(last), None);
        while steps.last().is_none_or(|it| it.rule != Rule::Supposed)
            && let Some(place) = left.pop()
        {
            if previous.replace(place) != Some(place) {
                steps.push(self.trail[place].clone());
                left.extend(self.trail[place].from.iter().filter_map(|&it| self.place(it)));
            }
        }
        steps.reverse();
        let mut earlier = left.into_sorted_vec();
        earlier.dedup();
        let earlier = earlier.into_iter().filter(|&place| Some(place) != previous);
        (earlier.map(|place| self.trail[place].formula).collect(), Refutation { steps, end })
    }

    fn expand(&mut self, place: usize, barred: &[Vec<Formula>]) -> Result<(), Clash> {
        let formula = self.trail[place].formula;
        let is_whole = |formulas: &[Formula]| formulas.iter().all(|&it| self.holds(it));
        let lemmas = self.lemmas.get(&formula).map_or(&[][..], |it| it);
        // A limit that is reached here is reported by the next charge.
        _ = self.budget.charge((lemmas.len() + barred.len()) as u64 / 4);
        if let Some(&lemma) = lemmas.iter().find(|&&it| is_whole(&self.record.lemmas[it as usize].formulas)) {
            return Err(Clash(self.record.lemmas[lemma as usize].formulas.clone(), None, End::Lemma(lemma)));
        }
        let is_past = self.formulas.head(formula) == Head::Last;
        if is_past && let Some(case) = barred.iter().find(|it| it.contains(&formula) && is_whole(it)) {
            return Err(Clash(case.clone(), None, End::Again(case.clone())));
        }
        for number in 0..self.disjunctions.get(&!formula).map_or(0, Vec::len) {
            self.narrow(self.disjunctions[&!formula][number])?;
        }
        match (self.formulas.head(formula), formula.is_negative()) {
            (Head::And, false) => {
                self.formulas.parts(formula).try_for_each(|it| self.add(it, Rule::Part, smallvec![formula]))
            }
            (Head::And, true) => {
                if self.indexed.insert(formula) {
                    self.formulas
                        .parts(formula)
                        .for_each(|part| self.disjunctions.entry(part).or_default().push(formula));
                }
                self.choices.push((place, formula));
                self.narrow(formula)
            }
            (Head::Always, is_negative) => {
                let parts = [self.formulas.operand(formula), self.formulas.unary(Head::Last, formula)];
                let unfolded = if is_negative { self.formulas.or(parts) } else { self.formulas.and(parts) };
                self.add(unfolded, Rule::Unfolded, smallvec![formula])
            }
            (Head::Box(modality), is_negative) if modality.0 != Logic::Necessity => {
                let cuts = self.cuts(formula.positive(), modality);
                self.choices.extend(cuts.iter().map(|&cut| (place, cut)));
                let is_true = modality.0 == Logic::Knowledge && !is_negative;
                if is_true {
                    self.add(self.formulas.operand(formula), Rule::Truth, smallvec![formula])
                } else {
                    Ok(())
                }
            }
            (Head::Last, _) => self
                .recalled(formula)
                .into_iter()
                .try_for_each(|it| self.add(it, Rule::Recall, smallvec![formula])),
            _ => Ok(()),
        }
    }

    /// If a disjunction holds and all its parts but one do not, that one does.
    fn narrow(&mut self, disjunction: Formula) -> Result<(), Clash> {
        let mut parts = self.formulas.parts(disjunction);
        let mut open = parts.clone().filter(|&part| !self.holds(!part));
        let (first, second) = (open.next(), open.next());
        match first.or(parts.next_back()) {
            Some(last) if second.is_none() && self.holds(disjunction) && !self.holds(last) => {
                let others = self.formulas.parts(disjunction).filter(|&part| part != last).map(|part| !part);
                self.add(last, Rule::Remaining, [disjunction].into_iter().chain(others).collect())
            }
            _ => Ok(()),
        }
    }

    /// In KD45 and S5 the worlds that an agent sees agree on all of that agent's formulas. So a world with
    /// `formula` must decide each of them that could come up in one of those worlds.
    fn cuts(&mut self, formula: Formula, modality: Modality) -> Rc<[Formula]> {
        let (formulas, globals, budget) = (&*self.formulas, self.globals, self.budget);
        let find = || {
            let is_on_the_surface =
                |it| matches!(formulas.head(it), Head::And | Head::Always | Head::Box((Logic::Knowledge, _)));
            let surface = formulas
                .within(globals.iter().copied().chain([formulas.operand(formula)]), is_on_the_surface);
            _ = budget.charge(surface.len() as u64);
            surface.into_iter().filter(|&it| formulas.head(it) == Head::Box(modality)).collect()
        };
        self.cuts.entry(formula).or_insert_with(find).clone()
    }

    /// What the recall axiom makes of a formula about the past: `last B p` gives `B last p`.
    fn recalled(&mut self, formula: Formula) -> Vec<Formula> {
        let descends =
            |formulas: &Formulas, it| matches!(formulas.head(it), Head::And | Head::Last | Head::Always);
        let recalled = self.recall.iter_mut().map(|(&modality, done)| {
            let believed =
                self.formulas.fold(formula, done, &descends, &mut |formulas, it, parts| match formulas
                    .head(it)
                {
                    Head::Box(other) if other == modality && it.is_negative() => it,
                    Head::Box(other) if other == modality => formulas.operand(it),
                    _ if parts.is_empty() => Formula::TRUE,
                    _ => formulas.like(it, parts),
                });
            self.formulas.unary(Head::Box(modality), believed)
        });
        recalled.collect()
    }
}
