//! The bar at the top: where you are, and what to run.

use leptos::prelude::*;
use rulesmith_protocol::Command;

use super::later::{Later, Loader, later, when_loaded};
use super::parts::{follow, icon, menu};
use crate::browser::{Bench, Job};
use crate::model::lesson::Route;
use crate::model::run::Stage;

pub fn header(bench: Bench, in_gallery: Memo<bool>) -> impl IntoView {
    let loader: Loader = expect_context();
    let retitle = move |event| {
        bench.title.set(event_target_value(&event));
        bench.save_soon();
    };
    let open = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        input.files().inspect(|files| bench.open_files(files));
        input.set_value("");
    };
    let downloads = view! {
        <button class="quiet" popovertarget="downloads" on:click=move |_| bench.download_file()>"This file"</button>
        <button class="quiet" popovertarget="downloads" on:click=move |_| bench.download_session()>"The whole session"</button>
        {when_loaded(bench, Later::Exports)}
    };
    view! {
        <header class:in-gallery=move || in_gallery.get()>
            <a class="brand" href="./" on:click=follow(bench, Route::Home)>
                <img src="icon.svg" alt="" />
                <h1>"Rulesmith"</h1>
            </a>
            <input class="title for-work" aria-label="Title" prop:value=move || bench.title.get() on:input=retitle />
            <span class="for-work">{works(bench)}</span>
            <nav aria-label="Workbench" on:click=move |_| loader.want()>
                <a class="button quiet for-work for-wide" href="course" on:click=follow(bench, Route::Course)>"Course"</a>
                <a class="button quiet for-work" href="lessons" on:click=follow(bench, Route::Gallery)>"Lessons"</a>
                <a class="button quiet for-gallery" href="./" on:click=follow(bench, Route::Home)>"Back to the editor"</a>
                <label class="button quiet">
                    "Open"
                    <input class="unseen" type="file" multiple aria-label="Open files" on:change=open />
                </label>
                <span class="for-work">{menu("downloads", "Download", downloads)}</span>
                <span class="for-work">{menu("options", "Options", when_loaded(bench, Later::Options))}</span>
                <span class="for-work">{menu("history", "History", when_loaded(bench, Later::History))}</span>
                <button class="quiet for-work" aria-haspopup="dialog" disabled=move || bench.tabs.read().is_empty() on:click=move |_| bench.share(true)>"Share"</button>
                <button class="quiet square" aria-label="Help" title="Help and shortcuts (F1)" aria-haspopup="dialog" on:click=move |_| bench.help.set(Some(String::new()))>{icon("help")}</button>
            </nav>
            {controls(bench)}
        </header>
    }
}

/// It reads the browser's store afresh each time that it opens.
fn works(bench: Bench) -> impl IntoView {
    let is_open = RwSignal::new(false);
    let toggled = move |event: web_sys::Event| {
        is_open.set(event_target::<web_sys::Element>(&event).matches(":popover-open").unwrap_or_default())
    };
    view! {
        <button class="quiet square" popovertarget="works" aria-label="Your work" title="Your work">{icon("down")}</button>
        <div id="works" class="menu works" popover="auto" on:toggle=toggled>{move || is_open.get().then(|| later(bench, Later::Works))}</div>
    }
}

/// The bar of a page inside another site's frame.
pub fn embedded(bench: Bench) -> impl IntoView {
    let whole = match bench.route.get_untracked() {
        Route::Embed(id) => Route::Link(id),
        _ => Route::Home,
    };
    view! {
        <header class="embedded">
            <span class="brand"><img src="icon.svg" alt="" /><h1>"Rulesmith"</h1></span>
            <span class="title">{move || bench.title.get()}</span>
            <nav aria-label="Workbench"><a class="button quiet" href=whole.path() target="_blank">"Open in Rulesmith"</a></nav>
            {controls(bench)}
        </header>
    }
}

fn controls(bench: Bench) -> impl IntoView {
    let is_running = Memo::new(move |_| bench.run.read().stage == Stage::Running);
    view! {
        <div class="controls for-work">
            <button hidden=move || !is_running.get() on:click=move |_| bench.stop()>{icon("stop")} "Stop"</button>
            <button
                class="primary"
                aria-keyshortcuts="Control+Enter"
                disabled=move || bench.tabs.read().is_empty()
                on:click=move |_| bench.begin(Job::Main)
            >
                {icon("play")}
                {move || if bench.command.get() == Command::Solve { "Solve" } else { "Learn" }}
                <kbd aria-hidden="true">"Ctrl+Enter"</kbd>
            </button>
        </div>
    }
}
