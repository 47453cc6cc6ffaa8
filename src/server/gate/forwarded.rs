//! The original request, as the proxy's `X-Forwarded-*` headers describe it.

use std::{borrow::Cow, net::IpAddr};

use axum::http::{
    HeaderMap, HeaderName, HeaderValue,
    header::{SEC_WEBSOCKET_KEY, SEC_WEBSOCKET_VERSION, UPGRADE},
};
use percent_encoding::{CONTROLS, percent_encode};

use super::{identity, webdav};
use crate::{
    policy::{App, Catalog, ReturnUrl, Target, TrustedProxies, is_host_name},
    state::AppState,
    util::browser,
};

const METHOD: &str = "x-forwarded-method";
const PROTO: &str = "x-forwarded-proto";
const HOST: &str = "x-forwarded-host";
const URI: &str = "x-forwarded-uri";
const TOKEN: &str = "x-porch-token";

/// Some apps take the method or the path from these.
const OVERRIDING: [&str; 5] = [
    "x-http-method-override",
    "x-http-method",
    "x-method-override",
    "x-original-url",
    "x-rewrite-url",
];

/// What is wrong with the proxy's set-up, and how to mend it.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("{0} is not a trusted proxy: if it is yours, add it to trusted_proxies")]
    Untrusted(IpAddr),
    #[error(
        "{0} is missing: make the proxy set it, and call Porch directly and not through the proxy again (see docs/edge.md)"
    )]
    Missing(&'static str),
    #[error(
        "{0} is repeated or malformed: make the proxy overwrite it with one value, not append to it (see docs/edge.md)"
    )]
    Ambiguous(&'static str),
    #[error(
        "nginx has no location for /.porch/: update snippets/porch-gate.conf from deploy/nginx"
    )]
    NoReservedPath,
}

pub struct Forwarded<'a> {
    /// In lower case, with no port and no trailing dot.
    pub host: Cow<'a, str>,
    port: Option<u16>,
    method: &'a str,
    pub uri: &'a [u8],
    is_socket: bool,
    is_overridden: bool,
    /// The first `X-Porch-Token`.
    pub token: Option<&'a [u8]>,
    /// A header that some app would read as a gate's, and that the proxy may not replace.
    pub forgery: Option<&'a HeaderName>,
    /// The client's own, beside the proxy's.
    pub headers: &'a HeaderMap,
    pub peer: IpAddr,
}

impl<'a> Forwarded<'a> {
    pub fn read(
        proxies: &TrustedProxies,
        peer: IpAddr,
        headers: &'a HeaderMap,
    ) -> Result<Self, Fault> {
        if !proxies.trusts(peer) {
            return Err(Fault::Untrusted(peer));
        }
        // One pass, since every request to every gated app pays for it.
        let [mut method, mut proto, mut host, mut uri, mut token] = [Given::default(); 5];
        let (mut is_overridden, mut forgery) = (false, None);
        for (name, value) in headers {
            match name.as_str() {
                METHOD => method.add(value),
                PROTO => proto.add(value),
                HOST => host.add(value),
                URI => uri.add(value),
                TOKEN => token.add(value),
                // No header that is looked for below starts otherwise.
                other
                    if !matches!(other.as_bytes(), [b'x' | b'o', ..] | [b'r', b'e', b'm', ..]) => {}
                other if identity::is_forged(other) => forgery = Some(name),
                other => is_overridden |= OVERRIDING.iter().any(|known| resembles(other, known)),
            }
        }
        let (host, port) = host.once(HOST, authority)?;
        let uri = uri.once(URI, |uri| uri.starts_with(b"/").then_some(uri))?;
        let method = method.once(METHOD, |method| {
            str::from_utf8(method)
                .ok()
                .filter(|_| method.iter().all(|b| b.is_ascii_alphabetic() || *b == b'-'))
        })?;
        let is_socket = proto.once(PROTO, |proto| match proto {
            b"http" | b"https" => Some(false),
            b"ws" | b"wss" => Some(true),
            _ => None,
        })?;
        Ok(Self {
            host,
            port,
            method,
            uri,
            is_socket,
            is_overridden,
            token: token.first,
            forgery,
            headers,
            peer,
        })
    }

