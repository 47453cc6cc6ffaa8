//! What the app is told about someone who is let in.

use axum::http::{HeaderMap, HeaderName, HeaderValue, header};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{Refusal, forwarded::resembles, other_gates};
use crate::{oidc::Identity, policy::App, state::AppState};

static USER: HeaderName = HeaderName::from_static("x-auth-user");
static EMAIL: HeaderName = HeaderName::from_static("x-auth-email");
static NAME: HeaderName = HeaderName::from_static("x-auth-name");
static ROLE: HeaderName = HeaderName::from_static("x-auth-role");
static GROUPS: HeaderName = HeaderName::from_static("x-auth-groups");
static JWT: HeaderName = HeaderName::from_static("x-auth-jwt");

/// Every recipe replaces a client's own copy of these.
static REPLACED: [&HeaderName; 4] = [&USER, &EMAIL, &NAME, &ROLE];
/// The first recipes know nothing of these, and would pass a client's own copy on.
static NEWER: [&HeaderName; 2] = [&GROUPS, &JWT];

/// With everything beyond ASCII, so that one percent-decoding restores any text.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%');

/// The headers for the app.
pub type Told = [Option<(&'static HeaderName, HeaderValue)>; 7];

/// With no identity, the proxy removes the client's own copies and puts none in their place.
pub async fn headers(
    state: &AppState,
    app: &App,
    who: Option<Identity<'_>>,
    request: &HeaderMap,
) -> Result<Told, Refusal> {
    static COOKIE: HeaderName = header::COOKIE;
    // The proxy puts this in place of the request's own, which keeps the session from the app.
    let cookie = state.session_cookie.others(request).map(|others| (&COOKIE, others));
    let Some(who) = who else { return Ok([cookie, None, None, None, None, None, None]) };
    let jwt = match app.options.jwt {
        true => Some(state.issuer.assertion(&app.id, &who).await.map_err(Refusal::Unavailable)?),
        false => None,
    };
    Ok([
        Some((&USER, encoded(who.user))),
        who.person.map(|_| (&EMAIL, encoded(who.user))),
        Some((&NAME, encoded(who.name))),
        Some((&ROLE, HeaderValue::from_static(who.role))),
        Some((&GROUPS, encoded(&who.groups.join(",")))),
        jwt.map(|jwt| (&JWT, jwt)),
        cookie,
    ])
}

/// Whether some app would read a request's header as a gate's, and the proxy may not replace it.
pub fn is_forged(name: &str) -> bool {
    let is_ours = || REPLACED.iter().chain(&NEWER).any(|ours| resembles(name, ours.as_str()));
    (other_gates::names_caller(name) || is_ours())
        && !REPLACED.iter().any(|replaced| replaced.as_str() == name)
}

fn encoded(text: &str) -> HeaderValue {
    // With no early exit, the compiler tests many bytes at once.
    let is_plain = text.bytes().fold(true, |all, b| all & (b != b'%') & matches!(b, b' '..=b'~'));
    let value = match is_plain {
        true if text.is_empty() => Ok(HeaderValue::from_static("")),
        true => HeaderValue::from_str(text),
        false => utf8_percent_encode(text, ESCAPED).to_string().try_into(),
    };
    value.expect("it is printable ASCII")
}
