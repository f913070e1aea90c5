//! Counts the examples that each possible claim would keep, all in one pass, and ranks the claims by their gain.

use std::rc::Rc;

use rulesmith_ground::query::Variable;
use rulesmith_logic::{Budget, Limit, Lists, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::claim::Claim;
use crate::features::{Features, HERE, Profile, Reach, Test};
use crate::study::Study;

/// How many of the best claims are kept.
const FINALISTS: usize = 4;
/// The share of its gain that a claim keeps for each unit of its cost.
const DISCOUNT: f64 = 0.98;

/// Positive examples, and negative ones.
type Counts = [u32; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Entrant {
    pub variable: Variable,
    pub claim: Claim,
    /// In bits.
    pub gain: f64,
    merit: f64,
}

pub(super) struct Contest<'e> {
    /// The positive examples come first.
    examples: &'e [u32],
    totals: Counts,
    best: Vec<Entrant>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    /// The examples in which some value of the variable has the feature, and those in which all do.
    some: Counts,
    all: Counts,
    /// In the example at hand: how many values have it, and the most first steps through which one does.
    values: usize,
    most: u32,
}

/// Goes through each group from its greatest key down. `visit` gets the group, a key, how many entries have at least
/// that key, and whether a positive one and a negative one have just that key.
pub(super) fn sweep(entries: &mut [(u32, u32, bool)], mut visit: impl FnMut(u32, u32, Counts, [bool; 2])) {
    entries.sort_unstable_by_key(|&(group, key, _)| u64::from(group) << 32 | u64::from(!key));
    for group in entries.chunk_by(|a, b| a.0 == b.0) {
        let mut counts = [0; 2];
        for equal in group.chunk_by(|a, b| a.1 == b.1) {
            let before = counts;
            equal.iter().for_each(|it| counts[usize::from(!it.2)] += 1);
            visit(equal[0].0, equal[0].1, counts, [0, 1].map(|it| counts[it] > before[it]));
        }
    }
}

impl<'e> Contest<'e> {
    pub fn new(examples: &'e [u32], positives: usize) -> Self {
        Self { examples, totals: [positives as u32, (examples.len() - positives) as u32], best: Vec::new() }
    }

    /// The best first.
    pub fn best(self) -> Vec<Entrant> {
        self.best
    }

    fn rest(&self, counts: Counts) -> Counts {
        [0, 1].map(|it| self.totals[it] - counts[it])
    }

    fn offer(&mut self, variable: Variable, claim: Claim, kept: Counts, features: &Features<'_>) {
        if kept[0] == 0 || kept[1] == self.totals[1] {
            return;
        }
        let bits = |[positives, negatives]: Counts| {
            libm::log2(f64::from(positives) / (f64::from(positives) + f64::from(negatives)))
        };
        let gain = f64::from(kept[0]) * (bits(kept) - bits(self.totals));
        if self.best.get(FINALISTS - 1).is_some_and(|last| gain <= last.merit) {
            return;
        }
        let cost = claim.cost(features);
        let merit = (0..cost).fold(gain, |it, _| it.min(it * DISCOUNT)) - 1e-9 * f64::from(cost);
        let place = self.best.partition_point(|it| it.merit >= merit);
        self.best.insert(place, Entrant { variable, claim, gain, merit });
        self.best.truncate(FINALISTS);
    }

    /// Enters every claim about one variable, given its values in each example.
    pub fn enter(
        &mut self,
        variable: Variable,
        reach: Reach,
        values: &Lists<Value>,
        study: &mut Study<'_>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let (mut tallies, mut touched, mut profiles) = (Vec::<Tally>::new(), Vec::new(), Vec::new());
        let (mut counted, mut ends, mut spans) = (Vec::new(), [Vec::new(), Vec::new()], Vec::new());
        let (mut spread, mut related, mut claims) =
            (FxHashSet::default(), FxHashMap::<Claim, Counts>::default(), Vec::new());
        for (number, values) in values.iter().enumerate() {
            let is_positive = number < self.totals[0] as usize;
            let side = usize::from(!is_positive);
            profiles.clear();
            for &value in values {
                profiles.push(study.features.profile(value, reach, budget)?);
            }
            tallies.resize(study.features.count(), Tally::default());
            for &(feature, steps) in profiles.iter().flat_map(|it| &it.marks) {
                let tally = &mut tallies[feature as usize];
                touched.extend((tally.values == 0).then_some(feature));
                (tally.values, tally.most) = (tally.values + 1, tally.most.max(steps));
            }
            for feature in touched.drain(..) {
                let tally = &mut tallies[feature as usize];
                tally.some[side] += 1;
                tally.all[side] += u32::from(std::mem::take(&mut tally.values) == values.len());
                let most = std::mem::take(&mut tally.most);
                counted.extend((most > 1).then_some((feature, most, is_positive)));
            }
            spans.clear();
            spans.extend(profiles.iter().flat_map(|it| &it.numbers).copied());
            spans.sort_unstable();
            for same in spans.chunk_by(|a: &(u32, u32, u32), b| a.0 == b.0) {
                let (path, low, high) =
                    (same[0].0, same[0].1, same.iter().map(|it| it.2).max().unwrap_or_default());
                ends[0].push((path, high, is_positive));
                ends[1].push((path, !low, is_positive));
                spread.extend((reach.is_example && low != high).then_some(path));
            }
            relate(variable, values, &profiles, self.examples[number], study, budget, &mut claims)?;
            claims.drain(..).for_each(|claim| related.entry(claim).or_default()[side] += 1);
        }
        budget.charge(2 * (tallies.len() + counted.len() + 2 * ends[0].len()) as u64)?;
        let features = &study.features;
        for (feature, tally) in (0..).zip(&tallies).filter(|it| it.1.some != [0, 0]) {
            // A constant that one example alone has is only that example's name.
            let names_one = |count| matches!(features.feature(feature).1, Test::Is(_)) && count == 1;
            if !names_one(tally.some[0]) || self.totals[0] == 1 {
                self.offer(variable, Claim::Has(feature), tally.some, features);
            }
            if !names_one(tally.all[1]) || self.totals[1] == 1 {
                self.offer(variable, Claim::Lacks(feature), self.rest(tally.all), features);
            }
        }
        sweep(&mut counted, |feature, least, kept, [is_met, _]| {
            is_met.then(|| self.offer(variable, Claim::AtLeast(feature, least), kept, features));
        });
        for (entries, is_lower) in ends.iter_mut().zip([true, false]) {
            sweep(entries, |path, key, kept, [in_positive, in_negative]| {
                let bound =
                    |holds| Claim::Bound { path, rank: if is_lower { key } else { !key }, is_lower, holds };
                in_positive.then(|| self.offer(variable, bound(true), kept, features));
                (in_negative && spread.contains(&path))
                    .then(|| self.offer(variable, bound(false), self.rest(kept), features));
            });
        }
        let mut related = Vec::from_iter(related);
        related.sort_unstable();
        related.into_iter().for_each(|(claim, kept)| self.offer(variable, claim, kept, features));
        Ok(())
    }
}

/// Lists the claims that hold in one example between a variable and the other variables of the head.
fn relate(
    variable: Variable,
    values: &[Value],
    profiles: &[Rc<Profile>],
    example: u32,
    study: &mut Study<'_>,
    budget: &Budget,
    claims: &mut Vec<Claim>,
) -> Result<(), Limit> {
    for (other, &object) in (0..).zip(study.problem.example(example)) {
        for profile in profiles {
            let ends = &profile.ends[profile.ends.partition_point(|it| it.0 < object)..];
            let paths =
                ends.iter().take_while(|it| it.0 == object).filter(|it| it.1 != HERE || other != variable);
            claims.extend(paths.map(|it| Claim::Meets(it.1, other)));
        }
        if other == variable {
            continue;
        }
        claims.extend(values.iter().any(|&it| it != object).then_some(Claim::Differs(other)));
        let its = study.features.profile(object, Reach { links: study.links(), is_example: true }, budget)?;
        let is_short = |path| study.features.hops(path).count() == 1;
        for profile in profiles {
            let shared =
                profile.ends.iter().filter(|it| is_short(it.1) && its.ends.binary_search(it).is_ok());
            claims.extend(shared.map(|it| Claim::Shares(it.1, other)));
            for &(path, low, high) in profile.numbers.iter().filter(|it| is_short(it.0)) {
                let Ok(place) = its.numbers.binary_search_by_key(&path, |it| it.0) else { continue };
                let (_, its_low, its_high) = its.numbers[place];
                let ways = [(high > its_low, true), (low < its_high, false)].into_iter().filter(|it| it.0);
                claims.extend(ways.map(|(_, is_greater)| Claim::Exceeds { path, other, is_greater }));
            }
        }
    }
    claims.sort_unstable();
    claims.dedup();
    Ok(())
}
