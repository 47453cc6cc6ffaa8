//! Access that ends here ends there.

use futures_util::FutureExt;

use super::*;
use crate::util::clock::{DAY, HOUR, SECOND};

const LASTING: &str = "openid offline_access";

impl Apps {
    async fn is_ended(&self, client: &str, tokens: &Value) -> bool {
        let statuses =
            (self.user_info(tokens).await.status, self.refresh(client, tokens).await.status);
        assert!(matches!(statuses, (401, 400) | (_, 200)), "{statuses:?}");
        statuses.1 == 400
    }

    /// Whether the logouts now delivered are exactly those of these sign-ins.
    async fn told(&self, sign_ins: &[&Value]) -> bool {
        let sid = |token: &str| text(&part(token, 1)["sid"]).to_owned();
        let mut sent: Vec<_> = self.logouts().await.iter().map(|token| sid(token)).collect();
        let mut expected: Vec<_> =
            sign_ins.iter().map(|tokens| sid(text(&tokens["id_token"]))).collect();
        sent.sort();
        expected.sort();
        sent == expected
    }
}

#[tokio::test]
async fn each_way_of_losing_access_stops_the_tokens_on_every_replica_and_tells_the_app() {
    let kim = ("email", STRANGER.email);
    let (grant, member) = ([("app", "photos"), ("who", kim.1)], [("group", "cousins"), kim]);
    let role = [kim, ("role", "whitelisted")];
    let cases: [(&str, Fields, &str, Fields); 8] = [
        ("set-role", &role, "set-role", &[kim, ("role", "public")]),
        ("set-role", &role, "block", &[kim]),
        ("set-role", &role, "delete", &[kim]),
        ("set-role", &role, "end-sessions", &[kim]),
        ("allow", &grant, "disallow", &grant),
        ("add-member", &member, "remove-member", &member),
        ("allow", &[grant[0], grant[1], ("until", "5s")], "", &[]),
        ("add-member", &[member[0], kim, ("until", "5s")], "", &[]),
    ];
    let apps = Apps::new().await;
    let (replica, owner) = (apps.replica(), apps.site.signed_in(OWNER).await);
    for (scope, (give, given, take, taken)) in
        ["openid", LASTING].into_iter().flat_map(|scope| cases.map(|case| (scope, case)))
    {
        owner.admin(give, given).await;
        let tokens = apps.tokens(&apps.site.signed_in(STRANGER).await, &[("scope", scope)]).await;
        apps.site.advance(SECOND);
        assert!(!replica.is_ended("photos", &tokens).await && replica.told(&[]).await);
        match take {
            "" => apps.site.advance(4 * SECOND),
            _ => owner.admin(take, taken).await,
        }
        apps.site.advance(SECOND);
        assert!(
            replica.is_ended("photos", &tokens).await && replica.told(&[&tokens]).await,
            "{give}, {take}"
        );

        owner.admin("set-role", &role).await;
        assert!(apps.is_ended("photos", &tokens).await, "{give}, {take}: it came back");
        owner.admin("delete", &[kim]).await;
    }
}

#[tokio::test]
async fn a_logout_ends_all_but_offline_access_and_a_lost_phone_ends_that_too() {
    let apps = Apps::new().await;
    let (aunt, elsewhere) = (apps.site.signed_in(AUNT).await, apps.site.signed_in(AUNT).await);
    let (web, phone) = (apps.tokens(&aunt, &[]).await, apps.phone_tokens(&aunt, LASTING).await);
    let untouched = apps.tokens(&elsewhere, &[]).await;
    aunt.post("/auth/logout", &[]).await;
    assert!(apps.is_ended("photos", &web).await && apps.told(&[&web]).await);
    assert!(
        apps.user_info(&phone).await.status == 200 && !apps.is_ended("photos", &untouched).await
    );

    elsewhere.post("/api/account/end-other-sessions", &[]).await;
    assert!(apps.is_ended("phone", &phone).await && apps.told(&[&phone]).await);
    assert!(!apps.is_ended("photos", &untouched).await);
}

#[tokio::test]
async fn a_session_that_runs_out_takes_all_but_offline_access_which_ends_after_a_year_unused() {
    let apps = Apps::new().await;
    let aunt = apps.site.signed_in(AUNT).await;
    let (web, phone) = (apps.tokens(&aunt, &[]).await, apps.phone_tokens(&aunt, LASTING).await);
    apps.site.advance(300 * DAY);
    assert!(apps.is_ended("photos", &web).await);
    apps.site.sweep().await;
    assert!(apps.told(&[&web]).await);
    let phone = apps.refresh("phone", &phone).await.json();
    apps.site.advance(365 * DAY);
    apps.site.sweep().await;
    assert!(apps.is_ended("phone", &phone).await && apps.told(&[]).await);
}

