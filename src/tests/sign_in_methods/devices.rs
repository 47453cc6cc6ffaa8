use super::*;
use crate::util::clock::{MINUTE, SECOND};

const APPS: &str = r#"passkeys.enabled = true
    apps.films = { url = "https://films.example.net", role = "whitelisted", gate = true, oidc = { public = true, device_grant = true } }
    apps.photos = { url = "https://photos.example.net", role = "whitelisted", oidc = { client_secret = "s", redirect_uris = ["https://photos.example.net/cb"] } }
    apps.tool = { url = "https://tool.example.net", gate = true }"#;

on_both_databases!(
    a_television_is_signed_in_once_and_never_as_more_than_family,
    an_app_polls_until_its_code_is_approved
);

async fn code_on(television: &Browser) -> String {
    let page = television.get("/tv?redirect=https://films.example.net/").await;
    page.text.split(r#"class="code">"#).nth(1).unwrap()[..9].into()
}

async fn answer(browser: &Browser, code: &str, approve: &str) -> Answer {
    browser.post("/api/account/answer-device", &[("code", code), ("approve", approve)]).await
}

async fn as_app(site: &TestSite, endpoint: &str, form: Fields<'_>) -> Answer {
    site.browser()
        .post(&format!("/oidc/{endpoint}"), &[&[("client_id", "films")], form].concat())
        .await
}

async fn poll(site: &TestSite, begun: &Value) -> Answer {
    let kind = ("grant_type", "urn:ietf:params:oauth:grant-type:device_code");
    as_app(site, "token", &[kind, ("device_code", begun["device_code"].as_str().unwrap())]).await
}

async fn a_television_is_signed_in_once_and_never_as_more_than_family(database: &str) {
    let site = site_on(database, APPS).await;
    let (owner, television) = (site.signed_in(OWNER).await, site.browser().at(&site.replica()));
    let code = code_on(&television).await;
    owner
        .get(&format!("/device?code={}", code.replace('-', "%20").to_lowercase()))
        .await
        .assert(200, "If someone sent you");
    assert_eq!((code_on(&television).await, television.role().await), (code.clone(), None));
    assert_eq!(answer(&owner, &code, "true").await.status, 303);
    let copy = television.copy();
    assert_eq!(television.get("/tv").await.header("location"), "https://films.example.net/");
    copy.get("/tv").await.assert(400, "run out");

    assert_eq!(me(&television).await, json!([OWNER.email, "whitelisted"]));
    assert!(
        television.may_open("films").await
            && !television.may_open("tool").await
            && television.get("/admin").await.status == 403
    );
    let another = code_on(&site.browser()).await;
    let form = [
        ("app", "films"),
        ("name", "x"),
        ("expires", "1d"),
        ("provider", "google"),
        ("code", &another),
        ("approve", "true"),
    ];
    for path in [
        "/account/token",
        "/api/account/add-passkey",
        "/api/account/add-account",
        "/api/account/answer-device",
    ] {
        assert_eq!(television.post(path, &form).await.status, 401, "{path}");
    }
    let back = television.get("/oidc/authorize?client_id=photos&redirect_uri=https://photos.example.net/cb&response_type=code&scope=openid+profile+offline_access").await;
    let redeem = [
        ("client_id", "photos"),
        ("client_secret", "s"),
        ("grant_type", "authorization_code"),
        ("redirect_uri", "https://photos.example.net/cb"),
        ("code", &back.header("location").split("code=").nth(1).unwrap()[..43]),
    ];
    let tokens = copy.post("/oidc/token", &redeem).await.json();
    let token = [("access_token", tokens["access_token"].as_str().unwrap())];
    assert!(
        tokens["scope"] == "openid profile"
            && copy.post("/oidc/userinfo", &token).await.json()["role"] == "whitelisted"
    );

    owner.get("/account").await.assert(200, "approved by code");
    owner.post("/api/account/end-other-sessions", &[]).await;
    site.advance(SECOND);
    assert_eq!(
        (television.role().await, copy.post("/oidc/userinfo", &token).await.status),
        (None, 401)
    );
}

#[tokio::test]
async fn a_code_that_is_declined_runs_out_or_loses_its_approver_signs_nobody_in() {
    let site = TestSite::new().await;
    for (ending, words) in [("decline", "declined"), ("wait", "run out"), ("block", "run out")] {
        let (aunt, television) = (site.signed_in(AUNT).await, site.browser());
        let code = code_on(&television).await;
        match ending {
            "decline" => drop(answer(&aunt, &code, "false").await),
            "wait" => site.advance(10 * MINUTE),
            _ => {
                answer(&aunt, &code, "true").await;
                site.signed_in(OWNER).await.admin("block", &[("email", AUNT.email)]).await;
            }
        }
        assert_ne!(answer(&aunt, &code, "true").await.status, 303);
        television.get("/tv").await.assert(400, words);
        assert_ne!(code_on(&television).await, code);
    }
    assert_eq!(
        TestSite::with("devices.enabled = false").await.browser().get("/tv").await.status,
        404
    );
}

#[tokio::test]
async fn guesses_are_limited_and_the_session_cookie_alone_approves_nothing() {
    let site = TestSite::new().await;
    let (aunt, code) = (site.signed_in(AUNT).await, code_on(&site.browser()).await);
    let sibling = aunt.copy();
    sibling.cookies.lock().retain(|cookie| !cookie.contains("porch_proof"));
    answer(&sibling, &code, "true").await.assert(401, "sign_in_again");
    for _ in 0..10 {
        aunt.get("/device?code=AAAA-AAAA").await.assert(404, "No device shows");
    }
    assert_eq!(answer(&aunt, &code, "true").await.status, 429);
    site.advance(MINUTE);
    assert_eq!(answer(&aunt, &code, "true").await.status, 303);
}

async fn an_app_polls_until_its_code_is_approved(database: &str) {
    let site = site_on(database, APPS).await;
    let (aunt, replica) = (site.signed_in(AUNT).await, site.replica());
    let begin =
        async || as_app(&site, "device", &[("scope", "openid email offline_access")]).await.json();
    let (begun, declined, late) = (begin().await, begin().await, begin().await);
    poll(&site, &begun).await.assert(400, "authorization_pending");
    poll(&replica, &begun).await.assert(400, "slow_down");
    let (code, page) = (
        begun["user_code"].as_str().unwrap(),
        begun["verification_uri_complete"].as_str().unwrap(),
    );
    aunt.get(page).await.assert(200, "films on another device");
    answer(&site.signed_in(STRANGER).await, code, "true").await.assert(403, "cannot open films");
    answer(&aunt, code, "true").await;
    answer(&aunt, declined["user_code"].as_str().unwrap(), "false").await;
    poll(&site, &declined).await.assert(400, "access_denied");

    let secret = begun["device_code"].as_str().unwrap();
    as_app(&site, "token", &[("grant_type", "authorization_code"), ("code", secret)])
        .await
        .assert(400, "invalid_grant");
    let television = site.browser();
    television.cookies.lock().push(format!("__Host-porch_device={secret}"));
    television.get("/tv").await.assert(400, "run out");
    let tokens = poll(&replica, &begun).await.json();
    let token = [("access_token", tokens["access_token"].as_str().unwrap())];
    assert_eq!(television.post("/oidc/userinfo", &token).await.json()["email"], AUNT.email);
    poll(&site, &begun).await.assert(400, "invalid_grant");
    site.advance(10 * MINUTE);
    poll(&site, &late).await.assert(400, "expired_token");
    television
        .post("/oidc/device", &[("client_id", "photos"), ("client_secret", "s")])
        .await
        .assert(400, "unauthorized_client");
}
