//! The page's side of the HTTP API. The requests themselves are made in TypeScript.

use rulesmith_protocol::{Fault, JobUpdate, Link, Request, SEAT_HEADER, SIZE_LIMIT};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::{json, setting, store_setting};

#[wasm_bindgen(raw_module = "rulesmith-bridge")]
extern "C" {
    #[wasm_bindgen(js_name = randomToken)]
    pub fn random_token() -> String;
    async fn call(
        method: &str,
        path: &str,
        headers: &str,
        text: Option<&str>,
        seconds: Option<u32>,
    ) -> JsValue;
    #[wasm_bindgen(js_name = pack)]
    async fn pack_text(text: &str) -> JsValue;
    #[wasm_bindgen(js_name = unpack, catch)]
    async fn unpack_text(packed: &str, most: usize) -> Result<JsValue, JsValue>;
    pub async fn copy(field: &web_sys::HtmlInputElement) -> JsValue;

    type JobStream;
    #[wasm_bindgen(constructor)]
    fn new(path: &str, on_update: JsValue, on_connection: JsValue) -> JobStream;
    #[wasm_bindgen(method)]
    fn end(this: &JobStream);
}

/// The code of the fault when what answers is not a Rulesmith server, as on a static host.
pub const NO_SERVER: &str = "no_server";

fn seat() -> String {
    setting("seat").unwrap_or_else(|| {
        let seat = random_token();
        store_setting("seat", &seat);
        seat
    })
}

async fn send(
    method: &str,
    path: &str,
    header: Option<(&str, String)>,
    body: Option<&str>,
) -> Result<String, Fault> {
    send_within(None, method, path, header, body).await
}

async fn send_within(
    seconds: Option<u32>,
    method: &str,
    path: &str,
    header: Option<(&str, String)>,
    body: Option<&str>,
) -> Result<String, Fault> {
    #[derive(Deserialize)]
    struct Refusal {
        error: Fault,
    }
    if body.is_some_and(|body| body.len() > SIZE_LIMIT) {
        return Err(Fault::new(
            "too_large",
            format!("The work passes the limit of {} MB.", SIZE_LIMIT >> 20),
        ));
    }
    let headers =
        header.map_or("{}".to_owned(), |(name, value)| format!("{{{}:{}}}", json(&name), json(&value)));
    let reply: js_sys::Array = call(method, path, &headers, body, seconds).await.unchecked_into();
    let (status, text) =
        (reply.get(0).as_f64().unwrap_or(0.0) as u16, reply.get(1).as_string().unwrap_or_default());
    match status {
        // Some static hosts give the page at every address.
        200..300 if !text.starts_with('<') => Ok(text),
        _ => Err(serde_json::from_str(&text).map_or_else(|_| unexplained(status), |it: Refusal| it.error)),
    }
}

/// For an answer that came from a proxy or a static host, or from nobody.
fn unexplained(status: u16) -> Fault {
    match status {
        413 => Fault::new("too_large", "The work is larger than the server takes."),
        200..300 | 404 | 405 | 501 => Fault::new(NO_SERVER, "This copy of Rulesmith has no server."),
        0 => Fault::new("unreachable", "The server cannot be reached."),
        _ => Fault::new("unreachable", format!("The server cannot be reached (status {status}).")),
    }
}

async fn post<T: DeserializeOwned>(path: &str, body: &str) -> Result<T, Fault> {
    let text = send("POST", path, Some((SEAT_HEADER, seat())), Some(body)).await?;
    serde_json::from_str(&text).map_err(|_| unexplained(200))
}

/// A request about a class, with a key or else the seat. A stalled one is given up, since others wait behind it.
pub async fn ask_for_text(
    method: &str,
    path: &str,
    key: &str,
    body: Option<String>,
) -> Result<String, Fault> {
    let header =
        if key.is_empty() { (SEAT_HEADER, seat()) } else { ("authorization", format!("Bearer {key}")) };
    send_within(Some(45), method, &format!("api/v1/{path}"), Some(header), body.as_deref()).await
}

/// A reply with no content is read as `()`.
pub async fn ask<T: DeserializeOwned>(
    method: &str,
    path: &str,
    key: &str,
    body: Option<String>,
) -> Result<T, Fault> {
    let text = ask_for_text(method, path, key, body).await?;
    serde_json::from_str(if text.is_empty() { "null" } else { &text }).map_err(|_| unexplained(200))
}

/// Finds out whether there is a server, and sends it nothing.
pub async fn probe() -> Result<(), Fault> {
    send("GET", "healthz", None, None).await.map(drop)
}

pub async fn share(session: &str) -> Result<Link, Fault> {
    post("api/v1/sessions", session).await
}

pub async fn shared(id: &str) -> Result<String, Fault> {
    send("GET", &format!("api/v1/sessions/{id}"), None, None).await
}

pub async fn unshare(id: &str, key: &str) -> Result<(), Fault> {
    let header = ("authorization", format!("Bearer {key}"));
    send("DELETE", &format!("api/v1/sessions/{id}"), Some(header), None).await.map(drop)
}

/// Gives the job's id.
pub async fn submit(request: &Request) -> Result<String, Fault> {
    #[derive(Deserialize)]
    struct Ticket {
        id: String,
    }
    post("api/v1/jobs", &json(request)).await.map(|ticket: Ticket| ticket.id)
}

pub fn cancel(id: &str) {
    let path = format!("api/v1/jobs/{id}");
    leptos::task::spawn_local(async move { drop(send("DELETE", &path, None, None).await) });
}

pub async fn pack(text: &str) -> String {
    pack_text(text).await.as_string().unwrap_or_default()
}

pub async fn unpack(packed: &str) -> Result<String, Fault> {
    let damaged = |_| Fault::new("damaged", "The link is damaged. It may have been cut short on its way.");
    let too_large = || Fault::new("too_large", format!("The link holds more than {} MB.", SIZE_LIMIT >> 20));
    unpack_text(packed, SIZE_LIMIT).await.map_err(damaged)?.as_string().ok_or_else(too_large)
}

/// Hears a job's updates until it is dropped.
pub struct Follower(JobStream);

impl Follower {
    pub fn new(
        id: &str,
        on_update: impl Fn(JobUpdate) + 'static,
        on_connection: impl Fn(bool) + 'static,
    ) -> Self {
        let parse = move |json: String| {
            let unknown = |_| Fault::new("newer", "The server is of another release. Reload the page.");
            on_update(serde_json::from_str(&json).map_err(unknown).unwrap_or_else(JobUpdate::Failed));
        };
        Self(JobStream::new(
            &format!("api/v1/jobs/{id}/events"),
            Closure::<dyn Fn(String)>::new(parse).into_js_value(),
            Closure::<dyn Fn(bool)>::new(on_connection).into_js_value(),
        ))
    }
}

impl Drop for Follower {
    fn drop(&mut self) {
        self.0.end();
    }
}
