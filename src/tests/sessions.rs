//! The session cookie. Lifetimes and revocation are in the store suite.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};

use super::support::*;

#[tokio::test]
async fn the_cookie_is_set_and_removed_with_the_same_strict_attributes() {
    let browser = TestSite::new().await.browser();
    let (signed_in, signed_out) =
        (browser.sign_in(AUNT).await, browser.post("/auth/logout", &[]).await);
    for (answer, age) in [(signed_in, 90 * 86_400), (signed_out, 0)] {
        let cookie = answer.cookies()[0];
        assert!(cookie.starts_with("__Secure-porch_session="), "{cookie}");
        let mut attributes: Vec<_> = cookie.split("; ").skip(1).collect();
        attributes.sort_unstable();
        let max_age = format!("Max-Age={age}");
        let expected =
            ["Domain=example.net", "HttpOnly", &max_age, "Path=/", "SameSite=Lax", "Secure"];
        assert_eq!(attributes, expected);
    }
}

#[tokio::test]
async fn the_database_holds_no_cookie_and_no_token() {
    let site = TestSite::new().await;
    let browser = site.signed_in(AUNT).await;
    browser.consent("/auth/login/google", AUNT).await;
    let stored = site.database_bytes();
    assert!(stored.contains(AUNT.email) && !stored.contains("eyJ"));
    for cookie in browser.cookies.lock().iter().filter(|cookie| cookie.starts_with("__")) {
        let secret = cookie.split_once('=').unwrap().1;
        let raw = BASE64_URL_SAFE_NO_PAD.decode(secret).unwrap();
        assert!(!stored.contains(secret) && !stored.contains(&*String::from_utf8_lossy(&raw)));
    }
}

#[tokio::test]
async fn signing_in_renews_the_id_and_ends_the_one_before() {
    let browser = TestSite::new().await.signed_in(STRANGER).await;
    let before = browser.copy();
    browser.sign_in(OWNER).await;
    assert!(browser.is("superuser").await);
    assert_eq!(before.role().await, None);
}

#[tokio::test]
async fn a_late_request_with_an_ended_session_cannot_remove_a_newer_cookie() {
    let browser = TestSite::new().await.signed_in(AUNT).await;
    let late = browser.copy();
    browser.sign_in(AUNT).await;
    for address in ["/auth/me", "/", "/account", "/api/sections"] {
        assert!(late.get(address).await.cookies().is_empty(), "{address}");
    }
    assert!(!late.post("/auth/logout", &[]).await.cookies().concat().contains("porch_session"));
}

#[tokio::test]
async fn scripts_get_a_new_marker_at_each_sign_in_and_logout() {
    let browser = TestSite::new().await.browser();
    let answers = [
        browser.sign_in(AUNT).await,
        browser.sign_in(AUNT).await,
        browser.post("/auth/logout", &[]).await,
    ];
    let markers = answers.each_ref().map(|answer| answer.cookies()[1].split_once("; ").unwrap());
    for ((pair, attributes), kind) in markers.into_iter().zip(["in", "in", "out"]) {
        assert!(pair.starts_with(&format!("porch_changed={kind}.")), "{pair}");
        assert_eq!(attributes, "Path=/; SameSite=Lax; Max-Age=7776000; Domain=example.net; Secure");
    }
    assert_ne!(markers[0], markers[1]);
}

#[tokio::test]
async fn logout_takes_any_body_or_none_and_is_safe_to_repeat() {
    let site = TestSite::new().await;
    let browser = site.signed_in(AUNT).await;
    let stolen = browser.copy();
    assert_eq!(browser.get("/auth/logout").await.status, 405);
    for body in ["{}", "", "[[["] {
        browser
            .send("POST", "/auth/logout", &[], body)
            .await
            .assert(200, r#""authenticated":false"#);
    }
    assert_eq!(stolen.role().await, None);
    assert_eq!(site.event_kinds().await, ["sign_in", "logout"]);

    let by_form = browser
        .send(
            "POST",
            "/auth/logout?redirect=https://media.example.net/a",
            &[("accept", "text/html")],
            "",
        )
        .await;
    assert_eq!((by_form.status, by_form.header("location")), (303, "https://media.example.net/a"));
}

#[tokio::test]
async fn junk_cookies_are_ignored_and_a_planted_session_signs_nobody_in() {
    let site = TestSite::new().await;
    let (browser, planter) = (site.signed_in(OWNER).await, site.signed_in(STRANGER).await);
    let junk = [
        "näme=välue",
        "__Secure-porch_session=short",
        "__Secure-porch_session=AAAAAAAAAAAAAAAAAAAAAA",
    ];
    browser.cookies.lock().splice(0..0, junk.map(String::from));
    assert!(browser.is("superuser").await);

    browser.cookies.lock().extend(planter.cookies.lock().clone());
    assert_eq!(browser.role().await, None);
}

#[tokio::test]
async fn a_return_address_that_is_not_ours_does_not_stop_a_logout() {
    let browser = TestSite::new().await.signed_in(AUNT).await;
    let stolen = browser.copy();
    let answer = browser
        .send("POST", "/auth/logout?redirect=https://example.org/", &[("accept", "text/html")], "")
        .await;
    assert_eq!((answer.header("location"), stolen.role().await), ("/", None));
}
