use base64::{Engine, prelude::BASE64_STANDARD};

use super::*;
use crate::{
    store::GateTokenFilter,
    util::clock::{DAY, SECOND},
};

async fn token_for(browser: &Browser, app: &str) -> String {
    made(browser, "/account/token", &[("app", app)]).await
}

async fn with_token(site: &TestSite, request: &str, token: &str) -> Answer {
    ask(&site.browser(), NOTES, request, &[("x-porch-token", token)]).await
}

/// A browser that has opened a new link.
async fn guest(site: &TestSite, owner: &Browser, form: Headers<'_>) -> Browser {
    let browser = site.browser();
    assert_eq!(visit(&browser, &made(owner, "/admin/app/guest", form).await).await.status, 302);
    browser
}

#[tokio::test]
async fn a_token_works_three_ways_for_one_app_and_no_further_than_its_holder() {
    let site = TestSite::with(APPS).await;
    let (aunt, nobody) = (site.signed_in(AUNT).await, site.browser());
    let token = token_for(&aunt, "notes").await;
    let (bearer, basic) = (
        format!("Bearer {token}"),
        format!("Basic {}", BASE64_STANDARD.encode(format!("owner:{token}"))),
    );
    for header in
        [("authorization", &*bearer), ("authorization", &basic), ("x-porch-token", &token)]
    {
        let answer = ask(&nobody, NOTES, "PUT /x", &[header]).await;
        assert_eq!(
            ["x-auth-user", "x-auth-name", "x-auth-role"].map(|name| answer.header(name)),
            [AUNT.email, AUNT.name, "whitelisted"]
        );
        assert_eq!(ask(&nobody, NOTES, "/admin", &[header]).await.status, 403);
        assert_eq!(ask(&aunt, "plain.example.net", "/", &[header]).await.status, 401);
        for path in ["/auth/me", "/account", "/oidc/userinfo"] {
            assert_eq!(nobody.send("GET", path, &[header], "").await.status, 401);
        }
    }
    assert_eq!(
        ask(&aunt, NOTES, "/", &[("authorization", "Bearer the-apps-own")]).await.status,
        200
    );
    assert_eq!(visit(&nobody, &format!("https://{NOTES}/.porch/guest/{token}")).await.status, 404);

    site.state.save_activity().await.unwrap();
    let page = aunt.get("/account").await.text;
    assert!(
        page.contains("Mine")
            && !page.contains("never used")
            && !(page + &site.database_bytes()).contains(&token)
    );
}

#[tokio::test]
async fn nobody_makes_or_revokes_a_token_that_is_not_theirs_to() {
    let site = TestSite::with(APPS).await;
    let (owner, stranger) = (site.signed_in(OWNER).await, site.signed_in(STRANGER).await);
    let (token, namesake) = (token_for(&owner, "notes").await, site.signed_in(NAMESAKE).await);
    let form = [("app", "notes"), ("name", "x"), ("expires", "1d"), ("email", OWNER.email)];
    for browser in [&stranger, &namesake] {
        browser.post("/account/token", &form[..3]).await.assert(409, "cannot open that app");
        assert_eq!(browser.post("/account/token", &form).await.status, 403);
        assert_eq!(browser.post("/api/account/revoke-token", &[("id", "1")]).await.status, 404);
        assert!(!browser.get("/account").await.text.contains("Tokens"));
    }
    owner.cookies.lock().retain(|cookie| !cookie.contains("porch_proof"));
    owner.post("/account/token", &form).await.assert(401, "once more");
    assert_eq!(with_token(&site, "/", &token).await.status, 200);
}

#[tokio::test]
async fn a_program_is_challenged_where_the_app_says_so_and_a_browser_never() {
    let nobody = TestSite::with(APPS).await.browser();
    let thunderbird =
        "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Thunderbird/128.5.0";
    for (host, header, is_challenged) in [
        (NOTES, ("user-agent", "DAVx5/4.4"), true),
        (NOTES, ("user-agent", thunderbird), true),
        (NOTES, ("x-porch-token", "porch_wrong"), true),
        (NOTES, ("origin", "https://notes.example.net"), false),
        (NOTES, ("sec-fetch-mode", "no-cors"), false),
        ("plain.example.net", ("user-agent", "DAVx5/4.4"), false),
    ] {
        let answer = ask(&nobody, host, "PROPFIND /", &[header]).await;
        assert_eq!(
            (answer.status, answer.header("www-authenticate").starts_with("Basic ")),
            (401, is_challenged),
            "{header:?}"
        );
    }
}

#[tokio::test]
async fn each_pass_ends_on_every_replica_when_it_is_revoked_or_runs_out_or_its_holder_loses_access()
{
    let site = TestSite::with(APPS).await;
    let (owner, replica) = (site.signed_in(OWNER).await, site.replica());
    let kim = ("email", STRANGER.email);
    for ending in ["revoke", "run out", "set-role", "block", "delete"] {
        owner.admin("set-role", &[kim, ("role", "superuser")]).await;
        let holder = site.signed_in(STRANGER).await;
        let (token, guest) = (
            token_for(&holder, "notes").await,
            guest(&site, &holder, &[("app", "notes")]).await.at(&replica),
        );
        let statuses = async || {
            site.advance(SECOND);
            [
                with_token(&replica, "/", &token).await.status,
                ask(&guest, NOTES, "/", &[]).await.status,
            ]
        };
        assert_eq!(statuses().await, [200, 200]);
        match ending {
            "revoke" => {
                let ids: Vec<_> = site
                    .state
                    .gate_tokens
                    .list(GateTokenFilter::default())
                    .await
                    .unwrap()
                    .iter()
                    .map(|pass| pass.id.to_string())
                    .collect();
                owner.admin("revoke-guest-link", &[("app", "notes"), ("id", &ids[0])]).await;
                holder.post("/api/account/revoke-token", &[("id", &ids[1])]).await;
            }
            "run out" => site.advance(7 * DAY),
            _ => owner.admin(ending, &[kim, ("role", "public")]).await,
        }
        assert_eq!(
            statuses().await,
            [if ending == "set-role" { 403 } else { 401 }, 401],
            "{ending}"
        );
        if ending == "block" {
            owner.admin("unblock", &[kim]).await;
            assert_eq!(statuses().await, [401, 401]);
        }
    }
    let kinds = site.event_kinds().await;
    assert!(
        ["token_created", "token_revoked", "guest_link_created", "guest_link_revoked"]
            .iter()
            .all(|kind| kinds.contains(&kind.to_string()))
    );
}

