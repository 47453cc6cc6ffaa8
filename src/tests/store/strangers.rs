use super::{on_both_databases, site_on};
use crate::{tests::support::*, util::clock::SECOND};

on_both_databases!(
    strangers_and_their_events_are_capped_and_nobody_else_gives_way,
    the_oldest_of_too_many_namesakes_gives_way,
    look_ups_that_share_a_query_each_get_their_own_answer
);

fn visitor(email: &'static str) -> Persona {
    Persona { sub: email, email, name: "Visitor" }
}

async fn strangers_and_their_events_are_capped_and_nobody_else_gives_way(database: &str) {
    let site =
        site_on(database, "limits.strangers = 2\ngroups.chess = [\"named@example.org\"]").await;
    site.state.people.copy_roster().await.unwrap();
    let owner = site.signed_in(OWNER).await;
    let emails = [
        "named@example.org",
        "member@example.org",
        "blocked@example.org",
        "first@example.org",
        "second@example.org",
        "third@example.org",
    ];
    let mut browsers = Vec::new();
    for email in emails {
        browsers.push(site.signed_in(visitor(email)).await);
        site.advance(SECOND);
    }
    owner.admin("add-member", &[("group", "chess"), ("email", emails[1])]).await;
    owner.admin("block", &[("email", emails[2])]).await;
    for _ in 0..3 {
        browsers[5].sign_in(visitor(emails[5])).await;
    }
    site.state.sweep_strangers().await.unwrap();

    let mut signed_in = Vec::new();
    for browser in &browsers {
        signed_in.push(browser.role().await.is_some());
    }
    assert_eq!(signed_in, [true, true, false, false, true, true]);
    assert!(owner.is("superuser").await);
    site.browser().sign_in(visitor(emails[2])).await.assert(403, "blocked");
    let events = site.events(Default::default()).await;
    let sign_ins =
        events.iter().filter(|event| event.kind == "sign_in").map(|event| &*event.subject);
    assert_eq!(
        sign_ins.collect::<Vec<_>>(),
        [emails[5], emails[4], emails[2], emails[1], emails[0], OWNER.email]
    );
    assert!(events.iter().any(|event| event.detail == "1 beyond limits.strangers"));
}

async fn the_oldest_of_too_many_namesakes_gives_way(database: &str) {
    let site = site_on(database, "").await;
    let mut browsers = vec![site.signed_in(OWNER).await];
    for n in 0..11 {
        browsers.push(site.signed_in(Persona { sub: format!("again {n}").leak(), ..OWNER }).await);
    }
    assert!(browsers[0].is("superuser").await && browsers[2].is("public").await);
    assert_eq!(browsers[1].role().await, None);
}

async fn look_ups_that_share_a_query_each_get_their_own_answer(database: &str) {
    let site = site_on(database, "").await;
    let (real, replica) =
        ([site.signed_in(OWNER).await, site.signed_in(AUNT).await], site.replica());
    let ask = async |n: usize| {
        let made_up = replica.browser();
        made_up.cookies.lock().push(format!("__Secure-porch_session={n:021}A"));
        real.get(n % 70).map_or(made_up, |browser| browser.at(&replica)).role().await
    };
    replica.state.cache_sync.catch_up().await.unwrap();
    for (n, role) in futures_util::future::join_all((0..150).map(ask)).await.into_iter().enumerate()
    {
        assert_eq!(role.as_deref(), ["superuser", "whitelisted"].get(n % 70).copied(), "{n}");
    }
}
