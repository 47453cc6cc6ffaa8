use std::{fmt, str::FromStr};

use foldhash::HashMap;
use url::{Host, Url};

/// Lower-case ASCII labels joined by dots.
pub fn is_host_name(host: &str) -> bool {
    let is_label_byte = |b: &u8| matches!(b, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_');
    host.len() <= 253
        && host
            .as_bytes()
            .split(|b| *b == b'.')
            .all(|label| !label.is_empty() && label.iter().all(is_label_byte))
}

/// Whether `host` is `domain` or lies under it.
pub fn is_within(host: &str, domain: &str) -> bool {
    host.strip_suffix(domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => is_within(name, "localhost"),
        Some(Host::Ipv4(ip)) => ip.is_loopback(),
        Some(Host::Ipv6(ip)) => ip.is_loopback(),
        None => false,
    }
}

/// `pma.example.net`, or `*.example.net` for every host under it at any depth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct HostPattern {
    pub name: String,
    pub wildcard: bool,
}

impl HostPattern {
    pub fn matches(&self, host: &str) -> bool {
        if self.wildcard {
            host != self.name && is_within(host, &self.name)
        } else {
            host == self.name
        }
    }
}

impl FromStr for HostPattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let bare = text.strip_prefix("*.");
        Host::parse(bare.unwrap_or(text))
            .map(|host| host.to_string())
            .ok()
            .filter(|name| is_host_name(name))
            .map(|name| Self { name, wildcard: bare.is_some() })
            .ok_or_else(|| {
                format!("{text:?} is not a host: write app.example.net or *.example.net, with no scheme, port or path")
            })
    }
}

impl fmt::Display for HostPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.wildcard { "*." } else { "" }, self.name)
    }
}

/// Values by host. A look-up costs one probe a label, however many there are.
#[derive(Clone, Debug)]
pub struct HostMap<T> {
    exact: HashMap<String, T>,
    wildcard: HashMap<String, T>,
}

impl<T> Default for HostMap<T> {
    fn default() -> Self {
        Self { exact: Default::default(), wildcard: Default::default() }
    }
}

impl<T> HostMap<T> {
    /// Returns false, and changes nothing, if the pattern has a value already.
    pub fn add(&mut self, pattern: &HostPattern, value: T) -> bool {
        let values = if pattern.wildcard { &mut self.wildcard } else { &mut self.exact };
        !values.contains_key(&pattern.name) && values.insert(pattern.name.clone(), value).is_none()
    }

    /// The most specific: the host's own, or else that of the longest wildcard above it.
    pub fn find(&self, host: &str) -> Option<&T> {
        self.exact.get(host).or_else(|| {
            host.match_indices('.').find_map(|(dot, _)| self.wildcard.get(&host[dot + 1..]))
        })
    }
}
