//! The headers that protect a page or an error.

use super::support::*;
use crate::{
    app::{extract::NoSession, require::require},
    server::{route_info::RouteKind, routes},
};

#[tokio::test]
async fn pages_have_a_strict_policy_and_are_never_cached_or_framed() {
    let owner = TestSite::new().await.signed_in(OWNER).await;
    for address in
        ["/", "/?x=%FF&__err=a", "/oauth-popup-complete.html", "/admin", "/auth/login/nobody"]
    {
        let answer = owner.get(address).await;
        let policy = answer.header("content-security-policy");
        assert!(
            policy.starts_with("default-src 'none'") && policy.contains("frame-ancestors 'none'"),
            "{policy}"
        );
        assert!(!policy.contains("'unsafe-"), "{policy}");
        let others = [
            "cache-control",
            "x-frame-options",
            "x-content-type-options",
            "strict-transport-security",
        ];
        assert_eq!(
            others.map(|name| answer.header(name)),
            ["no-store", "DENY", "nosniff", "max-age=31536000"]
        );
    }
    let relay = owner.get("/auth/relay").await;
    assert!(
        relay
            .header("content-security-policy")
            .ends_with("frame-ancestors 'self' https://example.net:* https://*.example.net:*")
    );
    for address in ["/Cargo.toml", "/porch.db", "/js/../Cargo.toml", "/pkg/0/..%2FCargo.toml"] {
        assert_eq!(owner.get(address).await.status, 404, "{address}");
    }
}

#[tokio::test]
async fn only_safari_15_is_allowed_the_wider_word_for_wasm() {
    let browser = TestSite::new().await.browser();
    for (version, word) in [("15_8", " 'unsafe-eval'"), ("16_0", " 'wasm-unsafe-eval'")] {
        let agent = format!(
            "Mozilla/5.0 (iPhone; CPU iPhone OS {version} like Mac OS X) AppleWebKit/605.1.15 Safari/604.1"
        );
        let answer = browser.send("GET", "/", &[("user-agent", &agent)], "").await;
        assert!(answer.header("content-security-policy").contains(word), "{version}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_handler_that_never_ends_or_panics_gets_a_503_with_the_usual_headers() {
    async fn broken() {
        panic!("on purpose");
    }
    let site = TestSite::new().await;
    let (mut table, anyone) = (routes::all(&site.state), require::<NoSession>());
    let shared = table.of_kind(RouteKind::SharedApi);
    shared.post("/stuck", anyone, std::future::pending::<()>).post("/broken", anyone, broken);
    let (browser, origin) = (site.serving(table).browser(), "https://media.example.net");
    for path in ["/stuck", "/broken"] {
        let answer = browser.send("POST", path, &[("origin", origin)], "").await;
        let headers = ["access-control-allow-origin", "cache-control", "content-type"];
        assert_eq!(answer.status, 503, "{path}");
        assert_eq!(
            headers.map(|name| answer.header(name)),
            [origin, "no-store", "application/json"]
        );
    }
}

#[tokio::test]
async fn a_post_that_hides_its_origin_passes_only_if_the_browser_says_that_it_is_porchs_own() {
    let owner = TestSite::new().await.signed_in(OWNER).await;
    let (hidden, own) = (("origin", "null"), ("sec-fetch-site", "same-origin"));
    for path in ["/api/account/end-other-sessions", "/oidc/confirm-logout", "/auth/logout"] {
        for headers in [
            &[hidden][..],
            &[hidden, ("sec-fetch-site", "same-site")],
            &[hidden, ("sec-fetch-site", "cross-site")],
            &[hidden, ("sec-fetch-site", "none")],
            &[hidden, ("origin", "https://example.org"), own],
            &[("origin", "https://example.org"), own],
        ] {
            owner.send("POST", path, headers, "").await.assert(403, "can only be done from");
        }
    }
    assert!(owner.is("superuser").await);
    for (path, status) in [("/api/account/end-other-sessions", 303), ("/auth/logout", 200)] {
        assert_eq!(owner.send("POST", path, &[hidden, own], "").await.status, status);
    }
    assert_eq!(owner.role().await, None);
}

#[tokio::test]
async fn pages_repeat_their_referrer_policy_where_a_proxy_cannot_replace_it() {
    let owner = TestSite::new().await.signed_in(OWNER).await;
    for address in ["/", "/admin", "/oidc/logout"] {
        let page = owner.get(address).await;
        assert!(page.text.contains(r#"<meta name="referrer" content="same-origin">"#), "{address}");
    }
}

#[tokio::test]
async fn a_preflight_may_name_any_header_only_where_no_cookie_can_be_sent() {
    let browser = TestSite::new().await.browser();
    let asked = "authorization,x-client-version";
    let headers =
        [("origin", "https://media.example.net"), ("access-control-request-headers", asked)];
    for (path, is_open) in [
        ("/.well-known/openid-configuration", true),
        ("/oidc/jwks", true),
        ("/oidc/token", true),
        ("/oidc/userinfo", true),
        ("/oidc/revoke", true),
        ("/auth/logout", false),
    ] {
        let answer = browser.send("OPTIONS", path, &headers, "").await;
        assert_eq!(answer.status, 204);
        assert_eq!(answer.header("access-control-allow-headers") == asked, is_open, "{path}");
        assert_eq!(answer.header("access-control-allow-credentials").is_empty(), is_open, "{path}");
    }
}

#[tokio::test]
async fn a_request_id_is_never_the_clients() {
    let browser = TestSite::new().await.browser();
    let answer = browser.send("GET", "/", &[("x-request-id", "forged")], "").await;
    assert!(u64::from_str_radix(answer.header("x-request-id"), 16).is_ok());
}
