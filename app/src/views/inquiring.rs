//! What the panes share that ask the engine about one theory.

use std::time::Duration;

use leptos::prelude::*;
use rulesmith_protocol::{Command, Outcome, Report};

use super::problems::problem_list;
use crate::browser::{Bench, Inquiry};
pub use crate::model::explaining::Viewpoint;
use crate::model::text::sentence;

/// How long the typing must pause before a view that follows it asks again.
const PAUSE: Duration = Duration::from_millis(300);

pub fn waiting(inquiry: Inquiry, words: &'static str) -> AnyView {
    let cancel = move |_| {
        inquiry.cancel();
        inquiry.reply.set(Some(Err("it was cancelled".to_owned())));
    };
    view! { <p class="waiting soft"><span class="spinner"></span>{words}<button class="link" on:click=cancel>"Cancel"</button></p> }.into_any()
}

fn alert(why: &str) -> AnyView {
    view! { <p role="alert">{sentence(why)} "."</p> }.into_any()
}

/// The limit that ended a run, and its messages.
fn messages(bench: Bench, outcome: &Outcome) -> AnyView {
    let problems = (!outcome.diagnostics.is_empty()).then(|| problem_list(bench, outcome.diagnostics.iter()));
    (outcome.limit.as_ref().map(|limit| alert(&limit.message)), problems).into_any()
}

/// An inquiry's reply as `draw` shows it, with its messages, or that it is awaited.
pub fn replied(
    bench: Bench,
    inquiry: Inquiry,
    draw: impl Fn(&Report) -> Option<AnyView> + Send + Sync + 'static,
) -> impl IntoView {
    move || match &*inquiry.reply.read() {
        _ if inquiry.is_waiting.get() => waiting(inquiry, "Working…"),
        None => ().into_any(),
        Some(Err(why)) => alert(why),
        Some(Ok(outcome)) => (draw(&outcome.report), messages(bench, outcome)).into_any(),
    }
}

/// The last reply that `pick` could use, which stays while the text is half typed; and the messages of the last.
pub fn kept<T: Clone + PartialEq + Send + Sync + 'static>(
    bench: Bench,
    inquiry: Inquiry,
    pick: fn(&Report) -> Option<&T>,
) -> (Memo<Option<T>>, AnyView) {
    let new = move || inquiry.reply.with(|reply| pick(&reply.as_ref()?.as_ref().ok()?.report).cloned());
    let last = Memo::new(move |old: Option<&Option<T>>| new().or_else(|| old?.clone()));
    let trouble = move || match &*inquiry.reply.read() {
        None => ().into_any(),
        Some(Err(why)) => alert(why),
        Some(Ok(outcome)) => {
            let is_old = pick(&outcome.report).is_none() && last.read().is_some();
            let old = is_old.then(|| view! { <p class="soft">"What follows is about an earlier text."</p> });
            (messages(bench, outcome), old).into_any()
        }
    };
    (last, trouble.into_any())
}

/// Changes once the typing has paused.
pub fn paused_edits(bench: Bench) -> Memo<u64> {
    let paused = RwSignal::new(bench.edits.get_untracked());
    Effect::new(move || {
        let now = bench.edits.get();
        set_timeout(move || _ = (bench.edits.get_untracked() == now).then(|| paused.try_set(now)), PAUSE);
    });
    Memo::new(move |_| paused.get())
}

impl Viewpoint {
    pub fn ask(self, inquiry: Inquiry, command: Command, goal: Option<String>) {
        inquiry.send(command, |request| {
            request.options.goal = goal;
            self.apply(&mut request.options);
        });
    }
}

/// The theories of the last result, if that is still current, and then the one that is written.
pub fn viewpoints(bench: Bench) -> Vec<Viewpoint> {
    let (run, mut all) = (bench.run.read(), Vec::new());
    if let Some(learning) = run.learning().filter(|_| !bench.stale.get()) {
        let (count, last) = (learning.hypotheses.len(), learning.steps.last());
        for (number, hypothesis) in (1..).zip(&learning.hypotheses) {
            let name = match last {
                Some(step) => format!("After {}", step.name),
                None => format!("With the {}", if hypothesis.revises { "revision" } else { "hypothesis" }),
            };
            let name = if count > 1 { format!("{name}, {number} of {count}") } else { name };
            all.push(Viewpoint {
                name,
                step: last.map(|it| it.name.clone()),
                rules: Some(hypothesis.rules.clone()),
            });
        }
        for step in learning.steps.iter().rev().skip(count.min(1)) {
            all.push(Viewpoint {
                name: format!("After {}", step.name),
                step: Some(step.name.clone()),
                rules: Some(step.rules.clone()),
            });
        }
    }
    all.push(Viewpoint::written());
    all
}

/// A menu of theories, and the one that is chosen. At first that is the hypothesis of the Result pane.
pub fn choose_viewpoint(bench: Bench) -> (impl IntoView, Memo<Viewpoint>) {
    let (all, place) = (Memo::new(move |_| viewpoints(bench)), RwSignal::new(bench.rival.get_untracked()));
    let chosen = Memo::new(move |_| all.with(|all| all[place.get().min(all.len() - 1)].clone()));
    (viewpoint_menu(all, chosen, Callback::new(move |number| place.set(number))), chosen)
}

pub fn viewpoint_menu(
    all: Memo<Vec<Viewpoint>>,
    chosen: Memo<Viewpoint>,
    choose: Callback<usize>,
) -> AnyView {
    let option = move |(number, it): (usize, Viewpoint)| {
        let name = it.name.clone();
        view! { <option value=number prop:selected=move || chosen.read().name == it.name>{name}</option> }
    };
    let choose = move |event| choose.run(event_target_value(&event).parse().unwrap_or(0));
    view! { <label class="field">"Theory"<select on:change=choose>{move || all.get().into_iter().enumerate().map(option).collect_view()}</select></label> }.into_any()
}
