//! A line for each learner. Dashes tell the lines apart as well as colours.

use leptos::prelude::*;
use rulesmith_protocol::Learner;

use super::grouped;

/// The corners of the plot, in the units of the view box.
const LEFT: f64 = 44.0;
const RIGHT: f64 = 456.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = 170.0;

/// A sample of a learner's line.
pub fn swatch(learner: Learner) -> impl IntoView {
    view! { <svg class="stochastic-swatch" viewBox="0 0 24 8" aria-hidden="true"><path class=learner.name() d="M0 4h24" /></svg> }
}

/// The least round step with which four reach `most`.
fn round_step(most: f64) -> u64 {
    let steps = (0..12).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    { steps }.find(|&step| 4.0 * step as f64 >= most).unwrap_or(1)
}

/// The lengths of the logs stand evenly apart, as the columns of the table do.
pub fn chart(title: &str, moves: &[u64], lines: &[(Learner, Vec<f64>)]) -> AnyView {
    let most = lines.iter().flat_map(|line| &line.1).copied().fold(0.0, f64::max);
    let step = round_step(most);
    let ticks = ((most / step as f64).ceil() as u64).max(1);
    let x = |at: usize| (LEFT + (RIGHT - LEFT) * at as f64 / (moves.len().max(2) - 1) as f64) as i32;
    let y = |value: f64| (BOTTOM - (BOTTOM - TOP) * value / (ticks * step) as f64).round() as i32;
    let rule = |tick: u64| {
        let y = y((tick * step) as f64);
        view! {
            <path class="rule" d=format!("M{} {y}H{}", LEFT as i32, RIGHT as i32) />
            <text x=LEFT as i32 - 8 y=y + 4 text-anchor="end">{grouped(tick * step)}</text>
        }
    };
    let length = |(at, &moves): (usize, &u64)| view! { <text x=x(at) y=BOTTOM as i32 + 18 text-anchor="middle">{grouped(moves)}</text> };
    let line = |(learner, values): &(Learner, Vec<f64>)| {
        let points =
            Vec::from_iter(values.iter().enumerate().map(|(at, &value)| format!("{} {}", x(at), y(value))));
        let dots = String::from_iter(points.iter().map(|point| format!("M{point}h0")));
        (!points.is_empty()).then(|| {
            view! {
                <path class=learner.name() d=format!("M{}", points.join("L")) />
                <path class=format!("{} dots", learner.name()) d=dots />
            }
        })
    };
    view! {
        <svg class="stochastic-chart" viewBox="0 0 480 194" role="img" aria-label=format!("{title} against the number of moves, as in the table below")>
            {(0..=ticks).map(rule).collect_view()}
            {moves.iter().enumerate().map(length).collect_view()}
            {lines.iter().map(line).collect_view()}
        </svg>
    }
    .into_any()
}
