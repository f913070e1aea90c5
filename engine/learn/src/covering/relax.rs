//! Lower bounds by Lagrangian relaxation: examples pay a price for being covered, and rules are then chosen alone.
//!
//! Only sums, products and quotients of floats are used, which give the same bits on every platform.

use rulesmith_logic::{Budget, Limit, Lists};

use super::reduce::Problem;
use crate::bits::Bits;

/// Rounding errors are far smaller than this, and differences of cost far larger.
pub(super) const TOLERANCE: f64 = 1e-5;

pub(super) struct Relaxation {
    costs: Vec<f64>,
    /// For each free rule, the open classes that it covers.
    pub rows: Lists<u32>,
    /// The open classes, each with its highest price.
    open: Vec<(usize, f64)>,
    classes: usize,
}

impl Relaxation {
    /// `costs` are those of the `free` rules.
    pub fn new(problem: &Problem, free: &[usize], costs: Vec<f64>, open: &Bits) -> Self {
        let mut rows = Lists::default();
        for &rule in free {
            rows.push(
                problem.rules[rule].wanted.iter().copied().filter(|&class| open.contains(class as usize)),
            );
        }
        let capped = |class: usize| (class, problem.wanted[class].penalty.map_or(f64::MAX, |it| it as f64));
        Self { costs, rows, open: open.places().map(capped).collect(), classes: problem.wanted.len() }
    }

    /// Each class pays the least that a rule asks of it, when rules share their cost evenly.
    pub fn first_prices(&self) -> Vec<f64> {
        let mut prices = vec![0.0; self.classes];
        self.open.iter().for_each(|&(class, most)| prices[class] = most);
        for (row, cost) in self.rows.iter().zip(&self.costs) {
            row.iter().for_each(|&class| {
                prices[class as usize] = f64::min(prices[class as usize], cost / row.len() as f64)
            });
        }
        prices
    }

    pub fn reduced_costs<'a>(&'a self, prices: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let paid = |row: &[u32]| row.iter().map(|&class| prices[class as usize]).sum::<f64>();
        self.rows.iter().zip(&self.costs).map(move |(row, cost)| cost - paid(row))
    }

    /// Moves the prices by subgradient steps towards a bound of `target`, until it passes `enough`. Gives the bound.
    pub fn improve(
        &self,
        prices: &mut [f64],
        target: f64,
        enough: f64,
        rounds: u32,
        budget: &Budget,
    ) -> Result<f64, Limit> {
        let (mut trial, mut best) = (prices.to_vec(), f64::MIN);
        let (mut slope, mut direction) = (vec![0.0; self.classes], vec![0.0; self.classes]);
        let (mut pace, mut stalls) = (1.0, 0);
        for _ in 0..rounds {
            budget.charge(
                1 + (self.rows.items().len() + 4 * self.open.len() + 4 * self.costs.len()) as u64 / 16,
            )?;
            let mut bound = 0.0;
            for &(class, _) in &self.open {
                bound += trial[class];
                slope[class] = 1.0;
            }
            for (row, reduced) in self.rows.iter().zip(self.reduced_costs(&trial)).filter(|(_, it)| *it < 0.0)
            {
                bound += reduced;
                row.iter().for_each(|&class| slope[class as usize] -= 1.0);
            }
            stalls += 1;
            if bound > best {
                (best, stalls) = (bound, 0);
                prices.copy_from_slice(&trial);
            } else if stalls > 2 + rounds / 32 {
                (pace, stalls) = (pace / 2.0, 0);
            }
            let mut length = 0.0;
            for &(class, most) in &self.open {
                // Keeping some of the last direction damps the zigzag.
                let wish = slope[class] + 0.5 * direction[class];
                let is_blocked = wish < 0.0 && trial[class] <= 0.0 || wish > 0.0 && trial[class] >= most;
                direction[class] = if is_blocked { 0.0 } else { wish };
                length += direction[class] * direction[class];
            }
            if best > enough || length < 1e-9 || pace < 0.002 {
                break;
            }
            let step = pace * (target - bound).max(0.05) / length;
            for &(class, most) in &self.open {
                trial[class] = (trial[class] + step * direction[class]).clamp(0.0, most);
            }
        }
        Ok(best)
    }
}
