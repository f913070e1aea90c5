//! Each example, marked right or wrong.

use leptos::prelude::*;
use rulesmith_protocol::{ExampleVerdict, Report, counted};

use super::parts::{code, empty, icon, place_link};
use super::result::{circumstances, headline};
use crate::browser::{Bench, Job};

/// A longer table lists the examples that are wrong first, and ends here.
const MOST_ROWS: usize = 500;

/// The Examples pane.
pub fn pane(bench: Bench) -> AnyView {
    (move || examples(bench)).into_any()
}

pub fn examples(bench: Bench) -> AnyView {
    let run = bench.run.read();
    let (examples, learned) = match run.outcome().map(|outcome| &outcome.report) {
        Some(Report::Learning(it)) => {
            (&it.examples[..], it.hypotheses.get(bench.rival.get()).map(|it| &it.covered))
        }
        Some(Report::Checking(it)) => (&it.examples[..], None),
        _ => (&[][..], None),
    };
    let Some(outcome) = run.outcome().filter(|_| !examples.is_empty()) else {
        let check = view! { <button on:click=move |_| bench.begin(Job::Check)>"Check the examples"</button> };
        return empty(
            "No examples checked yet",
            "See which examples the theory gets right as it is written.",
            check,
        );
    };
    let after = |place: usize| learned.and_then(|covered| covered.get(place).copied());
    let mut rows: Vec<_> = examples.iter().enumerate().map(|(place, it)| (it, after(place))).collect();
    let is_right = |row: &(&ExampleVerdict, Option<bool>)| row.1.unwrap_or(row.0.covered);
    let right = rows.iter().filter(|row| is_right(row)).count();
    if rows.len() > MOST_ROWS {
        rows.sort_by_key(is_right);
    }
    let title = format!("{right} of {} right", counted(rows.len() as u64, "example"));
    let subject = if learned.is_some() { "With the hypothesis · " } else { "As the theory is written · " };
    let omitted = (rows.len() > MOST_ROWS)
        .then(|| view! { <p class="soft">{format!("And {} more.", rows.len() - MOST_ROWS)}</p> });
    view! {
        {headline(if right == rows.len() { "right" } else { "warning" }, title, circumstances(outcome, subject))}
        <table>
            <thead><tr><th>"Example"</th><th>"As written"</th>{learned.map(|_| view! { <th>"With the rules"</th> })}</tr></thead>
            <tbody>{rows.iter().take(MOST_ROWS).map(|&(example, after)| row(bench, example, after)).collect_view()}</tbody>
        </table>
        {omitted}
    }
    .into_any()
}

fn row(bench: Bench, example: &ExampleVerdict, after: Option<bool>) -> impl IntoView + use<> {
    let cell = |is_right: bool| {
        let verdict = if is_right { "right" } else { "wrong" };
        view! { <td><span class=format!("verdict {verdict}")>{icon(verdict)} {verdict}</span></td> }
    };
    let case = example.case.as_ref().map(|name| format!(" · case {name}"));
    let weight = example.penalty.map(|penalty| format!(" · weight {}", penalty.cost));
    view! {
        <tr>
            <td>
                {code(&format!("{}{}", if example.positive { "" } else { "not " }, example.atom))}
                <small>{example.location.clone().map(|location| place_link(bench, location))} {case} {weight}</small>
            </td>
            {cell(example.covered)}
            {after.map(cell)}
        </tr>
    }
}
