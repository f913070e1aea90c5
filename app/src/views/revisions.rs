//! Revisions as differences, the question that separates rivals, and the steps of a stream.

use leptos::prelude::*;
use rulesmith_protocol::{Change, Question, StreamStep};

use super::parts::{code, place_link};
use crate::browser::Bench;

pub fn changes(bench: Bench, changes: &[Change]) -> impl IntoView + use<> {
    let change = |change: &Change| {
        let removed = change
            .removed
            .iter()
            .map(|rule| view! { <li><del><span class="unseen">"Remove "</span>{code(rule)}</del></li> });
        let added = change
            .added
            .iter()
            .map(|rule| view! { <li><ins><span class="unseen">"Add "</span>{code(rule)}</ins></li> });
        view! {
            <div class="change">
                {change.location.clone().map(|location| place_link(bench, location))}
                <ul class="rules">{removed.collect_view()}{added.collect_view()}</ul>
            </div>
        }
    };
    changes.iter().map(change).collect_view()
}

pub fn question(bench: Bench, questions: Vec<Question>, rivals: usize) -> impl IntoView {
    let (place, count) = (RwSignal::new(0), questions.len());
    let card = move |question: &Question| {
        let answer = |holds: bool| {
            let question = question.clone();
            move |_| bench.answer(&question, holds)
        };
        let [yes, no] = [&question.rejects_if_true, &question.rejects_if_false].map(|it| rivals - it.len());
        view! {
            <section class="card question" aria-label="Question">
                <h3>"To choose: should this hold" {question.case.as_ref().map(|case| format!(" in case {case}"))} "?"</h3>
                <p>{code(&question.literal)}</p>
                <div class="card-foot">
                    <span class="soft">{format!("Yes leaves {yes} of {rivals}, and no leaves {no}.")}</span>
                    <span class="choices">
                        <button on:click=answer(true)>"Yes"</button>
                        <button on:click=answer(false)>"No"</button>
                        <button class="quiet" disabled=count == 1 on:click=move |_| place.update(|it| *it = (*it + 1) % count)>"Skip"</button>
                    </span>
                </div>
            </section>
        }
    };
    move || questions.get(place.get()).map(card)
}

pub fn stream(bench: Bench, steps: &[StreamStep]) -> AnyView {
    let step = |step: &StreamStep| {
        let first = step.hypotheses.first();
        let summary = match first {
            None => "No revision was found, so the theory stays as it was.".to_owned(),
            Some(it) if it.changes.is_empty() => "The theory needs no change.".to_owned(),
            Some(it) => format!("A revision at a cost of {}.", it.cost),
        };
        view! { <li><h2>{step.name.clone()}</h2><p>{summary}</p>{first.map(|it| changes(bench, &it.changes))}</li> }
    };
    view! { <ol class="steps">{steps.iter().map(step).collect_view()}</ol> }.into_any()
}
