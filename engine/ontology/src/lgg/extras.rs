//! What section 6.1 of the report says that its learner cannot find: what is absent, how many there are, and that
//! two things differ. Absences leave no trace in positive examples, so the negative ones propose them.

use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::{Budget, Limit, Value};
use rustc_hash::FxHashMap;

use crate::claim::{Claim, Draft};
use crate::features::Reach;
use crate::study::{Study, spread};

/// How many absences are proposed, and how many examples of each kind are asked.
const MOST_ABSENCES: usize = 24;
const SAMPLE: usize = 500;

/// Claims about the variables of the head.
#[derive(Clone, Debug, Default)]
pub(super) struct Extras(Vec<(Variable, Claim)>);

pub(super) fn is_extra(condition: &Condition) -> bool {
    !matches!(condition, Condition::Atom(..) | Condition::Compare(_, _, Argument::Value(_)))
}

fn reach(study: &Study<'_>) -> Reach {
    Reach { links: study.links().min(1), is_example: true }
}

fn is_near(feature: u32, study: &Study<'_>) -> bool {
    study.features.hops(study.features.feature(feature).0).count() <= 1
}

impl Extras {
    /// The absence of what negative examples have more often than positive ones, and that the variables differ.
    pub fn proposed(study: &mut Study<'_>, budget: &Budget) -> Result<Self, Limit> {
        let (problem, mut leads) = (study.problem, FxHashMap::<(Variable, u32), i64>::default());
        let (negatives, positives) = (spread(&problem.negatives, SAMPLE), spread(&problem.positives, SAMPLE));
        for (examples, weight) in
            [(&negatives, positives.len() as i64), (&positives, -(negatives.len() as i64))]
        {
            for (variable, &value) in examples.iter().flat_map(|&it| (0..).zip(problem.example(it))) {
                for &(feature, _) in &study.features.profile(value, reach(study), budget)?.marks {
                    *leads.entry((variable, feature)).or_default() +=
                        if is_near(feature, study) { weight } else { 0 };
                }
            }
        }
        let mut leads = Vec::from_iter(leads.into_iter().filter(|it| it.1 > 0).map(|(it, lead)| (-lead, it)));
        leads.sort_unstable();
        let absences =
            leads.into_iter().take(MOST_ABSENCES).map(|(_, (variable, it))| (variable, Claim::Lacks(it)));
        let pairs = (0..study.given()).flat_map(|a| (0..a).map(move |b| (a, Claim::Differs(b))));
        Ok(Self(pairs.chain(absences).collect()))
    }

    /// Those of the proposed claims that hold of an example, and the counts of all that it has several of.
    pub fn of(&self, example: &[Value], study: &mut Study<'_>, budget: &Budget) -> Result<Self, Limit> {
        let mut extras = self.generalise(example, study, budget)?;
        for (variable, &value) in (0..).zip(example) {
            let profile = study.features.profile(value, reach(study), budget)?;
            let several = profile.marks.iter().filter(|it| it.1 > 1 && is_near(it.0, study));
            extras.0.extend(
                several.take(MOST_ABSENCES).map(|&(it, count)| (variable, Claim::AtLeast(it, count))),
            );
        }
        Ok(extras)
    }

    /// The strongest claims that hold of one more example too.
    pub fn generalise(
        &self,
        example: &[Value],
        study: &mut Study<'_>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let mut kept = Vec::new();
        for claims in self.0.chunk_by(|a, b| a.0 == b.0) {
            let (variable, value) = (claims[0].0, example[claims[0].0 as usize]);
            let profile = study.features.profile(value, reach(study), budget)?;
            let weakened = claims.iter().filter_map(|&(_, claim)| match claim {
                Claim::Lacks(it) => (profile.count(it) == 0).then_some(claim),
                Claim::AtLeast(it, least) => {
                    (profile.count(it) > 1).then(|| Claim::AtLeast(it, least.min(profile.count(it))))
                }
                Claim::Differs(other) => (example[other as usize] != value).then_some(claim),
                _ => None,
            });
            kept.extend(weakened.map(|claim| (variable, claim)));
        }
        Ok(Self(kept))
    }

    pub fn conditions(&self, next: Variable, study: &Study<'_>) -> Vec<Condition> {
        let mut draft = Draft { next, ..Draft::default() };
        self.0.iter().for_each(|&(variable, claim)| draft.add(claim, variable, &study.features, study.base));
        draft.conditions
    }
}
