//! Every route and server function, as each role and from each kind of origin.

use std::collections::BTreeSet;

use axum::{
    extract::Request,
    response::{IntoResponse, Response},
};
use leptos::{
    prelude::*,
    server_fn::{ServerFnTraitObj, error::FromServerFnError, inventory},
};
use serde_json::json;

use super::support::*;
use crate::{
    app::{AppError, extract::NoSession, require::require, routes::App},
    server::{route_info::RouteKind, routes},
};

// Places among the `callers`.
const ANONYMOUS: usize = 0;
const SIGNED_IN: usize = 1;
const WHITELISTED: usize = 3;
const SUPERUSER: usize = 4;

/// Kept apart from the route table on purpose, so that loosening a route takes two edits.
fn lowest_caller(path: &str) -> usize {
    const FOR_ANYONE: [&str; 28] = [
        "/",
        "/api/sections",
        "/api/tiles",
        "/home-screen.png",
        "/icon",
        "/logo",
        "/manifest.webmanifest",
        "/auth/accept-invitation",
        "/auth/handoff",
        "/auth/passkey/finish",
        "/auth/passkey/invited",
        "/auth/passkey/sign-in",
        "/invitation",
        "/tv",
        "/auth/labels",
        "/auth/language",
        "/auth/login",
        "/auth/login/{provider}",
        "/auth/login/{provider}/callback",
        "/auth/logout",
        "/auth/me",
        "/auth/relay",
        "/favicon.svg",
        "/healthz",
        "/js/{*file}",
        "/oauth-popup-complete.html",
        "/pkg/{version}/{file}",
        "/readyz",
    ];
    match path {
        _ if FOR_ANYONE.contains(&path) || is_for_apps(path) => ANONYMOUS,
        _ if path == "/device"
            || path.starts_with("/account")
            || path.starts_with("/api/account/") =>
        {
            SIGNED_IN
        }
        _ if path.starts_with("/admin") || path.starts_with("/api/admin/") => SUPERUSER,
        _ => panic!("say here who may call {path}"),
    }
}

/// Porch as a provider. `oidc/` has the tests of who gets what there.
fn is_for_apps(path: &str) -> bool {
    path.starts_with("/oidc/") || path == "/.well-known/openid-configuration"
}

async fn callers(site: &TestSite) -> Vec<Browser> {
    let owner = site.signed_in(OWNER).await;
    vec![
        site.browser(),
        site.signed_in(NAMESAKE).await,
        site.signed_in(STRANGER).await,
        site.signed_in(AUNT).await,
        owner,
    ]
}

fn concrete(path: &str) -> String {
    path.replace("{provider}", "google")
        .replace("{*file}", "auth/initAuth.js")
        .replace("{version}/{file}", "0/porch.css")
}

fn server_functions() -> impl Iterator<Item = &'static ServerFnTraitObj<Request, Response>> {
    inventory::iter::<ServerFnTraitObj<Request, Response>>.into_iter()
}

#[tokio::test]
async fn every_page_has_a_route_and_a_function_has_one_only_if_it_declares_its_access() {
    let site = TestSite::new().await;
    let (routes, owner) = (site.routes(), site.signed_in(OWNER).await);
    let has_route = |method: &str, path: &str| routes.iter().any(|(m, p)| m == method && p == path);
    let pages = leptos_axum::generate_route_list(App);
    assert!(pages.iter().any(|page| page.path() == "/admin/app/guest"));
    for page in pages {
        assert!(has_route("GET", page.path()), "{} is under no guarded path", page.path());
    }
    let (declared, undeclared): (Vec<_>, Vec<_>) =
        server_functions().partition(|function| !function.middleware().is_empty());
    assert!(
        declared.iter().any(|function| function.path() == "/auth/me") && !undeclared.is_empty()
    );
    for function in declared {
        assert!(has_route(function.method().as_str(), function.path()), "{}", function.path());
    }
    for function in undeclared {
        assert_eq!(owner.post(function.path(), &[]).await.status, 404, "{}", function.path());
    }
}

/// Runs a function as a page's direct call does, with no middleware.
async fn call_directly(
    function: &'static ServerFnTraitObj<Request, Response>,
    request: Request,
) -> Response {
    let (parts, body) = request.into_parts();
    let (owner, state) = (Owner::new(), crate::app::extract::state_of(&parts).clone());
    let answer = owner.with(|| {
        provide_context(parts.clone());
        provide_context(state);
        provide_context(leptos_axum::ResponseOptions::default());
        leptos::reactive::computed::ScopedFuture::new(
            function.handler(Request::from_parts(parts, body)),
        )
    });
    let (parts, body) = answer.await.into_parts();
    let bytes = axum::body::to_bytes(body, usize::MAX).await.unwrap();
    if parts.status.is_success() {
        parts.status.into_response()
    } else {
        AppError::de(bytes).into_response()
    }
}

