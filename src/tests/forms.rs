//! What a browser gets back from a form, a page and a server function.

use super::support::*;

const AS_BROWSER: [(&str, &str); 3] =
    [("origin", PORCH), ("accept", "text/html"), ("referer", "https://auth.example.net/admin")];

async fn submit(browser: &Browser, action: &str, form: &[(&str, &str)]) -> Answer {
    browser.send("POST", action, &AS_BROWSER, serde_urlencoded::to_string(form).unwrap()).await
}

#[tokio::test]
async fn a_refused_form_comes_back_on_its_page_with_what_was_typed_as_text() {
    let owner = TestSite::new().await.signed_in(OWNER).await;
    let page = r#"name="_page" value="/admin/apps""#;
    owner.get("/admin/apps?done=saved").await.assert(200, page);
    let form = [
        ("_page", "/admin/apps"),
        ("title", r#""><b>Photos"#),
        ("url", "photos"),
        ("role", "public"),
    ];
    let answer = submit(&owner, "/api/admin/add-app", &form).await;
    for shown in [
        "That did not look right",
        r#"value="&quot;&gt;&lt;b&gt;Photos""#,
        r#"value="photos""#,
        r#"value="public" selected"#,
        // So that a second refusal comes back too.
        page,
    ] {
        answer.assert(400, shown);
    }
    assert!(!answer.text.contains(r#"name="gate" checked"#));
}

#[tokio::test]
async fn only_the_form_that_was_sent_is_filled_in_and_opened() {
    let site = TestSite::with("groups = { cousins = [], friends = [] }").await;
    let owner = site.signed_in(OWNER).await;
    let form = [
        ("_page", "/admin"),
        ("email", "kim@example.net"),
        ("role", "public"),
        ("expires", "never"),
        ("group", "friends"),
    ];
    let answer = submit(&owner, "/admin/invitation", &form).await;
    answer.assert(409, "An invitation needs an end");
    assert_eq!(answer.text.matches(r#"value="kim@example.net""#).count(), 1);
    assert_eq!(answer.text.matches("<details open").count(), 1);
    assert!(answer.text.contains(r#"value="friends" checked"#));
    assert!(!answer.text.contains(r#"value="cousins" checked"#));
}

#[tokio::test]
async fn a_refused_upload_keeps_its_pasted_text_as_text() {
    let owner = TestSite::new().await.signed_in(OWNER).await;
    let field = |name, value| {
        format!("--b\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{value}\r\n")
    };
    let body =
        field("_page", "/admin/import") + &field("text", "</textarea><b>nobody") + "--b--\r\n";
    let headers =
        [AS_BROWSER[0], AS_BROWSER[1], ("content-type", "multipart/form-data; boundary=b")];
    let answer = owner.send("POST", "/admin/import", &headers, body).await;
    answer.assert(422, "&lt;/textarea&gt;&lt;b&gt;nobody</textarea>");
}

#[tokio::test]
async fn a_form_cannot_name_a_page_that_its_sender_may_not_open() {
    let site = TestSite::new().await;
    let aunt = site.signed_in(AUNT).await;
    for page in ["/admin", "https://example.org/account", "/auth/me", "/tv", "\n"] {
        let answer = submit(&aunt, "/api/account/ask", &[("_page", page)]).await;
        answer.assert(409, "Nothing was changed");
        assert!(!answer.text.contains("masthead") && !answer.text.contains(OWNER.email), "{page}");
    }
    let answer = submit(&aunt, "/api/account/ask", &[("_page", "/account")]).await;
    answer.assert(409, "masthead");
    let headers = [AS_BROWSER[1], ("authorization", "Bearer one")];
    let for_a_client =
        aunt.send("POST", "/oidc/userinfo", &headers, "_page=/&access_token=two").await;
    assert_eq!(for_a_client.json()["error"], "invalid_request");
    assert_eq!(site.event_kinds().await, ["sign_in"]);
}

#[tokio::test]
async fn pages_of_many_cards_that_load_at_once_do_not_starve_each_other_of_connections() {
    let owner = TestSite::with("passkeys.enabled = true").await.signed_in(OWNER).await;
    let pages = [
        ("/account", "Add a passkey"),
        ("/admin", "Invite someone"),
        ("/admin/person?email=owner@example.net", "End all sessions"),
    ];
    let visits = pages.repeat(8).into_iter().map(|(address, words)| {
        let owner = owner.clone();
        async move { owner.get(address).await.assert(200, words) }
    });
    futures_util::future::join_all(visits).await;
}

#[tokio::test]
async fn a_server_function_keeps_its_status_for_a_browser_a_script_and_a_head() {
    let site = TestSite::new().await;
    let (anonymous, owner) = (site.browser(), site.signed_in(OWNER).await);
    for method in ["GET", "HEAD"] {
        assert_eq!(anonymous.send(method, "/auth/me", &AS_BROWSER, "").await.status, 401);
        assert_eq!(owner.send(method, "/auth/me", &AS_BROWSER, "").await.status, 200);
    }
    let refused =
        owner.post("/api/admin/block", &[("_page", "/admin"), ("email", OWNER.email)]).await;
    assert_eq!((refused.status, refused.json()["error"].as_str()), (409, Some("refused")));
    assert_eq!(refused.header("serverfnerror"), "");
    let done = owner.post("/api/admin/block", &[("email", AUNT.email)]).await;
    assert_eq!((done.status, done.header("content-type"), &*done.text), (303, "", ""));
}

#[tokio::test]
async fn a_page_holds_only_what_it_renders_and_its_title_stays_text() {
    let owner = TestSite::with(r#"name = "A </title><b> & B""#).await.signed_in(OWNER).await;
    for (address, title) in [("/", ""), ("/account", "Your account · "), ("/admin/apps", "Apps · ")]
    {
        let page = owner.get(address).await.text;
        assert!(page.contains(&format!("<title>{title}A &lt;/title&gt;&lt;b&gt; &amp; B</title>")));
        assert!(page.ends_with("</html>") && !page.contains("<b>"), "{address}");
    }
}

#[tokio::test]
async fn an_invitation_takes_every_group_that_is_ticked() {
    let site = TestSite::with("groups = { cousins = [], friends = [] }").await;
    let owner = site.signed_in(OWNER).await;
    let terms = [("email", "kim@example.net"), ("role", "public"), ("expires", "7d")];
    let form = [&terms[..], &[("group", "cousins"), ("group", "friends")]].concat();
    submit(&owner, "/admin/invitation", &form).await.assert(200, "/invitation?code=");
    owner.get("/admin").await.assert(200, "public, in cousins, in friends");
    owner.get("/admin/invitation").await.assert(200, "shown only");
}
