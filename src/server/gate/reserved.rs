//! `/.porch/` on a gated host: the addresses at which the gate sets a cookie for that host.

use leptos::server_fn::ServerFn;

use super::{Dialect, Fault, Forwarded, Refusal};
use crate::{
    app::{
        links::with_query,
        sign_in::handoff::{FINISH, HandOff, binder_tag},
    },
    credentials::gate_tokens::GUEST_PATH,
    oidc::Parameters,
    policy::{App, ReturnUrl},
    state::AppState,
    store::GateTokenKind,
    util::{
        clock::HOUR,
        cookies::{LONGEST, Scope},
        secret::Secret,
        token::TokenHash,
    },
};

pub const PATH: &str = "/.porch/";
/// A sign-in for another domain sets out from `START`, passes `HANDOFF` at Porch, and comes back
/// to `FINISH`.
const START: &str = "/.porch/start";
pub const HANDOFF: &str = HandOff::PATH;
/// The switch of a host that is not sent the domain's cookies.
pub const LANGUAGE: &str = "/.porch/language";

pub(super) const SESSION_COOKIE: &str = "session";
/// Followed by the link's id, so that one browser can hold several.
pub(super) const GUEST_COOKIE: &str = "guest_";
/// Binds a sign-in to the browser that began it. It is followed by a [`binder_tag`], since tabs
/// that set out at once each get a binder, and one name would hold only the last.
const BINDER_COOKIE: &str = "binder";

type Answer = Result<Refusal, Refusal>;

pub(super) fn start_address(back: &ReturnUrl) -> String {
    with_query(&(back.url().origin().ascii_serialization() + START), [("to", Some(back.as_str()))])
}

pub(super) async fn answer(state: &AppState, dialect: Dialect, request: &Forwarded<'_>) -> Answer {
    if dialect == Dialect::Nginx {
        return Err(Refusal::BadProxy(Fault::NoReservedPath));
    }
    let catalog = state.current_catalog().await?;
    let app = catalog
        .gated(&request.host)
        .ok_or_else(|| Refusal::NoRule { host: request.host.to_string() })?;
    let uri = String::from_utf8_lossy(request.uri);
    let (path, query) = uri.split_once('?').unwrap_or((&uri, ""));
    let (query, is_foreign) =
        (Parameters::parse(query.as_bytes()), state.config.origins.is_foreign(&request.host));
    match path.strip_prefix(GUEST_PATH) {
        Some(secret) => open_guest_link(state, app, request, secret).await,
        None if is_foreign && path == START => {
            Ok(start(state, request, query.get("to").unwrap_or_default()))
        }
        None if is_foreign && path == FINISH => finish(state, request, &query).await,
        None if is_foreign && path == LANGUAGE => {
            switch_language(state, request, &query).ok_or(Refusal::NothingReserved)
        }
        None => Err(Refusal::NothingReserved),
    }
}

/// The secret moves from the address into a cookie, which the gate keeps from the app.
async fn open_guest_link(
    state: &AppState,
    app: &App,
    request: &Forwarded<'_>,
    secret: &str,
) -> Answer {
    let link = state
        .gate_tokens
        .find(GateTokenKind::GuestLink, secret.as_bytes(), &request.host)
        .await?
        .ok_or(Refusal::LinkEnded)?;
    if request.is_own_visit() {
        state.gate_tokens.count_opening(&link);
    }
    let home = app.url.as_ref().filter(|_| link.path.is_root());
    let address = request.origin(state)
        + &home.map_or_else(|| link.path.to_string(), |home| home.path().into());
    let lifetime = (link.ends_at - state.clock.now()).min(LONGEST);
    Ok(Refusal::Onward(
        address,
        state.session_cookie.set_at_gate(&format!("{GUEST_COOKIE}{}", link.id), secret, lifetime),
    ))
}

fn start(state: &AppState, request: &Forwarded, to: &str) -> Refusal {
    // A binder that the browser has is kept, so that binders do not pile up.
    let held = state.session_cookie.at_gate(BINDER_COOKIE, request.headers).pop();
    let held = held
        .and_then(|held| str::from_utf8(held).ok())
        .filter(|held| held.parse::<TokenHash>().is_ok());
    let binder = held.map_or_else(Secret::random, Into::into);
    let (handoff, hash) = (state.config.origins.own().to_owned() + HANDOFF, binder.hash());
    let (name, hash) = (BINDER_COOKIE.to_owned() + &binder_tag(hash), hash.to_string());
    let address = |to| with_query(&handoff, [("binder", Some(hash.as_str())), ("to", Some(to))]);
    // The hand-off's address must fit in a sign-in's return address.
    let front = request.origin(state) + "/";
    let exact = Some(address(to))
        .filter(|address| to.starts_with(&front) && address.len() <= ReturnUrl::MAX_BYTES);
    Refusal::Onward(
        exact.unwrap_or_else(|| address(&front)),
        state.session_cookie.set_at_gate(&name, binder.expose(), HOUR),
    )
}

async fn finish(state: &AppState, request: &Forwarded<'_>, query: &Parameters) -> Answer {
    let failed = || Refusal::HandoffFailed(request.origin(state) + "/");
    let [code, tag] = ["code", "tag"].map(|name| query.get(name).unwrap_or_default());
    let held = |tag: &str| {
        state.session_cookie.at_gate(&format!("{BINDER_COOKIE}{tag}"), request.headers).pop()
    };
    // A sign-in that set out before an upgrade has a binder with no tag.
    let binder = held(tag).or_else(|| held("")).filter(|_| !request.is_ahead());
    let redeemed =
        state.sessions.redeem_at_host(code, binder.ok_or_else(failed)?, &request.host).await?;
    let (cookie, onward) = redeemed.ok_or_else(failed)?;
    Ok(Refusal::Onward(
        onward,
        state.session_cookie.set_at_gate(
            SESSION_COOKIE,
            cookie.expose(),
            state.config.session.absolute,
        ),
    ))
}

fn switch_language(state: &AppState, request: &Forwarded, query: &Parameters) -> Option<Refusal> {
    let language = state.config.languages.find(query.get("to")?).filter(|_| !request.is_ahead())?;
    let back = state.return_url(query.get("redirect")?)?;
    let scope = Scope { domain: None, ..state.config.cookie_scope };
    Some(Refusal::Onward(back.as_str().into(), language.remembered(&scope)))
}
