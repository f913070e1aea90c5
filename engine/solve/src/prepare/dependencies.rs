//! Which atoms depend on themselves through positive literals.

use rulesmith_logic::graph::Graph;
use rulesmith_logic::propositional::{GroundProgram, GroundRule};
use rulesmith_logic::{Budget, Limit};

/// For each atom on a positive cycle, a number that it shares with the rest of its component.
pub(crate) fn loops(program: &GroundProgram, budget: &Budget) -> Result<Vec<Option<u32>>, Limit> {
    let mut nodes = program.atom_count() as u32;
    let mut edges = Vec::new();
    for rule in program.rules() {
        budget.charge(1)?;
        let (head, body) = match &rule {
            GroundRule::Disjunctive { head, body } | GroundRule::Choice { head, body } => (*head, *body),
            GroundRule::Weight { head, body, .. } => (std::slice::from_ref(head), *body),
        };
        let from = match head {
            [] => continue,
            [only] => only.0,
            several => {
                edges.extend(several.iter().map(|atom| (atom.0, nodes)));
                nodes += 1;
                nodes - 1
            }
        };
        edges.extend(body.iter().filter(|lit| !lit.is_negative()).map(|lit| (from, lit.atom().0)));
    }
    let components = Graph::new(nodes as usize, &edges).components();
    budget.check()?;
    let mut cyclic = vec![false; components.count];
    for &(from, to) in &edges {
        let component = components.of[from as usize];
        cyclic[component as usize] |= component == components.of[to as usize];
    }
    let of_atoms = components.of[..program.atom_count()].iter();
    Ok(of_atoms.map(|&component| cyclic[component as usize].then_some(component)).collect())
}
