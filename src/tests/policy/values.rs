use std::net::IpAddr;

use super::*;
use crate::{
    policy::{HostMap, HostPattern, Roster, Source, TrustedProxies, is_host_name, is_loopback},
    tests::support::*,
};

#[test]
fn a_host_is_plain_labels_and_a_pattern_holds_one_value() {
    assert!(is_host_name(&"a".repeat(253)) && is_host_name("a-1.b_c"));
    assert!(!["", "a..b", "A", "a:1", &"a".repeat(254)].into_iter().any(is_host_name));
    let (pattern, mut hosts) =
        ("*.Example.net".parse::<HostPattern>().unwrap(), HostMap::default());
    assert_eq!(pattern.to_string(), "*.example.net");
    assert_eq!([hosts.add(&pattern, 1), hosts.add(&pattern, 2)], [true, false]);
    assert_eq!([hosts.find("a.example.net"), hosts.find("example.net")], [Some(&1), None]);
    let addresses =
        ["http://a.localhost", "http://127.0.0.2", "http://[::1]", "http://alocalhost", "app:a"];
    assert_eq!(
        addresses.map(|url| is_loopback(&url.parse().unwrap())),
        [true, true, true, false, false]
    );
}

#[test]
fn the_search_for_the_client_ends_at_an_untrusted_hop_or_one_that_is_no_address() {
    let client = |chain: &str| {
        TrustedProxies::default()
            .client(IpAddr::from([127, 0, 0, 1]), [chain.as_bytes()].into_iter())
    };
    assert_eq!(client("192.0.2.1:4711").to_string(), "192.0.2.1");
    assert_eq!(client("198.51.100.1, 192.0.2.1").to_string(), "192.0.2.1");
    assert_eq!(client("192.0.2.1, unknown").to_string(), "127.0.0.1");
}

#[test]
fn a_role_names_the_source_that_the_console_cannot_change() {
    let [owner, aunt, stranger, other] =
        [OWNER.email, AUNT.email, STRANGER.email, "a@b"].map(email);
    let [superusers, whitelisted, file] =
        [&owner, &aunt, &stranger].map(|who| [who.clone()].into_iter().collect());
    let roster = Roster { superusers, whitelisted, file };
    let source = |who, granted| Source::as_str(roster.role(who, granted).1);
    assert_eq!(
        [&owner, &aunt, &stranger, &other].map(|who| source(who, Role::Whitelisted)),
        ["configuration", "configuration", "file", "grant"]
    );
    assert_eq!(
        [source(&aunt, Role::Superuser), source(&other, Role::Public)],
        ["grant", "default"]
    );
    assert_eq!(roster.configured().collect::<Vec<_>>(), [&owner, &aunt]);
}

#[test]
fn a_rule_is_written_in_the_words_of_the_configuration() {
    let rule = Rule::new(Role::Superuser, [name("chess")], [email("b@c"), email("a@c")]);
    assert_eq!(
        rule.to_string(),
        r#"role = "superuser", groups = ["chess"], people = ["a@c", "b@c"]"#
    );
    assert_eq!(
        [AppKind::Stored, AppKind::Gate].map(AppKind::source),
        ["database", "configuration"]
    );
}
