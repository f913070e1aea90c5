//! One part of the hypothesis space, ground and ready to be searched.

use std::ops::ControlFlow;

use rulesmith_logic::propositional::{GroundRule, Lit};
use rulesmith_logic::task::{BiasLimits, Case, Cost, Weight};
use rulesmith_logic::{Budget, Diagnostic, Limit, Terms, Value};
use rulesmith_solve::{Model, Solver};

use super::encode::{Switches, encode};
use super::frame::Frame;
use super::space::{Space, StandIn};
use crate::revision::Reviser;
use crate::revision::edits::{Edits, ONE_EDIT};
use crate::world::World;
use crate::{Stopped, diagnose};

/// The search for stand-ins ends after this many revisions that need no new one.
const PATIENCE: usize = 4;

type Bodies = Vec<Switches<Lit>>;

/// A set of edits, and what it costs on the sample.
type Offer = (Edits, Cost);

pub(super) struct Stage<'s> {
    world: World<'s>,
    solver: Solver,
    board: Board<'s>,
    /// It holds if any stand-in is used.
    stands_in: Lit,
    /// It holds if a body is used that the stage before did not have. All other revisions have been seen.
    is_new: Option<Lit>,
}

/// Which literal stands for which edit.
struct Board<'s> {
    clauses: Vec<Switches<Lit>>,
    /// For each family, its frames and their bodies.
    frames: Vec<Vec<(&'s Frame, Bodies)>>,
    stand_ins: Vec<(StandIn, Lit)>,
}

impl<'s> Stage<'s> {
    pub fn new(
        reviser: &Reviser,
        cases: &'s [Case],
        space: &'s Space,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let stand_ins = space.stand_ins();
        let encoding = encode(reviser.theory, space, &stand_ins, &reviser.asked, terms, budget)?;
        let mut world = World::of(reviser.task, cases, &encoding.rules, terms, budget)?;
        world.charge_penalties();
        let mut lit = |switch: &Value| world.shared(encoding.switch, &[*switch]);
        let stand_ins = stand_ins.into_iter().zip(encoding.stand_ins.iter().map(&mut lit)).collect();
        let mut ground = |it: &Switches<Value>| Switches {
            whole: lit(&it.whole),
            parts: it.parts.iter().map(&mut lit).collect(),
        };
        let clauses = encoding.clauses.iter().map(&mut ground).collect();
        let mut frames = Vec::new();
        for (family, switches) in space.families.iter().zip(&encoding.frames) {
            let bodies = switches.iter().map(|bodies| bodies.iter().map(&mut ground).collect());
            frames.push(family.frames.iter().map(|it| &it.frame).zip(bodies).collect());
        }
        let board = Board { clauses, frames, stand_ins };
        board.constrain(reviser.task.limits, &mut world);
        let stands_in = world.any(board.stand_ins.iter().map(|&(_, lit)| lit));
        let grounds =
            space.families.iter().flat_map(|family| &family.frames).zip(board.frames.iter().flatten());
        let new_bodies = grounds.filter_map(|(ground, (_, bodies))| Some(bodies.get(ground.searched)?.whole));
        let is_new = space.has_past.then(|| world.any(new_bodies));
        Ok(Self { solver: Solver::new(&world.program, budget)?, world, board, stands_in, is_new })
    }

    /// Rules out what costs more than `most`, and without `ties`, as much.
    pub fn bound(&mut self, most: &Cost, ties: bool) {
        self.world.bound(&mut self.solver, most, ties);
    }

    /// The mandatory examples, something new, and no stand-in.
    fn real(&self) -> Vec<Lit> {
        [vec![!self.stands_in], Vec::from_iter(self.is_new), self.world.demands()].concat()
    }

    /// Shows ever cheaper sets of edits.
    pub fn minimise(
        &mut self,
        budget: &Budget,
        mut found: impl FnMut(Offer) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        let real = self.real();
        let each = |model: Model<'_>| found(self.board.read(model, &self.world));
        self.solver.optimise(&real, budget, each).map(drop)
    }

    /// Shows each set of edits within the bound.
    pub fn list(
        &mut self,
        budget: &Budget,
        mut found: impl FnMut(Offer) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        let (real, atoms) = (self.real(), Vec::from_iter(self.board.switches().map(|lit| lit.atom())));
        let each = |model: Model<'_>| found(self.board.read(model, &self.world));
        self.solver.enumerate(&real, Some(&atoms), budget, each).map(drop)
    }

