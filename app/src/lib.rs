//! The workbench. `model` is plain Rust, `browser` drives it from the page, and `views` draws it.

#[cfg(target_arch = "wasm32")]
mod browser;
pub mod model;
#[cfg(target_arch = "wasm32")]
mod views;

#[cfg(target_arch = "wasm32")]
#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    if let Some(loading) = leptos::prelude::document().get_element_by_id("loading") {
        loading.remove();
    }
    leptos::mount::mount_to_body(views::App);
}
