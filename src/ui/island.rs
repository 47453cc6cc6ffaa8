//! The part of each page that lives in the browser.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    auth::{Auth, AuthWidget},
    welcome::Welcome,
};
use crate::model::{AuthState, section::Section};

/// What the server knew when it rendered the page.
#[derive(Clone, Serialize, Deserialize)]
pub struct Snapshot {
    pub site_name: String,
    pub state: AuthState,
    pub waiting: u32,
    /// On the landing page only.
    pub sections: Option<Vec<Section>>,
}

/// The masthead, and on the landing page the content too.
#[island]
pub fn Live(snapshot: Snapshot) -> impl IntoView {
    let Snapshot { site_name, state, waiting, sections } = snapshot;
    let auth = Auth::with_waiting("", "/", state, waiting);
    if sections.is_none() {
        leave_on_change(auth);
    }
    view! {
        <header class="masthead">
            <a class="brand" href="/">{site_name}</a>
            <AuthWidget auth />
        </header>
        {sections.map(|sections| view! { <Welcome auth sections /> })}
    }
}

/// The other pages were rendered for one person in one role, and must not outlast that.
fn leave_on_change(auth: Auth) {
    let rendered_for = untrack(|| auth.state());
    Effect::new(move || {
        if auth.state() != rendered_for {
            window().location().replace("/").ok();
        }
    });
}
