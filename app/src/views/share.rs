//! The dialog that Share opens.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rulesmith_protocol::counted;

use super::history::time;
use super::parts::icon;
use crate::browser::{Bench, OwnLink, Sharing, address, copy, own_links};
use crate::model::lesson::Route;

/// Mail and chat programs may cut a longer address.
const SAFE_LENGTH: usize = 2000;

pub fn dialog(bench: Bench) -> impl IntoView {
    let (dialog, trouble) = (NodeRef::<html::Dialog>::new(), RwSignal::new(None));
    let is_open = Memo::new(move |_| *bench.sharing.read() != Sharing::Closed);
    let (links, is_packed) = (RwSignal::new(Vec::new()), RwSignal::new(false));
    Effect::new(move || {
        trouble.set(None);
        links.set(own_links());
        match &*bench.sharing.read() {
            Sharing::Waiting => {}
            sharing => is_packed.set(matches!(sharing, Sharing::Packed { .. })),
        }
    });
    Effect::new(move || match (is_open.get(), dialog.get()) {
        (true, Some(dialog)) => drop(dialog.show_modal()),
        (false, Some(dialog)) => dialog.close(),
        (_, None) => {}
    });
    let delete = Callback::new(move |link: OwnLink| {
        if window().confirm_with_message("Delete this link? Nobody will be able to open it again.")
            == Ok(true)
        {
            spawn_local(async move {
                trouble.set(bench.unshare(link).await.err().map(|fault| fault.message));
                links.set(own_links());
            });
        }
    });
    let kind = move |packed: bool, label: &'static str| {
        let choose = move |_| {
            is_packed.set(packed);
            bench.share(!packed);
        };
        view! { <label><input type="radio" name="kind" prop:checked=move || is_packed.get() == packed on:change=choose />{label}</label> }
    };
    let body = move || match bench.sharing.get() {
        Sharing::Closed | Sharing::Waiting => {
            view! { <p class="waiting"><span class="spinner"></span>"Making the link…"</p> }.into_any()
        }
        Sharing::Stored(link) => stored(link, delete).into_any(),
        Sharing::Packed { address, fault } => packed(address, fault.map(|it| it.message)).into_any(),
        Sharing::Deleted => {
            view! { <p role="status">"The link is deleted. Your own work is still here."</p> }.into_any()
        }
    };
    let close = move || bench.sharing.set(Sharing::Closed);
    let content = move || {
        view! {
            <fieldset>
                <legend class="unseen">"Where the session is kept"</legend>
                {kind(false, "Kept on the server")}
                {kind(true, "Kept in the address itself")}
            </fieldset>
            <div class="made" aria-live="polite">{body}</div>
            {move || trouble.get().map(|text| view! { <p class="trouble" role="alert">{text}</p> })}
            {move || earlier(links.get(), &bench.sharing.read(), delete)}
            <p class="soft">"Or send a file, which Open reads: " <button class="link" on:click=move |_| bench.download_session()>"download the session"</button> "."</p>
        }
    };
    view! {
        <dialog class="share" aria-labelledby="share-title" node_ref=dialog on:close=move |_: web_sys::Event| close()>
            <div class="top">
                <h2 id="share-title">"Share this session"</h2>
                <button class="quiet square" aria-label="Close" on:click=move |_| close()>{icon("close")}</button>
            </div>
            {move || is_open.get().then(content)}
        </dialog>
    }
}

/// Text to take away. The main one has the focus, ready for Ctrl+C.
pub fn field(label: &'static str, text: String, is_main: bool) -> impl IntoView {
    let (input, is_copied) = (NodeRef::<html::Input>::new(), RwSignal::new(false));
    input.on_load(move |input| {
        if is_main && input.focus().is_ok() {
            input.select();
        }
    });
    let take = move |_| {
        if let Some(input) = input.get_untracked() {
            spawn_local(async move { _ = is_copied.try_set(copy(&input).await.is_truthy()) });
        }
    };
    view! {
        <div class="field">
            <label><span>{label}</span><input readonly value=text node_ref=input /></label>
            <button class:primary=is_main on:click=take>{move || if is_copied.get() { "Copied" } else { "Copy" }}</button>
        </div>
    }
}

fn stored(link: OwnLink, delete: Callback<OwnLink>) -> impl IntoView {
    let frame = address(&Route::Embed(link.id.clone()));
    let frame = format!(r#"<iframe src="{frame}" title="Rulesmith" width="100%" height="520"></iframe>"#);
    let is_unsaved = !own_links().contains(&link);
    let warning =
        "This browser has no room for the delete key. Copy it now, or you cannot delete this link later.";
    view! {
        {field("Link", address(&Route::Link(link.id.clone())), true)}
        <p class="soft">"Whoever has it sees the files, options, history and result as they are now. It never changes, and it lasts until you delete it."</p>
        {is_unsaved.then(|| view! { <p class="trouble">{warning}</p> })}
        <details open=is_unsaved>
            <summary>"Embed or delete"</summary>
            {field("Code for a web page", frame, false)}
            {field("Delete key, which only this browser has", link.delete_key.clone(), false)}
            <button on:click=move |_| delete.run(link.clone())>{icon("remove")} "Delete from the server"</button>
        </details>
    }
}

fn packed(address: Option<String>, obstacle: Option<String>) -> impl IntoView {
    let instead = if address.is_some() { " This link holds the session itself instead." } else { "" };
    let obstacle = obstacle.map(|text| view! { <p class="trouble">{text} {instead}</p> });
    let Some(address) = address else {
        return view! { {obstacle} <p>"The session is too large for an address."</p> }.into_any();
    };
    let length = counted(address.len() as u64, "character");
    let caution = (address.len() > SAFE_LENGTH)
        .then(|| format!(" It has {length}, and some mail and chat programs cut long ones."));
    view! {
        {obstacle}
        {field("Link", address, true)}
        <p class="soft">"The whole session is inside it, so it needs no server, and cannot be deleted." {caution}</p>
    }
    .into_any()
}

fn earlier(mut links: Vec<OwnLink>, sharing: &Sharing, delete: Callback<OwnLink>) -> impl IntoView + use<> {
    links.retain(|link| !matches!(sharing, Sharing::Stored(shown) if shown == link));
    let item = move |link: OwnLink| {
        let title = if link.title.trim().is_empty() { "Untitled".to_owned() } else { link.title.clone() };
        let (label, path, made) =
            (format!("Delete {title}"), Route::Link(link.id.clone()).path(), time(link.at));
        view! {
            <li>
                <a class="link" href=path target="_blank">{title}</a>
                <span class="soft gap">{made}</span>
                <button class="quiet square" aria-label=label title="Delete" on:click=move |_| delete.run(link.clone())>{icon("remove")}</button>
            </li>
        }
    };
    (!links.is_empty()).then(|| {
        view! { <details><summary>{format!("Made earlier in this browser ({})", links.len())}</summary><ul>{links.into_iter().map(item).collect_view()}</ul></details> }
    })
}
