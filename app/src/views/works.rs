//! The work that this browser has stored.

use leptos::prelude::*;
use rulesmith_protocol::{Session, SessionError, counted};

use super::parts::icon;
use crate::browser::{Bench, download, shelf};
use crate::model::lesson::Route;

pub fn works(bench: Bench) -> impl IntoView {
    let stored = RwSignal::new(shelf().list());
    let start_blank = move |_| {
        if bench.open_blank() {
            bench.go(Route::Home);
        }
    };
    view! {
        <div class="row"><h2>"Your work"</h2><button on:click=start_blank>{icon("add")} "New work"</button></div>
        {move || stored.read().is_empty().then(|| view! { <p class="soft">"Whatever you edit is saved in this browser, and listed here."</p> })}
        <ul class="stored">{move || stored.get().into_iter().map(|(id, session)| work(bench, id, session, stored)).collect_view()}</ul>
    }
}

type Stored = Vec<(String, Result<Session, SessionError>)>;

fn work(
    bench: Bench,
    id: String,
    session: Result<Session, SessionError>,
    stored: RwSignal<Stored>,
) -> impl IntoView {
    let id = StoredValue::new(id);
    let (title, detail) = match &session {
        Ok(it) => {
            let date = it.saved_at.map(|time| {
                js_sys::Date::new(&(time as f64).into()).to_locale_string("default", &js_sys::Object::new())
            });
            let title = if it.title.trim().is_empty() { "Untitled" } else { &it.title };
            (
                title.to_owned(),
                format!(
                    "{} · {}",
                    counted(it.files.len() as u64, "file"),
                    date.map(String::from).unwrap_or_default()
                ),
            )
        }
        Err(error) => ("Download unreadable work".to_owned(), format!("It cannot be opened here: {error}.")),
    };
    let is_readable = session.is_ok();
    let open = move |_| match is_readable {
        true if bench.open_stored(&id.get_value()) => bench.go(Route::Home),
        true => stored.set(shelf().list()),
        false => download("work.rulesmith.json", &shelf().json(&id.get_value()).unwrap_or_default()),
    };
    let (question, label) = (format!("Delete “{title}” from this browser?"), format!("Delete {title}"));
    let delete = move |_| {
        if window().confirm_with_message(&question) == Ok(true) {
            bench.delete_work(&id.get_value());
            stored.set(shelf().list());
        }
    };
    view! {
        <li>
            <button class="link" on:click=open>{title}</button>
            <span class="soft gap">{detail}</span>
            <button class="quiet square" aria-label=label title="Delete" on:click=delete>{icon("remove")}</button>
        </li>
    }
}
