//! Requests, roles and devices, through the forms that the pages post.

use std::{os::unix::fs::PermissionsExt, time::Duration};

use tokio::time::{sleep, timeout};

use super::support::*;

#[tokio::test]
async fn one_request_is_open_at_a_time_and_approval_needs_no_new_sign_in() {
    let site = TestSite::new().await;
    let (owner, stranger) = (site.signed_in(OWNER).await, site.signed_in(STRANGER).await);
    stranger
        .post("/api/account/ask", &[("note", &"x".repeat(501))])
        .await
        .assert(409, "longer than 500");
    for note in ["First", "Second"] {
        assert_eq!(stranger.post("/api/account/ask", &[("note", note)]).await.status, 303);
    }
    let waiting = async |browser: &Browser| {
        browser.get("/auth/me").await.header("x-porch-waiting").to_owned()
    };
    assert_eq!([waiting(&owner).await, waiting(&stranger).await], ["1", ""]);

    owner.post("/api/admin/decline", &[("email", STRANGER.email)]).await;
    owner
        .post("/api/admin/approve", &[("email", STRANGER.email)])
        .await
        .assert(404, "no open request");
    stranger.post("/api/account/ask", &[]).await;
    owner.post("/api/admin/approve", &[("email", STRANGER.email)]).await;
    assert!(stranger.is("whitelisted").await);
    assert_eq!(waiting(&owner).await, "");
    assert_eq!(
        site.event_kinds().await[2..],
        ["access_requested", "request_declined", "access_requested", "request_approved"]
    );
}

#[tokio::test]
async fn a_configured_superuser_cannot_be_demoted_blocked_or_deleted() {
    let site = TestSite::new().await;
    let owner = site.signed_in(OWNER).await;
    for function in ["set-role", "block", "delete"] {
        let answer = owner
            .post(
                &format!("/api/admin/{function}"),
                &[("email", "OWNER@example.net"), ("role", "public")],
            )
            .await;
        answer.assert(409, "in the configuration file");
    }
    assert_eq!(site.event_kinds().await, ["sign_in"]);
}

#[tokio::test]
async fn the_highest_role_wins_and_the_owner_is_told_when_a_list_overrules_them() {
    let site = TestSite::new().await;
    let (owner, aunt) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    for (granted, role, words) in [
        ("superuser", "superuser", "role is saved"),
        ("public", "whitelisted", "still gives a higher role"),
    ] {
        let answer =
            owner.post("/api/admin/set-role", &[("email", AUNT.email), ("role", granted)]).await;
        owner.get(answer.header("location")).await.assert(200, words);
        assert!(aunt.is(role).await);
    }
}

#[tokio::test]
async fn nobody_can_end_anothers_session_from_their_own_account() {
    let site = TestSite::new().await;
    let (owner, phone, laptop) =
        (site.signed_in(OWNER).await, site.signed_in(AUNT).await, site.signed_in(AUNT).await);
    let answer = laptop.post("/api/account/end-session", &[("id", "1")]).await;
    assert!(answer.header("location").ends_with("none-ended") && owner.is("superuser").await);
    laptop.post("/api/account/end-session", &[("id", "2")]).await;
    assert_eq!(phone.role().await, None);
    assert!(laptop.is("whitelisted").await);
}

#[tokio::test]
async fn peoples_text_stays_text_on_every_page() {
    let site = TestSite::new().await;
    let markup = r#""'><img src=x></script><!--"#;
    let (owner, stranger) =
        (site.signed_in(OWNER).await, site.signed_in(Persona { name: markup, ..STRANGER }).await);
    stranger.post("/api/account/ask", &[("note", markup)]).await;
    let search = format!("/admin?{}", serde_urlencoded::to_string([("q", markup)]).unwrap());
    let pages = ["/admin", "/admin/person?email=stranger@example.net", "/admin/audit", &search]
        .map(|page| (&owner, page));
    for (browser, page) in pages.into_iter().chain([(&stranger, "/"), (&stranger, "/account")]) {
        let answer = browser.get(page).await;
        answer.assert(200, "&lt;img src=x&gt;");
        assert!(!answer.text.contains("<img src=x"), "{page}");
    }
}

#[tokio::test]
async fn bad_input_gets_a_clear_error() {
    let owner = TestSite::new().await.signed_in(OWNER).await;
    owner
        .post("/api/admin/set-role", &[("email", "nobody"), ("role", "public")])
        .await
        .assert(400, "not an email address");
    owner
        .post("/api/admin/set-role", &[("email", AUNT.email), ("role", "king")])
        .await
        .assert(400, "king");
    owner.post("/api/admin/block", &[("email", &"x".repeat(20_000))]).await.assert(413, "16 KiB");
    owner.get("/admin/person?email=nobody@example.net").await.assert(404, "Nobody here");
    owner.get("/admin/audit?from=yesterday").await.assert(400, "Write dates");
    owner.get("/admin/sessions?before=x").await.assert(400, "did not look right");
}

#[tokio::test]
async fn a_second_account_with_a_known_email_is_marked_and_does_not_borrow_its_name() {
    let site = TestSite::new().await;
    let (owner, namesake) = (site.signed_in(OWNER).await, site.signed_in(NAMESAKE).await);
    let mark = async |browser: &Browser| {
        browser.get("/auth/me").await.header("x-porch-not-accepted").to_owned()
    };
    assert_eq!([mark(&owner).await, mark(&namesake).await], ["", "1"]);
    namesake.post("/api/account/ask", &[]).await;
    assert_eq!(site.state.store.requests(1).await.unwrap()[0].name, "A different account");
}

#[tokio::test]
async fn a_request_closes_when_the_configuration_comes_to_name_the_person() {
    let before = TestSite::new().await;
    before.signed_in(STRANGER).await.post("/api/account/ask", &[]).await;
    let database = format!("database = \"sqlite://{}\"", before.state.config.database);
    let after =
        TestSite::with(&format!("{database}\naccess.superusers = [\"stranger@example.net\"]"))
            .await;
    assert_eq!(after.state.store.count_requests().await.unwrap(), 1);
    after.state.people.copy_roster().await.unwrap();
    assert_eq!(after.state.store.count_requests().await.unwrap(), 0);
}

#[tokio::test]
async fn the_emails_file_keeps_its_mode_and_is_put_right_when_overwritten() {
    let site = TestSite::with(r#"oauth2_proxy.emails_file = "emails.txt""#).await;
    let (path, _chores) =
        (site.folder.path().join("emails.txt"), site.state.start().await.unwrap());
    for _ in 0..2 {
        std::fs::write(&path, "stale@example.net\n").unwrap();
        std::fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
        let put_right = async {
            while std::fs::read_to_string(&path).unwrap() != "owner@example.net\n" {
                sleep(Duration::from_millis(50)).await;
            }
        };
        timeout(Duration::from_secs(30), put_right).await.unwrap();
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}
