//! The ways past the gate besides a session. `end2end/edge` runs them behind real proxies.

mod domains;
mod gate_tokens;
mod identity;
mod paths;
mod webdav;

use super::{gate::forwarded, support::*};

const NOTES: &str = "notes.example.net";
const DIARY: &str = "diary.example.org";

const APPS: &str = r#"groups.cousins = []
    apps.plain = { url = "https://plain.example.net", gate = true, role = "whitelisted" }
    apps.diary = { url = "https://diary.example.org", gate = true, role = "whitelisted" }
    apps.blog = { url = "https://blog.example.org", gate = true, role = "whitelisted" }
    apps.notes = { url = "https://notes.example.net", gate = true, role = "whitelisted", groups = ["cousins"], jwt = true, preflight = true, basic_auth = true, paths = [
        { prefix = "/public", open = true },
        { prefix = "/public/secret", role = "whitelisted" },
        { prefix = "/admin", role = "superuser" },
        { prefix = "/feed", open = true, methods = ["GET"] },
        { prefix = "/wiki", role = "superuser", methods = ["delete"] },
        { prefix = "/drop", people = ["stranger@example.net"] },
    ] }"#;

type Headers<'a> = &'a [(&'a str, &'a str)];

/// Asks the gate about "METHOD URI", or a `GET` of a bare URI, as a program would send it.
async fn ask(browser: &Browser, host: &str, request: &str, more: Headers<'_>) -> Answer {
    let (method, uri) = request.split_once(' ').unwrap_or(("GET", request));
    let mut headers = forwarded(host, uri);
    headers.retain(|(name, _)| !["x-forwarded-method", "accept"].contains(name));
    headers.extend([("x-forwarded-method", method)].iter().chain(more));
    browser.send("GET", "/auth/verify", &headers, "").await
}

/// Opens an address on a gated host, as a person would.
async fn visit(browser: &Browser, address: &str) -> Answer {
    let (host, path) = address.trim_start_matches("https://").split_once('/').unwrap();
    ask(browser, host, &format!("/{path}"), &[("accept", "text/html")]).await
}

/// The secret on the page that a form leads to.
async fn made(browser: &Browser, page: &str, form: Headers<'_>) -> String {
    let answer = browser.post(page, &[&[("expires", "7d"), ("name", "Mine")], form].concat()).await;
    answer.assert(200, "only this once");
    answer.text.split(r#"class="secret">"#).nth(1).unwrap().split('<').next().unwrap().into()
}
