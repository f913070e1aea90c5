//! The solver against the definition of an answer set, on small random programs.

use std::collections::BTreeSet;
use std::ops::ControlFlow::Continue;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_logic::propositional::{AtomId, GroundProgram, GroundRule, Lit, Objective};
use rulesmith_logic::{Budget, Limit};
use rulesmith_solve::{Ending, Model, Optimum, Reasoning, Solver};

type Set = u32;

fn holds(set: Set, lit: Lit) -> bool {
    (set >> lit.atom().0 & 1 == 1) != lit.is_negative()
}

/// Whether `smaller` is a model of the program's reduct by `set`.
fn models_reduct(program: &GroundProgram, set: Set, smaller: Set) -> bool {
    let counts = |lit: &Lit| holds(if lit.is_negative() { set } else { smaller }, *lit);
    let has = |atom: &AtomId| holds(smaller, atom.positive());
    program.rules().all(|rule| match rule {
        GroundRule::Disjunctive { head, body } => !body.iter().all(counts) || head.iter().any(has),
        GroundRule::Choice { head, body } => {
            !body.iter().all(counts) || head.iter().all(|atom| has(atom) || !holds(set, atom.positive()))
        }
        GroundRule::Weight { head, bound, body, weights } => {
            has(&head)
                || body.iter().zip(weights).filter(|it| counts(it.0)).map(|it| it.1).sum::<i64>() < bound
        }
    })
}

fn answer_sets(program: &GroundProgram) -> Vec<Set> {
    let subsets = |set: Set| std::iter::successors(Some(set), move |&it| (it > 0).then(|| (it - 1) & set));
    (0..1 << program.atom_count())
        .filter(|&set| models_reduct(program, set, set))
        .filter(|&set| subsets(set).skip(1).all(|smaller| !models_reduct(program, set, smaller)))
        .collect()
}

fn costs(program: &GroundProgram, set: Set) -> Vec<i64> {
    let paid = |it: &Objective| it.literals.iter().filter(|it| holds(set, it.0)).map(|it| it.1).sum::<i64>();
    program.objectives.values().rev().map(|objective| objective.offset + paid(objective)).collect()
}

fn random_lits(rng: &mut ChaCha8Rng, atoms: u32, most: usize) -> Vec<Lit> {
    (0..rng.random_range(0..=most))
        .map(|_| AtomId(rng.random_range(0..atoms)))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|atom| if rng.random_bool(0.3) { atom.negative() } else { atom.positive() })
        .collect()
}

fn random_program(rng: &mut ChaCha8Rng) -> GroundProgram {
    let mut program = GroundProgram::default();
    let atoms = rng.random_range(1..=10);
    let all: Vec<AtomId> = (0..atoms).map(|_| program.new_atom()).collect();
    for _ in 0..rng.random_range(0..=2 * atoms + 2) {
        let head: Vec<AtomId> = (0..3).map(|_| AtomId(rng.random_range(0..atoms))).collect();
        let body = &random_lits(rng, atoms, 3);
        match rng.random_range(0..40) {
            0 => program.add(GroundRule::Disjunctive { head: &all, body }),
            1..4 if body.len() > 1 => program.add(GroundRule::Disjunctive { head: &[], body }),
            1..12 => program.add(GroundRule::Choice { head: &head[..2], body: &body[..body.len() / 2] }),
            12..18 => program.add(GroundRule::Disjunctive { head: &head[rng.random_range(0..2)..], body }),
            18..26 => {
                let body = &random_lits(rng, atoms, 6);
                let weights: &Vec<i64> = &body.iter().map(|_| rng.random_range(1..4)).collect();
                program.add(GroundRule::Weight {
                    head: head[0],
                    bound: rng.random_range(0..7),
                    body,
                    weights,
                });
            }
            _ if body.is_empty() => {}
            _ => program.add(GroundRule::Disjunctive { head: &head[..1], body }),
        }
    }
    for priority in 0..rng.random_range(1..4) {
        let literals =
            random_lits(rng, atoms, 10).into_iter().map(|it| (it, rng.random_range(-3..6))).collect();
        program.objectives.insert(priority, Objective { offset: rng.random_range(-1..2), literals });
    }
    program
}

fn set_of(model: Model<'_>, atoms: usize) -> Set {
    (0..atoms as u32).filter(|&atom| model.holds(AtomId(atom).positive())).map(|atom| 1 << atom).sum()
}

fn listed(solver: &mut Solver, atoms: usize, assumed: &[Lit], projection: Option<&[AtomId]>) -> Vec<Set> {
    let mut sets = Vec::new();
    let ending = solver.enumerate(assumed, projection, &Budget::unlimited(), |model| {
        sets.push(set_of(model, atoms));
        Continue(())
    });
    assert_eq!(ending, Ok(Ending::Exhausted));
    sets.sort_unstable();
    sets
}

