//! A ground program as distinct bodies and the atoms that they support.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rulesmith_logic::propositional::{AtomId, GroundProgram, GroundRule, Lit};
use rulesmith_logic::{Budget, Limit, Lists};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Shifting a head of `n` atoms takes `n²` literals, so a wider head counts its true atoms instead.
const WIDEST_SHIFT: usize = 8;

pub(crate) type BodyId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Support {
    pub body: BodyId,
    /// Whether the body only allows the atom, and does not force it.
    pub choice: bool,
}

/// What makes a body a sum: a weight for each of its literals, and the total to reach.
#[derive(Debug)]
pub(crate) struct Sum {
    pub weights: Vec<i64>,
    pub bound: i64,
}

/// Two or more atoms of one loop in a disjunctive head, where shifting would lose answer sets.
/// The body also says that the head's other atoms are false.
#[derive(Debug)]
pub(crate) struct HeadCycle {
    pub head: Vec<AtomId>,
    pub body: BodyId,
}

#[derive(Debug, Default)]
pub(crate) struct Rules {
    /// The program's atoms, and then those made here.
    pub atoms: usize,
    pub bodies: Lists<Lit>,
    pub sums: FxHashMap<BodyId, Sum>,
    /// For each atom, the bodies of which one holds in any answer set that has the atom.
    pub supports: Lists<Support>,
    /// Conjunctions that must not hold.
    pub constraints: Lists<Lit>,
    pub head_cycles: Vec<HeadCycle>,
}

struct Builder<'a> {
    rules: Rules,
    loop_of: &'a [Option<u32>],
    known: HashTable<BodyId>,
    supports: Vec<(AtomId, Support)>,
    scratch: Vec<Lit>,
}

impl Rules {
    pub fn new(program: &GroundProgram, loop_of: &[Option<u32>], budget: &Budget) -> Result<Self, Limit> {
        let rules = Self { atoms: program.atom_count(), ..Self::default() };
        let mut builder =
            Builder { rules, loop_of, known: HashTable::new(), supports: Vec::new(), scratch: Vec::new() };
        for rule in program.rules() {
            budget.charge(2)?;
            builder.add(rule);
        }
        let Builder { mut rules, supports, .. } = builder;
        let pairs = supports.iter().map(|&(atom, support)| (atom.index(), support));
        rules.supports = Lists::grouped(rules.atoms, pairs);
        Ok(rules)
    }
}

impl Builder<'_> {
    fn add(&mut self, rule: GroundRule<'_>) {
        match rule {
            GroundRule::Disjunctive { head: [], body } => {
                self.rules.constraints.push(body.iter().copied());
            }
            GroundRule::Disjunctive { head: &[head], body } => self.normal(head, body),
            GroundRule::Disjunctive { head, body } => self.disjunctive(head, body),
            GroundRule::Choice { head, body } => {
                let Some(body) = self.conjunction(body.iter().copied()) else { return };
                self.supports.extend(head.iter().map(|&atom| (atom, Support { body, choice: true })));
            }
            GroundRule::Weight { head, bound, body, weights } => self.sum(head, bound, body, weights),
        }
    }

    fn normal(&mut self, head: AtomId, body: &[Lit]) {
        if body.contains(&head.negative()) {
            self.rules.constraints.push(body.iter().copied());
        } else if !body.contains(&head.positive())
            && let Some(body) = self.conjunction(body.iter().copied())
        {
            self.supports.push((head, Support { body, choice: false }));
        }
    }

    fn sum(&mut self, head: AtomId, bound: i64, literals: &[Lit], weights: &[i64]) {
        let body = self.rules.bodies.push(literals.iter().copied()) as BodyId;
        self.rules.sums.insert(body, Sum { weights: weights.to_vec(), bound });
        self.supports.push((head, Support { body, choice: false }));
    }

    fn disjunctive(&mut self, head: &[AtomId], body: &[Lit]) {
        let loop_of = self.loop_of;
        let mut head = head.to_vec();
        head.sort_unstable_by_key(|&atom| (loop_of[atom.index()], atom));
        head.dedup();
        let with_none_of = |atoms: &[AtomId], but: &[AtomId]| -> Vec<Lit> {
            let others = atoms.iter().filter(|atom| but.binary_search(atom).is_err());
            body.iter().copied().chain(others.map(|atom| atom.negative())).collect()
        };
        if head.len() <= WIDEST_SHIFT {
            for &atom in &head {
                self.normal(atom, &with_none_of(&head, &[atom]));
            }
        } else {
            let several = AtomId(self.rules.atoms as u32);
            self.rules.atoms += 1;
            let literals: Vec<Lit> = head.iter().map(|atom| atom.positive()).collect();
            self.sum(several, 2, &literals, &vec![1; head.len()]);
            self.add(GroundRule::Choice { head: &head, body: &with_none_of(&[several], &[]) });
            self.rules.constraints.push(with_none_of(&head, &[]));
        }
        let same_loop =
            |a: &AtomId, b: &AtomId| loop_of[a.index()].is_some_and(|it| Some(it) == loop_of[b.index()]);
        for cycle in head.chunk_by(same_loop).filter(|atoms| atoms.len() > 1) {
            let Some(body) = self.conjunction(with_none_of(&head, cycle)) else { continue };
            self.rules.head_cycles.push(HeadCycle { head: cycle.to_vec(), body });
        }
    }

    /// The body with these literals, or `None` if it can never hold.
    fn conjunction(&mut self, literals: impl IntoIterator<Item = Lit>) -> Option<BodyId> {
        let (sorted, bodies) = (&mut self.scratch, &mut self.rules.bodies);
        sorted.clear();
        sorted.extend(literals);
        sorted.sort_unstable();
        sorted.dedup();
        if sorted.windows(2).any(|pair| pair[0] == !pair[1]) {
            return None;
        }
        let hash = FxBuildHasher.hash_one(&sorted[..]);
        if let Some(&body) = self.known.find(hash, |&body| bodies[body as usize] == sorted[..]) {
            return Some(body);
        }
        let body = bodies.push(sorted.iter().copied()) as BodyId;
        self.known.insert_unique(hash, body, |&body| FxBuildHasher.hash_one(&bodies[body as usize]));
        Some(body)
    }
}
