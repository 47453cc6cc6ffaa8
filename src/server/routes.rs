//! The site's routes. Pages declare their access in `app/routes.rs`, and server functions where
//! they are defined. The plain handlers are here, with theirs.

use super::{
    assets, audit_export, functions, images,
    oauth::{self, authorize, discovery, end_session, token, userinfo},
    pages::Pages,
    probes,
    route_info::{BodyLimit, RouteKind},
    route_table::RouteTable,
};
use crate::{
    app::{
        extract::{NoSession, OptionalSession, Proven},
        links::TELEVISION,
        pages::admin::{audit, icon, import},
        require::require,
        sign_in::television,
    },
    directory::people::Superuser,
    oidc::paths,
    state::AppState,
};

pub fn all(state: &AppState) -> RouteTable {
    let mut table = RouteTable::new(Pages::list(state));
    functions::mount(&mut table);
    let (anyone, optional_session) = (require::<NoSession>(), require::<OptionalSession>());

    table
        .of_kind(RouteKind::Page)
        .get(TELEVISION, anyone, television::poll)
        .post(import::PAGE, require::<Superuser>(), import::preview_list)
        .post(authorize::CONFIRM, optional_session, authorize::confirm)
        .post(end_session::CONFIRM, anyone, end_session::confirm);
    table
        .of_kind(RouteKind::Api)
        .get(audit::EXPORT, require::<Superuser>(), audit_export::download)
        .post(icon::SET_ICON, require::<Proven<Superuser>>(), icon::set_icon)
        .get("/icon", optional_session, images::icon)
        .get("/logo", anyone, images::logo)
        .get("/manifest.webmanifest", anyone, images::manifest)
        .get("/auth/relay", anyone, assets::relay)
        .get("/pkg/{version}/{file}", anyone, assets::versioned)
        .get("/js/{*file}", anyone, assets::public)
        .get("/favicon.svg", anyone, assets::public)
        .get("/home-screen.png", anyone, assets::public)
        .get(probes::ALIVE, anyone, probes::alive)
        .get(probes::READY, anyone, probes::ready);
    table
        .of_kind(RouteKind::OAuthPage)
        .get(paths::AUTHORIZE, optional_session, authorize::authorize)
        .post(paths::AUTHORIZE, anyone, oauth::as_link)
        .get(paths::LOGOUT, optional_session, end_session::end_session)
        .post(paths::LOGOUT, anyone, oauth::as_link);
    // These endpoints check their client's secret or access token themselves.
    table
        .of_kind(RouteKind::OAuthApi)
        .get(paths::DISCOVERY, anyone, discovery::configuration)
        .get(paths::KEYS, anyone, discovery::keys)
        .post(paths::TOKEN, anyone, token::token)
        .post(paths::DEVICE, anyone, token::device_authorization)
        .post(paths::REVOKE, anyone, token::revoke)
        .post(paths::INTROSPECT, anyone, token::introspect)
        .get(paths::USER_INFO, anyone, userinfo::userinfo)
        .post(paths::USER_INFO, anyone, userinfo::userinfo);

    if assets::is_under_cargo_leptos() {
        table.of_kind(RouteKind::Api).get(assets::LIVE_STYLESHEET, anyone, assets::live_stylesheet);
    }

    table.allow_body(import::PAGE, BodyLimit::LIST);
    table.allow_body(import::CONFIRM, BodyLimit::ENCODED_LIST);
    table.allow_body(icon::SET_ICON, BodyLimit::ICON);
    table
}
