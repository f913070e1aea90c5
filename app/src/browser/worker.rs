//! The engine in a Web Worker, which is started from TypeScript.

use rulesmith_protocol::{Request, WorkerReply};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "rulesmith-bridge")]
extern "C" {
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
