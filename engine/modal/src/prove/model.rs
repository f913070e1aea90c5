//! Finite models: checking one, and searching for a small one.

use rulesmith_logic::propositional::{AtomId, GroundProgram, GroundRule, Lit};
use rulesmith_logic::{Budget, Limit};
use rulesmith_solve::Solver;
use rustc_hash::FxHashMap;

use super::Problem;
use super::formula::{Formula, Formulas, Head};
use crate::program::Modality;
use crate::text::syntax::Logic;

/// The first world is the actual one.
#[derive(Debug, Default)]
pub struct Model {
    /// For each world, the atoms that are true there, sorted.
    pub atoms: Vec<Vec<Formula>>,
    pub previous: Vec<u32>,
    /// For each world, the worlds that it sees, sorted.
    pub relations: Vec<(Modality, Vec<Vec<u32>>)>,
}

impl Model {
    /// Whether the relations obey their axioms, and the problem's formulas are true. It owes nothing to the search.
    pub fn solves(&self, problem: &Problem, formulas: &Formulas, budget: &Budget) -> Result<bool, Limit> {
        let count = self.atoms.len();
        for ((logic, _), relation) in self.relations.iter().filter(|it| it.0.0 != Logic::Necessity) {
            for (world, sees) in relation.iter().enumerate() {
                budget.charge((sees.len() * (1 + sees.len() / 64)) as u64)?;
                let saw = &relation[self.previous[world] as usize];
                let is_lawful = |&other: &u32| {
                    relation[other as usize] == *sees
                        && saw.binary_search(&self.previous[other as usize]).is_ok()
                };
                if sees.is_empty()
                    || !sees.iter().all(is_lawful)
                    || *logic == Logic::Knowledge && !sees.contains(&(world as u32))
                {
                    return Ok(false);
                }
            }
        }
        let mut truths = FxHashMap::<Formula, Vec<bool>>::default();
        let truth = |truths: &FxHashMap<Formula, Vec<bool>>, it: Formula, world: usize| {
            truths[&it.positive()][world] != it.is_negative()
        };
        for &formula in &problem.subformulas {
            budget.charge(count as u64)?;
            let all = |world| formulas.parts(formula).all(|part| truth(&truths, part, world));
            let relation = self.relations.iter().find(|it| Head::Box(it.0) == formulas.head(formula));
            let mut row = Vec::from_iter((0..count).map(|world| match (formulas.head(formula), relation) {
                (Head::Atom(_), _) => self.atoms[world].binary_search(&formula).is_ok(),
                (Head::Last, _) => all(self.previous[world] as usize),
                (_, Some((_, relation))) => relation[world].iter().all(|&other| all(other as usize)),
                _ => all(world),
            }));
            let mut changes = formulas.head(formula) == Head::Always;
            while std::mem::take(&mut changes) {
                budget.charge(count as u64)?;
                for world in (0..count).rev() {
                    changes |= !row[self.previous[world] as usize] && std::mem::take(&mut row[world]);
                }
            }
            truths.insert(formula, row);
        }
        Ok(problem.locals.iter().all(|&it| truth(&truths, it, 0))
            && problem.globals.iter().all(|&it| (0..count).all(|world| truth(&truths, it, world))))
    }

