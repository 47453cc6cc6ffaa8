//! The island at the top of each page: the site's name, and the badge or the pill.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::launcher::Launcher;
use crate::{
    app::{
        auth::{Auth, Transport, Widget},
        client,
        session::{logout, me},
    },
    model::{AuthState, Labels, Tile},
};

const BY_SERVER_FUNCTIONS: Transport = Transport {
    me: |_| Box::pin(async { Some((me().await.ok()?, client::last_waiting())) }),
    logout: |_| Box::pin(async { logout().await.is_ok() }),
};

/// What the server knew when it rendered the page.
#[derive(Clone, Serialize, Deserialize)]
pub struct Snapshot {
    pub site_name: String,
    pub logo: String,
    pub state: AuthState,
    pub waiting: u32,
    pub labels: Labels,
    /// On the front page only.
    pub tiles: Option<Vec<Tile>>,
}

/// The masthead, and on the front page the content too.
#[island]
pub fn Masthead(snapshot: Snapshot) -> impl IntoView {
    let Snapshot { site_name, logo, state, waiting, labels, tiles } = snapshot;
    let auth = Auth::with_transport(BY_SERVER_FUNCTIONS, "", "/", state, waiting);
    if tiles.is_none() {
        leave_on_change(auth);
    }
    view! {
        <header class="masthead">
            <a class="brand" href="/"><img src=logo alt="" />{site_name}</a>
            <Widget auth labels=labels.clone() />
        </header>
        {tiles.map(|tiles| view! { <Launcher auth tiles labels /> })}
    }
}

/// The other pages were rendered for one person in one role, and must not outlast that.
fn leave_on_change(auth: Auth) {
    let who = move || auth.state().user.map(|user| (user.email, user.role));
    let rendered_for = untrack(who);
    Effect::new(move || {
        if who() != rendered_for {
            window().location().replace("/").ok();
        }
    });
}
