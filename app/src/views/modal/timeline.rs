//! Each agent's beliefs along time.

use leptos::prelude::*;
use rulesmith_protocol::modal::{Belief, Origin};

use super::{code, from_report};
use crate::browser::Bench;
use crate::views::parts::{place_link, prose};

/// The most times that a line shows, and the most assumptions at one of them.
const TIMES: usize = 250;
const TEXTS: usize = 50;

pub fn timeline(bench: Bench) -> AnyView {
    from_report(
        bench,
        "No beliefs yet",
        "Each `local` and `global` line, and each list that is learned, has its place in time here.",
        |report| {
            let mut times = Vec::from_iter(report.beliefs.iter().map(|it| it.steps_back).chain([0]));
            times.sort_unstable();
            times.dedup();
            times.truncate(TIMES);
            let mut beliefs = report.beliefs.clone();
            beliefs.sort_by(|one, other| (&one.holder, &one.subject).cmp(&(&other.holder, &other.subject)));
            let holder = |beliefs: &[Belief]| {
                let title = if beliefs[0].holder.is_empty() {
                    "What is so".to_owned()
                } else {
                    format!("Under `{}`", beliefs[0].holder)
                };
                let lines = beliefs
                    .chunk_by(|one, other| one.subject == other.subject)
                    .map(|it| line(bench, it.to_vec(), &times));
                view! { <article class="card"><h3>{prose(&title)}</h3>{lines.collect_view()}</article> }
            };
            let cards = beliefs.chunk_by(|one, other| one.holder == other.holder).map(holder).collect_view();
            let intro = view! { <h2 class="unseen">"Beliefs along time"</h2><p class="soft">"Time runs from left to right, up to the end of the text. Choose a time to see what held then."</p> };
            (!beliefs.is_empty()).then(|| (intro, cards).into_any())
        },
    )
}

fn holds_at(belief: &Belief, time: u32) -> bool {
    belief.steps_back == time || belief.and_earlier && belief.steps_back < time
}

/// The beliefs about one subject. The latest time comes first, and the styles put it on the right.
fn line(bench: Bench, beliefs: Vec<Belief>, times: &[u32]) -> AnyView {
    let chosen = RwSignal::new(beliefs.iter().map(|it| it.steps_back).min().unwrap_or(0));
    let subject = if beliefs[0].subject.is_empty() {
        "Other assumptions".to_owned()
    } else {
        format!("`{}`", beliefs[0].subject)
    };
    let stop = |&time: &u32| {
        let belief = beliefs.iter().filter(|it| holds_at(it, time)).max_by_key(|it| it.steps_back);
        let kind = match belief.map(|it| it.origin) {
            None => "none",
            Some(Origin::Local) => "assumed",
            Some(Origin::Global) => "global",
            Some(Origin::Horizon) => "horizon",
            Some(Origin::Learned) => "learned",
        };
        let when = if time == 0 { "now".to_owned() } else { format!("−{time}") };
        view! {
            <button
                class=kind class:lasting=belief.is_some_and(|it| it.and_earlier) disabled=belief.is_none()
                aria-pressed=move || (chosen.get() == time).to_string() on:click=move |_| chosen.set(time)
            >{when} " " <small>{kind}</small></button>
        }
    };
    let stops = times.iter().map(stop).collect_view();
    let text = move |it: &Belief| {
        let lasting = it.and_earlier.then_some("and at all earlier times · ");
        view! { <li><p class="modal-source">{code(&it.text)}</p><p class="soft">{lasting}{it.location.clone().map(|it| place_link(bench, it))}</p></li> }
    };
    view! {
        <div class="modal-line">
            <h4>{prose(&subject)}</h4>
            <div class="modal-stops">{stops}</div>
            <ul>{move || beliefs.iter().filter(|it| holds_at(it, chosen.get())).take(TEXTS).map(text).collect_view()}</ul>
        </div>
    }
    .into_any()
}
