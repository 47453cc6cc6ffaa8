use std::{fmt, str::FromStr};

use url::Url;

use super::{App, Catalog, HostPattern, is_host_name, is_loopback, is_within};

/// Whose pages may call a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CorsPolicy {
    /// The pages of `public_url` alone.
    SameOrigin,
    /// The pages of all our origins, with cookies.
    OurOrigins,
    /// Any page at all. No other origin can read an answer that a cookie was sent for.
    AnyOrigin,
}

/// The origins that may read `/auth/me`, sign out and be returned to.
#[derive(Clone, Debug)]
pub struct Origins {
    public_url: Url,
    own: String,
    domain: Option<String>,
    /// Narrows `domain` when set.
    only: Option<Vec<OriginPattern>>,
}

/// An absolute address on one of our origins, spelled as a browser would spell it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReturnUrl(Url);

impl ReturnUrl {
    pub const MAX_BYTES: usize = 4096;

    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    pub fn url(&self) -> &Url {
        &self.0
    }
}

impl Origins {
    pub fn new(public_url: Url, domain: Option<String>, only: Option<Vec<OriginPattern>>) -> Self {
        let own = public_url.origin().ascii_serialization();
        Self { public_url, own, domain, only }
    }

    /// `public_url` with no trailing slash.
    pub fn own(&self) -> &str {
        &self.own
    }

    pub fn public_url(&self) -> &Url {
        &self.public_url
    }

    pub fn scheme(&self) -> &str {
        self.public_url.scheme()
    }

    /// Whether sessions would cross a network unencrypted.
    pub fn is_exposed(&self) -> bool {
        self.scheme() == "http" && !is_loopback(&self.public_url)
    }

    /// Whether a page with this `Origin` header may call a route of this `policy`.
    pub fn allows(&self, origin: &str, policy: CorsPolicy) -> bool {
        origin == self.own
            || policy == CorsPolicy::OurOrigins
                && Url::parse(origin).is_ok_and(|url| {
                    url.origin().ascii_serialization() == origin && self.is_sibling(&url)
                })
    }

    /// Accepts an absolute address of ours, or a path from the root of `public_url`. A host
    /// behind the gate can be returned to however `origins` narrows the rest.
    pub fn return_url(&self, text: &str, catalog: &Catalog) -> Option<ReturnUrl> {
        if text.chars().any(char::is_control) {
            return None;
        }
        let parsed =
            if text.starts_with('/') { self.public_url.join(text) } else { Url::parse(text) };
        let url = parsed.ok()?;
        let gated = url.host_str().and_then(|host| catalog.gated(host));
        let is_its_host =
            |app: &App| app.url.as_ref().is_some_and(|app_host| app_host.origin() == url.origin());
        let ours = url.origin() == self.public_url.origin()
            || self.is_sibling(&url)
            || gated.is_some_and(|app| self.host_in_domain(&url).is_some() || is_its_host(app));
        // The scheme test shuts out blob: addresses, which borrow another address's origin.
        let plain =
            url.scheme() == self.scheme() && url.username().is_empty() && url.password().is_none();
        (ours && plain && url.as_str().len() <= ReturnUrl::MAX_BYTES).then_some(ReturnUrl(url))
    }

    /// Whether `host` is never sent the session, and so needs a cookie of its own.
    pub fn is_foreign(&self, host: &str) -> bool {
        match &self.domain {
            Some(domain) => !is_within(host, domain),
            None => self.public_url.host_str() != Some(host),
        }
    }

    /// Where people reach an app that is gated at one host, with no slash at the end. A `[[gate]]`
    /// names no port, and is taken to share Porch's.
    pub fn of_gated(&self, app: &App) -> Option<String> {
        let host = app.gate.as_ref().filter(|host| !host.wildcard)?;
        let port = self.public_url.port().map(|port| format!(":{port}")).unwrap_or_default();
        let assumed = || format!("{}://{host}{port}", self.scheme());
        Some(app.url.as_ref().map_or_else(assumed, |url| url.origin().ascii_serialization()))
    }

    /// Why browsers would not send the session to `host`, if they would not.
    pub fn misses_cookie(&self, host: &HostPattern) -> Option<String> {
        match &self.domain {
            Some(domain) if !is_within(&host.name, domain) => Some(format!(
                "{host} is outside cookie_domain {domain}, so browsers would never send it the session"
            )),
            None if host.wildcard || self.public_url.host_str() != Some(&host.name) => {
                Some(format!(
                    "{host} would never be sent the session: set cookie_domain to a domain that covers it"
                ))
            }
            _ => None,
        }
    }

    /// The host of `url`, if the gate can stand before it.
    pub fn host_to_gate(&self, url: &Url) -> Result<HostPattern, String> {
        let host: HostPattern = url.host_str().unwrap_or_default().parse()?;
        if host.wildcard {
            Err(format!("{host} is not one host"))
        } else if self.is_foreign(&host.name) && url.scheme() != self.scheme() {
            Err(format!(
                "{host} is outside cookie_domain, so its address must be {}, as Porch's is",
                self.scheme()
            ))
        } else {
            Ok(host)
        }
    }

    /// Our origins as a Content-Security-Policy source list.
    pub fn csp_sources(&self) -> String {
        let scheme = self.scheme();
        match (&self.only, &self.domain) {
            (Some(only), _) => only.iter().fold("'self'".into(), |list, p| format!("{list} {p}")),
            (None, Some(domain)) => format!("'self' {scheme}://{domain}:* {scheme}://*.{domain}:*"),
            (None, None) => "'self'".into(),
        }
    }

    fn is_sibling(&self, url: &Url) -> bool {
        self.host_in_domain(url).is_some_and(|host| {
            let listed = |p: &OriginPattern| p.host.matches(host) && p.port == url.port();
            self.only.as_ref().is_none_or(|only| only.iter().any(listed))
        })
    }

    fn host_in_domain<'a>(&self, url: &'a Url) -> Option<&'a str> {
        let (host, domain) = (url.domain()?, self.domain.as_ref()?);
        (url.scheme() == self.scheme() && is_host_name(host) && is_within(host, domain))
            .then_some(host)
    }
}

/// `https://media.example.net` or `https://*.apps.example.net`, with an optional port.
#[derive(Clone, Debug)]
pub struct OriginPattern {
    pub scheme: String,
    pub host: HostPattern,
    port: Option<u16>,
}

impl FromStr for OriginPattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Url::parse(text)
            .ok()
            .filter(|url| url.path() == "/" && url.query().is_none() && url.username().is_empty())
            .and_then(|url| {
                let host = url.domain()?.parse().ok()?;
                Some(Self { scheme: url.scheme().into(), host, port: url.port() })
            })
            .ok_or_else(|| format!("{text:?} is not an origin: write https://media.example.net"))
    }
}

impl fmt::Display for OriginPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}://{}", self.scheme, self.host)?;
        self.port.map_or(Ok(()), |port| write!(f, ":{port}"))
    }
}
