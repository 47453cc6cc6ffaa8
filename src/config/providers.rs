//! The `[providers.NAME]` tables.

use std::{path::Path, str::FromStr};

use openidconnect::IssuerUrl;
use secrecy::SecretString;

use super::{
    Environment,
    reader::{Table, is_quoted},
    secrets,
};
use crate::policy::{Origins, is_loopback};

pub const GOOGLE_ISSUER: &str = "https://accounts.google.com";
/// For personal and work accounts alike.
const MICROSOFT_ISSUER: &str = "https://login.microsoftonline.com/common/v2.0";

#[derive(Clone, Debug)]
pub struct Provider {
    /// The name in `/auth/login/{name}`.
    pub name: String,
    /// The name that people see.
    pub label: String,
    pub issuer: IssuerUrl,
    pub client_id: String,
    pub client_secret: SecretString,
}

impl Provider {
    pub fn is_google(&self) -> bool {
        self.name == "google" || self.issuer.as_str() == GOOGLE_ISSUER
    }

    pub fn is_microsoft(&self) -> bool {
        self.name == "microsoft"
            || self.issuer.url().host_str() == Some("login.microsoftonline.com")
    }

    /// The redirect address to register with the provider.
    pub fn callback_url(&self, origins: &Origins) -> String {
        format!("{}/auth/login/{}/callback", origins.own(), self.name)
    }
}

pub fn read(
    root: &mut Table,
    environment: &Environment,
    folder: &Path,
    may_be_none: bool,
) -> Vec<Provider> {
    let mut table = root.table("providers");
    let mut names = table.keys();
    for name in environment.provider_names() {
        if !names.iter().any(|known| known.replace('-', "_") == name) {
            names.push(name);
        }
    }
    if names.is_empty() && !may_be_none {
        root.reject("providers", "add [providers.google] with client_id and client_secret, or [passkeys] with enabled = true");
    }
    names.iter().filter_map(|name| read_one(&mut table, name, folder)).collect()
}

fn read_one(providers: &mut Table, name: &str, folder: &Path) -> Option<Provider> {
    let mut table = providers.table(name);
    let client_id = table.required("client_id").map(|ClientId(id)| id);
    let client_secret = secrets::optional(&mut table, "client_secret", folder);
    if !secrets::was_given(&table, "client_secret") {
        table.reject("client_secret", "is missing; or give client_secret_file");
    }
    let issuer = issuer(&mut table, name);
    let label = table.optional("label");

    let is_name_byte = |b| matches!(b, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_');
    if name.is_empty() || !name.bytes().all(is_name_byte) {
        providers.reject(name, "a provider's name takes only a-z, 0-9, - and _");
        return None;
    }
    Some(Provider {
        label: label.unwrap_or_else(|| name[..1].to_uppercase() + &name[1..]),
        name: name.to_owned(),
        issuer: issuer?,
        client_id: client_id?,
        client_secret: client_secret?,
    })
}

/// An id that was pasted with its quotes would fail only at the provider, at the first sign-in.
struct ClientId(String);

impl FromStr for ClientId {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if is_quoted(text) {
            Err("has quotes inside its value: remove them")
        } else {
            Ok(Self(text.into()))
        }
    }
}

fn issuer(table: &mut Table, name: &str) -> Option<IssuerUrl> {
    let text: String = match name {
        "google" => table.optional("issuer").unwrap_or_else(|| GOOGLE_ISSUER.into()),
        "microsoft" => table.optional("issuer").unwrap_or_else(|| MICROSOFT_ISSUER.into()),
        _ => table.required("issuer")?,
    };
    let issuer = IssuerUrl::new(text).ok().filter(|issuer| {
        let url = issuer.url();
        let protected = url.scheme() == "https" || url.scheme() == "http" && is_loopback(url);
        protected && url.query().is_none() && url.fragment().is_none()
    });
    if issuer.is_none() {
        table.reject(
            "issuer",
            "must be an https address with no query; plain http is for loopback only",
        );
    }
    issuer
}
