//! The editor and its helpers, which are written in TypeScript.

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
    pub fn lock(this: &Editor, file: u32, is_locked: bool);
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
    #[wasm_bindgen(method)]
    pub fn rewrite(this: &Editor, file: u32, text: &str);
    #[wasm_bindgen(method)]
    pub fn connect(this: &Editor, work: JsValue, tell: JsValue);
    #[wasm_bindgen(method, js_name = use)]
    pub fn use_tool(this: &Editor, tool: &str);

    #[wasm_bindgen(catch, js_name = pickedFiles)]
    pub fn picked_files(source: &JsValue) -> Result<js_sys::Promise, JsValue>;
    #[wasm_bindgen(js_name = pictureNames)]
    pub fn picture_names() -> Vec<String>;
    pub fn picture(place: usize) -> js_sys::Promise;
}

impl Editor {
    pub fn in_page(host: &web_sys::HtmlElement, on_change: impl Fn() + 'static) -> Self {
        Self::new(host, Closure::<dyn Fn()>::new(on_change).into_js_value())
    }
}
