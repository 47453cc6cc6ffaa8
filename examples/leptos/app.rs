//! The page's body, which the server renders and the browser hydrates.

use leptos::prelude::*;
use porch::{Auth, AuthState, AuthWidget};
use serde::{Deserialize, Serialize};

/// What the server hands to the browser, so that both start from the same state.
#[derive(Serialize, Deserialize)]
pub struct Start {
    pub porch_url: String,
    pub here: String,
    pub state: AuthState,
}

#[component]
pub fn Home(start: Start) -> impl IntoView {
    let auth = Auth::new(&start.porch_url, &start.here, start.state);
    view! {
        <header><AuthWidget auth /></header>
        <main>
            <h1>"Family tree"</h1>
            <Show when=move || auth.state().is_authorized>
                <a href="/family">"For family"</a>
            </Show>
        </main>
    }
}
