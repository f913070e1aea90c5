//! One part of the hypothesis space, ground and ready to be searched.

use std::ops::ControlFlow;

use rulesmith_logic::propositional::{GroundProgram, GroundRule, Lit};
use rulesmith_logic::task::{Cost, Task};
use rulesmith_logic::{Budget, Diagnostic, Limit, Terms, Value};
use rulesmith_solve::{Model, Solver};

use super::edits::Edits;
use super::encode::{Switches, encode};
use super::space::{ONE_EDIT, Space};
use super::theory::Theory;
use crate::world::World;
use crate::{Stopped, diagnose};

pub(super) struct Stage<'s, 't> {
    world: World<'t>,
    solver: Solver,
    board: Board<'s, 't>,
}

/// Which literal stands for which edit.
struct Board<'s, 't> {
    space: &'s Space<'t>,
    clauses: Vec<Switches<Lit>>,
    frames: Vec<Vec<Switches<Lit>>>,
}

impl<'s, 't> Stage<'s, 't> {
    pub fn new(
        task: &'t Task,
        theory: &Theory,
        space: &'s Space<'t>,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let encoding = encode(theory, space, terms, budget)?;
        let mut world = World::new(task, &encoding.rules, terms, budget)?;
        world.charge_penalties();
        let mut ground = |switches: &Switches<Value>| Switches {
            whole: world.shared(encoding.switch, &[switches.whole]),
            parts: switches.parts.iter().map(|&part| world.shared(encoding.switch, &[part])).collect(),
        };
        let clauses = encoding.clauses.iter().map(&mut ground).collect();
        let frames = encoding.frames.iter().map(|bodies| bodies.iter().map(&mut ground).collect()).collect();
        let board = Board { space, clauses, frames };
        board.constrain(task, &mut world);
        Ok(Self { solver: Solver::new(&world.program, budget)?, world, board })
    }

    /// Rules out what costs more than `most`.
    pub fn bound(&mut self, most: &Cost) {
        self.world.bound(&mut self.solver, most);
    }

    /// Shows ever cheaper sets of edits.
    pub fn minimise(
        &mut self,
        budget: &Budget,
        mut found: impl FnMut(Edits) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        self.solver.optimise(&self.world.demands(), budget, |model| found(self.board.read(model))).map(drop)
    }

    /// Shows each set of edits within the bound.
    pub fn list(
        &mut self,
        budget: &Budget,
        mut found: impl FnMut(Edits) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        let all = self.board.clauses.iter().chain(self.board.frames.iter().flatten());
        let atoms =
            Vec::from_iter(all.flat_map(|it| it.parts.iter().chain([&it.whole])).map(|lit| lit.atom()));
        let demands = self.world.demands();
        self.solver.enumerate(&demands, Some(&atoms), budget, |model| found(self.board.read(model))).map(drop)
    }

    /// Names examples that no set of edits makes right together.
    pub fn conflict(&mut self, terms: &Terms, budget: &Budget) -> Result<Diagnostic, Limit> {
        diagnose::nothing_fits(&self.world, &mut self.solver, terms, budget)
    }
}

impl Board<'_, '_> {
    /// Adds the costs and the limits.
    fn constrain(&self, task: &Task, world: &mut World) {
        for Switches { whole, parts } in &self.clauses {
            parts.iter().chain([whole]).for_each(|&deleted| world.charge(deleted, ONE_EDIT));
            parts.iter().for_each(|&part| forbid(&mut world.program, &[*whole, part]));
        }
        for ((frame, _), bodies) in self.space.frames.iter().zip(&self.frames) {
            for Switches { whole, parts } in bodies {
                frame
                    .spine
                    .iter()
                    .map(|it| it.weight)
                    .chain([frame.weight])
                    .for_each(|it| world.charge(*whole, it));
                for (&part, condition) in parts.iter().zip(&frame.optional) {
                    world.charge(part, condition.weight);
                    forbid(&mut world.program, &[part, !*whole]);
                }
                if frame.needs_a_literal() {
                    forbid(&mut world.program, &Vec::from_iter(parts.iter().map(|&it| !it).chain([*whole])));
                }
                at_most(
                    &mut world.program,
                    parts,
                    task.limits.body.map(|most| i64::from(most) - frame.spine.len() as i64),
                );
            }
            bodies.windows(2).for_each(|pair| in_order(&mut world.program, &pair[0], &pair[1]));
        }
        let used: Vec<Lit> = self.frames.iter().flatten().map(|body| body.whole).collect();
        at_most(&mut world.program, &used, task.limits.rules.map(i64::from));
    }

    fn read(&self, model: Model<'_>) -> Edits {
        let on = |switches: &Switches<Lit>| {
            (0..switches.parts.len()).filter(|&it| model.holds(switches.parts[it])).collect()
        };
        let mut edits = Edits::default();
        for (number, switches) in self.clauses.iter().enumerate() {
            let places: Vec<usize> = on(switches);
            edits.deleted_conditions.extend(places.into_iter().map(|place| (number, place)));
            edits.deleted_clauses.extend(model.holds(switches.whole).then_some(number));
        }
        for ((frame, _), bodies) in self.space.frames.iter().zip(&self.frames) {
            edits
                .bodies
                .extend(bodies.iter().filter(|it| model.holds(it.whole)).map(|it| (frame.clone(), on(it))));
        }
        edits
    }
}

fn forbid(program: &mut GroundProgram, body: &[Lit]) {
    program.add(GroundRule::Disjunctive { head: &[], body });
}

fn at_most(program: &mut GroundProgram, body: &[Lit], most: Option<i64>) {
    if let Some(most) = most.filter(|&most| most < body.len() as i64) {
        let head = program.new_atom();
        program.add(GroundRule::Weight { head, bound: most + 1, body, weights: &vec![1; body.len()] });
        forbid(program, &[head.positive()]);
    }
}

/// The bodies of a frame are interchangeable, so a later one is used only if it comes strictly after the one before.
fn in_order(program: &mut GroundProgram, first: &Switches<Lit>, second: &Switches<Lit>) {
    forbid(program, &[second.whole, !first.whole]);
    let mut tied = second.whole;
    for (&earlier, &later) in first.parts.iter().zip(&second.parts) {
        forbid(program, &[tied, !earlier, later]);
        let still_tied = program.new_atom();
        for body in [[tied, later], [tied, !earlier]] {
            program.add(GroundRule::Disjunctive { head: &[still_tied], body: &body });
        }
        tied = still_tied.positive();
    }
    forbid(program, &[tied]);
}
