//! What the app is told about someone who is let in.

use axum::http::{HeaderMap, HeaderName, HeaderValue, header::COOKIE};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::{
    policy::Catalog,
    site::{Site, Viewer},
};

static USER: HeaderName = HeaderName::from_static("x-auth-user");
static EMAIL: HeaderName = HeaderName::from_static("x-auth-email");
static NAME: HeaderName = HeaderName::from_static("x-auth-name");
static ROLE: HeaderName = HeaderName::from_static("x-auth-role");
static GROUPS: HeaderName = HeaderName::from_static("x-auth-groups");

/// Every recipe replaces a client's own copy of these.
static REPLACED: [&HeaderName; 4] = [&USER, &EMAIL, &NAME, &ROLE];
/// The first recipes know nothing of these, and would pass a client's own copy on.
static NEWER: [&HeaderName; 1] = [&GROUPS];

/// With everything beyond ASCII, so that one percent-decoding restores any text.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%');

pub fn headers(site: &Site, catalog: &Catalog, viewer: &Viewer, request: &HeaderMap) -> HeaderMap {
    let mut headers = HeaderMap::with_capacity(6);
    // Apps take X-Auth-User for an account name, so it is nothing that a person can choose.
    let email = encoded(viewer.session.email.as_str());
    headers.insert(&USER, email.clone());
    headers.insert(&EMAIL, email);
    headers.insert(&NAME, encoded(&viewer.session.name));
    headers.insert(&ROLE, HeaderValue::from_static(viewer.role.as_str()));
    let groups: Vec<&str> =
        catalog.groups_of(viewer.subject(), site.clock.now()).map(|group| &**group).collect();
    headers.insert(&GROUPS, encoded(&groups.join(",")));
    // The proxy puts this in place of the request's own, which keeps the session from the app.
    if let Some(others) = site.session_cookie.others(request) {
        headers.insert(COOKIE, others);
    }
    headers
}

/// A header of the request that some app would read as one of ours, such as `X_Auth_Email`,
/// and that the proxy may not replace.
pub fn forgery(request: &HeaderMap) -> Option<&HeaderName> {
    let resembles = |name: &HeaderName, ours: &HeaderName| {
        let (name, ours) = (name.as_str().as_bytes(), ours.as_str().as_bytes());
        let alike = |(a, b): (&u8, &u8)| a == b || *b == b'-' && !a.is_ascii_alphanumeric();
        name.len() == ours.len() && name.iter().zip(ours).all(alike)
    };
    let is_ours = |name| REPLACED.iter().chain(&NEWER).any(|ours| resembles(name, ours));
    request.keys().find(|name| is_ours(name) && !REPLACED.contains(name))
}

fn encoded(text: &str) -> HeaderValue {
    let text = std::borrow::Cow::from(utf8_percent_encode(text, ESCAPED));
    HeaderValue::from_str(&text).expect("percent-encoding leaves printable ASCII")
}
