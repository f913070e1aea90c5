//! A rule of any learner, in words.

use std::borrow::Cow;
use std::fmt;

use crate::{Data, Standing};

/// That a slot has, or has not, a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Literal {
    pub item: u32,
    pub holds: bool,
}

impl Literal {
    pub fn of(item: u32) -> Self {
        Self { item, holds: true }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub p: f64,
    /// `next west = agent`.
    pub effect: String,
    /// `action = move_north, east != wall`.
    pub conditions: String,
    /// How many steps match the conditions and the effect.
    pub support: u64,
    pub body_support: u64,
    pub standing: Option<Standing>,
}

impl Rule {
    pub(crate) fn with_support(&self) -> String {
        format!("{self}  % {} of {}", self.support, self.body_support)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only a certain rule reads as 1, and only an impossible one as 0.
        let p = if self.p > 0.0 && self.p < 1.0 { self.p.clamp(0.0001, 0.9999) } else { self.p };
        let digits = (p * 10_000.0).round() as u32;
        write!(f, "{}.{:04}: {}", digits / 10_000, digits % 10_000, self.effect)?;
        if self.conditions.is_empty() { Ok(()) } else { write!(f, " <- {}", self.conditions) }
    }
}

/// Quotes a name that could be taken for a rule's punctuation, or that a terminal would act on.
fn word(name: &str) -> Cow<'_, str> {
    let is_plain = !name.contains(|it: char| it.is_control() || ",=\"%".contains(it)) && !name.contains("<-");
    if is_plain { name.into() } else { format!("{name:?}").into() }
}

/// Spells the literals of one log.
pub(crate) struct Speller<'d> {
    data: &'d Data,
    /// For each item, what stands before and after its sign.
    words: Vec<(String, Cow<'d, str>)>,
}

impl<'d> Speller<'d> {
    pub fn new(data: &'d Data) -> Self {
        let words = (0..data.item_count()).map(|item| {
            let (slot, value) = data.slot_and_value(item);
            let (column, when) = (data.column(slot), if slot > data.width() { "next " } else { "" });
            (format!("{when}{}", word(&column.name)), word(&column.values[value as usize]))
        });
        Self { data, words: words.collect() }
    }

    /// The action comes first.
    pub fn spell(&self, literals: impl Iterator<Item = Literal> + Clone) -> String {
        let (actions, mut text) = (self.data.items(self.data.width()), String::with_capacity(64));
        let those = |wanted| {
            literals.clone().filter(move |it| (it.item >= actions.start && it.item < actions.end) == wanted)
        };
        for Literal { item, holds } in those(true).chain(those(false)) {
            let (name, value) = &self.words[item as usize];
            text.extend([
                if text.is_empty() { "" } else { ", " },
                name,
                if holds { " = " } else { " != " },
                value,
            ]);
        }
        text
    }

    pub fn spell_items(&self, items: &[u32]) -> String {
        self.spell(items.iter().copied().map(Literal::of))
    }
}
