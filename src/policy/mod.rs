//! Who may do what, and which addresses are ours. Nothing here does I/O.

mod app;
mod app_hosts;
mod catalog;
mod client;
mod credentials;
mod hosts;
mod origins;
mod paths;
mod proxies;
mod readings;
mod roster;
mod target;
mod trusted_time;
mod verdict;

pub use app::{App, AppKind, GateOptions, Icon, Rule, Tenure};
pub use app_hosts::{AppHost, app_id};
pub use catalog::{Catalog, Configured, Stored};
pub use client::{Client, RESERVED_CLAIMS, RedirectUri, RoleClaims};
pub use credentials::{Party, Provenance};
pub use hosts::{HostMap, HostPattern, is_host_name, is_loopback, is_within};
pub use origins::{CorsPolicy, OriginPattern, Origins, ReturnUrl};
pub use paths::{PathRule, Prefix};
pub use proxies::TrustedProxies;
pub use roster::{EmailSet, Roster, Source};
pub use target::{Destination, Target};
pub use trusted_time::TrustedTime;
pub use verdict::{Subject, Verdict};
