//! The editor and the worker, which are written in TypeScript.

use rulesmith_protocol::{Request, WorkerReply};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "rulesmith-bridge")]
extern "C" {
    #[derive(Clone)]
    pub type Editor;
    #[wasm_bindgen(constructor)]
    fn new(host: &web_sys::HtmlElement, on_change: JsValue) -> Editor;
    #[wasm_bindgen(method)]
    pub fn clear(this: &Editor);
    #[wasm_bindgen(method)]
    pub fn add(this: &Editor, file: u32, text: &str);
    #[wasm_bindgen(method)]
    pub fn colour(this: &Editor, file: u32, name: &str);
    #[wasm_bindgen(method)]
    pub fn show(this: &Editor, file: u32);
    #[wasm_bindgen(method)]
    pub fn focus(this: &Editor);
    #[wasm_bindgen(method)]
    pub fn text(this: &Editor, file: u32) -> String;
    #[wasm_bindgen(method)]
    pub fn mark(this: &Editor, file: u32, problems: &str);
    #[wasm_bindgen(method)]
    pub fn select(this: &Editor, location: &str);
    #[wasm_bindgen(method)]
    pub fn replace(this: &Editor, file: u32, location: &str, insert: &str);

    type EngineWorker;
    #[wasm_bindgen(constructor)]
    fn new(on_reply: JsValue) -> EngineWorker;
    #[wasm_bindgen(method)]
    fn run(this: &EngineWorker, request: &str);
    #[wasm_bindgen(method)]
    fn decode(this: &EngineWorker, bytes: &js_sys::Uint8Array);
    #[wasm_bindgen(method)]
    fn end(this: &EngineWorker);
}

impl Editor {
    pub fn in_page(host: &web_sys::HtmlElement, on_change: impl Fn() + 'static) -> Self {
        Self::new(host, Closure::<dyn Fn()>::new(on_change).into_js_value())
    }
}

/// An engine in a Web Worker, which ends when this is dropped.
pub struct Worker(EngineWorker);

impl Worker {
    pub fn new(on_reply: impl Fn(WorkerReply) + 'static) -> Self {
        let parse = move |json: String| {
            on_reply(
                serde_json::from_str(&json).unwrap_or_else(|error| WorkerReply::Failed(error.to_string())),
            );
        };
        Self(EngineWorker::new(Closure::<dyn Fn(String)>::new(parse).into_js_value()))
    }

    pub fn run(&self, request: &Request) {
        self.0.run(&super::json(request));
    }

    pub fn decode(&self, bytes: &js_sys::Uint8Array) {
        self.0.decode(bytes);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.0.end();
    }
}
