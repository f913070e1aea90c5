//! What the panes share that ask the engine about one theory.

use leptos::prelude::*;
use rulesmith_protocol::{Command, Options, Report};

use super::problems::problem_list;
use crate::browser::{Bench, Inquiry};
use crate::model::text::sentence;

/// An inquiry's reply as `draw` shows it, with its messages, or that it is awaited.
pub fn replied(
    bench: Bench,
    inquiry: Inquiry,
    draw: impl Fn(&Report) -> Option<AnyView> + Send + Sync + 'static,
) -> impl IntoView {
    move || {
        match &*inquiry.reply.read() {
        _ if inquiry.is_waiting.get() => view! {
            <p class="waiting soft"><span class="spinner"></span>"Working…"<button class="link" on:click=move |_| inquiry.cancel()>"Cancel"</button></p>
        }
        .into_any(),
        None => ().into_any(),
        Some(Err(why)) => view! { <p role="alert">{sentence(why)} "."</p> }.into_any(),
        Some(Ok(outcome)) => view! {
            {draw(&outcome.report)}
            {outcome.limit.as_ref().map(|limit| view! { <p role="alert">{sentence(&limit.message)} "."</p> })}
            {(!outcome.diagnostics.is_empty()).then(|| problem_list(bench, outcome.diagnostics.iter()))}
        }
        .into_any(),
    }
    }
}

/// A theory to look into.
#[derive(Clone, PartialEq)]
pub struct Viewpoint {
    name: String,
    step: Option<String>,
    /// `None` for the rules as they are written.
    rules: Option<Vec<String>>,
}

impl Viewpoint {
    pub fn ask(self, inquiry: Inquiry, command: Command, goal: Option<String>) {
        inquiry.send(command, |request| {
            let options = std::mem::take(&mut request.options);
            request.options = Options {
                goal,
                as_written: self.rules.is_none(),
                theory: self.rules,
                step: self.step,
                ..options
            };
        });
    }
}

/// The theories of the last result, if that is still current, and then the one that is written.
fn viewpoints(bench: Bench) -> Vec<Viewpoint> {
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
    all.push(Viewpoint { name: "As written".to_owned(), step: None, rules: None });
    all
}

/// A menu of theories, and the one that is chosen. At first that is the hypothesis of the Result pane.
pub fn choose_viewpoint(bench: Bench) -> (impl IntoView, Memo<Viewpoint>) {
    let (all, place) = (Memo::new(move |_| viewpoints(bench)), RwSignal::new(bench.rival.get_untracked()));
    let chosen = Memo::new(move |_| all.with(|all| all[place.get().min(all.len() - 1)].clone()));
    let option = move |(number, it): (usize, Viewpoint)| {
        let name = it.name.clone();
        view! { <option value=number prop:selected=move || chosen.read().name == it.name>{name}</option> }
    };
    let choose = move |event| place.set(event_target_value(&event).parse().unwrap_or(0));
    let menu = view! { <label class="field">"Theory"<select on:change=choose>{move || all.get().into_iter().enumerate().map(option).collect_view()}</select></label> };
    (menu, chosen)
}
