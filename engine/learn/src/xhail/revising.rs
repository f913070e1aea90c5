//! Revision as Corapi et al. do it: XHAIL learns `del` and `exception` for a defeasible form of the theory.

use rulesmith_logic::{Budget, Terms};

use super::{Claim, Observer, Options, Phase, learn_edits};
use crate::instance::Skeleton;
use crate::revision::defeasible::Defeasible;
use crate::revision::{self, Reach, Reviser};
use crate::{Found, Stopped};

/// The reviser reports the theories, which is what a person wants to see.
struct Silent;

impl Observer for Silent {
    fn phase(&mut self, _: Phase) {}
    fn improved(&mut self, _: &Found, _: &Terms) {}
}

pub(crate) fn revise(
    reviser: &mut Reviser,
    explanations: Option<u32>,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<revision::Claim, Stopped> {
    let defeasible = Defeasible::new(reviser.task, reviser.theory, reviser.vocabulary, terms);
    let revision::Options { all, effort, stop_at_cost, .. } = reviser.options;
    let options = Options { all, explanations, effort, stop_at_cost };
    // Under `not exception`, a loop can support itself where that of the revised theory cannot.
    let mut fits = |learned: &[Skeleton], terms: &mut Terms, budget: &Budget| {
        Ok(reviser.offer(&defeasible.edits(learned, terms), terms, budget)?.cost.is_some())
    };
    let learned =
        learn_edits(&defeasible.task, &defeasible.effects, &mut fits, options, terms, budget, &mut Silent)
            .map_err(Stopped::Invalid)?;
    reviser.revised.working.rounds = learned.rounds;
    Ok(match learned.claim {
        Claim::SmallestOfAll if !all => revision::Claim::Smallest(Reach::Bias),
        Claim::SmallestOfAll | Claim::SmallestInKernel => revision::Claim::Smallest(Reach::Kernel),
        Claim::BestFound if reviser.is_satisfied() => revision::Claim::GoodEnough,
        Claim::BestFound | Claim::GaveUp { .. } => revision::Claim::GaveUp,
        Claim::NoExplanation(why) => revision::Claim::NoneWithin(Reach::Bias, Some(why)),
        Claim::NoneInAnyKernel(why) => revision::Claim::NoneWithin(Reach::Kernel, why),
        Claim::Unfinished(limit) => revision::Claim::Unfinished(limit),
    })
}
