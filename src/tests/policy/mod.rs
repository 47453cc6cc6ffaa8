//! The policy by itself. These tests need nothing above it, so `scripts/mutants` can build them in
//! seconds.

mod app_hosts;
mod catalog;
mod clients;
mod credentials;
mod origins;
mod paths;
mod properties;
mod readings;
mod trusted_time;
mod values;
mod verdicts;

use crate::{
    model::{Email, Name, Role},
    policy::{App, AppKind, Rule, Subject},
};

fn name(text: &str) -> Name {
    text.parse().unwrap()
}

/// Gated at `https://ID.example.net`.
fn app(id: &str, rule: Rule) -> App {
    let host = format!("{id}.example.net");
    let url = format!("https://{host}").parse().unwrap();
    App { gate: host.parse().ok(), ..App::named(&name(id), AppKind::Configured, url, rule) }
}

fn only(role: Role) -> Rule {
    Rule::new(role, [], [])
}

fn subject(email: &Email, role: Role) -> Subject<'_> {
    Subject { email, role, accepted: true, blocked: false }
}
