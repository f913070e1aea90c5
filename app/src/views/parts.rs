//! Small pieces that several views use.

use leptos::prelude::*;
use leptos::{ev, html};
use rulesmith_protocol::Location;
use wasm_bindgen::JsCast;

use crate::browser::Bench;
use crate::model::lesson::Route;
use crate::model::text::{shortened, tokens};

/// A message, in which program text stands between backticks.
pub fn prose(text: &str) -> impl IntoView + use<> {
    let part = |(place, part): (usize, &str)| match place % 2 {
        0 => part.to_owned().into_any(),
        _ => view! { <code>{part.to_owned()}</code> }.into_any(),
    };
    text.split('`').enumerate().map(part).collect_view()
}

/// A rule or an atom, coloured.
pub fn code(text: &str) -> impl IntoView + use<> {
    let text = shortened(text, 2000);
    let parts =
        tokens(&text).into_iter().map(|(class, token)| view! { <span class=class>{token.to_owned()}</span> });
    view! { <code class="logic">{parts.collect_view()}</code> }
}

pub fn icon(name: &'static str) -> impl IntoView {
    let path = match name {
        "close" | "wrong" => "M4 4l8 8M12 4l-8 8",
        "right" => "M3 8.5l3.2 3.2L13 4.8",
        "add" => "M8 3v10M3 8h10",
        "play" => "M5 3.2v9.6L12.6 8z",
        "stop" => "M4.5 4.5h7v7h-7z",
        "back" => "M10 3.5L5.5 8l4.5 4.5",
        "next" => "M6 3.5L10.5 8L6 12.5",
        "rename" => "M3 13l.7-3L11 2.7L13.3 5L6 12.3z",
        "remove" => "M3 4.5h10M6.5 4.5V3h3v1.5M4.5 4.5L5 13h6l.5-8.5",
        "down" => "M3.5 6L8 10.5L12.5 6",
        "copy" => "M5.5 5.5h7.5v7.5h-7.5zM3 10.5V3h7.5",
        "help" => "M8 2a6 6 0 100 12A6 6 0 008 2zM6.3 6.5a1.7 1.7 0 112.5 1.5c-.5.3-.8.6-.8 1.2M8 11.2v.1",
        "warning" => "M8 2.5L14 13H2zM8 6.8v2.7M8 11.2v.1",
        _ => "M8 2a6 6 0 100 12A6 6 0 008 2zM8 5v3.5M8 10.8v.1",
    };
    view! { <svg class=format!("icon {name}") viewBox="0 0 16 16" aria-hidden="true"><path d=path /></svg> }
}

/// A click that the browser should not turn into a new tab or window.
pub fn follow(bench: Bench, route: Route) -> impl Fn(ev::MouseEvent) {
    move |event| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            bench.go(route.clone());
        }
    }
}

pub fn place_link(bench: Bench, location: Location) -> impl IntoView {
    let text = format!("{}:{}", location.file, location.line);
    view! { <button class="link" on:click=move |_| bench.go_to(&location)>{text}</button> }
}

/// What a pane says when it has nothing to show.
pub fn empty(title: &'static str, text: &str, action: impl IntoView + 'static) -> AnyView {
    view! { <div class="empty"><h2>{title}</h2><p>{prose(text)}</p>{action}</div> }.into_any()
}

/// Moves between the tabs of a list with the arrow keys.
pub fn arrow_keys(event: ev::KeyboardEvent) {
    let tab = event_target::<web_sys::Element>(&event);
    let next = match &event.key()[..] {
        "ArrowLeft" => tab.previous_element_sibling().or_else(|| tab.parent_element()?.last_element_child()),
        "ArrowRight" => tab.next_element_sibling().or_else(|| tab.parent_element()?.first_element_child()),
        _ => None,
    };
    if let Some(next) = next.map(JsCast::unchecked_into::<web_sys::HtmlElement>) {
        event.prevent_default();
        next.click();
        _ = next.focus();
    }
}

/// Chooses one of `count` things.
pub fn pager(noun: &'static str, place: RwSignal<usize>, count: usize) -> impl IntoView {
    let step = move |by: usize| place.update(|place| *place = (*place + by) % count);
    (count > 1).then(|| {
        view! {
            <div class="pager">
                <button class="square" aria-label=format!("Previous {noun}") on:click=move |_| step(count - 1)>{icon("back")}</button>
                <span aria-live="polite">{move || format!("{} of {count}", place.get() + 1)}</span>
                <button class="square" aria-label=format!("Next {noun}") on:click=move |_| step(1)>{icon("next")}</button>
            </div>
        }
    })
}

/// A button that opens a panel. The browser closes it on Escape, and on a click outside.
pub fn menu(id: &'static str, label: &'static str, content: impl IntoView + 'static) -> impl IntoView {
    let panel = html::div().id(id).class("menu").attr("popover", "auto").child(content);
    view! { <button class="quiet" popovertarget=id>{label}</button> {panel} }
}

/// Closes the menu that an event came from.
pub fn close_menu(event: &ev::MouseEvent) {
    let menu = event_target::<web_sys::Element>(event).closest("[popover]").ok().flatten();
    menu.into_iter().for_each(|menu| drop(menu.unchecked_into::<web_sys::HtmlElement>().hide_popover()));
}

/// A panel over the page, which has the focus for as long as `is_open` holds. Escape and its button call `close`.
pub fn dialog(
    class: &'static str,
    title: &'static str,
    is_open: Memo<bool>,
    close: Callback<()>,
    content: impl Fn() -> AnyView + Send + Sync + 'static,
) -> impl IntoView {
    let dialog = NodeRef::<html::Dialog>::new();
    Effect::new(move || match (is_open.get(), dialog.get()) {
        (true, Some(dialog)) => drop(dialog.show_modal()),
        (false, Some(dialog)) => dialog.close(),
        (_, None) => {}
    });
    view! {
        <dialog class=format!("panel {class}") aria-label=title node_ref=dialog on:close=move |_| close.run(())>
            <div class="panel-head">
                <h2>{title}</h2>
                <button class="quiet square" aria-label="Close" on:click=move |_| close.run(())>{icon("close")}</button>
            </div>
            {move || is_open.get().then(|| untrack(&content))}
        </dialog>
    }
}
