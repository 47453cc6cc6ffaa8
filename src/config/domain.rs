//! The settings that say which hosts are ours, checked against each other.

use url::Url;

use super::{reader::Table, values::WebUrl};
use crate::{
    base::cookies::Scope,
    model::Role,
    policy::{GateRule, GateRules, HostPattern, OriginPattern, Origins, is_within},
};

pub struct Domain {
    pub origins: Origins,
    pub cookie_scope: Scope,
    pub gate: GateRules,
}

pub fn read(root: &mut Table) -> Option<Domain> {
    let public_url = public_url(root);
    let domain = cookie_domain(root, public_url.as_ref());
    // With either setting broken, comparing other hosts to it would only add noise.
    let comparable = public_url.as_ref().filter(|_| domain.is_some() == root.had("cookie_domain"));
    let misses_cookie = |host: &HostPattern| match (&domain, comparable) {
        (Some(domain), _) if !is_within(&host.name, domain) => Some(format!(
            "{host} is outside cookie_domain {domain}, so browsers would never send it the session"
        )),
        (None, Some(url)) if host.wildcard || url.host_str() != Some(&host.name) => Some(format!(
            "{host} would never be sent the session: set cookie_domain to a domain that covers it"
        )),
        _ => None,
    };

    let only = root.list::<OriginPattern>("origins");
    for origin in only.iter().flatten() {
        if let Some(problem) = misses_cookie(&origin.host) {
            root.reject("origins", problem);
        } else if comparable.is_some_and(|url| url.scheme() != origin.scheme) {
            root.reject("origins", format!("{origin} must have the scheme of public_url"));
        }
    }

    let mut gate = GateRules::default();
    for mut table in root.tables("gate") {
        let host = table.required::<HostPattern>("host");
        let role = table.optional("role").unwrap_or(Role::Superuser);
        let people = table.list("people").into_iter().flatten().collect();
        let Some(host) = host else { continue };
        if let Some(problem) = misses_cookie(&host) {
            table.reject("host", problem);
        }
        if !gate.add(GateRule { host, role, people }) {
            table.reject("host", "this host has a rule already");
        }
    }

    let public_url = public_url?;
    Some(Domain {
        cookie_scope: Scope { secure: public_url.scheme() == "https", domain: domain.clone() },
        origins: Origins::new(public_url, domain, only, gate.hosts().cloned().collect()),
        gate,
    })
}

fn public_url(root: &mut Table) -> Option<Url> {
    let WebUrl(url) = root.required("public_url")?;
    if url.as_str() != url.origin().ascii_serialization() + "/" {
        root.reject(
            "public_url",
            "must be a scheme and host only, such as https://auth.example.net",
        );
    }
    Some(url)
}

fn cookie_domain(root: &mut Table, public_url: Option<&Url>) -> Option<String> {
    let text: String = root.optional("cookie_domain")?;
    let parsed = text.strip_prefix('.').unwrap_or(&text).parse::<HostPattern>();
    let Some(HostPattern { name, wildcard: false }) = parsed.ok() else {
        root.reject("cookie_domain", format!("{text:?} is not a domain, such as example.net"));
        return None;
    };
    let uncovered =
        public_url.filter(|url| !url.domain().is_some_and(|host| is_within(host, &name)));
    if psl::domain_str(&name).is_none() {
        root.reject("cookie_domain", format!("{name} is a public suffix, and browsers refuse cookies for it: use a domain of your own, or leave this out"));
    } else if let Some(url) = uncovered {
        root.reject(
            "cookie_domain",
            format!("{name} does not cover public_url {url}, so browsers would refuse the cookie"),
        );
    }
    Some(name)
}
