//! Makes false the atoms that only a loop supports.
//!
//! Each atom of a loop points to a body that founds it: its source. Sources form no cycle, and stay
//! right when the search backtracks. An atom that loses its source and finds no other is unfounded.

use rulesmith_logic::Lists;

use super::trail::{Reason, Trail};
use crate::literal::Literal;

/// A rule's body, as seen from the loop of its head.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foundation {
    pub holds: Literal,
    /// The total that a sum must reach. `None` for a conjunction.
    pub bound: Option<i64>,
}

/// A literal of a foundation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub literal: Literal,
    /// Its number, if it is an atom of the same loop.
    pub atom: Option<u32>,
    pub weight: i64,
}

/// The atoms on positive cycles, and the rules that derive them.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoopProgram {
    /// Each atom's literal and component.
    pub atoms: Vec<(Literal, u32)>,
    pub foundations: Vec<Foundation>,
    /// All literals of a sum, but only the loop's atoms of a conjunction.
    pub parts: Lists<Part>,
    /// An atom, and a foundation of it.
    pub supports: Vec<(u32, u32)>,
    /// Atoms of one loop in one head, and their foundation.
    pub disjunctions: Vec<(Vec<u32>, u32)>,
}

const NO_SOURCE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Atom {
    literal: Literal,
    source: u32,
    /// Whether it is in `pending` or `parked`.
    listed: bool,
    in_set: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Loops {
    atoms: Vec<Atom>,
    foundations: Vec<Foundation>,
    parts: Lists<Part>,
    /// For each foundation, how many of its atoms have no source.
    missing: Vec<u32>,
    foundations_of: Lists<u32>,
    heads_of: Lists<u32>,
    /// For each atom, the foundations that it is part of.
    uses: Lists<u32>,
    /// For each literal, the foundations that are weaker when it is true.
    weakened_by: Lists<u32>,
    /// How much of the trail has been seen.
    seen: usize,
    /// Atoms that may be unfounded.
    pending: Vec<u32>,
    /// False atoms without a source, each with a level at which it is false.
    parked: Vec<(u32, u32)>,
    /// The false literals behind each unfounded set on the trail, and its level.
    reasons: Lists<Literal>,
    reason_levels: Vec<u32>,
    work: Vec<u32>,
}

impl Loops {
    pub fn new(program: LoopProgram, variables: usize) -> Self {
        let LoopProgram { atoms, foundations, parts, mut supports, disjunctions } = program;
        for (head, foundation) in disjunctions {
            supports.extend(head.iter().map(|&atom| (atom, foundation)));
        }
        let numbered = parts.iter().zip(0u32..).flat_map(|(parts, id)| parts.iter().map(move |it| (it, id)));
        let of_sums = numbered.clone().filter(|&(_, id)| foundations[id as usize].bound.is_some());
        let bodies = foundations.iter().zip(0u32..).map(|(foundation, id)| (foundation.holds, id));
        let weakeners = bodies.chain(of_sums.map(|(part, id)| (part.literal, id)));
        Self {
            missing: parts
                .iter()
                .map(|it| it.iter().filter(|part| part.atom.is_some()).count() as u32)
                .collect(),
            foundations_of: Lists::grouped(
                atoms.len(),
                supports.iter().map(|&(atom, id)| (atom as usize, id)),
            ),
            heads_of: Lists::grouped(parts.len(), supports.iter().map(|&(atom, id)| (id as usize, atom))),
            uses: Lists::grouped(
                atoms.len(),
                numbered.filter_map(|(part, id)| Some((part.atom? as usize, id))),
            ),
            weakened_by: Lists::grouped(
                2 * variables,
                weakeners.map(|(literal, id)| ((!literal).index(), id)),
            ),
            pending: (0..atoms.len() as u32).collect(),
            atoms: (atoms.iter())
                .map(|&(literal, _)| Atom { literal, source: NO_SOURCE, listed: true, in_set: false })
                .collect(),
            foundations,
            parts,
            seen: 0,
            parked: Vec::new(),
            reasons: Lists::default(),
            reason_levels: Vec::new(),
            work: Vec::new(),
        }
    }

    pub fn reason(&self, set: u32) -> &[Literal] {
        &self.reasons[set as usize]
    }

    pub fn undo_to(&mut self, trail: &Trail) {
        self.seen = self.seen.min(trail.literals.len());
        while let Some((atom, _)) = self.parked.pop_if(|(_, level)| *level > trail.level()) {
            self.pending.push(atom);
        }
        while self.reason_levels.pop_if(|level| *level > trail.level()).is_some() {}
        self.reasons.truncate(self.reason_levels.len());
    }

    /// Makes one unfounded set false, if there is one. Gives `false` if it holds a true atom.
    /// All other propagation must be done.
    #[inline(never)]
    pub fn propagate(&mut self, trail: &mut Trail, conflict: &mut Vec<Literal>, ticks: &mut u64) -> bool {
        for literal in &trail.literals[self.seen..] {
            if literal.index() >= self.weakened_by.len() {
                continue;
            }
            for &foundation in &self.weakened_by[literal.index()] {
                for &head in &self.heads_of[foundation as usize] {
                    // A false atom keeps its source: both come back when this level is undone.
                    let atom = &mut self.atoms[head as usize];
                    if atom.source == foundation && !trail.is_false(atom.literal) {
                        atom.source = NO_SOURCE;
                        self.work.push(head);
                    }
                }
            }
        }
        self.seen = trail.literals.len();
        self.spread_loss(ticks);
        while let Some(&number) = self.pending.last() {
            let atom = self.atoms[number as usize];
            if atom.source != NO_SOURCE {
                self.atoms[number as usize].listed = false;
            } else if trail.is_false(atom.literal) {
                self.parked.push((number, trail.level()));
            } else {
                let Some(set) = self.unfounded_set(number, trail, ticks) else { continue };
                return self.falsify(set, trail, conflict);
            }
            self.pending.pop();
        }
        true
    }

    /// Takes the source from every atom that rests on those in `work`.
    fn spread_loss(&mut self, ticks: &mut u64) {
        while let Some(lost) = self.work.pop() {
            if !std::mem::replace(&mut self.atoms[lost as usize].listed, true) {
                self.pending.push(lost);
            }
            *ticks += 1 + self.uses[lost as usize].len() as u64 / 2;
            for &foundation in &self.uses[lost as usize] {
                self.missing[foundation as usize] += 1;
                if self.missing[foundation as usize] > 1
                    && self.foundations[foundation as usize].bound.is_none()
                {
                    continue;
                }
                for &head in &self.heads_of[foundation as usize] {
                    if self.atoms[head as usize].source == foundation {
                        self.atoms[head as usize].source = NO_SOURCE;
                        self.work.push(head);
                    }
                }
            }
        }
    }

    /// Gives a source to an atom, and to every atom that can then have one.
    fn found(&mut self, atom: u32, source: u32, trail: &Trail, ticks: &mut u64) {
        self.atoms[atom as usize].source = source;
        self.work.push(atom);
        while let Some(founded) = self.work.pop() {
            *ticks += 1 + self.uses[founded as usize].len() as u64 / 2;
            for &foundation in &self.uses[founded as usize] {
                self.missing[foundation as usize] -= 1;
                let mut usable = None;
                for &head in &self.heads_of[foundation as usize] {
                    if self.atoms[head as usize].source == NO_SOURCE
                        && *usable.get_or_insert_with(|| self.can_found(foundation, trail, ticks))
                    {
                        self.atoms[head as usize].source = foundation;
                        self.work.push(head);
                    }
                }
            }
        }
    }

    #[inline]
    fn can_found(&self, number: u32, trail: &Trail, ticks: &mut u64) -> bool {
        let foundation = self.foundations[number as usize];
        if trail.is_false(foundation.holds) {
            return false;
        }
        let Some(bound) = foundation.bound else { return self.missing[number as usize] == 0 };
        let parts = self.parts[number as usize].iter();
        *ticks += parts.len() as u64 / 4;
        let counted = parts.filter(|part| !trail.is_false(part.literal) && !self.lacks_source(part));
        counted.map(|part| part.weight).sum::<i64>() >= bound
    }

    #[inline]
    fn lacks_source(&self, part: &Part) -> bool {
        part.atom.is_some_and(|atom| self.atoms[atom as usize].source == NO_SOURCE)
    }

    #[inline]
    fn is_in_set(&self, part: &Part) -> bool {
        part.atom.is_some_and(|atom| self.atoms[atom as usize].in_set)
    }

    /// Finds a source for an atom, or an unfounded set, whose atoms are then marked `in_set`.
    ///
    /// Every body that could found an atom of the set brings the atoms that it waits for into the set.
    /// An atom that finds a source leaves, and founds those that waited for it if it can.
    fn unfounded_set(&mut self, first: u32, trail: &Trail, ticks: &mut u64) -> Option<Vec<u32>> {
        let mut set = vec![first];
        self.atoms[first as usize].in_set = true;
        let mut next = 0;
        while next < set.len() && self.atoms[first as usize].source == NO_SOURCE {
            let atom = set[next];
            next += 1;
            if self.atoms[atom as usize].source != NO_SOURCE {
                continue;
            }
            let foundations = &self.foundations_of[atom as usize];
            *ticks += 1 + foundations.len() as u64 / 2;
            if let Some(&source) = foundations.iter().find(|&&it| self.can_found(it, trail, ticks)) {
                self.found(atom, source, trail, ticks);
                continue;
            }
            for &foundation in foundations {
                if trail.is_false(self.foundations[foundation as usize].holds) {
                    continue;
                }
                for number in self.parts[foundation as usize].iter().filter_map(|part| part.atom) {
                    let awaited = &mut self.atoms[number as usize];
                    if awaited.source == NO_SOURCE && !awaited.in_set && !trail.is_false(awaited.literal) {
                        awaited.in_set = true;
                        set.push(number);
                    }
                }
            }
        }
        let founded = self.atoms[first as usize].source != NO_SOURCE;
        set.retain(|&number| {
            let atom = &mut self.atoms[number as usize];
            atom.in_set = !founded && atom.source == NO_SOURCE;
            atom.in_set
        });
        (!founded).then_some(set)
    }

    fn falsify(&mut self, set: Vec<u32>, trail: &mut Trail, conflict: &mut Vec<Literal>) -> bool {
        let mut reason = Vec::new();
        for &number in set.iter().flat_map(|&atom| &self.foundations_of[atom as usize]) {
            let (foundation, parts) = (self.foundations[number as usize], &self.parts[number as usize]);
            if foundation.bound.is_none() && parts.iter().any(|part| self.is_in_set(part)) {
                continue;
            }
            if trail.is_false(foundation.holds) {
                reason.push(foundation.holds);
            } else {
                reason.extend(parts.iter().map(|part| part.literal).filter(|&it| trail.is_false(it)));
            }
        }
        reason.retain(|&literal| trail.level_of(literal) > 0);
        reason.sort_unstable();
        reason.dedup();
        let index = self.reasons.push(reason) as u32;
        self.reason_levels.push(trail.level());
        set.iter().for_each(|&atom| self.atoms[atom as usize].in_set = false);
        for literal in set.iter().map(|&atom| self.atoms[atom as usize].literal) {
            if trail.is_true(literal) {
                conflict.push(!literal);
                conflict.extend_from_slice(self.reason(index));
                return false;
            }
            if trail.is_open(literal) {
                trail.assign(!literal, Reason::Loop(index));
            }
        }
        true
    }
}
