//! A distribution over next states.

use crate::{Data, State};

#[derive(Clone, Debug, PartialEq)]
pub struct Next {
    pub state: State,
    pub p: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Prediction {
    /// Likeliest first. The probabilities sum to 1, unless the model does not know and lists nothing.
    pub next: Vec<Next>,
    /// Whether there were too many states to list, so that the least likely were left out.
    pub is_partial: bool,
}

impl Prediction {
    /// Sorts and normalises states that have any weights.
    pub(crate) fn new(mut next: Vec<Next>) -> Self {
        next.retain(|it| it.p > 0.0);
        likeliest_first(&mut next);
        let total: f64 = next.iter().map(|it| it.p).sum();
        next.iter_mut().for_each(|it| it.p /= total);
        Self { next, is_partial: false }
    }

    /// What followed the query in the log.
    pub(crate) fn from_state_map(data: &Data, query: &[u32]) -> Self {
        let steps = data.steps_from(query).iter();
        Self::new(
            steps
                .map(|it| Next { state: data.states[it.next as usize].clone(), p: it.count as f64 })
                .collect(),
        )
    }
}

pub(crate) fn likeliest_first(next: &mut [Next]) {
    next.sort_by(|a, b| b.p.total_cmp(&a.p).then_with(|| a.state.cmp(&b.state)));
}
