use futures_util::future::join_all;

use super::{on_both_databases, site_on};
use crate::{
    directory::people::Superuser,
    model::Role,
    store::{Cutoffs, Selection, StoreError, Transfer},
    tests::support::*,
    util::clock::{DAY, MINUTE, SECOND},
};

on_both_databases!(
    a_session_survives_a_restart,
    use_extends_a_session_up_to_its_absolute_lifetime,
    an_idle_session_ends_and_is_swept,
    nothing_in_flight_brings_a_session_back,
    a_logout_ends_a_session_that_only_another_replica_knows_to_be_in_use,
    replicas_share_attempts_logouts_and_roles,
    only_one_of_many_callbacks_gets_the_attempt,
    the_least_used_session_gives_way_at_the_limit,
    a_copy_keeps_everyone_signed_in_and_refuses_a_used_database,
);

async fn stored_sessions(site: &TestSite) -> usize {
    let ever = Cutoffs { created: 0, last_seen: 0 };
    site.state.store.devices(Selection::default(), ever, 100).await.unwrap().len()
}

async fn a_session_survives_a_restart(database: &str) {
    let site = site_on(database, "").await;
    let browser = site.signed_in(AUNT).await;
    site.state.store.close().await;
    assert!(browser.at(&site.replica()).is("whitelisted").await);

    site.advance(SECOND);
    let on_closed_store = browser.get("/auth/me").await;
    assert_eq!((on_closed_store.status, on_closed_store.cookies().len()), (503, 0));
}

async fn use_extends_a_session_up_to_its_absolute_lifetime(database: &str) {
    let site = site_on(database, "").await;
    let browser = site.signed_in(AUNT).await;
    for _ in 0..3 {
        site.advance(29 * DAY);
        // A new process each time, so that only what was saved counts.
        let restarted = site.replica();
        assert!(browser.at(&restarted).is("whitelisted").await);
        restarted.sweep().await;
    }
    site.advance(3 * DAY);
    assert_eq!(browser.role().await, None);
}

async fn an_idle_session_ends_and_is_swept(database: &str) {
    let site = site_on(database, r#"session.idle = "1h""#).await;
    let (idle, busy) = (site.signed_in(AUNT).await, site.signed_in(OWNER).await);
    let abandoned = busy.consent("/auth/login/google", OWNER).await;
    site.advance(59 * MINUTE);
    assert!(busy.is("superuser").await);
    site.advance(MINUTE);
    assert_eq!(idle.role().await, None);

    site.sweep().await;
    assert_eq!(stored_sessions(&site).await, 1);
    // With the clock turned back, only the sweep can have ended the attempt.
    site.advance(-60 * MINUTE);
    busy.get(&abandoned).await.assert(400, "has expired");
}

async fn nothing_in_flight_brings_a_session_back(database: &str) {
    let site = site_on(database, "").await;
    let browser = site.signed_in(AUNT).await;
    let late = browser.copy();
    site.advance(10 * MINUTE);
    tokio::join!(
        join_all((0..20).map(|_| late.get("/auth/me"))),
        browser.post("/auth/logout", &[])
    );
    site.state.save_activity().await.unwrap();
    assert_eq!((late.role().await, stored_sessions(&site).await), (None, 0));
}

async fn a_logout_ends_a_session_that_only_another_replica_knows_to_be_in_use(database: &str) {
    let first = site_on(database, r#"session.idle = "1h""#).await;
    let browser = first.signed_in(AUNT).await;
    first.advance(60 * MINUTE - SECOND);
    assert!(browser.is("whitelisted").await);
    first.advance(SECOND);
    browser.copy().at(&first.replica()).post("/auth/logout", &[]).await;
    first.state.save_activity().await.unwrap();
    assert_eq!((browser.role().await, stored_sessions(&first).await), (None, 0));
}

async fn replicas_share_attempts_logouts_and_roles(database: &str) {
    let first = site_on(database, "").await;
    let (second, browser) = (first.replica(), first.browser());
    let callback = browser.consent("/auth/login/google", STRANGER).await;
    assert_eq!(browser.at(&second).get(&callback).await.status, 302);
    assert!(browser.is("public").await);

    second
        .state
        .people
        .set_role(&Superuser::command_line(), &email(STRANGER.email), Role::Superuser)
        .await
        .unwrap();
    first.advance(SECOND);
    assert!(browser.is("superuser").await);
    browser.copy().at(&second).post("/auth/logout", &[]).await;
    first.advance(SECOND);
    assert_eq!(browser.role().await, None);
}

async fn only_one_of_many_callbacks_gets_the_attempt(database: &str) {
    let browser = site_on(database, "").await.browser();
    let callback = browser.consent("/auth/login/google", AUNT).await;
    let copies: Vec<_> = (0..6).map(|_| browser.copy()).collect();
    let answers = join_all(copies.iter().map(|copy| copy.get(&callback))).await;
    assert_eq!(answers.iter().filter(|answer| answer.text.contains("has expired")).count(), 5);
}

async fn the_least_used_session_gives_way_at_the_limit(database: &str) {
    let site = site_on(database, "session.per_person = 2").await;
    let (oldest, unused) = (site.signed_in(OWNER).await, site.signed_in(OWNER).await);
    site.advance(10 * MINUTE);
    oldest.role().await;
    site.state.save_activity().await.unwrap();
    let newest = site.signed_in(OWNER).await;
    for _ in 0..3 {
        site.signed_in(NAMESAKE).await;
    }
    assert!(oldest.is("superuser").await && newest.is("superuser").await);
    assert_eq!(unused.role().await, None);
}

async fn a_copy_keeps_everyone_signed_in_and_refuses_a_used_database(database: &str) {
    let (source, middle, last) =
        (TestSite::new().await, site_on(database, "").await, TestSite::new().await);
    let (owner, stranger) = (source.signed_in(OWNER).await, source.signed_in(STRANGER).await);
    stranger.post("/api/account/ask", &[("note", "It's me")]).await;
    owner
        .post("/api/admin/set-role", &[("email", "new@example.net"), ("role", "whitelisted")])
        .await;
    middle.state.people.copy_roster().await.unwrap();

    source.state.store.copy_to(&middle.state.store, Transfer::Exact).await.unwrap();
    middle.signed_in(AUNT).await;
    middle.state.store.copy_to(&last.state.store, Transfer::Exact).await.unwrap();
    owner.at(&last).get("/admin").await.assert(200, "It's me");
    owner.at(&last).get("/admin").await.assert(200, "Has not visited yet");
    assert_eq!(
        last.event_kinds().await,
        ["sign_in", "sign_in", "access_requested", "role_changed", "sign_in"]
    );
    assert!(matches!(
        source.state.store.copy_to(&middle.state.store, Transfer::Exact).await,
        Err(StoreError::NotEmpty)
    ));
}
