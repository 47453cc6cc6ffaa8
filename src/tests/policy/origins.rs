//! Return addresses and origins. The `url` crate parses as browsers do (the WHATWG standard).

use proptest::prelude::*;
use url::Url;

use super::{app, only};
use crate::{
    policy::{App, Catalog, Configured, CorsPolicy, OriginPattern, Origins, Rule},
    tests::support::*,
};

fn origins(only: Option<&[&str]>) -> Origins {
    let only = only.map(|only| only.iter().map(|origin| origin.parse().unwrap()).collect());
    Origins::new(PORCH.parse().unwrap(), Some("example.net".into()), only)
}

fn catalog() -> Catalog {
    let gated =
        App::gate("pma.example.net".parse().unwrap(), Rule::new(Default::default(), [], []));
    Catalog::new(&Configured { apps: vec![gated], groups: Vec::new() }, &Default::default())
}

/// Addresses made of the pieces that have fooled other checks.
fn tricky() -> impl Strategy<Value = String> {
    let starts = [
        "",
        "/",
        "//",
        "/\\",
        "https://",
        "https:",
        "https:/",
        "HTTPS:\\\\",
        "http://",
        "blob:https://",
        "javascript:",
        " https://",
    ];
    let pieces = [
        "example.net",
        "example.net",
        "media.",
        "evil.org",
        "evil",
        ".",
        "..",
        "/",
        "\\",
        "@",
        ":",
        ":8443",
        "?",
        "#",
        "%2f",
        "%2e",
        "%40",
        "\t",
        "\n",
        " ",
        "。",
        "＠",
        "[::1]",
        "*",
        "'",
    ];
    (
        prop::sample::select(starts.to_vec()),
        prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..6),
    )
        .prop_map(|(start, pieces)| start.to_owned() + &pieces.concat())
}