/// The functions that have no route are the ones that pages read through.
fn lowest_direct_caller(path: &str) -> usize {
    let is =
        |names: &[&str]| names.iter().any(|name| path.starts_with(&format!("/api/get_{name}")));
    match path {
        _ if is(&["invitation"]) && !is(&["invitations"]) => ANONYMOUS,
        _ if is(&["account", "own_", "waiting_device"]) => SIGNED_IN,
        _ if is(&[""]) => SUPERUSER,
        _ => lowest_caller(path),
    }
}

#[tokio::test]
async fn every_server_function_refuses_a_lower_caller_without_its_middleware() {
    const ARGUMENTS: &str = "email=aunt%40example.net&person=aunt%40example.net&role=superuser&id=1\
        &emails=x%40example.net&app=a&title=A&url=https%3A%2F%2Fa.example.net&who=g&group=g&kind=app\
        &key=a&sid=s&code=c&approve=true&provider=google&name=n&expires=1d&query[kind]=";
    let site = TestSite::new().await;
    let mut table = routes::all(&site.state);
    let guarded: Vec<_> = server_functions()
        .filter(|function| lowest_direct_caller(function.path()) > ANONYMOUS)
        .map(|function| (format!("/direct{}", function.path()), function))
        .collect();
    for (path, function) in &guarded {
        let function = *function;
        let handler = move |request| call_directly(function, request);
        table.of_kind(RouteKind::Api).post(path, require::<NoSession>(), handler);
    }
    let site = site.serving(table);
    let (callers, events) = (callers(&site).await, site.event_kinds().await);
    let sibling = callers[SUPERUSER].copy();
    sibling.cookies.lock().retain(|cookie| !cookie.contains("porch_proof"));
    assert!(guarded.len() > 50);
    for (path, function) in guarded {
        let lowest = lowest_direct_caller(function.path());
        for (rank, caller) in callers.iter().enumerate().take(lowest) {
            let status = caller.send("POST", &path, &[], ARGUMENTS).await.status;
            assert_eq!(
                status,
                if rank == ANONYMOUS { 401 } else { 403 },
                "{path} as caller {rank}"
            );
        }
        if sibling.post(function.path(), &[]).await.status == 401 {
            assert_eq!(sibling.send("POST", &path, &[], ARGUMENTS).await.status, 401, "{path}");
        }
    }
    assert_eq!(site.event_kinds().await[..events.len()], events);
    assert!(callers[WHITELISTED].is("whitelisted").await);
}

#[tokio::test]
async fn every_route_admits_its_roles_and_no_lower_one() {
    let site =
        TestSite::with(&format!("logo = \"{}/public/favicon.svg\"", env!("CARGO_MANIFEST_DIR")))
            .await;
    let callers = callers(&site).await;
    // Last, since it signs the callers out.
    let mut routes = site.routes();
    routes.retain(|(_, path)| !is_for_apps(path));
    routes.sort_by_key(|(_, path)| path == "/auth/logout");
    for (method, path) in &routes {
        for (rank, caller) in callers.iter().enumerate() {
            let answer =
                caller.send(method.as_str(), &concrete(path), &[("origin", PORCH)], "").await;
            let case = format!("{} {} as caller {rank} gave {}", method, path, answer.status);
            match rank {
                ANONYMOUS if path == "/auth/me" || lowest_caller(path) > ANONYMOUS => {
                    assert_eq!(answer.status, 401, "{case}")
                }
                _ if rank < lowest_caller(path) => assert_eq!(answer.status, 403, "{case}"),
                // Only someone who can open something may add a passkey.
                _ if path == "/api/account/add-passkey" && rank < WHITELISTED => {
                    assert_eq!(answer.status, 403, "{case}")
                }
                // Passkeys are off, and the request has no code: `ways_in/` has the tests.
                _ if path.contains("passkey") || path == "/invitation" => {
                    assert!(matches!(answer.status, 400 | 404), "{case}")
                }
                _ => assert!(matches!(answer.status, 200 | 302 | 303 | 400 | 409), "{case}"),
            }
        }
    }
}

#[tokio::test]
async fn only_porchs_own_pages_can_change_anything_but_logout() {
    let site = TestSite::new().await;
    let owner = site.signed_in(OWNER).await;
    let form = "email=aunt%40example.net&role=superuser&id=1&emails=x%40example.net";
    let takes_a_cookie = |path: &str| !is_for_apps(path) || path.starts_with("/oidc/confirm");
    for (_, path) in
        site.routes().iter().filter(|(method, path)| !method.is_safe() && takes_a_cookie(path))
    {
        let foreign =
            ["https://example.org", "https://notexample.net", "http://media.example.net", "null"];
        let sibling = (path != "/auth/logout").then_some("https://media.example.net");
        let origins = foreign.into_iter().chain(sibling).map(|origin| ("origin", origin));
        for header in
            origins.chain([("sec-fetch-site", "same-site"), ("sec-fetch-site", "cross-site")])
        {
            owner.send("POST", path, &[header], form).await.assert(403, "can only be done from");
        }
    }
    assert_eq!(site.event_kinds().await, ["sign_in"]);
}

