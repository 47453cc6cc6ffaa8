//! What the conformance plans leave out: bad input, public clients, rotation and races.

use futures_util::future::join_all;
use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::{
    policy::RedirectUri,
    util::clock::{HOUR, MINUTE},
};

#[tokio::test]
async fn a_bad_client_or_address_gets_a_page_and_any_other_fault_goes_back_to_the_app() {
    let apps = Apps::new().await;
    let aunt = apps.site.signed_in(AUNT).await;
    let near = [
        "",
        "https://photos.example.net/callback/",
        "https://PHOTOS.example.net/callback",
        "https://photos.example.net:443/callback",
        PHONE,
    ];
    for change in near
        .map(|uri| ("redirect_uri", uri))
        .into_iter()
        .chain([("client_id", ""), ("client_id", "nobody")])
    {
        authorize(&aunt, &[change, ("prompt", "none")]).await.assert(400, "not set up right");
    }
    aunt.get(&format!("/oidc/authorize?{}&redirect_uri=https://example.org", request(&[])))
        .await
        .assert(400, "several");
    for (change, error) in [
        (("response_type", "id_token token"), "unsupported_response_type"),
        (("response_mode", "fragment"), "invalid_request"),
        (("scope", "email"), "invalid_scope"),
        (("prompt", "none login"), "invalid_request"),
        (("max_age", "-1"), "invalid_request"),
        (("nonce", "a\0b"), "invalid_request"),
        (("code_challenge", VERIFIER), "invalid_request"),
        (("id_token_hint", "a.b.c"), "invalid_request"),
    ] {
        assert_eq!(returned(&authorize(&aunt, &[change]).await)["error"], error, "{change:?}");
    }
    assert_eq!(
        returned(&aunt.get(&format!("/oidc/authorize?{}&nonce=2", request(&[]))).await)["error"],
        "invalid_request"
    );
    assert_eq!(
        returned(&authorize(&aunt, &[("redirect_uri", &format!("{CALLBACK}?a=1"))]).await)["a"],
        "1"
    );
}

#[tokio::test]
async fn someone_who_may_not_open_the_app_is_offered_to_ask_or_switch() {
    let apps = Apps::new().await;
    apps.site.signed_in(OWNER).await;
    for who in [STRANGER, NAMESAKE] {
        let browser = apps.site.signed_in(who).await;
        for answer in [authorize(&browser, &[]).await, confirm(&browser, &request(&[])).await] {
            answer.assert(403, "/account?app=photos");
            answer.assert(403, "Switch account");
        }
        assert_eq!(
            returned(&authorize(&browser, &[("prompt", "none")]).await)["error"],
            "interaction_required"
        );
    }
}

#[tokio::test]
async fn the_session_cookie_alone_gets_no_code() {
    let apps = Apps::new().await;
    let sibling = apps.site.signed_in(AUNT).await;
    sibling.cookies.lock().retain(|cookie| !cookie.contains("porch_proof"));
    assert!(confirm(&sibling, &request(&[])).await.header("location").contains("/auth/login"));
    assert_eq!(
        returned(&authorize(&sibling, &[("porch_before", "0")]).await)["error"],
        "login_required"
    );
    assert!(
        returned(&through_sign_in(&sibling, authorize(&sibling, &[]).await, AUNT).await)
            .contains_key("code")
    );
}

#[tokio::test]
async fn a_phone_app_needs_pkce_and_a_tap_and_only_loopback_may_vary_its_port() {
    let apps = Apps::new().await;
    let aunt = apps.site.signed_in(AUNT).await;
    let open =
        async |changes| aunt.get(&format!("/oidc/authorize?{}", phone_request(changes))).await;
    open(&[]).await.assert(200, "Continue");
    open(&[("redirect_uri", "http://127.0.0.1:4711/cli")]).await.assert(200, "Continue");
    open(&[("redirect_uri", "http://localhost:4711/cli")]).await.assert(400, "registered");
    assert_eq!(returned(&open(&[("prompt", "none")]).await)["error"], "consent_required");
    assert_eq!(
        returned(&open(&[("code_challenge", ""), ("code_challenge_method", "")]).await)["error"],
        "invalid_request"
    );
    assert_eq!(
        returned(&open(&[("code_challenge_method", "plain")]).await)["error"],
        "invalid_request"
    );
    assert!(
        confirm(&aunt, &phone_request(&[]))
            .await
            .header("location")
            .starts_with("app.immich:///oauth-callback?code=")
    );
}