fn is_ours(url: &Url) -> bool {
    let labels: Vec<_> = url.host_str().unwrap_or_default().rsplit('.').collect();
    url.scheme() == "https" && labels.starts_with(&["net", "example"]) && url.username().is_empty()
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 5000, ..seeded() })]

    #[test]
    fn whatever_is_accepted_leads_to_our_domain_from_any_page(text in tricky()) {
        if let Some(accepted) = origins(None).return_url(&text, &catalog()) {
            let resolved = Url::parse("http://provider.example.org/page").unwrap().join(accepted.as_str()).unwrap();
            prop_assert!(is_ours(&resolved), "{}", resolved);
            prop_assert!(accepted.as_str().bytes().all(|byte| byte.is_ascii_graphic()));
        }
    }

    #[test]
    fn an_allowed_origin_is_exactly_one_of_ours(text in tricky()) {
        if origins(None).allows(&text, CorsPolicy::OurOrigins) {
            let url = Url::parse(&text).unwrap();
            prop_assert!(is_ours(&url) && text + "/" == url.as_str());
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_good_address_comes_back_intact(
        origin in "https://([a-w][a-z0-9]{0,7}\\.){0,2}example\\.net(:8[0-9]{3})?",
        rest in "(/[a-zA-Z0-9_~,;=+-]{1,6}(%[3-9A-F]{2})?){1,3}(\\?[a-z0-9=&+%/?:@\\[\\]]{1,20})?(#[a-z/?]{1,6})?",
    ) {
        let address = format!("{origin}{rest}");
        prop_assert_eq!(origins(None).return_url(&address, &catalog()).map(|url| url.as_str().to_owned()), Some(address));
        prop_assert_eq!(origins(None).return_url(&rest, &catalog()).map(|url| url.as_str().to_owned()), Some(format!("{PORCH}{rest}")));
        prop_assert!(origins(None).allows(&origin, CorsPolicy::OurOrigins) && !origins(None).allows(&origin, CorsPolicy::SameOrigin));
    }
}

#[test]
fn the_setting_narrows_our_origins_but_a_gated_host_can_still_be_returned_to() {
    let narrowed = origins(Some(&["https://media.example.net", "https://*.apps.example.net:8443"]));
    for (origin, may_read, may_return) in [
        (PORCH, true, true),
        ("https://media.example.net", true, true),
        ("https://media.example.net:8443", false, false),
        ("https://a.apps.example.net:8443", true, true),
        ("https://blog.example.net", false, false),
        ("https://pma.example.net", false, true),
    ] {
        assert_eq!(
            (
                narrowed.allows(origin, CorsPolicy::OurOrigins),
                narrowed.return_url(origin, &catalog()).is_some()
            ),
            (may_read, may_return),
            "{origin}"
        );
    }
    assert_eq!(
        narrowed.csp_sources(),
        "'self' https://media.example.net https://*.apps.example.net:8443"
    );
}

#[test]
fn a_one_host_site_has_no_siblings() {
    let alone = Origins::new(PORCH.parse().unwrap(), None, None);
    assert!(
        alone.return_url("/a", &catalog()).is_some()
            && alone.return_url("https://media.example.net/", &catalog()).is_none()
    );
    assert!(!alone.allows("https://auth.example.net:8443", CorsPolicy::OurOrigins));
}

#[test]
fn a_return_address_is_bounded_and_has_no_credentials_or_control_characters() {
    let accepts = |text: &str| origins(None).return_url(text, &catalog()).is_some();
    let of_length = |length| format!("{:a<length$}", format!("{PORCH}/"));
    assert!(accepts(&of_length(4096)));
    for refused in [
        &of_length(4097),
        "/a\nb",
        "https://a@example.net",
        "https://:b@example.net",
        "https://a..example.net",
    ] {
        assert!(!accepts(refused), "{refused}");
    }
    assert_eq!(origins(None).return_url("/a", &catalog()).unwrap().url().path(), "/a");
}

#[test]
fn an_app_of_another_domain_is_returned_to_at_its_own_origin_alone() {
    let url: Url = "https://far.example.org:8443".parse().unwrap();
    let gate = origins(None).host_to_gate(&url).ok();
    let far = App { url: Some(url), gate, ..app("far", only(Default::default())) };
    assert_eq!(origins(None).of_gated(&far).unwrap(), "https://far.example.org:8443");
    let catalog =
        Catalog::new(&Configured { apps: vec![far], groups: Vec::new() }, &Default::default());
    let addresses = ["https://far.example.org:8443/a", "https://far.example.org/a"];
    assert_eq!(
        addresses.map(|text| origins(None).return_url(text, &catalog).is_some()),
        [true, false]
    );
}

#[test]
fn the_gate_can_stand_only_where_some_cookie_would_reach() {
    let (domain, alone) = (origins(None), Origins::new(PORCH.parse().unwrap(), None, None));
    let hosts = ["auth.example.net", "wiki.example.net", "*.auth.example.net", "example.org"];
    let misses =
        |site: &Origins| hosts.map(|host| site.misses_cookie(&host.parse().unwrap()).is_some());
    assert_eq!(
        [misses(&domain), misses(&alone)],
        [[false, false, false, true], [false, true, true, true]]
    );
    let foreign = |site: &Origins| hosts.map(|host| site.is_foreign(host));
    assert_eq!([foreign(&domain), foreign(&alone)], [misses(&domain), misses(&alone)]);
    let addresses = ["http://wiki.example.net", "http://example.org", "https://*.example.net"];
    assert_eq!(
        addresses.map(|url| domain.host_to_gate(&url.parse().unwrap()).is_ok()),
        [true, false, false]
    );
    let gated =
        |host: &str| domain.of_gated(&App::gate(host.parse().unwrap(), only(Default::default())));
    assert_eq!(
        [gated("a.example.net"), gated("*.example.net")],
        [Some("https://a.example.net".into()), None]
    );
}

#[test]
fn only_plain_http_beyond_loopback_is_exposed() {
    let site = |url: &str| Origins::new(url.parse().unwrap(), None, None);
    assert_eq!(
        [PORCH, "http://localhost", "http://example.net"].map(|url| site(url).is_exposed()),
        [false, false, true]
    );
    assert_eq!((site(PORCH).own(), site(PORCH).public_url().path()), (PORCH, "/"));
    assert_eq!(site(PORCH).csp_sources(), "'self'");
    assert_eq!(origins(None).csp_sources(), "'self' https://example.net:* https://*.example.net:*");
    for refused in ["https://example.net/a", "https://example.net?a", "https://a@example.net"] {
        assert!(refused.parse::<OriginPattern>().is_err(), "{refused}");
    }
}
