use super::*;
use crate::util::clock::MINUTE;

/// The owner, and the passkey of someone whom they have invited.
async fn start() -> (TestSite, Browser, Authenticator) {
    let site = TestSite::with(SETTINGS).await;
    let (owner, passkey) = (site.signed_in(OWNER).await, Authenticator::new());
    let form = [("code", &*invite(&owner, &[]).await), ("name", "Gran")];
    passkey.run(&site.browser(), "/auth/passkey/invited", &form).await.assert(200, "next");
    (site, owner, passkey)
}

#[tokio::test]
async fn a_passkey_is_discoverable_verified_and_for_this_host_and_signs_in_on_any_replica() {
    let (site, owner, passkey) = start().await;
    let options = &owner.post("/api/account/add-passkey", &[]).await.json()["options"];
    let selection = &options["authenticatorSelection"];
    assert_eq!(
        json!([options["rp"]["id"], selection["residentKey"], selection["userVerification"]]),
        json!(["auth.example.net", "required", "required"])
    );

    let browser = site.browser();
    browser.get("/auth/login?redirect=/account").await.assert(200, "Use a passkey");
    let form = passkey.answer(
        &browser
            .post("/auth/passkey/sign-in", &[("redirect", "https://media.example.net/a")])
            .await,
    );
    assert_eq!(
        Authenticator::finish(&browser.at(&site.replica()), &form).await.json()["next"],
        "https://media.example.net/a"
    );
    assert_eq!(browser.get("/auth/me").await.json()["user"]["name"], "Gran");
    browser
        .post("/auth/passkey/sign-in", &[("redirect", "https://example.org/")])
        .await
        .assert(400, "bad_redirect");
}

#[tokio::test]
async fn a_wrong_origin_an_unverified_user_a_clone_and_an_unknown_key_are_refused() {
    let (site, owner, mut passkey) = start().await;
    let browser = site.browser();
    for (origin, verifies_user) in [
        ("https://media.example.net", true),
        ("https://a.auth.example.net", true),
        ("https://auth.example.net:8443", true),
        (PORCH, false),
    ] {
        (passkey.origin, passkey.verifies_user) = (origin, verifies_user);
        passkey.sign_in(&browser).await.assert(409, "did not pass");
        let mut new = Authenticator::new();
        (new.origin, new.verifies_user) = (origin, verifies_user);
        new.run(&owner, "/api/account/add-passkey", &[]).await.assert(409, "did not pass");
    }
    Authenticator::new().sign_in(&browser).await.assert(404, "does not know that passkey");
    (passkey.verifies_user, passkey.counter) = (true, 5);
    passkey.run(&owner, "/api/account/add-passkey", &[]).await.assert(409, "under another address");
    assert_eq!(passkey.sign_in(&site.browser()).await.status, 200);
    passkey.sign_in(&browser).await.assert(409, "did not pass");
    passkey.counter = 6;
    owner.admin("block", &[("email", GRAN)]).await;
    passkey.sign_in(&browser).await.assert(403, "blocked");
    assert_eq!(browser.role().await, None);
}

#[tokio::test]
async fn a_passkey_signs_in_however_its_backup_flags_have_changed() {
    let site = TestSite::with(SETTINGS).await;
    let aunt = site.signed_in(AUNT).await;
    let states = [(false, false), (true, false), (true, true)];
    for at_first in states {
        for later in states {
            let mut passkey = Authenticator::new();
            passkey.backup = at_first;
            passkey.run(&aunt, "/api/account/add-passkey", &[]).await.assert(200, "way-added");
            for backup in [later, at_first, later] {
                let browser = site.browser();
                (passkey.backup, passkey.counter) = (backup, passkey.counter + 1);
                passkey.sign_in(&browser).await.assert(200, "next");
                assert!(browser.is("whitelisted").await, "{at_first:?} {later:?}");
            }
            // A change of the flags excuses no other fault: here, a counter that has not moved.
            passkey.backup = at_first;
            passkey.sign_in(&site.browser()).await.assert(409, "did not pass");
            // WebAuthn itself forbids a passkey that is backed up and cannot be.
            (passkey.backup, passkey.counter) = ((false, true), passkey.counter + 1);
            passkey.sign_in(&site.browser()).await.assert(409, "did not pass");
            let newest = methods_of(&site, AUNT.email).await.pop().unwrap();
            aunt.post("/api/account/remove-way", &[("id", &newest)]).await;
        }
    }
}

#[tokio::test]
async fn a_challenge_is_for_one_browser_one_use_and_ten_minutes() {
    let (site, _, passkey) = start().await;
    let browser = site.browser();
    let begin = async || passkey.answer(&browser.post("/auth/passkey/sign-in", &[]).await);
    let (first, second, late) = (begin().await, begin().await, begin().await);
    let thief = browser.copy();
    Authenticator::finish(&site.browser(), &first).await.assert(400, "expired");
    assert_eq!(Authenticator::finish(&browser, &first).await.status, 200);
    Authenticator::finish(&thief, &first).await.assert(400, "expired");
    Authenticator::finish(&thief, &[second[0].clone(), first[1].clone()])
        .await
        .assert(409, "did not pass");
    site.advance(10 * MINUTE);
    Authenticator::finish(&thief, &late).await.assert(400, "expired");
    assert_eq!(thief.role().await, None);
}

