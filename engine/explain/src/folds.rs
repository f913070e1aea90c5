//! Divides the examples of a task into parts to learn from and parts to test on.

use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_logic::task::Case;
use rulesmith_logic::{Diagnostic, Span};

#[derive(Clone, Copy, Debug)]
pub enum Plan {
    Folds(u32),
    /// One part with this share.
    Holdout(f64),
}

#[derive(Debug)]
pub struct Division {
    /// Whether each use case stays whole.
    pub by_case: bool,
    /// The places of the examples of each part, in order.
    pub parts: Vec<Vec<usize>>,
}

/// Each part has as near the same share of positive examples as can be. Examples of one case share their facts, so
/// where all stand in named cases, and those are enough, a case is never divided.
pub fn divide(cases: &[Case], plan: Plan, seed: u64) -> Result<Division, Box<Diagnostic>> {
    let refusal = |message: String| Box::new(Diagnostic::error("validation", Span::NOWHERE, message));
    let needed = match plan {
        Plan::Folds(count) if count >= 2 => count as usize,
        Plan::Holdout(share) if share > 0.0 && share < 1.0 => 2,
        Plan::Folds(_) => return Err(refusal("`folds` must be at least 2".to_owned())),
        Plan::Holdout(_) => return Err(refusal("`holdout` must lie between 0 and 1".to_owned())),
    };
    let judged = Vec::from_iter(cases.iter().filter(|case| !case.examples.is_empty()));
    let by_case = judged.len() >= needed && judged.iter().all(|case| case.name.is_some());
    let (mut random, mut units, mut next) = (ChaCha8Rng::seed_from_u64(seed), Vec::new(), 0);
    for unit in judged.iter().flat_map(|case| case.examples.chunks(if by_case { usize::MAX } else { 1 })) {
        units.push((unit.iter().any(|it| it.positive), random.next_u64(), next, next + unit.len()));
        next += unit.len();
    }
    if units.len() < needed {
        return Err(refusal(format!(
            "that needs at least {needed} examples, and the task has {}",
            units.len()
        )));
    }
    units.sort_unstable();
    let mut parts = vec![Vec::new(); if let Plan::Folds(count) = plan { count as usize } else { 1 }];
    let held = |share: f64| ((share * units.len() as f64).round() as u64).clamp(1, units.len() as u64 - 1);
    for (number, &(.., start, end)) in (0u64..).zip(&units) {
        // Evenly spaced units are held out, so that both labels are.
        let taken = |share, count: u64| (count * held(share) + units.len() as u64 / 2) / units.len() as u64;
        match plan {
            Plan::Folds(count) => parts[(number % u64::from(count)) as usize].extend(start..end),
            Plan::Holdout(share) if taken(share, number + 1) > taken(share, number) => {
                parts[0].extend(start..end)
            }
            Plan::Holdout(_) => {}
        }
    }
    parts.iter_mut().for_each(|part| part.sort_unstable());
    Ok(Division { by_case, parts })
}

/// The cases with only some of their examples, by their places among all. One that loses all of them is left out.
pub fn select(cases: &[Case], is_kept: impl Fn(usize) -> bool) -> Vec<Case> {
    let mut places = 0..;
    let part = |case: &Case| {
        let mut part = case.clone();
        part.examples.retain(|_| places.next().is_some_and(&is_kept));
        (part.examples.is_empty() == case.examples.is_empty()).then_some(part)
    };
    cases.iter().filter_map(part).collect()
}
