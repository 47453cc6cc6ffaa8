//! The original request, as the proxy's `X-Forwarded-*` headers describe it.

use std::{borrow::Cow, net::IpAddr};

use axum::http::{
    HeaderMap, HeaderName,
    header::{ACCEPT, REFERER},
};
use percent_encoding::{CONTROLS, percent_encode};

use crate::{
    policy::{ReturnUrl, TrustedProxies, is_host_name},
    site::Site,
};

static METHOD: HeaderName = HeaderName::from_static("x-forwarded-method");
static PROTO: HeaderName = HeaderName::from_static("x-forwarded-proto");
static HOST: HeaderName = HeaderName::from_static("x-forwarded-host");
static URI: HeaderName = HeaderName::from_static("x-forwarded-uri");

/// What is wrong with the proxy's set-up, and how to mend it.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("{0} is not a trusted proxy: if it is yours, add it to trusted_proxies")]
    Untrusted(IpAddr),
    #[error(
        "{0} is missing: make the proxy set it, and call Porch directly and not through the proxy again (see docs/edge.md)"
    )]
    Missing(&'static HeaderName),
    #[error(
        "{0} is repeated or malformed: make the proxy overwrite it with one value, not append to it (see docs/edge.md)"
    )]
    Ambiguous(&'static HeaderName),
}

pub struct Forwarded<'a> {
    /// In lower case, with no port and no trailing dot.
    pub host: Cow<'a, str>,
    port: Option<u16>,
    uri: &'a [u8],
    pub is_get: bool,
    is_socket: bool,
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
        let (host, port) = one(headers, &HOST, authority)?;
        let uri = one(headers, &URI, |uri| uri.starts_with(b"/").then_some(uri))?;
        let is_get = one(headers, &METHOD, |method| {
            method.iter().all(|b| b.is_ascii_alphabetic() || *b == b'-').then_some(method == b"GET")
        })?;
        let is_socket = one(headers, &PROTO, |proto| match proto {
            b"http" | b"https" => Some(false),
            b"ws" | b"wss" => Some(true),
            _ => None,
        })?;
        Ok(Self { host, port, uri, is_get, is_socket })
    }

    /// Whether the answer would be seen by a person, and not by a script or an image tag.
    pub fn is_navigation(&self, headers: &HeaderMap) -> bool {
        let accepts_html = || {
            headers
                .get(ACCEPT)
                .and_then(|accept| accept.to_str().ok())
                .is_some_and(|accept| accept.contains("text/html"))
        };
        !self.is_socket
            && headers.get("sec-fetch-mode").map_or_else(accepts_html, |mode| mode == "navigate")
    }

    /// The address asked for, or its host's front page if that is too long to carry. It takes
    /// our scheme: over any other, the browser would not send the session back.
    pub fn return_url(&self, site: &Site) -> Option<ReturnUrl> {
        let origin = self.origin(site);
        let exact = site.return_url(&format!("{origin}{}", percent_encode(self.uri, CONTROLS)));
        exact.or_else(|| site.return_url(&origin))
    }

    /// The app's page that sent a form, or else its front page. The form's own address may
    /// take nothing but forms.
    pub fn sender_url(&self, site: &Site, headers: &HeaderMap) -> Option<ReturnUrl> {
        let front = self.origin(site) + "/";
        let referer = headers.get(REFERER).and_then(|referer| referer.to_str().ok());
        let sender = referer.filter(|referer| referer.starts_with(&front));
        sender.and_then(|sender| site.return_url(sender)).or_else(|| site.return_url(&front))
    }

    fn origin(&self, site: &Site) -> String {
        let port = self.port.map(|port| format!(":{port}")).unwrap_or_default();
        format!("{}://{}{port}", site.config.origins.scheme(), self.host)
    }
}

fn one<'a, T>(
    headers: &'a HeaderMap,
    name: &'static HeaderName,
    parse: impl Fn(&'a [u8]) -> Option<T>,
) -> Result<T, Fault> {
    let mut values = headers.get_all(name).into_iter();
    match (values.next(), values.next()) {
        (Some(value), None) if !value.is_empty() => {
            parse(value.as_bytes()).ok_or(Fault::Ambiguous(name))
        }
        (_, None) => Err(Fault::Missing(name)),
        _ => Err(Fault::Ambiguous(name)),
    }
}

fn authority(bytes: &[u8]) -> Option<(Cow<'_, str>, Option<u16>)> {
    let text = str::from_utf8(bytes).ok()?;
    let (host, port) = match text.split_once(':') {
        Some((host, port)) => (host, Some(port.parse().ok()?)),
        None => (text, None),
    };
    let host = host.strip_suffix('.').unwrap_or(host);
    if is_host_name(host) {
        return Some((host.into(), port));
    }
    let lower = host.to_ascii_lowercase();
    is_host_name(&lower).then(|| (lower.into(), port))
}
