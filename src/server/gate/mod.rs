//! Forward-auth: a proxy describes a request, and the gate gives a verdict on it.

mod caller;
mod forwarded;
mod identity;
mod other_gates;
pub mod reserved;
mod response;
mod webdav;

use std::net::IpAddr;

use axum::http::{HeaderMap, HeaderName, HeaderValue};
use caller::Caller;
use compact_str::format_compact;
pub use forwarded::{Fault, Forwarded};
pub use response::{FAULT_HEADER, VERIFY, answer};

use crate::{
    app::links,
    i18n::{Message, say},
    oidc::keys::KeyError,
    policy::{App, AppKind, Catalog, ReturnUrl, Verdict},
    state::{AppState, Viewer},
    store::{Actor, GateTokenRow, Kind, StoreError},
};

/// How a proxy asks.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// The proxy passes any answer but a 2xx on to the browser, as Traefik and Caddy do.
    Usual,
    /// nginx understands 2xx, 401 and 403 only, and shows none of them.
    Nginx,
    /// nginx therefore sends `/.porch/` here, as an ordinary request. The browser sees the answer,
    /// which is therefore never a 200 with the headers for an app.
    Reserved,
}

impl Dialect {
    /// `None` for a path that is not the gate's.
    pub fn of_path(path: &str) -> Option<Self> {
        match path.strip_prefix(VERIFY)? {
            "" => Some(Self::Usual),
            "/nginx" => Some(Self::Nginx),
            "/reserved" => Some(Self::Reserved),
            _ => None,
        }
    }
}

pub enum Refusal {
    /// Signed out, and a person is looking: send them to this address, and so to sign in.
    SignIn(String),
    /// Signed out, and a person has sent a form, which a redirect would lose without a word.
    FormNotSent(ReturnUrl),
    /// With `true`, the caller is asked for a token by a Basic challenge.
    SignedOut(bool),
    /// The request brought a header that the app could take for a gate's word.
    Forged(HeaderName),
    WrongAccount {
        viewer: Viewer,
        /// The id of the app, if that is what they could ask for.
        app: Option<String>,
        place: Message,
        back: Option<ReturnUrl>,
    },
    /// The token is good, and its holder may not.
    TokenFallsShort,
    GuestFallsShort,
    /// The gate's own answer to an address under `/.porch/`.
    Onward(String, HeaderValue),
    NothingReserved,
    LinkEnded,
    /// A sign-in for another domain came back too late, twice, or to another browser.
    HandoffFailed(String),
    NoRule {
        host: String,
    },
    BadProxy(Fault),
    Unavailable(KeyError),
}

impl From<StoreError> for Refusal {
    fn from(error: StoreError) -> Self {
        Self::Unavailable(error.into())
    }
}

/// The headers for the app, or why it is not reached.
pub async fn judge(
    state: &AppState,
    dialect: Dialect,
    peer: IpAddr,
    headers: &HeaderMap,
) -> Result<identity::Told, Refusal> {
    let request =
        Forwarded::read(&state.config.trusted_proxies, peer, headers).map_err(Refusal::BadProxy)?;
    if let Some(name) = request.forgery {
        return Err(Refusal::Forged(name.clone()));
    }
    if dialect == Dialect::Reserved || request.uri.starts_with(reserved::PATH.as_bytes()) {
        let (Ok(answer) | Err(answer)) = Box::pin(reserved::answer(state, dialect, &request)).await;
        return Err(answer);
    }
    // First, since finding a credential also brings the catalog up to date.
    let caller = Caller::of(state, &request).await?;
    let (catalog, who, now) = (state.apps.catalog(), caller.subject(state), state.clock.now());
    let Some(app) = catalog.gated(&request.host) else {
        state.cache_sync.ensure_current().await?;
        return Err(Refusal::NoRule { host: request.host.into_owned() });
    };

    let target = request.target();
    if target.destination.is_some() && request.names_another_app(&catalog, app) {
        let is_guest = !caller::guest_links(state, &request).await?.is_empty();
        return Err(refusal(state, &catalog, app, &request, caller, is_guest));
    }
    let verdict = catalog.judge_at(app, &target, who, now);
    let is_open = matches!(verdict, Verdict::ForAnyone);
    // On an open path, the app is told only of those who may open the app itself.
    let verdict = if is_open { catalog.judge(app, who, now) } else { verdict };
    if verdict.lets_in() {
        return identity::headers(
            state,
            app,
            who.and_then(|who| caller.identity(who, &catalog, now)),
            headers,
        )
        .await;
    }
    let reaches = |link: &GateTokenRow| {
        (link.can_write || request.only_reads()) && app.shares(&link.path, &target)
    };
    let links = caller::guest_links(state, &request).await?;
    if let Some(link) = links.iter().find(|link| reaches(link)) {
        let user = format_compact!("guest:{}", link.id);
        return identity::headers(state, app, Some(caller::guest(&user)), headers).await;
    }
    if is_open || app.options.preflight && request.is_preflight(state) {
        state.cache_sync.ensure_current().await?;
        return identity::headers(state, app, None, headers).await;
    }
    Err(refusal(state, &catalog, app, &request, caller, !links.is_empty()))
}