#[tokio::test]
async fn changing_ones_ways_in_takes_access_both_cookies_and_a_fresh_sign_in() {
    let site = TestSite::with(SETTINGS).await;
    let aunt = site.signed_in(AUNT).await;
    let (sibling, namesake) =
        (aunt.copy(), site.signed_in(Persona { sub: "another", ..AUNT }).await);
    sibling.cookies.lock().retain(|cookie| !cookie.contains("porch_proof"));
    let form = Authenticator::new().answer(&aunt.post("/api/account/add-passkey", &[]).await);
    let refuses = async |browser: &Browser, status| {
        for path in ["add-passkey", "add-account", "remove-way"] {
            assert_eq!(
                browser
                    .post(&format!("/api/account/{path}"), &[("provider", "other"), ("id", "1")])
                    .await
                    .status,
                status,
                "{path}"
            );
        }
    };
    refuses(&sibling, 401).await;
    refuses(&namesake, 403).await;
    refuses(&site.signed_in(STRANGER).await, 403).await;
    aunt.sign_in(AUNT).await;
    Authenticator::finish(&aunt, &form).await.assert(409, "no longer signed in");
    site.advance(10 * MINUTE);
    refuses(&aunt, 401).await;
    aunt.get("/account").await.assert(200, "Sign in again");
}

#[tokio::test]
async fn a_passkey_can_be_named_and_removed_but_not_the_last_and_the_owner_can_remove_any() {
    let (site, owner, first) = start().await;
    let (old, new) = (site.browser(), site.browser());
    first.sign_in(&old).await;
    let second = Authenticator::added_by(&old).await;
    second.sign_in(&new).await;
    let ids = methods_of(&site, GRAN).await;
    for path in ["remove-way", "rename-passkey"] {
        assert_eq!(
            owner
                .post(&format!("/api/account/{path}"), &[("id", &ids[1]), ("name", "x")])
                .await
                .status,
            404
        );
    }
    new.post("/api/account/rename-passkey", &[("id", &ids[1]), ("name", "<b>iPad")]).await;
    owner.get(&format!("/admin/person?email={GRAN}")).await.assert(200, "Passkey: &lt;b&gt;iPad");

    assert_eq!(new.post("/api/account/remove-way", &[("id", &ids[0])]).await.status, 303);
    assert!(old.role().await.is_none() && first.sign_in(&old).await.status == 404);
    new.post("/api/account/remove-way", &[("id", &ids[1])]).await.assert(409, "last way");
    owner.admin("remove-way", &[("email", GRAN), ("id", &ids[1])]).await;
    assert_eq!((new.role().await, second.sign_in(&new).await.status), (None, 404));
    let pinning = methods_of(&site, OWNER.email).await;
    assert_eq!(
        owner
            .post("/api/admin/remove-way", &[("email", OWNER.email), ("id", &pinning[0])])
            .await
            .status,
        404
    );
}

#[tokio::test]
async fn what_a_replaced_identity_made_goes_with_it_however_far_down() {
    let site = TestSite::with(SETTINGS).await;
    let (owner, browser) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    let mut made = Vec::new();
    for _ in 0..3 {
        made.push(Authenticator::added_by(&browser).await);
        made.last().unwrap().sign_in(&browser).await;
    }
    browser
        .post("/api/account/remove-way", &[("id", &methods_of(&site, AUNT.email).await[2])])
        .await;
    let invited = Authenticator::new();
    invited
        .run(
            &site.browser(),
            "/auth/passkey/invited",
            &[("code", &invite(&owner, &[("email", AUNT.email)]).await)],
        )
        .await;

    site.signed_in(Persona { sub: "the-real-one", ..AUNT }).await;
    site.state
        .people
        .accept_identity(&Superuser::command_line(), &email(AUNT.email), None)
        .await
        .unwrap();
    assert_eq!(browser.role().await, None);
    for passkey in made {
        assert_eq!(passkey.sign_in(&browser).await.status, 404);
    }
    assert_eq!(invited.sign_in(&browser).await.status, 200);
}

#[tokio::test]
async fn a_site_without_them_goes_straight_to_its_provider_and_takes_none() {
    let site = TestSite::new().await;
    let aunt = site.signed_in(AUNT).await;
    assert!(aunt.get("/auth/login").await.header("location").contains("/auth/login/google"));
    aunt.post("/auth/passkey/sign-in", &[]).await.assert(404, "does not use passkeys");
    assert!(!aunt.get("/account").await.text.contains("How you sign in"));
}
