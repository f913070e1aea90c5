//! An answer set that accepts a negative scene. Any hypothesis that leaves it an answer set fails that scene too.

use rulesmith_logic::propositional::{AtomId, GroundProgram, GroundRule, Lit};

use super::circuit::{Circuit, Kind, define};
use super::points::{Effect, Point};

pub(super) struct Witness {
    pub scene: usize,
    /// For each atom of the scene's circuit.
    pub holds: Vec<bool>,
    /// The points that the scene had when it was found.
    pub points: Vec<u32>,
}

impl Witness {
    fn satisfies(&self, lit: Lit) -> bool {
        self.holds[lit.atom().index()] != lit.is_negative()
    }

    /// Derives `accepted` where the points that are switched on leave this an answer set: it breaks none of them, and
    /// with them the reduct derives all its atoms.
    pub fn add_to(
        &self,
        accepted: AtomId,
        circuit: &Circuit,
        points: &[(u32, &Point, Lit)],
        program: &mut GroundProgram,
    ) {
        let derived = Vec::from_iter(self.holds.iter().map(|&holds| holds.then(|| program.new_atom())));
        let copy =
            |lit: &Lit| derived[lit.atom().index()].filter(|_| !lit.is_negative()).map(AtomId::positive);
        let support = |heads: &[AtomId], body: &[Lit], switch: Option<Lit>, program: &mut GroundProgram| {
            let body = Vec::from_iter(body.iter().filter_map(copy).chain(switch));
            heads.iter().filter_map(|it| derived[it.index()]).for_each(|head| define(head, &body, program));
        };
        let count = |atoms: &[AtomId]| atoms.iter().filter(|it| self.holds[it.index()]).count();
        let applies = |body: &[Lit]| body.iter().all(|&lit| self.satisfies(lit));
        let mut has_rival_heads = false;
        for line in &circuit.lines {
            match &line.kind {
                Kind::Weight(bound, weights) => {
                    let Some(head) = derived[line.head[0].index()] else { continue };
                    let pairs = || line.body.iter().zip(weights);
                    let given: i64 = pairs()
                        .filter(|(lit, _)| lit.is_negative() && self.satisfies(**lit))
                        .map(|it| it.1)
                        .sum();
                    let (body, weights): (Vec<Lit>, Vec<i64>) =
                        pairs().filter_map(|(lit, &weight)| Some((copy(lit)?, weight))).unzip();
                    program.add(GroundRule::Weight {
                        head,
                        bound: bound - given,
                        body: &body,
                        weights: &weights,
                    });
                }
                _ if !applies(&line.body) => {}
                Kind::Disjunctive if count(&line.head) > 1 => has_rival_heads = true,
                _ => support(&line.head, &line.body, None, program),
            }
        }
        let mut unbroken = Vec::new();
        for &(_, point, switch) in points.iter().filter(|(_, point, _)| applies(&point.body)) {
            let (heads, allowed) = match &point.effect {
                Effect::Reject => (&[][..], 1..=1),
                Effect::Derive(atom) => (std::slice::from_ref(atom), 1..=1),
                Effect::Choose { atoms, least, most } => (&atoms[..], *least..=*most),
            };
            match allowed.contains(&count(heads)) {
                true => support(heads, &point.body, Some(switch), program),
                false => unbroken.push(!switch),
            }
        }
        let founded = derived.iter().flatten().map(|it| it.positive());
        define(accepted, &Vec::from_iter(founded.chain(unbroken.iter().copied())), program);
        // A disjunction's reduct has no least model. But more rules that it satisfies never unseat an answer set.
        let switch = |&point: &u32| points.iter().find(|it| it.0 == point).map(|it| it.2);
        if has_rival_heads && let Some(same) = self.points.iter().map(switch).collect::<Option<Vec<_>>>() {
            define(accepted, &[same, unbroken].concat(), program);
        }
    }
}
