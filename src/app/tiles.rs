//! The apps on the front page. The launcher asks for them again when the session changes.

use leptos::{server, server_fn::codec::GetUrl};

use super::{AppError, client::Fetch};
use crate::model::Tile;

cfg_if::cfg_if! {
    if #[cfg(feature = "ssr")] {
        use super::{
            extract::{Locale, OptionalSession, app_state, extract},
            links,
            require::require,
        };
        use crate::{
            i18n::t,
            model::Role,
            policy::{App, Catalog},
            state::{AppState, Viewer},
        };
    }
}

#[server(prefix = "/api", endpoint = "tiles", input = GetUrl, client = Fetch)]
#[middleware(require::<OptionalSession>())]
pub async fn get_tiles() -> Result<Vec<Tile>, AppError> {
    let (state, OptionalSession(viewer)) = (app_state(), extract().await?);
    let catalog = state.apps.catalog();
    let mut tiles: Vec<_> =
        open_to(&state, &catalog, viewer.as_ref()).map(|(_, tile)| tile).collect();
    if viewer.is_some_and(|viewer| viewer.role == Role::Superuser) {
        let locale = extract::<Locale>().await?;
        tiles.push(Tile {
            title: t!(locale, admin),
            url: "/admin".into(),
            text: t!(locale, admin_tile),
            icon: "/favicon.svg".into(),
        });
    }
    Ok(tiles)
}

/// The apps that have an address and that `viewer` may open, each with its tile.
#[cfg(feature = "ssr")]
pub fn open_to<'a>(
    state: &'a AppState,
    catalog: &'a Catalog,
    viewer: Option<&'a Viewer>,
) -> impl Iterator<Item = (&'a App, Tile)> {
    let open = catalog.apps().iter().filter(move |app| state.judge(catalog, app, viewer).lets_in());
    open.filter_map(|app| {
        let (url, icon) = (app.url.as_ref()?.to_string(), links::icon(app));
        Some((app, Tile { title: app.title.clone(), url, text: app.text.clone(), icon }))
    })
}
