//! Induction: the cheapest choice of heads and literals from the frames that makes the examples right.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rulesmith_logic::propositional::Lit;
use rulesmith_logic::syntax::{Atom, BodyItem, Conditional, Term, TermKind};
use rulesmith_logic::task::{Cost, Task};
use rulesmith_logic::{Budget, Limit, Span, Terms, Value};
use rulesmith_solve::{Model, Solver};

use super::frames::Frames;
use crate::Stopped;
use crate::compose::{choice, helper, plain};
use crate::instance::{guarded_rule, literal};
use crate::revision::defeasible::Effect;
use crate::world::World;

/// For each frame that is used, the optional literals that it keeps.
pub(super) type Selection = BTreeMap<usize, Vec<usize>>;

pub(super) struct Inducer<'t> {
    pub world: World<'t>,
    pub solver: Solver,
    /// For each frame, whether it is used, and then whether each of its optional literals is.
    switches: Vec<Vec<Lit>>,
}

impl<'t> Inducer<'t> {
    /// Each frame becomes `head :- use(f,0), spine, literal : use(f,1); ...`, which is XHAIL's try and use.
    pub fn new(
        task: &'t Task,
        effects: &[Effect],
        frames: &Frames,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let used = helper("use", 0, 2, terms);
        let key =
            |frame: usize, place: usize, terms: &mut Terms| [frame, place].map(|it| terms.integer(it as i32));
        let switch = |key: [Value; 2], span: Span| {
            Atom::new(used.name, key.map(|it| Term { kind: TermKind::Value(it), span }), span)
        };
        let mut rules = Vec::new();
        for (number, frame) in frames.keys().enumerate() {
            budget.charge(20 * (1 + frame.optional.len()) as u64)?;
            let (mut rule, guards) = guarded_rule(task, &frame.head, &Vec::from_iter(&frame.spine), terms);
            let whole = switch(key(number, 0, terms), rule.span);
            rules.push(choice(whole.clone(), []));
            rule.body.push(BodyItem::Literal(plain(whole.clone())));
            for (place, general) in frame.optional.iter().enumerate() {
                let kept = switch(key(number, place + 1, terms), rule.span);
                rules.push(choice(kept.clone(), [plain(whole.clone())]));
                let mut literals = guards.clone().new_for(general, &task.body_modes, terms);
                literals.push(literal(general, &task.body_modes, terms));
                let if_kept = |literal| {
                    BodyItem::Conditional(Conditional { literal, condition: vec![plain(kept.clone())] })
                };
                rule.body.extend(literals.into_iter().map(if_kept));
            }
            rules.push(rule);
        }
        let mut world = World::new(task, &rules, terms, budget)?;
        world.charge_penalties();
        let (mut switches, mut counted) = (Vec::new(), Vec::new());
        for (number, frame) in frames.keys().enumerate() {
            let lits: Vec<Lit> =
                (0..=frame.optional.len()).map(|it| world.shared(used, &key(number, it, terms))).collect();
            world.charge(lits[0], task.head_modes[frame.head.mode].weight);
            let paid = frame
                .spine
                .iter()
                .zip(std::iter::repeat(&lits[0]))
                .chain(frame.optional.iter().zip(&lits[1..]));
            paid.for_each(|(general, &lit)| world.charge(lit, task.body_modes[general.mode].weight));
            world
                .at_most(&lits[1..], task.limits.body.map(|most| i64::from(most) - frame.spine.len() as i64));
            match effects.get(frame.head.mode) {
                Some(Effect::Deletes(..)) => lits[1..].iter().for_each(|&lit| world.forbid(&[lit])),
                // An exception without a condition is a deletion, which no limit counts.
                Some(Effect::AddsException(_)) if frame.spine.is_empty() => {
                    counted.push(world.any(lits[1..].to_vec()))
                }
                _ => counted.push(lits[0]),
            }
            switches.push(lits);
        }
        world.at_most(&counted, task.limits.rules.map(i64::from));
        Ok(Self { solver: Solver::new(&world.program, budget)?, world, switches })
    }

    /// Rules out what costs more than `most`.
    pub fn bound(&mut self, most: &Cost) {
        self.world.bound(&mut self.solver, most, true);
    }

    pub fn forbid(&mut self, selection: &Selection) {
        let is_on = |frame, place: usize| {
            selection.get(&frame).is_some_and(|kept| place == 0 || kept.contains(&(place - 1)))
        };
        let all = self
            .switches
            .iter()
            .enumerate()
            .flat_map(|(frame, lits)| std::iter::repeat(frame).zip(lits.iter().enumerate()));
        self.solver.forbid(&Vec::from_iter(
            all.map(|(frame, (place, &lit))| if is_on(frame, place) { lit } else { !lit }),
        ));
    }

    /// Shows ever cheaper selections.
    pub fn minimise(
        &mut self,
        budget: &Budget,
        mut found: impl FnMut(Selection) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        let demands = self.world.demands();
        self.solver.optimise(&demands, budget, |model| found(selection(&self.switches, model))).map(drop)
    }

    /// Shows the selections within the bound.
    pub fn list(
        &mut self,
        budget: &Budget,
        mut found: impl FnMut(Selection) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        let (demands, atoms) =
            (self.world.demands(), Vec::from_iter(self.switches.iter().flatten().map(|it| it.atom())));
        let listing = self
            .solver
            .enumerate(&demands, Some(&atoms), budget, |model| found(selection(&self.switches, model)));
        listing.map(drop)
    }
}

fn selection(switches: &[Vec<Lit>], model: Model<'_>) -> Selection {
    let kept = |lits: &[Lit]| (0..lits.len()).filter(|&place| model.holds(lits[place])).collect();
    switches
        .iter()
        .enumerate()
        .filter(|(_, it)| model.holds(it[0]))
        .map(|(frame, it)| (frame, kept(&it[1..])))
        .collect()
}
