//! The rules of a program's loops, in the literals of the search.

use rulesmith_logic::propositional::Lit;
use rustc_hash::FxHashMap;

use super::rules::{BodyId, Rules};
use crate::literal::Literal;
use crate::search::{Foundation, LoopProgram, Part};

/// Gathers the atoms of loops and the bodies that can found them.
pub(super) fn loop_program(
    rules: &Rules,
    loop_of: &[Option<u32>],
    literal_of: impl Fn(Lit) -> Literal,
    body_literals: &[Literal],
) -> LoopProgram {
    let mut program = LoopProgram::default();
    let mut numbers = vec![u32::MAX; loop_of.len()];
    let atoms = (0..).map(rulesmith_logic::propositional::AtomId).zip(loop_of);
    let members: Vec<_> = atoms.filter_map(|(atom, &component)| Some((atom, component?))).collect();
    for &(atom, component) in &members {
        numbers[atom.index()] = program.atoms.len() as u32;
        program.atoms.push((literal_of(atom.positive()), component));
    }
    let mut known: FxHashMap<(BodyId, u32), u32> = FxHashMap::default();
    let (foundations, parts) = (&mut program.foundations, &mut program.parts);
    let mut foundation = |body: BodyId, component: u32| {
        *known.entry((body, component)).or_insert_with(|| {
            let sum = rules.sums.get(&body);
            let all = rules.bodies[body as usize].iter().enumerate().map(|(place, &lit)| {
                let inside = !lit.is_negative() && loop_of[lit.atom().index()] == Some(component);
                let weight = sum.map_or(1, |sum| sum.weights[place]);
                Part { literal: literal_of(lit), atom: inside.then(|| numbers[lit.atom().index()]), weight }
            });
            parts.push(all.filter(|part| sum.is_some() || part.atom.is_some()));
            let holds = body_literals[body as usize];
            foundations.push(Foundation { holds, bound: sum.map(|sum| sum.bound) });
            foundations.len() as u32 - 1
        })
    };
    let possible = |body: BodyId| body_literals[body as usize] != Literal::FALSE;
    for &(atom, component) in &members {
        for support in rules.supports[atom.index()].iter().filter(|support| possible(support.body)) {
            program.supports.push((numbers[atom.index()], foundation(support.body, component)));
        }
    }
    for cycle in rules.head_cycles.iter().filter(|cycle| possible(cycle.body)) {
        let Some(component) = loop_of[cycle.head[0].index()] else { continue };
        let head = cycle.head.iter().map(|atom| numbers[atom.index()]).collect();
        program.disjunctions.push((head, foundation(cycle.body, component)));
    }
    program
}