#[tokio::test]
async fn our_origins_can_read_me_and_logout_even_on_errors_and_nothing_else() {
    let site = TestSite::new().await;
    let (owner, sibling) = (site.signed_in(OWNER).await, "https://media.example.net");
    let readable = async |method, path, origin| {
        let answer = owner.send(method, path, &[("origin", origin)], "").await;
        answer.header("access-control-allow-origin") == origin
            && answer.header("access-control-allow-credentials") == "true"
    };
    for path in ["/", "/admin", "/api/sections", "/api/admin/audit.csv"] {
        assert!(!readable("GET", path, sibling).await, "{path}");
    }
    for (method, path) in [
        ("GET", "/auth/me"),
        ("OPTIONS", "/auth/logout"),
        ("POST", "/auth/logout"),
        ("GET", "/auth/me"),
        ("PUT", "/auth/me"),
    ] {
        assert!(readable(method, path, sibling).await, "{method} {path}");
        assert!(!readable(method, path, "https://example.org").await, "{method} {path}");
    }
}

#[tokio::test]
async fn the_sections_hold_only_what_the_role_may_see_and_keep_their_shape() {
    let site = TestSite::with(
        r#"link = [{ title = "Secret ledger", url = "https://ledger.example.net" }]"#,
    )
    .await;
    let callers = callers(&site).await;
    for (caller, expected) in callers.iter().zip([1, 1, 1, 3, 4]) {
        let text = caller.get("/api/sections").await.text;
        let shown = ["For everyone", "For family", "Secret ledger", "For the owner"]
            .map(|words| text.contains(words));
        assert_eq!(shown, [1, 2, 3, 4].map(|rank| rank <= expected));
        assert_eq!(caller.get("/").await.text.contains("Secret ledger"), shown[2]);
    }
    let link =
        json!({ "title": "Secret ledger", "url": "https://ledger.example.net/", "text": "" });
    assert_eq!(
        callers[3].get("/api/sections").await.json()[1],
        json!({ "role": "whitelisted", "title": "For family", "text": "Only family and friends can see this part.", "links": [link] })
    );
}

/// As a sibling's server could send it.
async fn answers_to_the_session_cookie_alone(settings: &str) -> BTreeSet<String> {
    let site = TestSite::with(settings).await;
    let owner = site.signed_in(OWNER).await;
    let anothers = site.signed_in(STRANGER).await.cookies.lock().clone();
    owner.cookies.lock().retain(|cookie| !cookie.contains("porch_proof"));
    owner
        .cookies
        .lock()
        .extend(anothers.into_iter().filter(|cookie| cookie.starts_with("__Host-porch_proof")));
    let mut answered = BTreeSet::new();
    for (method, path) in site.routes().iter().filter(|(_, path)| lowest_caller(path) == SUPERUSER)
    {
        let answer = owner.send(method.as_str(), path, &[], "").await;
        let is_form = !method.is_safe() || path.starts_with("/api/") || !settings.is_empty();
        answered.extend((answer.status != 401 && is_form).then(|| path.clone()));
    }
    answered
}

#[tokio::test]
async fn the_session_cookie_alone_gives_no_access_but_by_the_released_routes() {
    let answered = answers_to_the_session_cookie_alone("").await;
    let forms: Vec<_> =
        answered.iter().filter_map(|path| path.strip_prefix("/api/admin/")).collect();
    let released = [
        "accept-identity",
        "approve",
        "audit.csv",
        "block",
        "decline",
        "delete",
        "end-sessions",
        "import",
        "set-role",
        "unblock",
    ];
    let withdrawing = [
        "disallow",
        "disconnect",
        "remove-client",
        "remove-group",
        "remove-member",
        "revoke-guest-link",
        "revoke-invitation",
        "revoke-token",
    ];
    assert!(!answered.iter().any(|path| path.starts_with("/admin/app/")));
    assert_eq!(BTreeSet::from_iter(forms), released.into_iter().chain(withdrawing).collect());
    assert_eq!(
        answers_to_the_session_cookie_alone("session.strict_console = true").await,
        BTreeSet::new()
    );
}

#[tokio::test]
async fn a_form_held_back_until_after_a_demotion_is_refused() {
    let site = TestSite::new().await;
    let (owner, aunt) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    owner.post("/api/admin/set-role", &[("email", AUNT.email), ("role", "superuser")]).await;
    let late_body = futures_util::stream::once(async move {
        owner.post("/api/admin/set-role", &[("email", AUNT.email), ("role", "whitelisted")]).await;
        Ok::<_, std::convert::Infallible>("email=aunt%40example.net&role=superuser")
    });
    let answer = aunt
        .send("POST", "/api/admin/set-role", &[], axum::body::Body::from_stream(late_body))
        .await;
    assert!(answer.status == 403 && aunt.is("whitelisted").await);
}
