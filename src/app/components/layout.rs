//! The masthead, and the column that a page's content stands in.

use leptos::{nonce::use_nonce, prelude::*};
use leptos_router::components::Outlet;

use super::{Document, Load, document::logo, form::ShowsRefusals, times, use_locale};
use crate::{
    app::{
        AppError,
        extract::{OptionalSession, app_state, extract},
        islands::masthead::{Masthead, Snapshot},
    },
    i18n::t,
    model::{SLOT, Tile},
};

/// The view of a `<ParentRoute>` whose pages need nothing more around them.
#[component]
pub fn Layout() -> impl IntoView {
    view! { <Frame><Outlet /></Frame> }
}

#[component]
pub fn Frame(children: Children) -> impl IntoView {
    provide_context(ShowsRefusals);
    view! {
        <Document hydrated=true>
            <SiteMasthead />
            <main class="page">{children()}</main>
            <script nonce=use_nonce() inner_html=times::SCRIPT></script>
        </Document>
    }
}

/// The masthead's island, with what the server knows of the caller.
#[component]
pub fn SiteMasthead(
    /// The front page's apps, which the island shows too.
    #[prop(optional)]
    tiles: Option<Vec<Tile>>,
) -> impl IntoView {
    view! { <Load data=snapshot(tiles) let:snapshot><Masthead snapshot /></Load> }
}

async fn snapshot(tiles: Option<Vec<Tile>>) -> Result<Snapshot, AppError> {
    let (state, OptionalSession(viewer)) = (app_state(), extract().await?);
    let locale = use_locale();
    let mut labels = locale.language().labels();
    if tiles.is_some() {
        let or_greeting = |usual| state.config.greeting.clone().unwrap_or(usual);
        // In the order of `Label`.
        labels.0.extend([
            t!(locale, welcome),
            t!(locale, welcome_by_name, name = SLOT),
            or_greeting(t!(locale, front_signed_out)),
            or_greeting(t!(locale, front_choose)),
            or_greeting(t!(locale, front_no_apps)),
            t!(locale, front_not_let_in),
        ]);
    }
    Ok(Snapshot {
        site_name: state.config.name.clone(),
        logo: logo(&state.config),
        state: viewer.as_ref().map(|viewer| state.auth_state(viewer)).unwrap_or_default(),
        waiting: viewer.as_ref().map_or(0, |viewer| state.waiting_for(viewer)),
        labels,
        tiles,
    })
}
