//! Pages are rendered on the server. One island in them is hydrated in the browser.

pub mod auth;
#[cfg(any(feature = "ssr", feature = "hydrate"))]
mod island;
#[cfg(any(feature = "ssr", feature = "hydrate"))]
mod launcher;
#[cfg(feature = "ssr")]
pub mod pages;

#[cfg(feature = "hydrate")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
}
