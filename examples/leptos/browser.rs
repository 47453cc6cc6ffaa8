//! The browser's half of the app.

mod app;

use app::Home;
use leptos::prelude::*;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn hydrate() {
    let start = document().body().and_then(|body| body.get_attribute("data-start"));
    let start = serde_json::from_str(&start.unwrap_or_default()).expect("the server sets it");
    leptos::mount::hydrate_body(|| view! { <Home start /> });
}
