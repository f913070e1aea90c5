//! Good covers without a proof: drop a few rules, mend the cover greedily, and keep it unless it is much worse.

use rulesmith_logic::{Budget, Limit};

use super::reduce::{Class, Problem};

/// The classes of one sign.
struct Side {
    weights: Vec<u64>,
    /// How many chosen rules cover each class.
    counts: Vec<u32>,
    /// For each rule, the weight of its classes that no chosen rule covers.
    fresh: Vec<u64>,
    covered: u64,
}

impl Side {
    fn new(classes: &[Class], rules: usize, mandatory: u64) -> Self {
        let weights = Vec::from_iter(classes.iter().map(|class| class.penalty.unwrap_or(mandatory)));
        let mut fresh = vec![0; rules];
        for (class, weight) in classes.iter().zip(&weights) {
            class.rules.iter().for_each(|&rule| fresh[rule as usize] += weight);
        }
        Self { weights, counts: vec![0; classes.len()], fresh, covered: 0 }
    }

    /// Counts a rule in or out. Gives the work done.
    fn change(&mut self, classes: &[Class], touched: &[u32], is_added: bool) -> usize {
        let mut work = touched.len();
        for class in touched.iter().map(|&it| it as usize) {
            self.counts[class] = if is_added { self.counts[class] + 1 } else { self.counts[class] - 1 };
            if self.counts[class] == u32::from(is_added) {
                let change = if is_added { self.weights[class] } else { self.weights[class].wrapping_neg() };
                self.covered = self.covered.wrapping_add(change);
                for &rule in &classes[class].rules {
                    self.fresh[rule as usize] = self.fresh[rule as usize].wrapping_sub(change);
                }
                work += classes[class].rules.len();
            }
        }
        work
    }

    /// The weight of the classes that only one chosen rule covers.
    fn sole(&self, classes: &[u32]) -> u64 {
        classes.iter().filter(|&&it| self.counts[it as usize] == 1).map(|&it| self.weights[it as usize]).sum()
    }
}

pub(super) struct Polisher<'a> {
    problem: &'a Problem,
    wanted: Side,
    unwanted: Side,
    chosen: Vec<usize>,
    /// The cover that the next one starts from, and the least cost so far.
    home: (Vec<usize>, u64),
    random: u64,
    work: usize,
}

impl<'a> Polisher<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let harm = |&class: &u32| problem.unwanted[class as usize].penalty.unwrap_or(0);
        let dearest =
            problem.rules.iter().map(|it| it.cost + it.unwanted.iter().map(harm).sum::<u64>()).max();
        let side = |classes| Side::new(classes, problem.rules.len(), dearest.unwrap_or(0) + 1);
        let (wanted, unwanted) = (side(&problem.wanted), side(&problem.unwanted));
        Self {
            problem,
            wanted,
            unwanted,
            chosen: Vec::new(),
            home: (Vec::new(), u64::MAX),
            random: 1,
            work: 0,
        }
    }

    fn draw(&mut self, count: usize) -> usize {
        self.random =
            self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.random >> 33) % count as u64) as usize
    }

    fn flip(&mut self, rule: usize) {
        let place = self.chosen.iter().position(|&it| it == rule);
        match place {
            Some(place) => drop(self.chosen.swap_remove(place)),
            None => self.chosen.push(rule),
        }
        let rule = &self.problem.rules[rule];
        self.work += self.wanted.change(&self.problem.wanted, &rule.wanted, place.is_none());
        self.work += self.unwanted.change(&self.problem.unwanted, &rule.unwanted, place.is_none());
    }

    /// Adds rules, by their gain or by their gain for their price, while one pays.
    fn fill(&mut self, barred: &[usize], by_ratio: bool) {
        loop {
            let mut best = (0.0, None);
            for (rule, it) in self.problem.rules.iter().enumerate() {
                let (worth, price) = (self.wanted.fresh[rule], it.cost + self.unwanted.fresh[rule]);
                if worth > price {
                    let merit =
                        if by_ratio { worth as f64 / (price as f64 + 0.01) } else { (worth - price) as f64 };
                    if merit > best.0 && !barred.contains(&rule) {
                        best = (merit, Some(rule));
                    }
                }
            }
            self.work += self.problem.rules.len();
            let Some(rule) = best.1 else { return };
            self.flip(rule);
        }
    }

    /// Drops rules while one does not pay.
    fn thin(&mut self) {
        loop {
            let saving = |&rule: &usize| {
                let it = &self.problem.rules[rule];
                Some((
                    (it.cost + self.unwanted.sole(&it.unwanted)).checked_sub(self.wanted.sole(&it.wanted))?,
                    rule,
                ))
            };
            self.work += self.chosen.iter().map(|&rule| self.problem.rules[rule].wanted.len()).sum::<usize>();
            let Some((_, rule)) = self.chosen.iter().filter_map(saving).max() else { return };
            self.flip(rule);
        }
    }

    /// Another cover, which meets every mandatory demand, and its cost.
    pub fn next(&mut self, budget: &Budget) -> Result<(&[usize], u64), Limit> {
        let strayed = self.chosen.iter().filter(|it| !self.home.0.contains(it));
        let lost = self.home.0.iter().filter(|it| !self.chosen.contains(it));
        Vec::from_iter(strayed.chain(lost).copied()).into_iter().for_each(|rule| self.flip(rule));
        let mut dropped = Vec::new();
        for _ in 0..self.chosen.len().min(1 + self.draw(4)) {
            let place = self.draw(self.chosen.len());
            dropped.push(self.chosen[place]);
            self.flip(self.chosen[place]);
        }
        let by_ratio = self.home.0.is_empty() || self.draw(2) == 0;
        self.fill(&dropped, by_ratio);
        self.thin();
        self.fill(&[], by_ratio);
        self.thin();
        budget.charge(1 + std::mem::take(&mut self.work) as u64 / 12)?;
        let rules: u64 = self.chosen.iter().map(|&rule| self.problem.rules[rule].cost).sum();
        let missed = self.wanted.weights.iter().sum::<u64>() - self.wanted.covered;
        let cost = self.problem.fixed + rules + missed + self.unwanted.covered;
        if cost <= self.home.1.saturating_add(1) {
            self.home = (self.chosen.clone(), cost.min(self.home.1));
        }
        Ok((&self.chosen, cost))
    }
}
