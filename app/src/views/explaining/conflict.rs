//! The statements that leave no answer set.

use leptos::prelude::*;
use rulesmith_protocol::explaining::{Conflict, Report};
use rulesmith_protocol::{Command, Severity};

use super::super::inquiring::{Viewpoint, waiting};
use super::super::parts::{pager, prose};
use super::{explanation, statements, tree};
use crate::browser::{Bench, Inquiry};
use crate::model::explaining::Question;

const MOST_MARKED: usize = 200;
const PAGE: usize = 50;
/// How long it looks without being asked.
const SECONDS: f64 = 20.0;

/// Looks for the conflict of a program that has just proved to have no answer set.
pub fn conflict(bench: Bench) -> AnyView {
    let inquiry = Inquiry::new(bench);
    if !bench.stale.get_untracked() {
        inquiry.send(Command::Explain, |request| {
            Viewpoint::written().apply(&mut request.options);
            request.options.time_limit.get_or_insert(SECONDS);
        });
    }
    let view = move || {
        let reply = inquiry.reply.read();
        match reply.as_ref().and_then(|it| explanation(&it.as_ref().ok()?.report)) {
            _ if inquiry.is_waiting.get() => waiting(inquiry, "Looking for the conflict…"),
            Some(Report::Conflict(found)) => untrack(|| card(bench, inquiry, found)),
            Some(_) => ().into_any(),
            None => view! { <p><button on:click=move |_| bench.explain(Question::default())>"Look for the conflict"</button></p> }.into_any(),
        }
    };
    view.into_any()
}

pub fn listed(bench: Bench, label: &'static str, conflict: &Conflict) -> AnyView {
    let (all, page) = (conflict.statements.clone(), RwSignal::new(0));
    let pages = pager("statements", page, all.len().div_ceil(PAGE));
    (pages, move || statements(bench, label, all.iter().skip(page.get() * PAGE).take(PAGE))).into_any()
}

/// It also marks the statements in the editor.
pub fn card(bench: Bench, inquiry: Inquiry, conflict: &Conflict) -> AnyView {
    if inquiry.is_current() {
        bench.report(conflict.diagnostic(Severity::Error, "conflict", conflict.title(), MOST_MARKED));
    }
    let breach = (!conflict.breach.is_empty())
        .then(|| view! { <h4>"One way in which it shows"</h4> {tree::tree(bench, &conflict.breach, None)} });
    view! {
        <article class="card">
            <h3 class="finding">{prose(&conflict.title())}</h3>
            <p class="soft">{conflict.claim()}</p>
            {listed(bench, "Conflict", conflict)}
            {breach}
        </article>
    }
    .into_any()
}
