use super::{on_both_databases, site_on};
use crate::{
    directory::people::Superuser,
    model::{Email, Role},
    store::{AuditFilter, Kind},
    tests::support::*,
    util::clock::{DAY, SECOND},
};

on_both_databases!(
    an_email_is_pinned_to_its_first_identity_until_another_is_accepted,
    a_block_ends_sessions_and_refuses_sign_in,
    two_superusers_cannot_demote_each_other_at_once,
    deleting_a_person_leaves_nothing_that_names_them,
    search_takes_its_text_literally_and_pages_without_gaps,
    events_are_filtered_paged_and_swept,
    the_last_good_whitelist_outlasts_a_bad_file_and_a_restart,
);

async fn an_email_is_pinned_to_its_first_identity_until_another_is_accepted(database: &str) {
    let site = site_on(database, "").await;
    let (first, second) = (site.signed_in(OWNER).await, site.signed_in(NAMESAKE).await);
    assert!(second.is("public").await);
    second.post("/api/account/end-other-sessions", &[]).await;
    second.post("/api/account/ask", &[]).await;
    first
        .post("/api/admin/approve", &[("email", OWNER.email)])
        .await
        .assert(409, "different account");
    assert!(first.is("superuser").await && second.is("public").await);

    site.state
        .people
        .accept_identity(&Superuser::command_line(), &email(OWNER.email), None)
        .await
        .unwrap();
    assert!(second.is("superuser").await);
    assert_eq!(first.role().await, None);
    assert!(site.signed_in(OWNER).await.is("public").await);
}

async fn a_block_ends_sessions_and_refuses_sign_in(database: &str) {
    let site = site_on(database, "").await;
    let (owner, aunt) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    owner.post("/api/admin/block", &[("email", AUNT.email)]).await;
    assert_eq!(aunt.role().await, None);
    site.browser().sign_in(AUNT).await.assert(403, "is blocked");
    site.state.save_activity().await.unwrap();

    owner.post("/api/admin/unblock", &[("email", AUNT.email)]).await;
    assert_eq!(aunt.role().await, None);
    assert!(site.signed_in(AUNT).await.is("whitelisted").await);
    assert_eq!(
        site.event_kinds().await[2..],
        ["blocked", "sign_in_refused", "unblocked", "sign_in"]
    );
}

async fn two_superusers_cannot_demote_each_other_at_once(database: &str) {
    let site = site_on(database, "access.superusers = []").await;
    let (here, there, by) =
        (&site.state.people, &site.replica().state.people, &Superuser::command_line());
    let (one, other) = (email("one@example.net"), email("other@example.net"));
    for address in [&one, &other] {
        here.set_role(by, address, Role::Superuser).await.unwrap();
    }
    let (demoted, deleted) =
        tokio::join!(here.set_role(by, &one, Role::Public), there.delete(by, &other));
    let refusals: Vec<_> = [demoted.err(), deleted.err()]
        .into_iter()
        .flatten()
        .map(|error| error.to_string())
        .collect();
    assert!(matches!(&refusals[..], [only] if only.contains("last superuser")), "{refusals:?}");
}

async fn deleting_a_person_leaves_nothing_that_names_them(database: &str) {
    let site = site_on(database, "").await;
    let (owner, stranger) = (site.signed_in(OWNER).await, site.signed_in(STRANGER).await);
    stranger.post("/api/account/ask", &[("note", "A private note")]).await;
    stranger.get("/admin").await;
    assert_eq!(owner.post("/api/admin/delete", &[("email", STRANGER.email)]).await.status, 303);

    assert_eq!(stranger.role().await, None);
    assert_eq!(
        site.event_kinds().await,
        ["sign_in", "sign_in", "access_requested", "person_deleted"]
    );
    for page in ["/admin", "/admin/sessions", "/api/admin/audit.csv"] {
        let text = owner.get(page).await.text.to_lowercase();
        assert!(!text.contains("stranger") && !text.contains("private note"), "{page}");
    }
}

async fn search_takes_its_text_literally_and_pages_without_gaps(database: &str) {
    let site = site_on(database, "").await;
    let (people, by) = (&site.state.people, &Superuser::command_line());
    let many: Vec<Email> = (0..1200).map(|n| email(&format!("p.{n}_x@example.org"))).collect();
    assert_eq!(people.import(by, &many).await.unwrap(), 1200);
    site.signed_in(Persona { name: "Åsa 100% O'Neil?", ..STRANGER }).await;

    for (text, found) in [
        ("åSA", 1),
        ("%", 1),
        ("o'neil?", 1),
        ("P.119_", 1),
        ("p.11_9", 0),
        ("'; --", 0),
        ("\0", 1201),
    ] {
        assert_eq!(people.search(by, text, None, 2000).await.unwrap().len(), found, "{text}");
    }
    let mut seen: Vec<Email> = Vec::new();
    while let page @ [_, ..] =
        &people.search(by, "example.org", seen.last(), 500).await.unwrap()[..]
    {
        seen.extend(page.iter().map(|person| person.row.email.clone()));
    }
    assert!(seen.len() == 1200 && many.iter().all(|email| seen.contains(email)));
}

async fn events_are_filtered_paged_and_swept(database: &str) {
    let site = site_on(database, r#"audit.retention = "2d""#).await;
    let start = site.now();
    for who in [OWNER, AUNT, STRANGER] {
        site.signed_in(who).await.post("/auth/logout", &[]).await;
        site.advance(DAY);
    }
    let subjects = async |filter| {
        site.events(filter).await.into_iter().map(|event| event.subject).collect::<Vec<_>>()
    };
    let logouts = AuditFilter { kind: Some(Kind::LOGOUT), ..Default::default() };
    let newest = site.events(logouts.clone()).await[0].id;
    assert_eq!(
        subjects(AuditFilter { before: Some(newest), ..logouts.clone() }).await,
        [AUNT.email, OWNER.email]
    );
    assert_eq!(
        subjects(AuditFilter { person: Some(email(AUNT.email)), ..Default::default() }).await,
        [AUNT.email; 2]
    );
    let second_day =
        AuditFilter { from: Some(start + DAY), until: Some(start + 2 * DAY), ..logouts.clone() };
    assert_eq!(subjects(second_day).await, [AUNT.email]);

    site.advance(-SECOND);
    site.sweep().await;
    assert_eq!(subjects(logouts).await, [STRANGER.email, AUNT.email]);
}

async fn the_last_good_whitelist_outlasts_a_bad_file_and_a_restart(database: &str) {
    let site = site_on(database, r#"access.whitelist_file = "family.txt""#).await;
    let save = async |text: &str| {
        std::fs::write(site.folder.path().join("family.txt"), text).unwrap();
        site.state.people.reload_whitelist().await;
        site.state.people.reload_whitelist().await;
        site.state.people.copy_roster().await.unwrap();
    };
    assert!(site.state.people.load_whitelist().await.is_err());
    let browser = site.signed_in(STRANGER).await;
    save(STRANGER.email).await;
    save("cousin@example.net\nnot an address").await;
    assert!(site.state.people.whitelist_problem().unwrap().contains("line 2"));
    let restarted = site.replica();
    restarted.state.people.load_whitelist().await.unwrap();
    assert!(browser.is("whitelisted").await && browser.at(&restarted).is("whitelisted").await);

    save("# nobody").await;
    assert!(browser.is("public").await);
    assert_eq!(site.event_kinds().await, ["sign_in", "list_changed", "list_changed"]);
}
