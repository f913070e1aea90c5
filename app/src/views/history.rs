//! The runs, answers and revisions of the open work, and the link that it came from.

use leptos::prelude::*;
use rulesmith_protocol::{Act, Entry};

use super::parts::code;
use crate::browser::Bench;
use crate::model::lesson::Route;

/// Milliseconds since 1970, as the reader writes dates.
pub fn time(at: u64) -> String {
    js_sys::Date::new(&(at as f64).into()).to_locale_string("default", &js_sys::Object::new()).into()
}

fn entry(Entry { at, act }: &Entry) -> impl IntoView + use<> {
    let lines = |mark: &'static str, rules: &[String]| {
        rules.iter().map(|rule| view! { <p>{mark} {code(rule)}</p> }.into_any()).collect::<Vec<_>>()
    };
    let (title, details) = match act {
        Act::Ran { summary, rules, on_server } => {
            (format!("{summary}{}", if *on_server { ", on the server" } else { "" }), lines("", rules))
        }
        Act::Answered { literal, holds } => (
            format!("Answered {}", if *holds { "yes" } else { "no" }),
            lines("", std::slice::from_ref(literal)),
        ),
        Act::Accepted { removed, added } => (
            "Accepted a revision".to_owned(),
            lines("− ", removed).into_iter().chain(lines("+ ", added)).collect(),
        ),
        Act::Undone => ("Undid the revision".to_owned(), Vec::new()),
    };
    view! { <li><div><strong>{title}</strong><span class="soft">{time(*at)}</span></div>{details}</li> }
}

pub fn history(bench: Bench) -> impl IntoView {
    let parent = move || {
        let route = Route::parse(&Route::Link(bench.parent.get()?).path());
        let link = view! { <a class="link" href=route.path() target="_blank">"a shared session"</a> };
        matches!(route, Route::Link(_)).then(|| view! { <p>"Forked from " {link} "."</p> })
    };
    view! {
        <section class="history" aria-label="History" tabindex="0">
            {parent}
            {move || bench.history.read().is_empty().then(|| view! { <p class="soft">"Runs, answers to questions and accepted revisions are listed here."</p> })}
            <ol reversed>{move || bench.history.read().iter().rev().map(entry).collect_view()}</ol>
        </section>
    }
}
