//! The rows of a log, merged into distinct steps with their counts.

mod read;

use rulesmith_table::{Place, Problem};
use serde::{Deserialize, Serialize};

use crate::{Finding, IndexMap, IndexSet};

/// The value that stands for none.
pub(crate) const MISSING: &str = "";

/// Everything that learning needs of the rows so far. Values are as they were written, and are numbered by first use,
/// so a log is the same however its rows were split between readings.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Log {
    /// The state variables, then the action.
    pub(crate) columns: Vec<LogColumn>,
    pub(crate) states: IndexSet<Box<[u32]>>,
    /// How often each state, action and next state occurred.
    #[serde(with = "indexmap::map::serde_seq")]
    pub(crate) steps: IndexMap<[u32; 3], u64>,
    /// The state and action of the last row, from which the next row makes a step.
    last: Option<[u32; 2]>,
    episode: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct LogColumn {
    pub name: String,
    pub values: IndexSet<String>,
    #[serde(skip)]
    pub heading: Option<(String, Place)>,
    #[serde(skip)]
    pub first_gap: Option<(String, Place)>,
}

impl LogColumn {
    fn code(&mut self, value: &str) -> u32 {
        let known = self.values.get_index_of(value);
        known.unwrap_or_else(|| self.values.insert_full(value.to_owned()).0) as u32
    }
}

/// A warning, at a place if the file has been read in this run.
pub(crate) fn warning_at(place: &Option<(String, Place)>, problem: Problem) -> Finding {
    match place {
        Some((file, place)) => Finding::warning(Some(file), problem.at(place.clone())),
        None => Finding::warning(None, problem),
    }
}

impl Log {
    pub fn new<'a>(variables: impl IntoIterator<Item = &'a str>) -> Self {
        let column = |name: &str| LogColumn { name: name.to_owned(), ..LogColumn::default() };
        Self {
            columns: variables.into_iter().map(column).chain([column("action")]).collect(),
            ..Self::default()
        }
    }

    /// Adds a row: a value for each variable, then the action.
    pub fn push<'a>(&mut self, values: impl IntoIterator<Item = &'a str>) {
        let row = self.code(values);
        self.advance(row);
    }

    /// Keeps the next row from making a step with the last.
    pub fn end_episode(&mut self) {
        (self.last, self.episode) = (None, None);
    }

    /// How many steps there are, counting each as often as it occurred.
    pub fn total(&self) -> u64 {
        self.steps.values().sum()
    }

    fn code<'a>(&mut self, values: impl IntoIterator<Item = &'a str>) -> [u32; 2] {
        let mut codes = Vec::with_capacity(self.columns.len());
        codes.extend(self.columns.iter_mut().zip(values).map(|(column, value)| column.code(value)));
        let action = codes.pop().unwrap_or_default();
        let known = self.states.get_index_of(&codes[..]);
        [known.unwrap_or_else(|| self.states.insert_full(codes.into()).0) as u32, action]
    }

    #[inline]
    fn advance(&mut self, row: [u32; 2]) {
        if let Some([state, action]) = self.last.replace(row) {
            *self.steps.entry([state, action, row[0]]).or_default() += 1;
        }
    }

    /// Whether every number in a loaded log stands for something.
    pub(crate) fn is_sound(&self) -> bool {
        let Some((actions, variables)) = self.columns.split_last() else { return false };
        let is_state = |state: u32| (state as usize) < self.states.len();
        let is_row = |state, action: u32| is_state(state) && (action as usize) < actions.values.len();
        let total =
            self.steps.values().try_fold(0_u64, |sum, &count| sum.checked_add(count).filter(|_| count > 0));
        self.states.iter().all(|state| {
            state.len() == variables.len()
                && state.iter().zip(variables).all(|(&value, column)| (value as usize) < column.values.len())
        }) && self.steps.keys().all(|&[state, action, next]| is_row(state, action) && is_state(next))
            && self.last.is_none_or(|[state, action]| is_row(state, action))
            && total.is_some_and(|total| total < 1 << 53)
    }
}