#[tokio::test]
async fn a_code_needs_its_client_its_address_and_its_verifier_and_a_wrong_try_spends_nothing() {
    let apps = Apps::new().await;
    let aunt = apps.site.signed_in(AUNT).await;
    let (plain, late) = (code(&aunt, &[]).await, code(&aunt, &[]).await);
    let proven = code(
        &aunt,
        &[
            ("code_challenge", &TokenHash::of(VERIFIER).to_string()),
            ("code_challenge_method", "S256"),
        ],
    )
    .await;
    apps.redeem(&plain, &[("code_verifier", VERIFIER)]).await.assert(400, "invalid_grant");
    for changes in [
        &[][..],
        &[("code_verifier", &*VERIFIER.replace('a', "b"))],
        &[("code_verifier", VERIFIER), ("redirect_uri", "")],
    ] {
        apps.redeem(&proven, changes).await.assert(400, "invalid_grant");
    }
    let form = [("grant_type", "authorization_code"), ("code", &plain), ("redirect_uri", CALLBACK)];
    apps.post("other", "token", &form).await.assert(400, "invalid_grant");
    let tokens = apps.redeem(&proven, &[("code_verifier", VERIFIER)]).await.json();
    apps.redeem(&proven, &[]).await.assert(400, "invalid_grant");
    apps.user_info(&tokens).await.assert(200, "sub");
    apps.redeem(&plain, &[]).await.assert(200, "id_token");
    apps.site.advance(2 * MINUTE);
    apps.redeem(&late, &[]).await.assert(400, "invalid_grant");

    let stored = apps.site.database_bytes();
    let secrets = text(&tokens["refresh_token"]).split('.').chain([
        text(&tokens["access_token"]),
        &proven,
        SECRET,
    ]);
    assert_eq!(secrets.filter(|secret| stored.contains(secret)).count(), 0);
}

#[tokio::test]
async fn a_code_works_once_when_replicas_race_for_it() {
    let apps = Apps::new().await;
    let (replica, code) = (apps.replica(), code(&apps.site.signed_in(AUNT).await, &[]).await);
    let answers =
        join_all([&apps, &replica, &apps, &replica].map(|at| at.redeem(&code, &[]))).await;
    let mut statuses: Vec<_> = answers.iter().map(|answer| answer.status).collect();
    statuses.sort();
    assert_eq!(statuses, [200, 400, 400, 400]);
}

#[tokio::test]
async fn the_token_endpoint_answers_bad_input_with_the_standards_errors_and_limits_guesses() {
    let apps = Apps::with("limits.sign_ins_per_minute = 7").await;
    let send = async |basic: &str, body: &str| {
        let basic = format!("Basic {}", BASE64_STANDARD.encode(basic));
        let headers: Fields = if basic.len() > 6 { &[("authorization", &basic)] } else { &[] };
        apps.site.browser().send("POST", "/oidc/token", headers, body.to_owned()).await
    };
    let (unencoded, long) = (format!("photos:{SECRET}"), "a".repeat(17_000));
    for (basic, body, status, error) in [
        ("photos:wrong", "", 401, "invalid_client"),
        ("", "client_id=photos", 401, "invalid_client"),
        ("", "client_id=phone&client_secret=x", 401, "invalid_client"),
        (&unencoded, "client_id=other", 401, "invalid_client"),
        (&unencoded, "client_secret=x", 400, "invalid_request"),
        (&unencoded, "code=1&code=2", 400, "invalid_request"),
        (&unencoded, "", 400, "invalid_request"),
        ("phone:", "grant_type=password", 400, "unsupported_grant_type"),
        (&unencoded, "grant_type=refresh_token&refresh_token=%00.%FF", 400, "invalid_grant"),
        (&unencoded, &long, 413, "invalid_request"),
        ("photos:wrong", "", 401, "invalid_client"),
        ("photos:wrong", "", 401, "invalid_client"),
        (&unencoded, "", 429, "temporarily_unavailable"),
    ] {
        let answer = send(basic, body).await;
        assert_eq!((answer.status, text(&answer.json()["error"])), (status, error), "{body:.50}");
        assert_eq!(answer.header("www-authenticate").starts_with("Basic"), status == 401);
    }
    let nobody = apps.site.browser();
    nobody.get("/oidc/token").await.assert(405, "invalid_request");
    assert_eq!(
        nobody.get("/oidc/userinfo").await.header("www-authenticate"),
        r#"Bearer realm="porch""#
    );
    let preflight =
        nobody.send("OPTIONS", "/oidc/userinfo", &[("origin", "https://example.org")], "").await;
    assert_eq!(
        [
            preflight.header("access-control-allow-origin"),
            preflight.header("access-control-allow-credentials")
        ],
        ["*", ""]
    );
}

#[tokio::test]
async fn a_public_clients_refresh_token_rotates_and_a_retry_is_told_from_a_theft() {
    for is_late in [false, true] {
        let apps = Apps::new().await;
        let first = apps.phone_tokens(&apps.site.signed_in(AUNT).await, "openid").await;
        let lost = apps.refresh("phone", &first).await.json();
        let mut newest = apps.replica().refresh("phone", &first).await.json();
        assert!(
            newest["refresh_token"] == lost["refresh_token"]
                && lost["refresh_token"] != first["refresh_token"]
        );
        if is_late {
            apps.site.advance(5 * MINUTE);
        } else {
            newest = apps.refresh("phone", &newest).await.json();
        }
        apps.user_info(&newest).await.assert(200, "sub");
        apps.refresh("phone", &first).await.assert(400, "invalid_grant");
        apps.refresh("phone", &newest).await.assert(400, "invalid_grant");
        apps.user_info(&newest).await.assert(401, "invalid_token");
    }
}