/// Asks one solver every kind of question in turn, so that what one leaves behind would show in the next.
#[test]
fn every_question_gets_the_answer_of_the_definition() {
    let budget = Budget::unlimited();
    let rounds = std::env::var("RULESMITH_ROUNDS").map_or(3000, |text| text.parse().unwrap());
    for seed in 0..rounds {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let program = random_program(rng);
        let (atoms, all) = (program.atom_count(), answer_sets(&program));
        let solver = &mut Solver::new(&program, &budget).unwrap();

        let assumed = random_lits(rng, atoms as u32, 3);
        let fitting = |lits: &[Lit]| -> Vec<Set> {
            all.iter().copied().filter(|&set| lits.iter().all(|&lit| holds(set, lit))).collect()
        };
        assert_eq!(listed(solver, atoms, &assumed, None), fitting(&assumed), "seed {seed}");
        if solver.find(&assumed, &budget).unwrap().is_none() {
            assert_eq!(fitting(&solver.core(&assumed)), [], "seed {seed}");
        }

        let some: Vec<AtomId> = random_lits(rng, atoms as u32, 5).iter().map(|lit| lit.atom()).collect();
        let mask = some.iter().fold(0, |mask, atom| mask | 1 << atom.0);
        let mut projected: Vec<Set> =
            listed(solver, atoms, &[], Some(&some)).iter().map(|it| it & mask).collect();
        projected.sort_unstable();
        assert_eq!(
            projected,
            Vec::from_iter(BTreeSet::from_iter(all.iter().map(|it| it & mask))),
            "seed {seed}"
        );

        for reasoning in [Reasoning::Brave, Reasoning::Cautious] {
            let mut last = None;
            let ending = solver.consequences(reasoning, &some, &budget, |_, verdicts| {
                last = Some(verdicts.to_vec());
                Continue(())
            });
            let verdict = |atom: &AtomId| match reasoning {
                Reasoning::Brave => all.iter().any(|&set| holds(set, atom.positive())),
                Reasoning::Cautious => all.iter().all(|&set| holds(set, atom.positive())),
            };
            let expected = (!all.is_empty()).then(|| some.iter().map(verdict).collect());
            assert_eq!((ending, last), (Ok(Ending::Exhausted), expected), "seed {seed}");
        }

        for assumed in [&assumed[..], &[]] {
            let mut seen = Vec::new();
            let optimum = solver.optimise(assumed, &budget, |model| {
                assert_eq!(model.costs(), costs(&program, set_of(model, atoms)));
                seen.push(model.costs());
                Continue(())
            });
            let least = fitting(assumed).iter().map(|&set| costs(&program, set)).min();
            assert!(seen.is_sorted_by(|a, b| a > b) && seen.last() == least.as_ref(), "seed {seed}");
            assert_eq!(optimum, Ok(least.map_or(Optimum::Unsatisfiable, Optimum::Proved)), "seed {seed}");
        }
        assert_eq!(listed(solver, atoms, &[], None), all, "seed {seed}");

        let mut bounds: Vec<Vec<i64>> = all.iter().map(|&set| costs(&program, set)).collect();
        bounds.sort();
        for bound in bounds.get(bounds.len() / 2).into_iter().chain(bounds.first()) {
            solver.bound_costs(bound);
            let within: Vec<Set> =
                all.iter().copied().filter(|&set| costs(&program, set) <= *bound).collect();
            assert_eq!(listed(solver, atoms, &[], None), within, "seed {seed}");
        }
    }
}

/// Each of `pigeons` is in one of `holes`, alone. The rules are pairwise, so that counting cannot help.
fn pigeonholes(pigeons: usize, holes: usize) -> GroundProgram {
    let mut program = GroundProgram::default();
    let rows: Vec<Vec<AtomId>> =
        (0..pigeons).map(|_| (0..holes).map(|_| program.new_atom()).collect()).collect();
    for (place, row) in rows.iter().enumerate() {
        program.add(GroundRule::Disjunctive { head: row, body: &[] });
        for (a, b) in rows[..place].iter().flat_map(|other| row.iter().zip(other)) {
            program.add(GroundRule::Disjunctive { head: &[], body: &[a.positive(), b.positive()] });
        }
    }
    program
}

#[test]
fn long_searches_stay_right_through_restarts_and_forgetting() {
    let budget = Budget::unlimited();
    let mut solver = Solver::new(&pigeonholes(9, 8), &budget).unwrap();
    assert!(solver.find(&[], &budget).unwrap().is_none());
    assert!(solver.statistics().conflicts > 3000);

    let mut count = 0;
    let ending = Solver::new(&pigeonholes(8, 8), &budget).unwrap().enumerate(&[], None, &budget, |_| {
        count += 1;
        Continue(())
    });
    assert_eq!((ending, count), (Ok(Ending::Exhausted), 40320));
}

#[test]
fn a_hopeless_search_ends_at_its_limit() {
    let mut solver = Solver::new(&pigeonholes(20, 19), &Budget::unlimited()).unwrap();
    assert_eq!(solver.find(&[], &Budget::of_steps(100_000)).err(), Some(Limit::Steps(100_000)));
}
