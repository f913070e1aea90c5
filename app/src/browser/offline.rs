//! Keeps the workbench's own files in the browser, so that it works offline.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;

use super::Bench;

#[wasm_bindgen(raw_module = "rulesmith-bridge")]
extern "C" {
    /// The address of a file of the lessons, the course or the manual, in this release.
    #[wasm_bindgen(js_name = contentAddress)]
    pub fn content_address(path: &str) -> String;
    #[wasm_bindgen(js_name = keepFirstFiles)]
    fn keep_first_files();
    #[wasm_bindgen(js_name = keepAllFiles)]
    async fn keep_all_files() -> JsValue;
}

impl Bench {
    pub(super) fn begin_offline(self) {
        if !self.is_embedded {
            keep_first_files();
        }
    }

    /// Fetches what the page has not needed so far.
    pub fn prepare_for_offline(self) {
        if !self.is_embedded && !self.works_offline.get_untracked() {
            spawn_local(async move { self.works_offline.set(keep_all_files().await.is_truthy()) });
        }
    }
}
