//! A *frame* lists the values that some variables can take, in all scenes. A body is a set of its rows, and a further
//! condition on those variables is one bitwise `and`. A literal that brings in variables leads to a longer frame.

use rulesmith_logic::syntax::Relation;
use rulesmith_logic::task::Types;
use rulesmith_logic::{Budget, Limit, Value};

use super::circuit::Leaning;
use super::language::{Language, Part};
use super::literals::{Literals, Rank, first_variables};
use super::points::Effect;
use super::pool::Pool;
use super::scenes::Scenes;
use super::schemes::{Heading, Sort, fillings, has_room};
use super::scorer::Scorer;
use super::table::{Condition, Holds, Lookup, Table};
use crate::bits::{Bits, ones};
use crate::instance::{Filler, Instance};

/// All frames together hold no more values and words than this, which is some 200 MB.
const MOST_CELLS: usize = 30_000_000;

/// A ground head in a scene.
pub(super) struct Root {
    pub scene: usize,
    pub effect: Effect,
    pub leaning: Leaning,
    /// The point that it is where its body is certain, once that is needed.
    point: Option<u32>,
}

impl Root {
    pub fn point(&mut self, pool: &mut Pool) -> Option<u32> {
        if self.point.is_none() {
            self.point =
                pool.points.add(self.scene, &pool.scenes.list[self.scene], self.effect.clone(), Vec::new());
        }
        self.point
    }
}

/// A literal over a frame's variables.
pub(super) struct Filter {
    pub literal: u32,
    /// The rows in which it may hold, and among those, the ones in which that depends on the answer set.
    pub rows: Bits,
    pub open: Option<Bits>,
}

pub(super) struct Opener {
    pub literal: u32,
    pub rank: Rank,
    pub sorts: Vec<Sort>,
}

#[derive(Default)]
pub(super) struct Frame {
    pub heading: usize,
    pub sorts: Vec<Sort>,
    /// For each frame that it grew from, how many variables that had, and how the next came in.
    pub history: Vec<(usize, Rank)>,
    values: Vec<Value>,
    /// The root of each row. They never fall.
    pub roots: Vec<u32>,
    /// For each row of the frame that it grew from, where its own rows start.
    pub starts: Vec<u32>,
    /// The rows whose root can help its scene to be covered.
    pub helpful: Bits,
    pub filters: Vec<Filter>,
    pub openers: Vec<Opener>,
}

impl Frame {
    pub fn row(&self, row: usize) -> &[Value] {
        &self.values[row * self.sorts.len()..][..self.sorts.len()]
    }

    /// Its rows that extend some rows of the frame that it grew from.
    pub fn extending(&self, parents: &Bits) -> Bits {
        let rows = parents.places().flat_map(|row| self.starts[row] as usize..self.starts[row + 1] as usize);
        Bits::from_places(self.roots.len(), rows)
    }
}

pub(super) struct Framer<'a> {
    pub language: &'a Language<'a>,
    pub scenes: &'a Scenes,
    pub scorer: &'a Scorer<'a>,
    pub schemes: &'a [Instance],
    pub literals: Literals,
    pub roots: Vec<Root>,
    /// Whether rules that do no good, or no more than others of their cost, are wanted too.
    pub keeps_all: bool,
    pub cells: usize,
}

