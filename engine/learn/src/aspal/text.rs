//! Pieces of a generated program, and of the terms that it gives back.

use std::ops::Range;

use rulesmith_logic::{Terms, Value, View};

/// `(a,b)`, `(a,)` or `()`.
pub(super) fn tuple(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|it| it.as_ref().to_owned()));
    format!("({}{})", items.join(","), if items.len() == 1 { "," } else { "" })
}

/// `V0`, `V1` and so on.
pub(super) fn numbered(letter: char, range: Range<usize>) -> Vec<String> {
    range.map(|number| format!("{letter}{number}")).collect()
}

/// A rule, from parts of which some may be empty.
pub(super) fn clause(head: &str, body: impl IntoIterator<Item = String>) -> String {
    let body = Vec::from_iter(body.into_iter().filter(|part| !part.is_empty())).join(", ");
    if body.is_empty() { format!("{head}.") } else { format!("{head} :- {body}.") }
}

/// The parts of a tuple.
pub(super) fn parts(value: Value, terms: &Terms) -> &[Value] {
    match terms.view(value) {
        View::Function { arguments, .. } => arguments,
        _ => &[],
    }
}
