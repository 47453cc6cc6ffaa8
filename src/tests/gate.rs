//! The gate's answers. The recipes are tested behind the real proxies, in `end2end/edge`.

use percent_encoding::percent_decode_str;
use url::Url;

use super::support::*;

const RULES: &str = r#"gate = [
    { host = "*.example.net" },
    { host = "*.family.example.net", role = "whitelisted" },
    { host = "vault.family.example.net", people = ["stranger@example.net"] },
    { host = "guests.example.net", role = "public" },
]"#;

pub fn forwarded<'a>(host: &'a str, uri: &'a str) -> Vec<(&'a str, &'a str)> {
    vec![
        ("x-forwarded-method", "GET"),
        ("x-forwarded-proto", "https"),
        ("x-forwarded-host", host),
        ("x-forwarded-uri", uri),
        ("accept", "text/html"),
    ]
}

async fn ask(browser: &Browser, headers: &[(&str, &str)]) -> Answer {
    let answer = browser.send("GET", "/auth/verify?role=public", headers, "").await;
    assert!(answer.cookies().is_empty());
    assert_eq!(answer.status == 200, answer.headers.contains_key("x-auth-user"));
    answer
}

#[tokio::test]
async fn the_most_specific_rule_decides_and_no_rule_refuses() {
    let site = TestSite::with(RULES).await;
    let mut callers = Vec::new();
    for who in [OWNER, AUNT, STRANGER, NAMESAKE] {
        callers.push(site.signed_in(who).await);
    }
    for (host, statuses) in [
        ("pma.example.net", [200, 403, 403, 403]),
        ("family.example.net", [200, 403, 403, 403]),
        ("a.b.family.example.net", [200, 200, 403, 403]),
        ("Vault.Family.Example.NET.:8443", [200, 403, 200, 403]),
        ("guests.example.net", [200, 200, 200, 403]),
        ("example.net", [403; 4]),
        ("guests.example.net.example.org", [403; 4]),
    ] {
        for (caller, status) in callers.iter().zip(statuses) {
            assert_eq!(ask(caller, &forwarded(host, "/")).await.status, status, "{host}");
        }
    }
}

#[tokio::test]
async fn a_signed_out_navigation_comes_back_to_its_exact_address() {
    let browser = TestSite::with(RULES).await.browser();
    let (uri, headers) =
        ("/a%20b/?x=1&y=%26+z,[w]", forwarded("pma.example.net:8443", "/a%20b/?x=1&y=%26+z,[w]"));
    let answer = ask(&browser, &headers).await;
    assert_eq!(
        (answer.status, Url::parse(answer.header("location")).unwrap().path()),
        (302, "/auth/login/google")
    );
    let for_nginx = browser.send("GET", "/auth/verify/nginx", &headers, "").await;
    assert_eq!(
        (for_nginx.status, for_nginx.header("x-auth-sign-in")),
        (401, answer.header("location"))
    );

    let back = browser.get(&browser.consent(answer.header("location"), OWNER).await).await;
    assert_eq!(back.header("location"), format!("https://pma.example.net:8443{uri}"));
}

#[tokio::test]
async fn any_other_signed_out_request_gets_401() {
    let browser = TestSite::with(RULES).await.browser();
    for (name, value) in [
        ("x-forwarded-method", "POST"),
        ("x-forwarded-proto", "wss"),
        ("accept", "*/*"),
        ("sec-fetch-mode", "cors"),
    ] {
        let mut headers = forwarded("pma.example.net", "/");
        headers.retain(|(other, _)| *other != name);
        headers.push((name, value));
        assert_eq!(ask(&browser, &headers).await.status, 401, "{name}");
    }
}

#[tokio::test]
async fn a_header_that_looks_like_one_of_the_gates_is_refused() {
    let owner = TestSite::with(RULES).await.signed_in(OWNER).await;
    for (name, status) in [
        ("X_Auth_Email", 403),
        ("x-auth.user", 403),
        ("x~auth-role", 403),
        ("X-Auth-Groups", 403),
        ("x_auth_groups", 403),
        ("x-auth-name", 200),
        ("x_auth_token", 200),
    ] {
        let headers = [forwarded("pma.example.net", "/"), vec![(name, "forged")]].concat();
        assert_eq!(ask(&owner, &headers).await.status, status, "{name}");
    }
}

#[tokio::test]
async fn missing_ambiguous_or_untrusted_forwarding_is_refused() {
    let mut owner = TestSite::with(RULES).await.signed_in(OWNER).await;
    let good = forwarded("pma.example.net", "/");
    for at in 0..4 {
        let (mut missing, mut listed) = (good.clone(), good.clone());
        missing.remove(at);
        listed[at].1 = "pma.example.net, GET";
        for headers in [missing, listed, [&good[..], &good[at..=at]].concat()] {
            ask(&owner, &headers).await.assert(403, "is closed");
        }
    }
    assert_eq!(ask(&owner, &good).await.status, 200);
    owner.peer = [192, 0, 2, 1].into();
    ask(&owner, &good).await.assert(403, "is closed");
}

#[tokio::test]
async fn the_app_is_told_who_it_is_in_ascii_and_gets_every_cookie_but_the_session() {
    let name = "Åsa 李 100% <b>";
    let owner = TestSite::with(RULES).await.signed_in(Persona { name, ..OWNER }).await;
    assert!(!ask(&owner, &forwarded("pma.example.net", "/")).await.headers.contains_key("cookie"));

    owner
        .cookies
        .lock()
        .extend(["a=1", "__Secure-porch_session=stale", "b=\"2\""].map(String::from));
    let answer = ask(&owner, &forwarded("pma.example.net", "/")).await;
    let told =
        ["x-auth-user", "x-auth-email", "x-auth-role", "cookie"].map(|name| answer.header(name));
    assert_eq!(told, [OWNER.email, OWNER.email, "superuser", "a=1; b=\"2\""]);
    assert_eq!(percent_decode_str(answer.header("x-auth-name")).decode_utf8().unwrap(), name);
}

#[tokio::test]
async fn the_wrong_account_is_named_offered_a_way_forward_and_audited_once() {
    let site = TestSite::with(RULES).await;
    let stranger = site.signed_in(STRANGER).await;
    for words in [
        STRANGER.email,
        "Ask for access",
        "https://auth.example.net/auth/login/google?switch=true&amp;redirect=https%3A%2F%2Fpma",
    ] {
        ask(&stranger, &forwarded("pma.example.net", "/")).await.assert(403, words);
    }
    assert_eq!(site.event_kinds().await, ["sign_in", "access_refused"]);
}
