//! Errors and warnings, and the line under the editor.

use leptos::prelude::*;
use rulesmith_protocol::assisting::is_program;
use rulesmith_protocol::{Diagnostic, Severity, counted};

use super::parts::{icon, place_link, prose};
use crate::browser::{Bench, Storage};
use crate::model::text::sentence;

pub fn problem_list<'a, I: Iterator<Item = &'a Diagnostic>>(bench: Bench, problems: I) -> AnyView {
    let problems = Vec::from_iter(problems.cloned());
    // A statement shows only its first such problem, so even one may stand for several.
    let is_pasted = |it: &Diagnostic| {
        it.code == "foreign-syntax" && it.fix.as_ref().is_some_and(|it| is_program(&it.location.file))
    };
    let fix_all = problems.iter().any(is_pasted).then(|| {
        view! { <p class="fix-all"><button on:click=move |_| bench.use_tool("fix")>"Correct all pasted notation"</button></p> }
    });
    view! { {fix_all} <ul class="problems">{problems.into_iter().map(|it| problem(bench, it)).collect_view()}</ul> }.into_any()
}

fn problem(bench: Bench, problem: Diagnostic) -> impl IntoView {
    let kind = if problem.severity == Severity::Error { "error" } else { "warning" };
    let mark = |location, label: &str| view! { <p>{place_link(bench, location)} " " {prose(label)}</p> };
    let fix = problem.fix.map(|fix| {
        let (title, offered) = (prose(&fix.title), fix.clone());
        let is_gone = move || bench.problems.read().iter().all(|it| it.fix.as_ref() != Some(&offered));
        view! { <button hidden=is_gone on:click=move |_| bench.apply(&fix)><span>{title}</span></button> }
    });
    view! {
        <li>
            {icon(kind)}
            <div>
                <p class="message"><span class="unseen">{kind} ": "</span>{prose(&sentence(&problem.message))}</p>
                {problem.location.map(|location| mark(location, &problem.label.unwrap_or_default()))}
                {problem.related.into_iter().map(|it| mark(it.location, &it.label)).collect_view()}
                {problem.notes.iter().map(|it| view! { <p>{note(it)}</p> }).collect_view()}
                {fix}
            </div>
        </li>
    }
}

fn note(text: &str) -> impl IntoView + use<> {
    prose(&text.strip_prefix("try: ").map_or_else(|| sentence(text), |rule| format!("Try `{rule}`")))
}

pub fn status_bar(bench: Bench) -> impl IntoView {
    let is_open = RwSignal::new(false);
    let counts = Memo::new(move |_| {
        let errors = bench.problems.read().iter().filter(|it| it.severity == Severity::Error).count();
        [(errors, "error"), (bench.problems.read().len() - errors, "warning")]
    });
    let summary = move || match counts.get() {
        [(0, _), (0, _)] => view! { <span class="tally">{icon("right")} "No problems"</span> }.into_any(),
        counts => {
            let part = |(count, kind): (usize, &'static str)| {
                (count > 0).then(|| view! { {icon(kind)} {counted(count as u64, kind)} })
            };
            view! {
                <button class="quiet tally" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.update(|it| *it = !*it)>
                    {counts.map(part)}
                </button>
            }
            .into_any()
        }
    };
    let contents = move || {
        if let Some(summary) = bench.analysis.get().and_then(|it| it.summary) {
            return summary;
        }
        let counts = bench
            .analysis
            .get()
            .into_iter()
            .flat_map(|it| [(it.rules, "rule"), (it.examples, "example"), (it.modes, "mode")]);
        counts
            .filter(|&(count, _)| count > 0)
            .map(|(count, noun)| counted(count, noun))
            .collect::<Vec<_>>()
            .join(" · ")
    };
    let storage = move || match bench.storage.get() {
        Storage::Untouched => "",
        Storage::Pending => "Saving…",
        Storage::Saved => "Saved in this browser",
        Storage::Full => "Not saved",
    };
    let drawer = move || {
        (is_open.get() && !bench.problems.read().is_empty())
            .then(|| view! { <div class="drawer">{problem_list(bench, bench.problems.read().iter())}</div> })
    };
    view! {
        {drawer}
        <div class="status">{summary} <span class="contents">{contents}</span> <span class="gap"></span> <span>{storage}</span></div>
    }
}