/// Where the switch on one of the gate's pages leads, and the address to come back to.
pub fn language_switch(
    state: &AppState,
    peer: IpAddr,
    headers: &HeaderMap,
) -> Option<(String, ReturnUrl)> {
    let request = Forwarded::read(&state.config.trusted_proxies, peer, headers).ok()?;
    let back = request.return_url(state).filter(|_| request.is_get())?;
    Some(match state.config.origins.is_foreign(&request.host) {
        true => (request.origin(state) + reserved::LANGUAGE, back),
        false => (state.config.origins.own().to_owned() + links::SWITCH_LANGUAGE, back),
    })
}

/// `is_guest` says that the browser has a link, which does not reach this far.
fn refusal(
    state: &AppState,
    catalog: &Catalog,
    app: &App,
    request: &Forwarded,
    caller: Caller,
    is_guest: bool,
) -> Refusal {
    if let Some(who) = caller.subject(state) {
        let actor = Actor::person(who.email, state.client_address(request.peer, request.headers));
        state.people.note_refusal(actor.did(Kind::ACCESS_REFUSED, who.email, &*request.host));
    }
    // A guest who opens another page may be a relative, and is offered the sign-in.
    let is_opening_page = request.is_get() && request.is_navigation();
    match caller {
        Caller::Browser(viewer) => wrong_account(state, catalog, app, request, viewer),
        Caller::Token(_) => Refusal::TokenFallsShort,
        Caller::Nobody if is_guest && !is_opening_page => Refusal::GuestFallsShort,
        Caller::Nobody if request.is_navigation() => {
            signed_out(state, request).unwrap_or(Refusal::SignedOut(false))
        }
        Caller::Nobody | Caller::BadToken => {
            Refusal::SignedOut(app.options.basic_auth && !request.is_from_browser())
        }
    }
}

fn signed_out(state: &AppState, request: &Forwarded) -> Option<Refusal> {
    if !request.is_get() {
        return request.sender_url(state).map(Refusal::FormNotSent);
    }
    let back = request.return_url(state)?;
    Some(Refusal::SignIn(match state.config.origins.is_foreign(&request.host) {
        true => reserved::start_address(&back),
        false => links::SignIn { back: Some(&back), ..Default::default() }.on(state),
    }))
}

fn wrong_account(
    state: &AppState,
    catalog: &Catalog,
    app: &App,
    request: &Forwarded,
    viewer: Viewer,
) -> Refusal {
    let title = if app.kind == AppKind::Gate { &*request.host } else { &app.title };
    let (app, place) = match state.judge(catalog, app, Some(&viewer)).lets_in() {
        true => (None, say!(place_part, app = title)),
        false => (Some(app.id.clone()), title.into()),
    };
    Refusal::WrongAccount { viewer, app, place, back: request.return_url(state) }
}
