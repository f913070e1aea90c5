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
    pub frames: Vec<Ground>,
    /// The frames with the next length of spine. They have no optional literals yet.
    waiting: Vec<Frame>,
}

/// A frame that is ground.
pub(super) struct Ground {
    pub frame: Frame,
    /// How many of its bodies one revision may use.
    pub count: usize,
    /// How many of those the stage before had.
    pub searched: usize,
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
    /// Whether a stage has been searched to its end.
    pub has_past: bool,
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
        Ok(Self {
            framer,
            limits: task.limits,
            lightest,
            has_past: false,
            families: roots.into_iter().map(family).collect(),
        })
    }

    /// The most times that a spine was lengthened, or a frame doubled.
    pub fn growth(&self) -> u32 {
        let frames = self.families.iter().flat_map(|family| &family.frames);
        frames.map(|it| it.count.ilog2().max(it.frame.spine.len() as u32)).max().unwrap_or(0)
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
            for (place, Ground { frame, count, .. }) in family.frames.iter().enumerate() {
                let another = frame.least_with_a_literal().filter(|_| *count < self.most_bodies(frame));
                all.extend(another.map(|cost| StandIn { family: number, frame: Some(place), cost }));
            }
        }
        all
    }

    /// After a stage has been searched to its end.
    /// Grounds what some stand-ins stand for, or the next part of it, and drops all that is not worthwhile.
    pub fn widen(
        &mut self,
        needed: &[StandIn],
        is_worthwhile: &dyn Fn(&Cost) -> bool,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<(), Limit> {
        self.has_past = true;
        self.families.iter_mut().flat_map(|family| &mut family.frames).for_each(|it| it.searched = it.count);
        for stand_in in needed {
            match stand_in.frame {
                Some(place) => {
                    let Ground { frame, count, .. } = &self.families[stand_in.family].frames[place];
                    let doubled = (2 * count).min(self.most_bodies(frame));
                    self.families[stand_in.family].frames[place].count = doubled;
                }
                None => self.lengthen(stand_in.family, is_worthwhile, terms, budget)?,
            }
        }
        for family in &mut self.families {
            family.frames.retain_mut(|Ground { frame, count, .. }| {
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
            family.frames.push(Ground {
                frame: self.framer.with_optional(frame, terms, budget)?,
                count: 1,
                searched: 0,
            });
        }
        Ok(())
    }
}
