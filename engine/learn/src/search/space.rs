//! The part of the hypothesis space that is ground, and the stand-ins for the rest.

use std::collections::BTreeSet;

use rulesmith_logic::task::{BiasLimits, Cost, Task};
use rulesmith_logic::{Budget, Limit, Name, Terms};

use super::frame::{Frame, Framer};
use crate::revision::Theory;
use crate::world::World;

/// The new rules with one head, or the exceptions to one clause.
pub(super) struct Family {
    /// The frame with no spine and no optional literal.
    pub root: Frame,
    /// The frames that are ground, each with how many of its bodies one revision may use.
    pub frames: Vec<(Frame, usize)>,
    /// The frames with the next length of spine. They have no optional literals yet.
    waiting: Vec<Frame>,
}

/// Bodies of a family that are not ground.
#[derive(Clone, Debug)]
pub(super) struct StandIn {
    pub family: usize,
    /// The frame that they are more bodies of. With none, they are those of all longer spines.
    pub frame: Option<usize>,
    /// The least that one costs.
    pub cost: Cost,
}

pub(super) struct Space<'t> {
    framer: Framer<'t>,
    limits: BiasLimits,
    /// The cheapest condition that the modes have.
    lightest: Cost,
    pub families: Vec<Family>,
}

impl<'t> Space<'t> {
    /// At first nothing is ground.
    pub fn new(
        task: &'t Task,
        theory: &Theory,
        world: &World,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let framer = Framer::new(task, world, terms);
        let roots =
            if task.limits.rules == Some(0) { Vec::new() } else { framer.roots(theory, terms, budget)? };
        let family = |root: Frame| Family { frames: Vec::new(), waiting: vec![root.clone()], root };
        let lightest = task.body_modes.iter().map(|mode| Cost::from(mode.weight)).min().unwrap_or_default();
        Ok(Self { framer, limits: task.limits, lightest, families: roots.into_iter().map(family).collect() })
    }

    /// The most times that a spine was lengthened, or a frame doubled.
    pub fn growth(&self) -> u32 {
        let frames = self.families.iter().flat_map(|family| &family.frames);
        frames.map(|(frame, count)| count.ilog2().max(frame.spine.len() as u32)).max().unwrap_or(0)
    }

    /// The most bodies of a frame that one revision can have.
    fn most_bodies(&self, frame: &Frame) -> usize {
        let subsets = 1usize << frame.optional.len().min(30);
        (subsets - usize::from(frame.needs_a_literal()))
            .min(self.limits.rules.map_or(usize::MAX, |it| it as usize))
    }

    fn least_cost(&self, waiting: &Frame) -> Cost {
        let mut cost = waiting.cost(&[]);
        if waiting.needs_a_literal() {
            cost.merge(&self.lightest);
        }
        cost
    }

    pub fn stand_ins(&self) -> Vec<StandIn> {
        let mut all = Vec::new();
        for (number, family) in self.families.iter().enumerate() {
            let longer = family.waiting.iter().map(|frame| self.least_cost(frame)).min();
            all.extend(longer.map(|cost| StandIn { family: number, frame: None, cost }));
            for (place, (frame, count)) in family.frames.iter().enumerate() {
                let another = frame.least_with_a_literal().filter(|_| *count < self.most_bodies(frame));
                all.extend(another.map(|cost| StandIn { family: number, frame: Some(place), cost }));
            }
        }
        all
    }

    /// Grounds what some stand-ins stand for, or the next part of it, and drops all that is not worthwhile.
    pub fn widen(
        &mut self,
        needed: &[StandIn],
        is_worthwhile: &dyn Fn(&Cost) -> bool,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<(), Limit> {
        for stand_in in needed {
            match stand_in.frame {
                Some(place) => {
                    let (frame, count) = &self.families[stand_in.family].frames[place];
                    let doubled = (2 * count).min(self.most_bodies(frame));
                    self.families[stand_in.family].frames[place].1 = doubled;
                }
                None => self.lengthen(stand_in.family, is_worthwhile, terms, budget)?,
            }
        }
        for family in &mut self.families {
            family.frames.retain_mut(|(frame, count)| {
                *count = (1..=*count).rev().find(|&it| is_worthwhile(&frame.least_cost(it))).unwrap_or(0);
                *count > 0
            });
        }
        Ok(())
    }

    fn lengthen(
        &mut self,
        family: usize,
        is_worthwhile: &dyn Fn(&Cost) -> bool,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let (family, mut seen) = (&mut self.families[family], BTreeSet::new());
        let fixed: Vec<Name> = family.root.types().iter().map(|typed| typed.variable).collect();
        for frame in std::mem::take(&mut family.waiting).into_iter().filter(|it| is_worthwhile(&it.cost(&[])))
        {
            for longer in self.framer.lengthened(&frame, terms, budget)? {
                let cost = longer.cost(&[]);
                if is_worthwhile(&cost) && seen.insert((cost, longer.clause(&[]).canonical(&fixed, terms))) {
                    family.waiting.push(longer);
                }
            }
            family.frames.push((self.framer.with_optional(frame, terms, budget)?, 1));
        }
        Ok(())
    }
}