#[tokio::test]
async fn a_later_app_of_the_same_id_at_another_host_takes_no_old_pass() {
    let site = TestSite::with(APPS).await;
    let owner = site.signed_in(OWNER).await;
    let (token, guest) =
        (token_for(&owner, "notes").await, guest(&site, &owner, &[("app", "notes")]).await);
    for (host, status) in [("other.example.net", 401), (NOTES, 200)] {
        site.reload("").await;
        site.reload(&APPS.replace(NOTES, host)).await;
        let with_token = ask(&site.browser(), host, "/", &[("x-porch-token", &token)]).await;
        assert_eq!([with_token.status, ask(&guest, host, "/", &[]).await.status], [status; 2]);
    }
}

#[tokio::test]
async fn a_guest_reads_what_was_shared_and_is_nobody_elsewhere() {
    let site = TestSite::with(APPS).await;
    let owner = site.signed_in(OWNER).await;
    let album = guest(&site, &owner, &[("app", "notes"), ("path", "/album/7/")]).await;
    let whole = guest(&site, &owner, &[("app", "notes"), ("can_write", "on")]).await;
    let report = guest(&site, &owner, &[("app", "notes"), ("path", "/admin/report")]).await;
    for (request, statuses) in [
        ("/album/7/1.jpg", [200, 200, 403]),
        ("POST /album/7", [403, 200, 403]),
        ("/album/70", [403, 200, 403]),
        ("/album/7/../8", [403, 200, 403]),
        ("/album/../admin", [403, 403, 403]),
        ("DELETE /wiki/1", [403, 403, 403]),
        ("/admin/report", [403, 403, 200]),
        ("/admin", [403, 403, 403]),
    ] {
        for (guest, status) in [&album, &whole, &report].into_iter().zip(statuses) {
            assert_eq!(ask(guest, NOTES, request, &[]).await.status, status, "{request}");
        }
    }
    for header in [("sec-websocket-key", "x"), ("x-http-method-override", "DELETE")] {
        assert_eq!(ask(&album, NOTES, "/album/7", &[header]).await.status, 403);
    }
    let answer = ask(&album, NOTES, "/album/7", &[]).await;
    assert_eq!(
        ["x-auth-user", "x-auth-email", "x-auth-role", "cookie"].map(|name| answer.header(name)),
        ["guest:1", "", "guest", ""]
    );
    assert_eq!(
        (ask(&whole, "plain.example.net", "/", &[]).await.status, whole.role().await),
        (401, None)
    );
    let secret = whole.cookies.lock()[0].split_once('=').unwrap().1.to_owned();
    assert_eq!(with_token(&site, "/", &secret).await.status, 401);
}

#[tokio::test]
async fn a_link_counts_visits_and_no_previews_and_leaves_a_relative_who_they_are() {
    let site = TestSite::with(APPS).await;
    let (owner, aunt) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    let link = made(&owner, "/admin/app/guest", &[("app", "notes"), ("path", "/admin/år")]).await;
    let path = link.trim_start_matches("https://notes.example.net");
    for preview in [&[][..], &[("accept", "text/html"), ("sec-purpose", "prefetch")]] {
        ask(&site.browser(), NOTES, path, preview).await;
    }
    let opened = visit(&aunt, &link).await;
    assert_eq!(opened.header("location"), "https://notes.example.net/admin/%C3%A5r");
    assert!(
        matches!(opened.cookies()[..], [cookie] if cookie.starts_with("__Host-") && cookie.contains("HttpOnly") && !cookie.contains("Domain"))
    );
    assert_eq!(ask(&aunt, NOTES, "/", &[]).await.header("x-auth-user"), AUNT.email);
    assert_eq!(visit(&aunt, opened.header("location")).await.header("x-auth-role"), "guest");
    visit(&site.browser(), &link.replace("notes", "plain")).await.assert(404, "no longer works");
    site.state.save_activity().await.unwrap();
    owner.get("/admin/app?id=notes").await.assert(200, "opened 1 time");

    // What nginx passes straight to a browser is never the headers for an app.
    assert_eq!(
        aunt.send("GET", "/auth/verify/reserved", &forwarded(NOTES, "/%2eporch/x"), "")
            .await
            .status,
        404
    );
    aunt.send("GET", "/auth/verify/nginx", &forwarded(NOTES, path), "")
        .await
        .assert(403, "is closed");
}

#[tokio::test]
async fn a_token_that_is_refused_at_another_host_does_not_show_as_used() {
    let site = TestSite::with(APPS).await;
    let token = token_for(&site.signed_in(AUNT).await, "plain").await;
    assert_eq!(with_token(&site, "/", &token).await.status, 401);
    site.state.save_activity().await.unwrap();
    assert_eq!(
        site.state.gate_tokens.list(GateTokenFilter::default()).await.unwrap()[0].used_at,
        None
    );
}
