//! Who may do what, and which addresses are ours. Nothing here does I/O.

mod access;
mod gate_rules;
mod hosts;
mod origins;
mod proxies;
mod roster;

pub use access::{Access, Denial, Reach};
pub use gate_rules::{GateRule, GateRules, Ruling};
pub use hosts::{HostPattern, is_host_name, is_loopback, is_within};
pub use origins::{OriginPattern, Origins, ReturnUrl};
pub use proxies::TrustedProxies;
pub use roster::{EmailSet, Roster, Source};