#[tokio::test]
async fn a_refresh_can_narrow_the_scope_and_never_widen_it() {
    let apps = Apps::new().await;
    let tokens = apps.tokens(&apps.site.signed_in(AUNT).await, &[("scope", "openid email")]).await;
    apps.site.advance(HOUR);
    apps.user_info(&tokens).await.assert(401, "invalid_token");
    let with = async |scope| {
        let form = [
            ("grant_type", "refresh_token"),
            ("refresh_token", text(&tokens["refresh_token"])),
            ("scope", scope),
        ];
        apps.post("photos", "token", &form).await
    };
    with("openid groups").await.assert(400, "invalid_scope");
    assert_eq!(apps.user_info(&with("openid").await.json()).await.json().get("email"), None);
    apps.user_info(&with("").await.json()).await.assert(200, AUNT.email);
}

#[tokio::test]
async fn a_client_can_introspect_and_revoke_its_own_tokens_and_no_others() {
    let apps = Apps::new().await;
    let tokens = apps.tokens(&apps.site.signed_in(AUNT).await, &[]).await;
    let call = async |client, endpoint, kind: &str| {
        apps.post(client, endpoint, &[("token", text(&tokens[kind]))]).await
    };
    call("phone", "introspect", "access_token").await.assert(401, "invalid_client");
    for kind in ["access_token", "refresh_token"] {
        assert_eq!(call("other", "revoke", kind).await.status, 200);
        assert_eq!(call("other", "introspect", kind).await.json(), json!({ "active": false }));
        let found = call("photos", "introspect", kind).await.json();
        assert_eq!(
            json!([found["active"], found["client_id"], found["scope"]]),
            json!([true, "photos", tokens["scope"]])
        );
        assert_eq!(call("photos", "revoke", kind).await.status, 200);
        assert_eq!(call("photos", "introspect", kind).await.json(), json!({ "active": false }));
    }
    apps.refresh("photos", &tokens).await.assert(400, "invalid_grant");
}

#[tokio::test]
async fn the_names_of_a_person_are_permanent_and_never_anothers() {
    let apps = Apps::new().await;
    let owner = apps.site.signed_in(OWNER).await;
    let names = async |who| {
        let claims = apps.verified(&apps.tokens(&apps.site.signed_in(who).await, &[]).await).await;
        ["sub", "preferred_username", "immich_role"].map(|claim| text(&claims[claim]).to_owned())
    };
    let first = names(AUNT).await;
    assert!(
        first[1].starts_with("aunt-") && first[2] == "user" && names(OWNER).await[2] == "admin"
    );
    assert_eq!(names(Persona { name: "admin", ..AUNT }).await, first);
    owner.admin("delete", &[("email", AUNT.email)]).await;
    let later = names(AUNT).await;
    assert!(later[0] != first[0] && later[1] != first[1]);
}

#[tokio::test]
async fn the_sign_ins_of_one_person_to_one_app_are_bounded() {
    let apps = Apps::new().await;
    let aunt = apps.site.signed_in(AUNT).await;
    let lasting = apps.tokens(&aunt, &[("scope", "openid offline_access")]).await;
    let oldest = apps.tokens(&aunt, &[]).await;
    let held = async || {
        apps.site
            .state
            .store
            .oauth_grants(crate::store::OAuthGrants::All, 0, 99)
            .await
            .unwrap()
            .len()
    };
    for _ in 1..50 {
        code(&aunt, &[]).await;
    }
    assert_eq!((held().await, apps.user_info(&oldest).await.status), (1 + 50, 200));
    let newest = apps.tokens(&aunt, &[]).await;
    assert_eq!((held().await, apps.user_info(&oldest).await.status), (1 + 41, 401));
    for kept in [lasting, newest] {
        assert_eq!(apps.user_info(&kept).await.status, 200);
    }
}

proptest! {
    #![proptest_config(seeded())]

    /// Whatever is taken for a registered address differs from it, to a browser, in the port at most.
    #[test]
    fn a_redirect_never_leaves_the_registered_host_or_path(
        host in "(127\\.0\\.0\\.1|localhost|\\[::1\\]|photos\\.example\\.net)",
        extra in "(|:80|:65536|:|:\\+1|:1@example\\.org|\\.example\\.org|0|:1#|:1\\\\|/\\.\\.)",
        tail in "(|/|/cb|/cb\\?a=1|/cb/)",
    ) {
        let registered = format!("http://{host}:8000/cb");
        let given = format!("http://{host}{extra}{tail}");
        let found = RedirectUri::among(&[registered.parse().unwrap()], &given);
        let is_same = !host.starts_with("photos") && ["", ":80"].contains(&&*extra) && tail == "/cb";
        prop_assert_eq!(found.is_some(), is_same);
    }
}
