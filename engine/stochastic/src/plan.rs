//! Value iteration over a learned model.

use rulesmith_logic::Limit;
use rulesmith_table::Problem;

use crate::pattern::Pattern;
use crate::{Data, Failure, IndexMap, IndexSet, Predictor, State};

/// A larger world is planned for only in the states that the log visits most.
const MOST_STATES: usize = 2_000;
const MOST_SWEEPS: u32 = 100_000;

/// Amounts that are paid for arriving in a state, or for an action.
#[derive(Clone, Debug)]
pub struct Reward(Vec<(f64, Pattern)>);

impl Reward {
    /// Each text is `under=agent`, which pays 1, or has an amount first: `-0.1: action=paint`.
    pub fn read(data: &Data, texts: &[String]) -> Result<Self, Failure> {
        let read = |text: &String| {
            let amount =
                text.split_once(':').and_then(|(amount, rest)| Some((amount.trim().parse().ok()?, rest)));
            let (amount, conditions): (f64, _) = amount.unwrap_or((1.0, text));
            if !(-1e12..=1e12).contains(&amount) {
                return Err(Problem::new(
                    "bad-pattern",
                    format!("the amount in `{text}` is not within ±1e12"),
                ));
            }
            Ok((amount, Pattern::read(data, conditions)?))
        };
        Ok(Self(texts.iter().map(read).collect::<Result<_, _>>()?))
    }

    /// What is paid for an action and the state that follows it.
    pub fn of(&self, action: u32, next: &[u32]) -> f64 {
        let values = [next, &[action]].concat();
        self.0
            .iter()
            .filter(|(_, pattern)| pattern.matches(&values))
            .fold(0.0, |sum, (amount, _)| sum + amount)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub action: u32,
    /// The discounted reward to expect from here on.
    pub value: f64,
}

#[derive(Clone, Debug)]
pub struct Policy {
    /// The commonest states first. A state in which the model knows nothing of any action has no choice.
    choices: IndexMap<State, Choice>,
    pub sweeps: u32,
    /// How many states end episodes. They have no choice, and nothing is expected after them.
    pub terminals: usize,
    /// Whether some states were left out. Nothing is expected after one of them is reached.
    pub is_partial: bool,
}

/// What the model expects of one action in one state.
struct Prospect {
    action: u32,
    reward: f64,
    next: Vec<(usize, f64)>,
}

impl Prospect {
    fn value(&self, values: &[f64], discount: f64) -> f64 {
        self.reward + discount * self.next.iter().map(|&(state, p)| p * values[state]).sum::<f64>()
    }
}

impl Policy {
    pub fn choices(&self) -> impl Iterator<Item = (&State, &Choice)> {
        self.choices.iter()
    }

    pub fn action(&self, state: &[u32]) -> Option<u32> {
        self.choices.get(state).map(|choice| choice.action)
    }
}

impl Predictor<'_> {
    /// The best action in each state that the log shows or the model expects. `discount` is at least 0, and below 1.
    pub fn plan(&self, reward: &Reward, discount: f64) -> Result<Policy, Limit> {
        let visits = self.data.visits().into_iter().take(MOST_STATES);
        let mut states = IndexSet::from_iter(visits.map(|(state, _)| state.clone()));
        let terminals = self.data.terminals();
        let (prospects, is_cut) = self.prospects(&mut states, &terminals, reward)?;
        let best = |prospects: &[Prospect], values: &[f64]| {
            let choices =
                prospects.iter().map(|it| Choice { action: it.action, value: it.value(values, discount) });
            choices.reduce(|best, other| if other.value > best.value { other } else { best })
        };
        let tolerance = 1e-9 * prospects.iter().flatten().map(|it| it.reward.abs()).fold(0.0, f64::max);
        let (mut values, mut sweeps, mut change) = (vec![0.0; states.len()], 0, f64::INFINITY);
        while change > tolerance && sweeps < MOST_SWEEPS {
            (sweeps, change) = (sweeps + 1, 0.0);
            for (state, prospects) in prospects.iter().enumerate() {
                self.budget.charge(prospects.iter().map(|it| it.next.len() as u64).sum::<u64>() / 16 + 1)?;
                let value = best(prospects, &values).map_or(0.0, |choice| choice.value);
                change = change.max((value - std::mem::replace(&mut values[state], value)).abs());
            }
        }
        let choices =
            states.into_iter().zip(&prospects).filter_map(|(state, it)| Some((state, best(it, &values)?)));
        Ok(Policy {
            choices: choices.collect(),
            sweeps,
            terminals: terminals.len(),
            is_partial: is_cut || self.data.states.len() > MOST_STATES,
        })
    }

    /// Adds the states that are predicted while there is room, and says whether there was too little.
    fn prospects(
        &self,
        states: &mut IndexSet<State>,
        terminals: &[&State],
        reward: &Reward,
    ) -> Result<(Vec<Vec<Prospect>>, bool), Limit> {
        let (mut all, mut is_cut) = (Vec::new(), false);
        while let Some(state) = states.get_index(all.len()).cloned() {
            let mut prospects = Vec::new();
            // The rules would go on from a terminal state as from any other.
            let actions =
                if terminals.binary_search(&&state).is_ok() { 0 } else { self.data.actions().values.len() };
            for action in 0..actions as u32 {
                let prediction = self.predict(&[&state[..], &[action]].concat())?;
                if prediction.next.is_empty() {
                    continue;
                }
                let mut prospect = Prospect { action, reward: 0.0, next: Vec::new() };
                for next in prediction.next {
                    prospect.reward += next.p * reward.of(action, &next.state);
                    if states.len() < MOST_STATES || states.contains(&next.state) {
                        prospect.next.push((states.insert_full(next.state).0, next.p));
                    } else {
                        is_cut = true;
                    }
                }
                prospects.push(prospect);
            }
            all.push(prospects);
        }
        Ok((all, is_cut))
    }
}