impl Framer<'_> {
    /// The frame of a head's own variables. `None` if there is no room for it.
    pub fn first(
        &mut self,
        number: usize,
        heading: &Heading,
        sorts: &[Sort],
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<Option<Frame>, Limit> {
        let mut frame = Frame { heading: number, sorts: sorts.to_vec(), ..Frame::default() };
        let atoms = Vec::from_iter(heading.atoms.iter().map(|it| self.language.filled(it)));
        let (mut setting, mut heads) = (None, Vec::new());
        for (number, scene) in self.scenes.list.iter().enumerate().filter(|(_, it)| it.case.is_some()) {
            if setting.replace(scene.setting) != Some(scene.setting) {
                let tables = self.scenes.tables(scene);
                heads.clear();
                for row in self.head_rows(&atoms, sorts, tables, lookup, budget)? {
                    heads.extend(effect(heading, &atoms, tables, &row, lookup).map(|effect| (row, effect)));
                }
            }
            budget.charge(1 + heads.len() as u64 / 4)?;
            for (row, effect) in &heads {
                let Some((effect, leaning)) = effect.clone().within(scene) else { continue };
                frame.values.extend(row);
                frame.roots.push(self.roots.len() as u32);
                self.roots.push(Root { scene: number, effect, leaning, point: None });
            }
            if self.cells + frame.values.len() + 16 * frame.roots.len() > MOST_CELLS {
                return Ok(None);
            }
        }
        self.cells += 16 * frame.roots.len();
        self.finish(frame, heading.atoms.is_empty(), lookup, budget)
    }

    /// The values of a head's variables with which each of its atoms may be in its table.
    fn head_rows(
        &self,
        atoms: &[Condition],
        sorts: &[Sort],
        tables: &[Table],
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<Vec<Vec<Value>>, Limit> {
        let (mut rows, mut known) = (vec![Vec::new()], 0);
        for atom in atoms {
            let width = (u64::BITS - atom.variables().leading_zeros()) as usize;
            if width > known {
                let (mut longer, joins) = (Vec::new(), atom.can_join(first_variables(known)));
                for row in &rows {
                    self.extend(
                        row,
                        &sorts[..width],
                        Some((atom, joins)),
                        tables,
                        lookup,
                        &mut longer,
                        budget,
                    )?;
                }
                budget.charge(longer.len() as u64)?;
                (rows, known) = (longer.chunks(width).map(<[Value]>::to_vec).collect(), width);
            }
        }
        Ok(rows)
    }

    /// The frame that an opener leads to. `None` if there is no room for it.
    pub fn next(
        &mut self,
        parent: &Frame,
        opener: &Opener,
        is_constraint: bool,
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<Option<Frame>, Limit> {
        let history = [&parent.history[..], &[(parent.sorts.len(), opener.rank)]].concat();
        let mut frame = Frame {
            heading: parent.heading,
            sorts: opener.sorts.clone(),
            history,
            starts: vec![0],
            ..Frame::default()
        };
        let condition = &self.literals.get(opener.literal).condition;
        let condition =
            (opener.rank != Rank::Product).then_some((condition, matches!(opener.rank, Rank::Join(_))));
        for (row, &root) in parent.roots.iter().enumerate() {
            let tables = self.scenes.tables(&self.scenes.list[self.roots[root as usize].scene]);
            self.extend(parent.row(row), &frame.sorts, condition, tables, lookup, &mut frame.values, budget)?;
            frame.roots.resize(frame.values.len() / frame.sorts.len(), root);
            frame.starts.push(frame.roots.len() as u32);
            if self.cells + frame.values.len() > MOST_CELLS {
                return Ok(None);
            }
        }
        self.finish(frame, is_constraint, lookup, budget)
    }

    /// Appends each way to give values to the further `sorts`: from a condition's table if it joins, or else from
    /// their types, where the condition may hold. It stops early once that is more than any frame may hold.
    #[expect(clippy::too_many_arguments)]
    fn extend(
        &self,
        row: &[Value],
        sorts: &[Sort],
        condition: Option<(&Condition, bool)>,
        tables: &[Table],
        lookup: &mut Lookup,
        out: &mut Vec<Value>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let domain = |sort: &Sort| tables[self.language.domains[&sort.name]].values();
        let domains = smallvec::SmallVec::<[_; 4]>::from_iter(sorts[row.len()..].iter().map(domain));
        if let Some((condition, true)) = condition {
            let (mut kept, looked_at) = (out.len(), out.len());
            budget.charge(2 + lookup.join(condition, tables, row, out) as u64 / 8)?;
            for start in (looked_at..out.len()).step_by(sorts.len()) {
                let is_typed = |(value, domain): (&Value, &&[Value])| domain.binary_search(value).is_ok();
                if self.language.space.types == Types::Labels
                    || out[start + row.len()..].iter().zip(&domains).all(is_typed)
                {
                    out.copy_within(start..start + sorts.len(), kept);
                    kept += sorts.len();
                }
            }
            out.truncate(kept);
            return Ok(());
        }
        let (mut longer, count) =
            (row.to_vec(), domains.iter().fold(1u64, |count, it| count.saturating_mul(it.len() as u64)));
        for mut number in 0..count {
            budget.charge(1)?;
            longer.truncate(row.len());
            for domain in &domains {
                longer.push(domain[(number % domain.len() as u64) as usize]);
                number /= domain.len() as u64;
            }
            if condition.is_none_or(|(it, _)| lookup.holds(it, tables, &longer) != Holds::Never) {
                out.extend_from_slice(&longer);
            }
            if out.len() > MOST_CELLS {
                break;
            }
        }
        Ok(())
    }

    /// Gives a frame that has its rows its filters and openers.
    fn finish(
        &mut self,
        mut frame: Frame,
        is_constraint: bool,
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<Option<Frame>, Limit> {
        let (language, mut tests) = (self.language, Vec::new());
        let is_helpful = |root: &u32| self.keeps_all || self.roots[*root as usize].leaning.helps;
        if !frame.roots.iter().any(is_helpful) {
            frame.starts.fill(0);
            return Ok(Some(Frame { roots: Vec::new(), values: Vec::new(), ..frame }));
        }
        let older = frame.history.last().map(|&(known, _)| first_variables(known));
        let mut thresholds = Vec::new();
        for (number, scheme) in self.schemes.iter().enumerate() {
            let part = language.parts[scheme.mode];
            if !part.is_body() {
                continue;
            }
            for (instance, sorts) in
                fillings(scheme, &language.modes[scheme.mode], &frame.sorts, language.most_variables, budget)?
            {
                if let (Part::Bound(relation), &[Filler::Variable(variable), Filler::Constant(value)]) =
                    (part, &instance.fillers[..])
                {
                    if sorts.len() > frame.sorts.len() {
                        continue;
                    }
                    let merges = !self.keeps_all && !self.scorer.influences[number].is_marked;
                    if thresholds.last().is_none_or(|(key, _)| *key != (variable, relation, merges)) {
                        thresholds.push((
                            (variable, relation, merges),
                            self.thresholds(&frame, variable, relation, merges, lookup),
                        ));
                    }
                    if thresholds.last().is_some_and(|(_, values)| values.binary_search(&value).is_err()) {
                        continue;
                    }
                }
                let id = self.literals.add(number, instance, language, self.scorer);
                let literal = self.literals.get(id);
                let rank = |known: usize| literal.rank(known, is_constraint && known == 0);
                if frame.history.iter().any(|&(known, taken)| rank(known).is_some_and(|it| it < taken)) {
                    continue;
                }
                if sorts.len() > frame.sorts.len() {
                    frame.openers.extend(rank(frame.sorts.len()).map(|rank| Opener {
                        literal: id,
                        rank,
                        sorts,
                    }));
                } else if older.is_none_or(|older| literal.variables & !older != 0) {
                    tests.push(id);
                }
            }
        }
        if self.cells + frame.values.len() + frame.roots.len() * tests.len().div_ceil(32) > MOST_CELLS {
            return Ok(None);
        }
        self.add_filters(&mut frame, &tests, lookup, budget)?;
        let helpful = (0..frame.roots.len())
            .filter(|&row| self.keeps_all || self.roots[frame.roots[row] as usize].leaning.helps);
        frame.helpful = Bits::from_places(frame.roots.len(), helpful);
        self.cells += frame.values.len()
            + frame.roots.len() * (1 + tests.len().div_ceil(32))
            + 24 * (tests.len() + frame.openers.len());
        Ok(Some(frame))
    }

    /// The numbers worth bounding a variable by: those of helpful rows, and with `merges`, only the loosest of each
    /// run that no harmful row breaks.
    fn thresholds(
        &self,
        frame: &Frame,
        variable: usize,
        relation: Relation,
        merges: bool,
        lookup: &Lookup,
    ) -> Vec<Value> {
        let leaning = |row: usize| self.roots[frame.roots[row] as usize].leaning;
        let mut rows =
            Vec::from_iter((0..frame.roots.len()).map(|row| (frame.row(row)[variable], leaning(row))));
        rows.sort_by(|a, b| lookup.terms.compare(a.0, b.0));
        if relation == Relation::LessOrEqual {
            rows.reverse();
        }
        let (mut values, mut is_broken) = (Vec::new(), true);
        for run in rows.chunk_by(|a, b| a.0 == b.0) {
            let leaning = run.iter().fold(Leaning::default(), |all, it| all.or(it.1));
            if leaning.helps && (is_broken || !merges) && lookup.terms.as_number(run[0].0).is_some() {
                values.push(run[0].0);
                is_broken = false;
            }
            is_broken |= leaning.hurts;
        }
        values.sort_unstable();
        values
    }

    /// Evaluates each test in each row. Where no variable can be added, a row goes if another that extends the same
    /// row passes all the tests that it does.
    fn add_filters(
        &self,
        frame: &mut Frame,
        tests: &[u32],
        lookup: &mut Lookup,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let (language, words) = (self.language, tests.len().div_ceil(64).max(1));
        let mut sorts = language.modes.iter().flat_map(|mode| &mode.places).map(Sort::of);
        let is_last = !language.space.has_distinct_atoms
            && !sorts.any(|it| has_room(&frame.sorts, it, language.most_variables));
        let groups = if frame.starts.is_empty() {
            Vec::from_iter(0..=frame.roots.len() as u32)
        } else {
            frame.starts.clone()
        };
        let (mut kept, mut masks, mut open) = (Vec::<usize>::new(), Vec::<u64>::new(), Vec::new());
        let (mut starts, mut mask) = (vec![0], vec![0u64; words]);
        let conditions = Vec::from_iter(tests.iter().map(|&it| &self.literals.get(it).condition));
        for group in groups.windows(2) {
            let first = kept.len();
            for row in group[0] as usize..group[1] as usize {
                budget.charge(
                    1 + tests.len() as u64
                        + (kept.len() - first).min(if is_last { usize::MAX } else { 0 }) as u64 / 8,
                )?;
                let scene = &self.scenes.list[self.roots[frame.roots[row] as usize].scene];
                let (tables, values) = (self.scenes.tables(scene), frame.row(row));
                mask.fill(0);
                for (test, condition) in conditions.iter().enumerate() {
                    let holds = scene.outlook.settle(lookup.holds(condition, tables, values));
                    mask[test / 64] |= u64::from(holds != Holds::Never) << (test % 64);
                    open.extend(matches!(holds, Holds::When(_)).then_some((test, kept.len())));
                }
                if is_last && scene.outlook.is_closed {
                    let is_within = |a: &[u64], b: &[u64]| a.iter().zip(b).all(|(a, b)| a & !b == 0);
                    if masks[first * words..].chunks(words).any(|other| is_within(&mask, other)) {
                        continue;
                    }
                    for other in (first..kept.len()).rev() {
                        if is_within(&masks[other * words..][..words], &mask) {
                            masks.drain(other * words..(other + 1) * words);
                            kept.remove(other);
                        }
                    }
                }
                kept.push(row);
                masks.extend_from_slice(&mask);
            }
            starts.push(kept.len() as u32);
        }
        frame.values = kept.iter().flat_map(|&row| frame.row(row)).copied().collect();
        (frame.roots, frame.starts) = (kept.iter().map(|&row| frame.roots[row]).collect(), starts);
        frame.filters = tests
            .iter()
            .map(|&literal| Filter { literal, rows: Bits::empty(kept.len()), open: None })
            .collect();
        for (place, &word) in masks.iter().enumerate() {
            ones(word).for_each(|bit| frame.filters[place % words * 64 + bit].rows.insert(place / words));
        }
        for (test, row) in open {
            frame.filters[test].open.get_or_insert_with(|| Bits::empty(kept.len())).insert(row);
        }
        Ok(())
    }
}

/// What a head does in one row. `None` if nothing.
fn effect(
    heading: &Heading,
    atoms: &[Condition],
    tables: &[Table],
    row: &[Value],
    lookup: &mut Lookup,
) -> Option<Effect> {
    let holds = Vec::from_iter(atoms.iter().map(|it| lookup.holds(it, tables, row)));
    let Some((least, most)) = heading.bounds else {
        return match holds[..] {
            [] => Some(Effect::Reject),
            [Holds::When(lit)] => Some(Effect::Derive(lit.atom())),
            _ => None,
        };
    };
    let (mut open, mut certain) = (Vec::new(), Vec::new());
    for (atom, holds) in atoms.iter().zip(holds) {
        match holds {
            Holds::Never => return None,
            Holds::When(lit) => open.push(lit.atom()),
            Holds::Always => certain.push((
                atom.shape(),
                Vec::from_iter(atom.arguments.iter().map(|it| it.value(row, lookup.terms))),
            )),
        }
    }
    open.sort_unstable();
    open.dedup();
    certain.sort_unstable();
    certain.dedup();
    let (least, most) = (least.saturating_sub(certain.len()), most.checked_sub(certain.len()));
    match most.filter(|_| least <= open.len()) {
        None => Some(Effect::Reject),
        Some(most) => {
            (!open.is_empty()).then(|| Effect::Choose { least, most: most.min(open.len()), atoms: open })
        }
    }
}
