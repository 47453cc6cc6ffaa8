//! tower-sessions' layer, wrapped for three faults:
//!
//! - It finds no cookie in a header that is not ASCII, and any sibling app can set such a one.
//! - It removes the cookie of any unknown id, so a late request could undo a new sign-in.
//! - Its removal lacks `Secure`, so browsers ignore it.

use std::{convert::Infallible, time::Duration};

use axum::{
    extract::Request,
    http::{HeaderMap, HeaderName, HeaderValue, header},
    middleware::Next,
    response::Response,
};
use tower::{Layer, ServiceExt, service_fn};
use tower_sessions::{Expiry, Session, SessionManagerLayer, cookie::SameSite, session::Id};

use crate::{
    app::extract::{client_address, state_of},
    credentials::sessions::{BrowserSession, RequestStore, SessionCookie},
    util::cookies,
};

pub async fn manage(request: Request, next: Next) -> Response {
    let (mut parts, body) = request.into_parts();
    let state = state_of(&parts).clone();
    let cookie = &state.session_cookie;
    let brought: Vec<_> = cookie.ids(&parts.headers).collect();

    // The layer is shown one well-formed id, and the route gets the real cookies back.
    let shown = brought.first().map(|id| format!("{}={}", cookie.name, Id::from(*id)));
    let store = RequestStore::new(state.sessions.clone(), brought, client_address(&parts));
    let real = replace_all(
        &mut parts.headers,
        header::COOKIE,
        shown.and_then(|line| line.try_into().ok()),
    );
    let for_route = store.clone();
    let route = service_fn(move |mut request: Request| {
        replace_all(request.headers_mut(), header::COOKIE, real.clone());
        let session = request.extensions_mut().remove::<Session>().expect("the layer adds it");
        request.extensions_mut().insert(BrowserSession::new(session, for_route.clone()));
        let next = next.clone();
        async move { Ok::<_, Infallible>(next.run(request).await) }
    });
    let service = stock_layer(cookie, store.clone()).layer(route);
    let Ok(mut response) = service.oneshot(Request::from_parts(parts, body)).await;

    let beside = store.take_cookies(cookie);
    if !beside.is_empty() || response.headers().contains_key(header::SET_COOKIE) {
        mend_cookies(response.headers_mut(), &cookie.name, beside);
    }
    response
}

/// Drops the layer's removal, and puts `beside` after the session cookie. After a logout, `beside`
/// has a removal that works.
fn mend_cookies(headers: &mut HeaderMap, name: &str, beside: Vec<HeaderValue>) {
    let lines = replace_all(headers, header::SET_COOKIE, None).into_iter();
    let (mut session, others): (Vec<_>, Vec<_>) =
        lines.partition(|line| cookies::value_of(line.as_bytes(), name).is_some());
    session.retain(|line| !line.as_bytes()[name.len()..].starts_with(b"=;"));
    replace_all(headers, header::SET_COOKIE, session.into_iter().chain(beside).chain(others));
}

fn stock_layer(cookie: &SessionCookie, store: RequestStore) -> SessionManagerLayer<RequestStore> {
    let lifetime = Duration::from_millis(cookie.lifetime as u64).try_into().unwrap_or_default();
    let layer = SessionManagerLayer::new(store)
        .with_name(cookie.name.clone())
        .with_secure(cookie.scope.secure)
        // Strict would withhold the cookie on the way back from the provider.
        .with_same_site(SameSite::Lax)
        // This is only the cookie's `Max-Age`. The store enforces the idle and absolute limits.
        .with_expiry(Expiry::OnInactivity(lifetime));
    match &cookie.scope.domain {
        Some(domain) => layer.with_domain(domain.clone()),
        None => layer,
    }
}

/// Returns the values that the header had.
fn replace_all(
    headers: &mut HeaderMap,
    name: HeaderName,
    values: impl IntoIterator<Item = HeaderValue>,
) -> Vec<HeaderValue> {
    let before = headers.get_all(&name).iter().cloned().collect();
    headers.remove(&name);
    headers.extend(values.into_iter().map(|value| (name.clone(), value)));
    before
}
