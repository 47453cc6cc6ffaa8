use futures_util::future::join_all;

use super::*;
use crate::util::clock::DAY;

on_both_databases!(
    of_several_who_race_for_an_invitation_one_gets_in,
    an_invitation_ends_with_its_time_its_maker_or_its_person
);

#[tokio::test]
async fn an_invitation_binds_an_account_to_the_email_whatever_the_provider_says_of_it() {
    let site = TestSite::with(SETTINGS).await;
    let owner = site.signed_in(OWNER).await;
    let cases = [
        ("unverified", json!({ "email_verified": false, "email": OWNER.email })),
        ("nameless", json!({ "email_verified": null, "email": null, "name": null })),
        ("elsewhere", json!({})),
    ];
    for (sub, claims) in cases {
        let (who, browser, address) =
            (Persona { sub, ..STRANGER }, site.browser(), format!("{sub}@example.org"));
        site.script(|script| (script.claims, script.user_info) = (claims, json!({ "sub": sub })));
        if sub != "elsewhere" {
            assert_eq!(browser.sign_in(who).await.status, 403);
        }
        let code = invite(&owner, &[("email", &address), ("group", "cousins")]).await;
        for _ in 0..2 {
            browser.get(&format!("/invitation?code={code}")).await.assert(200, &address);
        }
        browser.get(&accept(&site, &browser, &code, who).await).await;
        assert_eq!(browser.get("/auth/me").await.json()["user"]["groups"], json!(["cousins"]));
        assert_eq!(me(&site.signed_in(who).await).await, json!([address, "whitelisted"]));
        browser.get(&format!("/invitation?code={code}")).await.assert(404, "no longer works");
        assert!(!site.database_bytes().contains(&code));
    }
}

#[tokio::test]
async fn a_cancelled_try_or_an_account_that_is_anothers_spends_nothing() {
    let site = TestSite::with(SETTINGS).await;
    let (owner, browser) = (site.signed_in(OWNER).await, site.browser());
    let code = invite(&owner, &[]).await;
    let cancelled = accept(&site, &browser, &code, STRANGER).await + "&error=access_denied";
    browser.get(&cancelled).await.assert(400, "open the invitation");
    owner
        .get(&accept(&site, &owner, &code, OWNER).await)
        .await
        .assert(409, "under another address");
    assert_eq!(me(&site.signed_in(OWNER).await).await, json!([OWNER.email, "superuser"]));
    browser.get(&accept(&site, &browser, &code, STRANGER).await).await;
    assert_eq!(me(&browser).await, json!([GRAN, "whitelisted"]));
}

#[tokio::test]
async fn an_invitation_lowers_no_role_and_replaces_the_account_at_that_provider() {
    let site = TestSite::with(SETTINGS).await;
    let (owner, old, new) =
        (site.signed_in(OWNER).await, site.signed_in(STRANGER).await, site.browser());
    owner.admin("set-role", &[("email", STRANGER.email), ("role", "superuser")]).await;
    let code = invite(&owner, &[("email", STRANGER.email)]).await;
    new.get(&accept(&site, &new, &code, Persona { sub: "made-again", ..STRANGER }).await).await;
    assert!(
        new.is("superuser").await
            && old.role().await.is_none()
            && site.signed_in(STRANGER).await.is("public").await
    );
}

async fn of_several_who_race_for_an_invitation_one_gets_in(database: &str) {
    let site = site_on(database, SETTINGS).await;
    let (code, replica) = (invite(&site.signed_in(OWNER).await, &[]).await, site.replica());
    let mut racers = Vec::new();
    for at in [&site, &replica, &site, &replica] {
        let begun = site.browser();
        let form = Authenticator::new()
            .answer(&begun.post("/auth/passkey/invited", &[("code", &code)]).await);
        racers.push((begun.at(at), form));
    }
    let answers =
        join_all(racers.iter().map(|(browser, form)| Authenticator::finish(browser, form))).await;
    let mut statuses: Vec<_> =
        answers.iter().map(|answer| (answer.status, answer.cookies().is_empty())).collect();
    statuses.sort();
    assert_eq!(statuses, [(200, false), (409, true), (409, true), (409, true)]);
    assert_eq!(methods_of(&site, GRAN).await.len(), 1);
}

async fn an_invitation_ends_with_its_time_its_maker_or_its_person(database: &str) {
    let site = site_on(database, "").await;
    let (owner, maker) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    let endings: [(&str, Fields); 5] = [
        ("revoke-invitation", &[("id", "1")]),
        ("", &[]),
        ("set-role", &[("email", AUNT.email), ("role", "public")]),
        ("delete", &[("email", GRAN)]),
        ("block", &[("email", GRAN)]),
    ];
    for (ending, form) in endings {
        owner.admin("set-role", &[("email", AUNT.email), ("role", "superuser")]).await;
        let (code, browser) = (invite(&maker, &[("expires", "1m")]).await, site.browser());
        let callback = accept(&site, &browser, &code, STRANGER).await;
        match ending {
            "" => site.advance(60_000),
            _ => owner.admin(ending, form).await,
        }
        browser.get(&callback).await.assert(409, "has been used, has run out");
        browser
            .post("/auth/accept-invitation", &[("code", &code), ("provider", "google")])
            .await
            .assert(404, "no longer works");
    }

    let (group, browser) = ([("group", "choir"), ("email", AUNT.email)], site.browser());
    owner.admin("add-member", &group).await;
    let code = invite(&owner, &[("email", "kim@example.org"), group[0]]).await;
    owner.admin("remove-group", &group[..1]).await;
    owner.admin("add-member", &group).await;
    site.advance(DAY);
    site.sweep().await;
    browser.get(&accept(&site, &browser, &code, STRANGER).await).await;
    assert_eq!(browser.get("/auth/me").await.json()["user"]["groups"], json!([]));
}