    /// A model with this many worlds, if there is one. The answer set solver searches for it.
    pub fn search(
        count: usize,
        problem: &Problem,
        formulas: &Formulas,
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        let mut rules = Rules { program: GroundProgram::default(), count };
        let previous = rules.free_relation();
        for row in &previous {
            rules.forbid(&Vec::from_iter(row.iter().map(|&it| !it)));
            pairs(count)
                .filter(|(one, other)| one < other)
                .for_each(|(one, other)| rules.forbid(&[row[one], row[other]]));
        }
        let relations =
            Vec::from_iter(problem.modalities.iter().map(|it| rules.lawful_relation(it.0, &previous)));
        let mut truths = FxHashMap::<Formula, Vec<Lit>>::default();
        let truth = |truths: &FxHashMap<Formula, Vec<Lit>>, it: Formula, world: usize| {
            if it.is_negative() { !truths[&it.positive()][world] } else { truths[&it][world] }
        };
        for &formula in &problem.subformulas {
            budget.charge(4 * (count * count) as u64)?;
            let (head, parts) = (formulas.head(formula), formulas.parts(formula));
            // Each of these atoms says that the formula is false in a world.
            let fails = rules.row();
            let relation = problem
                .modalities
                .iter()
                .position(|&it| Head::Box(it) == head)
                .map_or(&previous, |it| &relations[it]);
            for (world, other) in pairs(count) {
                let mut ways = Vec::from_iter(parts.clone().map(|part| !truth(&truths, part, other)));
                match head {
                    Head::Box(_) | Head::Last => ways.push(relation[world][other]),
                    Head::Always => {
                        rules.derive(fails[world], &[previous[world][other], fails[other].positive()])
                    }
                    _ => {}
                }
                match head {
                    Head::Box(_) | Head::Last => rules.derive(fails[world], &ways),
                    _ if world != other => {}
                    Head::Atom(_) => {
                        rules.program.add(GroundRule::Choice { head: &[fails[world]], body: &[] })
                    }
                    _ => ways.iter().for_each(|&way| rules.derive(fails[world], &[way])),
                }
            }
            truths.insert(formula, fails.into_iter().map(AtomId::negative).collect());
        }
        problem.locals.iter().for_each(|&it| rules.forbid(&[!truth(&truths, it, 0)]));
        for world in 0..count {
            problem.globals.iter().for_each(|&it| rules.forbid(&[!truth(&truths, it, world)]));
        }
        let mut solver = Solver::new(&rules.program, budget)?;
        Ok(solver.find(&[], budget)?.map(|answer| {
            let seen = |row: &Vec<Lit>| {
                Vec::from_iter((0..count as u32).filter(|&other| answer.holds(row[other as usize])))
            };
            let atoms =
                problem.subformulas.iter().copied().filter(|&it| matches!(formulas.head(it), Head::Atom(_)));
            Self {
                atoms: (0..count)
                    .map(|world| atoms.clone().filter(|it| answer.holds(truths[it][world])).collect())
                    .collect(),
                previous: previous.iter().flat_map(seen).collect(),
                relations: problem
                    .modalities
                    .iter()
                    .copied()
                    .zip(relations.iter().map(|it| it.iter().map(seen).collect()))
                    .collect(),
            }
        }))
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count * count).map(move |number| (number / count, number % count))
}

struct Rules {
    program: GroundProgram,
    count: usize,
}

impl Rules {
    fn row(&mut self) -> Vec<AtomId> {
        (0..self.count).map(|_| self.program.new_atom()).collect()
    }

    fn derive(&mut self, head: AtomId, body: &[Lit]) {
        self.program.add(GroundRule::Disjunctive { head: &[head], body });
    }

    fn forbid(&mut self, body: &[Lit]) {
        self.program.add(GroundRule::Disjunctive { head: &[], body });
    }

    fn free_relation(&mut self) -> Vec<Vec<Lit>> {
        let count = self.count;
        let row = |_| {
            let head = self.row();
            self.program.add(GroundRule::Choice { head: &head, body: &[] });
            head.into_iter().map(AtomId::positive).collect()
        };
        (0..count).map(row).collect()
    }

    fn lawful_relation(&mut self, logic: Logic, previous: &[Vec<Lit>]) -> Vec<Vec<Lit>> {
        let sees = self.free_relation();
        for (one, other) in pairs(self.count).filter(|_| logic != Logic::Necessity) {
            if one == other {
                let lacks = if logic == Logic::Knowledge { &sees[one][one..=one] } else { &sees[one][..] };
                self.forbid(&Vec::from_iter(lacks.iter().map(|&it| !it)));
            }
            for third in 0..self.count {
                self.forbid(&[sees[one][other], sees[other][third], !sees[one][third]]);
                self.forbid(&[sees[one][other], sees[one][third], !sees[other][third]]);
            }
            for (was, other_was) in pairs(self.count) {
                self.forbid(&[
                    sees[one][other],
                    previous[one][was],
                    previous[other][other_was],
                    !sees[was][other_was],
                ]);
            }
        }
        sees
    }
}
