//! The choice among the candidates as one ground program, with a switch for each.

use indexmap::IndexMap;
use rulesmith_logic::propositional::{GroundProgram, Lit};
use rulesmith_logic::{Budget, Limit, Lists};
use rulesmith_solve::{Model, Solver};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::circuit::{define, free_atom};
use super::outlook::Form;
use super::points::Effect;
use super::pool::{Candidate, Pool};
use super::trial::Trial;
use super::witness::Witness;

/// What is known of the open scenes. Leaving one out only makes hypotheses seem cheaper, so each comes in when a
/// hypothesis gets it wrong: a positive one whole, and a negative one an answer set at a time.
#[derive(Default)]
pub(super) struct Counterexamples {
    positive: Vec<usize>,
    witnesses: Vec<Witness>,
}

impl Counterexamples {
    /// Takes in what a trial got wrong. Gives how many that is.
    pub fn extend(&mut self, mut trial: Trial, pool: &Pool) -> usize {
        let is_missed = |&number: &usize| {
            let scene = &pool.scenes.list[number];
            scene.outlook.form == Form::Open
                && scene.is_positive
                && !trial.covered[number]
                && !self.positive.contains(&number)
        };
        // Small scenes first, since they keep the choice small. The more there have been, the more come at once.
        let size = |number: usize| pool.scenes.circuit(&pool.scenes.list[number]).atoms;
        let mut missed = Vec::from_iter((0..trial.covered.len()).filter(is_missed));
        missed.sort_by_key(|&number| size(number));
        missed.truncate(1 + self.positive.len() / 4);
        trial.witnesses.sort_by_key(|witness| size(witness.scene));
        trial.witnesses.truncate(2 + self.witnesses.len() / 8);
        let count = missed.len() + trial.witnesses.len();
        self.positive.extend(missed);
        self.witnesses.extend(trial.witnesses);
        count
    }
}

/// The candidates that have each point.
pub(super) fn columns(candidates: &[Candidate], pool: &Pool) -> Lists<u32> {
    let pairs = (0..candidates.len())
        .flat_map(|it| candidates[it].effects.points().map(move |point| (point as usize, it as u32)));
    Lists::grouped(pool.points.list.len(), pairs)
}

pub(super) struct Master {
    pub program: GroundProgram,
    pub switches: Vec<Lit>,
    /// For each mandatory scene, the literal that says that it is covered.
    pub demands: Vec<(Lit, usize)>,
}

impl Master {
    pub fn new(
        candidates: &[Candidate],
        columns: &Lists<u32>,
        pool: &Pool,
        known: &Counterexamples,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (scenes, mut program) = (pool.scenes, GroundProgram::default());
        let switches = Vec::from_iter(candidates.iter().map(|_| free_atom(&mut program)));
        let mut charges =
            Vec::from_iter(switches.iter().zip(candidates).map(|(&switch, it)| (switch, it.cost)));
        let never = program.new_atom().positive();
        // Points that the same candidates have share an atom.
        let mut atoms: FxHashMap<&[u32], Lit> = FxHashMap::from_iter([(&[][..], never)]);
        let mut switch = |point: usize, program: &mut GroundProgram| match &columns[point] {
            &[only] => switches[only as usize],
            column => *atoms.entry(column).or_insert_with(|| {
                let atom = program.new_atom();
                column.iter().for_each(|&it| define(atom, &[switches[it as usize]], program));
                atom.positive()
            }),
        };
        let used = (0..columns.len()).filter(|&point| !columns[point].is_empty());
        let points = Lists::grouped(
            scenes.list.len(),
            used.map(|point| (pool.points.list[point].scene, point as u32)),
        );
        let mut conjunctions: IndexMap<Vec<Lit>, Lit, FxBuildHasher> = IndexMap::default();
        let mut demands = Vec::new();
        for (number, scene) in scenes.list.iter().enumerate() {
            let (circuit, before) = (scenes.circuit(scene), program.rule_count());
            let mut switched = |program: &mut GroundProgram| {
                Vec::from_iter(
                    points[number]
                        .iter()
                        .map(|&it| (it, &pool.points.list[it as usize], switch(it as usize, program))),
                )
            };
            let accepted = match &scene.outlook.form {
                Form::Impossible => never,
                Form::Conjunction(needs) => {
                    let own = switched(&mut program);
                    let mut body =
                        Vec::from_iter(own.iter().map(|&(_, it, switch)| {
                            if it.effect == Effect::Reject { !switch } else { switch }
                        }));
                    if own.iter().filter(|it| it.1.effect != Effect::Reject).count() < needs.len() {
                        body = vec![never];
                    }
                    body.sort_unstable();
                    body.dedup();
                    *conjunctions.entry(body).or_insert_with_key(|body| {
                        let atom = program.new_atom();
                        define(atom, body, &mut program);
                        atom.positive()
                    })
                }
                Form::Open if !scene.is_positive => {
                    let mut witnesses = known.witnesses.iter().filter(|it| it.scene == number).peekable();
                    let own = if witnesses.peek().is_some() { switched(&mut program) } else { Vec::new() };
                    let accepted = program.new_atom();
                    witnesses.for_each(|witness| witness.add_to(accepted, circuit, &own, &mut program));
                    accepted.positive()
                }
                Form::Open if scene.case.is_some() && !known.positive.contains(&number) => !never,
                form => {
                    // A scene that may have no answer set at all is switched off where it is not covered.
                    let guard = (*form == Form::Open).then(|| free_atom(&mut program));
                    let copied = circuit.copy(&scene.goal, guard, &mut program);
                    for (_, point, switch) in switched(&mut program) {
                        point.add_to(&copied, Some(switch), &mut program);
                    }
                    let accepted = program.new_atom();
                    define(
                        accepted,
                        &Vec::from_iter(guard.into_iter().chain([copied.rejected.negative()])),
                        &mut program,
                    );
                    accepted.positive()
                }
            };
            let covered = if scene.is_positive { accepted } else { !accepted };
            match scene.weight {
                Some(weight) => charges.push((!covered, weight)),
                None => demands.push((covered, number)),
            }
            budget.charge(1 + (program.rule_count() - before) as u64)?;
        }
        program.objectives.entry(0).or_default().literals.extend(charges);
        Ok(Self { program, switches, demands })
    }

    /// A solver for the hypotheses that cover the mandatory scenes.
    pub fn solver(&self, budget: &Budget) -> Result<Solver, Limit> {
        let mut solver = Solver::new(&self.program, budget)?;
        self.demands.iter().for_each(|&(covered, _)| solver.forbid(&[!covered]));

        Ok(solver)
    }

    pub fn chosen<'p>(&self, candidates: &[Candidate<'p>], model: Model<'_>) -> Vec<Candidate<'p>> {
        candidates
            .iter()
            .zip(&self.switches)
            .filter(|&(_, &switch)| model.holds(switch))
            .map(|(&it, _)| it)
            .collect()
    }
}