    pub fn target(&self) -> Target<'a> {
        Target {
            method: self.method,
            uri: self.uri,
            is_overridden: self.is_overridden,
            is_deep: webdav::is_deep(self.method, self.headers),
            destination: webdav::destination(self.method, &self.host, self.headers),
        }
    }

    /// Whether `Destination` names a host that another app's rules guard. One server may hold
    /// the files of both.
    pub fn names_another_app(&self, catalog: &Catalog, app: &App) -> bool {
        let hosts = webdav::destination_hosts(&self.host, self.headers);
        hosts.iter().filter_map(|host| catalog.gated(host)).any(|other| other.id != app.id)
    }

    pub fn is_get(&self) -> bool {
        self.method == "GET"
    }

    /// A WebSocket opens with `GET`, and can then do anything.
    pub fn only_reads(&self) -> bool {
        let is_socket = self.is_socket
            || [UPGRADE, SEC_WEBSOCKET_KEY, SEC_WEBSOCKET_VERSION]
                .iter()
                .any(|name| self.headers.contains_key(name));
        !is_socket && self.target().only_reads()
    }

    /// Whether the answer would be seen by a person, and not by a script or an image tag.
    pub fn is_navigation(&self) -> bool {
        !self.is_socket
            && self.has_navigation_method()
            && self
                .text("sec-fetch-mode")
                .map_or_else(|| browser::accepts_html(self.headers), |mode| mode == "navigate")
    }

    fn has_navigation_method(&self) -> bool {
        ["GET", "HEAD", "POST"].contains(&self.method)
    }

    /// A prefetch, a preview or a `HEAD`.
    pub fn is_ahead(&self) -> bool {
        !self.is_get() || browser::is_ahead(self.headers)
    }

    pub fn is_own_visit(&self) -> bool {
        self.is_navigation() && !self.is_ahead()
    }

    /// Whether a Basic challenge would open a browser's dialog. Thunderbird's calendar looks like
    /// a browser, and needs the challenge.
    pub fn is_from_browser(&self) -> bool {
        let agent = self.text("user-agent").unwrap_or_default();
        let has = |name: &str| self.headers.contains_key(name);
        let has_signs = has("sec-fetch-mode")
            || match self.has_navigation_method() {
                true => agent.starts_with("Mozilla/") || browser::accepts_html(self.headers),
                // Many WebDAV clients borrow a browser's agent. With these methods, a page's
                // own fetch says where it comes from.
                false => has("origin") || has("referer"),
            };
        has_signs && !agent.contains(" Thunderbird/")
    }

    /// A CORS preflight from one of our origins, or from a gated app's.
    pub fn is_preflight(&self, state: &AppState) -> bool {
        let is_ours = |origin: &str| {
            state
                .return_url(origin)
                .is_some_and(|url| url.url().origin().ascii_serialization() == origin)
        };
        self.method == "OPTIONS"
            && self.headers.contains_key("access-control-request-method")
            && !self.is_overridden
            && self.text("origin").is_some_and(is_ours)
    }

    /// The address asked for, or its host's front page if that is too long to carry. It takes
    /// our scheme: over any other, the browser would not send the session back.
    pub fn return_url(&self, state: &AppState) -> Option<ReturnUrl> {
        let origin = self.origin(state);
        let exact = state.return_url(&format!("{origin}{}", percent_encode(self.uri, CONTROLS)));
        exact.or_else(|| state.return_url(&origin))
    }

    /// The app's page that sent a form, or else its front page. The form's own address may
    /// take nothing but forms.
    pub fn sender_url(&self, state: &AppState) -> Option<ReturnUrl> {
        let front = self.origin(state) + "/";
        let sender = self.text("referer").filter(|referer| referer.starts_with(&front));
        sender.and_then(|sender| state.return_url(sender)).or_else(|| state.return_url(&front))
    }

    pub fn origin(&self, state: &AppState) -> String {
        let port = self.port.map(|port| format!(":{port}")).unwrap_or_default();
        format!("{}://{}{port}", state.config.origins.scheme(), self.host)
    }

    fn text(&self, name: &str) -> Option<&'a str> {
        self.headers.get(name).map(|value| value.to_str().unwrap_or_default())
    }
}

/// Whether some app would read `name` as `other`, as it does `X_Auth_Email` as `X-Auth-Email`.
pub fn resembles(name: &str, other: &str) -> bool {
    let alike = |(a, b): (u8, u8)| a == b || b == b'-' && !a.is_ascii_alphanumeric();
    name.len() == other.len() && name.bytes().zip(other.bytes()).all(alike)
}

/// What a request has under one header's name.
#[derive(Clone, Copy, Default)]
struct Given<'a> {
    first: Option<&'a [u8]>,
    is_repeated: bool,
}

impl<'a> Given<'a> {
    fn add(&mut self, value: &'a HeaderValue) {
        self.is_repeated = self.first.is_some();
        self.first.get_or_insert(value.as_bytes());
    }

    fn once<T>(
        self,
        name: &'static str,
        parse: impl Fn(&'a [u8]) -> Option<T>,
    ) -> Result<T, Fault> {
        match self.first {
            _ if self.is_repeated => Err(Fault::Ambiguous(name)),
            None | Some([]) => Err(Fault::Missing(name)),
            Some(value) => parse(value).ok_or(Fault::Ambiguous(name)),
        }
    }
}

pub fn authority(bytes: &[u8]) -> Option<(Cow<'_, str>, Option<u16>)> {
    let text = str::from_utf8(bytes).ok()?;
    let (host, port) = match bytes.iter().position(|byte| *byte == b':') {
        Some(colon) => (&text[..colon], Some(text[colon + 1..].parse().ok()?)),
        None => (text, None),
    };
    let host = host.strip_suffix('.').unwrap_or(host);
    if is_host_name(host) {
        return Some((host.into(), port));
    }
    let lower = host.to_ascii_lowercase();
    is_host_name(&lower).then(|| (lower.into(), port))
}
