//! `porch.toml` and `PORCH_*` variables, parsed and checked once.

mod domain;
mod load;
pub mod postgres;
mod providers;
mod reader;
mod values;

use std::{net::SocketAddr, path::PathBuf};

pub use load::{Draft, Environment, Problems};
pub use providers::{GOOGLE_ISSUER, Provider};
use secrecy::SecretString;
pub use values::{Database, LogFormat, WebhookFormat};

use crate::{
    base::{clock::Millis, cookies::Scope},
    model::{Role, section::Link},
    policy::{GateRules, Origins, Roster, TrustedProxies},
};

#[derive(Clone, Debug)]
pub struct Config {
    pub name: String,
    pub listen: SocketAddr,
    pub origins: Origins,
    pub cookie_scope: Scope,
    pub trusted_proxies: TrustedProxies,
    pub database: Database,
    pub providers: Vec<Provider>,
    /// Without the people of `whitelist_file`, which is read while running.
    pub roster: Roster,
    pub whitelist_file: Option<PathBuf>,
    pub gate: GateRules,
    pub links: Vec<(Role, Link)>,
    pub session: SessionLimits,
    pub sign_ins_per_minute: u32,
    pub audit_retention: Millis,
    pub emails_file: Option<EmailsFile>,
    pub webhook: Option<Webhook>,
    pub metrics_listen: Option<SocketAddr>,
    pub log_level: tracing::Level,
    pub log_format: LogFormat,
    /// Labels the pages. Only the demo sets it: no key or variable can.
    pub is_demo: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct SessionLimits {
    pub idle: Millis,
    pub absolute: Millis,
    pub per_person: u32,
}

/// The list that oauth2-proxy reads.
#[derive(Clone, Debug)]
pub struct EmailsFile {
    pub path: PathBuf,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub struct Webhook {
    /// Secret, because services such as ntfy treat the address as the password.
    pub url: SecretString,
    pub format: WebhookFormat,
}