    /// Stand-ins that some revision within the bound cannot do without. If there are none, no revision has one.
    /// Otherwise the stage is of no further use.
    pub fn needed_stand_ins(&mut self, budget: &Budget) -> Result<Vec<StandIn>, Limit> {
        let all = Vec::from_iter(self.board.stand_ins.iter().map(|&(_, lit)| lit));
        let (mut needed, mut patience) = (Vec::new(), PATIENCE);
        let wanted = [vec![self.stands_in], self.world.demands()].concat();
        while patience > 0 {
            let Some(model) = self.solver.find(&wanted, budget)? else { break };
            let as_it_is = |lit: Lit| if model.holds(lit) { lit } else { !lit };
            let (mut used, unused): (Vec<Lit>, Vec<Lit>) = all.iter().partition(|&&lit| model.holds(lit));
            let mut fixed =
                Vec::from_iter(self.board.switches().map(as_it_is).chain(unused.into_iter().map(|lit| !lit)));
            fixed.extend(&wanted);
            for lit in used.clone() {
                budget.charge(fixed.len() as u64)?;
                fixed.push(!lit);
                match self.solver.find(&fixed, budget)? {
                    Some(_) => used.retain(|&it| it != lit),
                    None => drop(fixed.pop()),
                }
            }
            self.solver.forbid(&used);
            used.retain(|lit| !needed.contains(lit));
            patience -= usize::from(used.is_empty());
            needed.extend(used);
        }
        Ok(self
            .board
            .stand_ins
            .iter()
            .filter(|(_, lit)| needed.contains(lit))
            .map(|(it, _)| it.clone())
            .collect())
    }

    /// Names examples that no set of edits makes right together.
    pub fn conflict(&mut self, terms: &Terms, budget: &Budget) -> Result<Diagnostic, Limit> {
        diagnose::nothing_fits(&self.world, &mut self.solver, "bias", terms, budget)
    }
}

impl Board<'_> {
    fn bodies(&self) -> impl Iterator<Item = (&Frame, &Switches<Lit>)> {
        self.frames.iter().flatten().flat_map(|(frame, bodies)| std::iter::repeat(*frame).zip(bodies))
    }

    /// Those of the real edits.
    fn switches(&self) -> impl Iterator<Item = Lit> {
        let all = self.clauses.iter().chain(self.bodies().map(|(_, switches)| switches));
        all.flat_map(|it| it.parts.iter().chain([&it.whole])).copied()
    }

    /// Adds the costs and the limits.
    fn constrain(&self, limits: BiasLimits, world: &mut World) {
        for Switches { whole, parts } in &self.clauses {
            parts.iter().chain([whole]).for_each(|&deleted| world.charge(deleted, ONE_EDIT));
            parts.iter().for_each(|&part| world.forbid(&[*whole, part]));
        }
        for (frame, Switches { whole, parts }) in self.bodies() {
            frame
                .spine
                .iter()
                .map(|it| it.weight)
                .chain([frame.weight])
                .for_each(|it| world.charge(*whole, it));
            for (&part, condition) in parts.iter().zip(&frame.optional) {
                world.charge(part, condition.weight);
                world.forbid(&[part, !*whole]);
            }
            if frame.needs_a_literal() {
                world.forbid(&Vec::from_iter(parts.iter().map(|&it| !it).chain([*whole])));
            }
            world.at_most(parts, limits.body.map(|most| i64::from(most) - frame.spine.len() as i64));
        }
        for (_, bodies) in self.frames.iter().flatten() {
            bodies.windows(2).for_each(|pair| in_order(world, &pair[0], &pair[1]));
        }
        for (stand_in, lit) in &self.stand_ins {
            for (priority, amount) in stand_in.cost.levels() {
                world.charge(*lit, Weight { amount: amount.try_into().unwrap_or(u32::MAX), priority });
            }
            // It stands for more bodies of a frame only once all the ground ones are in use.
            let last = stand_in.frame.and_then(|place| self.frames[stand_in.family][place].1.last());
            last.into_iter().for_each(|last| world.forbid(&[*lit, !last.whole]));
        }
        let used =
            self.bodies().map(|(_, body)| body.whole).chain(self.stand_ins.iter().map(|&(_, lit)| lit));
        world.at_most(&Vec::from_iter(used), limits.rules.map(i64::from));
    }

    fn read(&self, model: Model<'_>, world: &World) -> Offer {
        let on = |switches: &Switches<Lit>| {
            Vec::from_iter((0..switches.parts.len()).filter(|&it| model.holds(switches.parts[it])))
        };
        let mut edits = Edits::default();
        for (number, switches) in self.clauses.iter().enumerate() {
            edits.deleted_conditions.extend(on(switches).into_iter().map(|place| (number, place)));
            edits.deleted_clauses.extend(model.holds(switches.whole).then_some(number));
        }
        let used = self.bodies().filter(|(_, switches)| model.holds(switches.whole));
        edits.additions.extend(used.map(|(frame, switches)| frame.addition(&on(switches))));
        let mut cost = world.penalty(model);
        cost.merge(&edits.cost());
        (edits, cost)
    }
}

/// The bodies of a frame are interchangeable, so a later one is used only if it comes strictly after the one before.
fn in_order(world: &mut World, first: &Switches<Lit>, second: &Switches<Lit>) {
    world.forbid(&[second.whole, !first.whole]);
    let mut tied = second.whole;
    for (&earlier, &later) in first.parts.iter().zip(&second.parts) {
        world.forbid(&[tied, !earlier, later]);
        let still_tied = world.program.new_atom();
        for body in [[tied, later], [tied, !earlier]] {
            world.program.add(GroundRule::Disjunctive { head: &[still_tied], body: &body });
        }
        tied = still_tied.positive();
    }
    world.forbid(&[tied]);
}
