//! The page. Views read the [`Bench`] and call it; they decide nothing else.

mod answers;
mod assisting;
mod classes;
mod course;
mod examples;
mod explaining;
mod files;
mod gallery;
mod header;
mod history;
mod hypotheses;
mod inquiring;
mod modal;
mod offloading;
mod ontology;
mod options;
mod parts;
mod problems;
mod programs;
mod query;
mod result;
mod revisions;
mod rivals;
mod share;
mod steps;
mod stochastic;
mod stream;
mod timeline;
mod workbench;
mod works;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use crate::browser::{Bench, Job, Notice, Storage};
use crate::model::lesson::Route;
use parts::{icon, prose};

#[component]
pub fn App() -> impl IntoView {
    let (bench, is_dropping) = (Bench::new(), RwSignal::new(false));
    provide_context(bench);
    let in_gallery = Memo::new(move |_| bench.route.read().is_page());
    let route = Memo::new(move |_| bench.route.get());
    let page = move || {
        let route = route.get();
        untrack(|| match route {
            Route::Gallery => gallery::gallery(bench).into_any(),
            Route::Course => course::page(bench),
            Route::Join(_) | Route::Teach(_) => classes::page(bench),
            _ => ().into_any(),
        })
    };
    Effect::new(move || {
        let title = match route.get() {
            Route::Gallery => "Lessons".to_owned(),
            Route::Course => "Course".to_owned(),
            Route::Join(_) => "Class".to_owned(),
            Route::Teach(_) => "Teaching".to_owned(),
            _ => bench.title.get(),
        };
        document().set_title(&if title.is_empty() {
            "Rulesmith".to_owned()
        } else {
            format!("{title} · Rulesmith")
        });
    });
    window_event_listener(ev::keydown, move |event| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) && !in_gallery.get_untracked() {
            event.prevent_default();
            // A field gives up its value only as it loses the focus.
            if let Some(field) =
                document().active_element().and_then(|it| it.dyn_into::<web_sys::HtmlInputElement>().ok())
            {
                _ = field.blur().and_then(|()| field.focus());
            }
            bench.begin(Job::Main);
        }
    });
    let carried_files = move |event: &ev::DragEvent| {
        event.data_transfer().filter(|it| !bench.is_embedded && it.types().includes(&"Files".into(), 0))
    };
    window_event_listener(ev::dragover, move |event| {
        if carried_files(&event).is_some() {
            event.prevent_default();
            is_dropping.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |event| {
        is_dropping.set(is_dropping.get_untracked() && event.related_target().is_some())
    });
    window_event_listener(ev::drop, move |event| {
        is_dropping.set(false);
        if let Some(carried) = carried_files(&event) {
            event.prevent_default();
            bench.open_dropped(&carried);
        }
    });
    view! {
        {if bench.is_embedded { header::embedded(bench).into_any() } else { header::header(bench, in_gallery).into_any() }}
        <main>
            {notices(bench)}
            {workbench::workbench(bench, in_gallery)}
            {page}
        </main>
        {share::dialog(bench)}
        {assisting::dialogs(bench)}
        {course::dialogs(bench)}
        <div class="drop" hidden=move || !is_dropping.get()>"Drop files or a folder to open them"</div>
    }
}

fn notices(bench: Bench) -> impl IntoView {
    let is_full = Memo::new(move |_| bench.storage.get() == Storage::Full);
    let full = move || {
        view! {
            <div class="notice warning">
                <p>"Your changes are not saved: this browser’s storage is full or turned off. Download them, or delete old work under Lessons."</p>
                <button on:click=move |_| bench.download_session()>"Download the session"</button>
            </div>
        }
    };
    let notice = move |notice: Notice| {
        let action = notice.action.map(|(label, action)| {
            let act = move |_| {
                bench.notice.set(None);
                action.run(());
            };
            view! { <button on:click=act>{label}</button> }
        });
        view! {
            <div class="notice">
                <p>{prose(&notice.text)}</p>
                {action}
                <button class="quiet square" aria-label="Dismiss" on:click=move |_| bench.notice.set(None)>{icon("close")}</button>
            </div>
        }
    };
    view! { <div role="alert">{move || is_full.get().then(full)} {move || bench.notice.get().map(notice)} {offloading::consent(bench)}</div> }
}