#[tokio::test]
async fn a_review_that_is_cancelled_at_any_point_loses_no_logout() {
    let apps = Apps::new().await;
    let (owner, kim) = (apps.site.signed_in(OWNER).await, apps.site.signed_in(STRANGER).await);
    for polls in 1..12 {
        owner.admin("set-role", &[("email", STRANGER.email), ("role", "whitelisted")]).await;
        let tokens = apps.tokens(&kim, &[]).await;
        assert!(apps.told(&[]).await);
        owner.admin("set-role", &[("email", STRANGER.email), ("role", "public")]).await;

        let mut review = Box::pin(apps.site.state.issuer.review_changes());
        for _ in 0..polls {
            if (&mut review).now_or_never().is_some() {
                break;
            }
            tokio::time::sleep(std::time::Duration::from_millis(5)).await;
        }
        drop(review);
        assert!(apps.told(&[&tokens]).await, "after {polls} polls");
    }
}

#[tokio::test]
async fn another_account_in_the_same_browser_and_a_replaced_identity_end_the_sign_in() {
    let apps = Apps::new().await;
    let browser = apps.site.signed_in(AUNT).await;
    let (web, phone) =
        (apps.tokens(&browser, &[]).await, apps.phone_tokens(&browser, LASTING).await);
    browser.sign_in(Persona { sub: "made-again", ..AUNT }).await;
    assert!(apps.is_ended("photos", &web).await && apps.told(&[&web]).await);
    assert!(!browser.get("/account").await.text.contains("Connected apps"));
    apps.site
        .state
        .people
        .accept_identity(
            &crate::directory::people::Superuser::command_line(),
            &email(AUNT.email),
            None,
        )
        .await
        .unwrap();
    assert!(apps.is_ended("phone", &phone).await && apps.told(&[&phone]).await);
}

#[tokio::test]
async fn a_lowered_role_that_still_opens_the_app_ends_only_the_apps_own_session() {
    let apps = Apps::new().await;
    let (owner, aunt) = (apps.site.signed_in(OWNER).await, apps.site.signed_in(AUNT).await);
    let tokens = apps.tokens(&aunt, &[]).await;
    for (role, claim, told) in
        [("superuser", "admin", &[][..]), ("whitelisted", "user", &[&tokens])]
    {
        owner.admin("set-role", &[("email", AUNT.email), ("role", role)]).await;
        assert!(
            apps.user_info(&tokens).await.json()["immich_role"] == claim && apps.told(told).await
        );
    }
}

#[tokio::test]
async fn a_changed_rule_ends_sign_ins_and_an_app_that_is_gone_is_told_only_of_a_block() {
    let apps = Apps::new().await;
    let aunt = apps.site.signed_in(AUNT).await;
    let (web, phone) = (apps.tokens(&aunt, &[]).await, apps.phone_tokens(&aunt, LASTING).await);
    assert!(apps.told(&[]).await);
    apps.site
        .reload(
            &apps
                .settings
                .replace("apps.phone", "apps.gone")
                .replace(r#"role = "whitelisted", "#, ""),
        )
        .await;
    assert!(apps.is_ended("photos", &web).await && apps.told(&[&web]).await);
    apps.site.signed_in(OWNER).await.admin("block", &[("email", AUNT.email)]).await;
    assert!(apps.told(&[&phone]).await);
}

#[tokio::test]
async fn only_its_holder_or_the_owner_can_disconnect_an_app() {
    let apps = Apps::new().await;
    let (owner, aunt) = (apps.site.signed_in(OWNER).await, apps.site.signed_in(AUNT).await);
    let namesake = apps.site.signed_in(Persona { sub: "another", ..AUNT }).await;
    for (browser, path) in [(&aunt, "/api/account/disconnect"), (&owner, "/api/admin/disconnect")] {
        let tokens = apps.tokens(&aunt, &[]).await;
        let claims = apps.verified(&tokens).await;
        let form = [("email", AUNT.email), ("sid", text(&claims["sid"]))];
        for other in [&owner, &namesake] {
            other.post("/api/account/disconnect", &form).await;
        }
        aunt.get("/account").await.assert(200, form[1].1);
        browser.post(path, &form).await;
        assert!(apps.is_ended("photos", &tokens).await && apps.told(&[&tokens]).await);
    }
}

#[tokio::test]
async fn a_delivery_is_retried_by_whichever_process_runs_and_given_up_in_the_end() {
    for (refusals, arrives) in [(2, 1), (100, 0)] {
        let apps = Apps::new().await;
        let aunt = apps.site.signed_in(AUNT).await;
        apps.tokens(&aunt, &[]).await;
        apps.inbox.lock().1 = refusals;
        aunt.post("/auth/logout", &[]).await;
        let (restarted, mut arrived) = (apps.replica(), apps.logouts().await.len());
        for _ in 0..40 {
            apps.site.advance(HOUR);
            arrived += restarted.logouts().await.len();
        }
        assert_eq!((arrived, apps.site.state.store.logouts(1).await.unwrap().len()), (arrives, 0));
    }
}

#[tokio::test]
async fn sign_ins_that_end_together_owe_one_logout_for_each_browser() {
    let apps = Apps::new().await;
    let (laptop, tablet) = (apps.site.signed_in(AUNT).await, apps.site.signed_in(AUNT).await);
    let [first, again, other] = [
        apps.tokens(&laptop, &[]).await,
        apps.tokens(&laptop, &[]).await,
        apps.tokens(&tablet, &[]).await,
    ];
    apps.site.signed_in(OWNER).await.admin("end-sessions", &[("email", AUNT.email)]).await;
    assert!(apps.told(&[&first, &other]).await && apps.is_ended("photos", &again).await);
}
