//! Porch as a provider, from an app's side.

mod conformance;
mod endings;
mod form_post;
mod keys;
mod mismatches;
mod protocol;

use std::{collections::HashMap, sync::Arc};

use axum::{Form, Router, http::StatusCode, routing::post};
use base64::{Engine, prelude::*};
use openidconnect::{
    ClientId, IssuerUrl, Nonce,
    core::{CoreIdToken, CoreIdTokenVerifier},
};
use parking_lot::Mutex;
use serde_json::Value;

use super::support::*;
use crate::util::{clock::date_time, token::TokenHash};

const CALLBACK: &str = "https://photos.example.net/callback";
const GOODBYE: &str = "https://photos.example.net/bye";
const PHONE: &str = "app.immich:///oauth-callback";
const SECRET: &str = "a secret+with/marks%20";
const VERIFIER: &str = "a-verifier-of-forty-three-characters-or-more";

type Fields<'a> = &'a [(&'a str, &'a str)];

/// A site with the client `photos`, the public client `phone`, and a third, `other`.
#[derive(Clone)]
struct Apps {
    site: TestSite,
    settings: String,
    /// The logout tokens that `photos` and `phone` were sent, and how many more to refuse.
    inbox: Arc<Mutex<(Vec<String>, usize)>>,
}

impl Apps {
    async fn new() -> Self {
        Self::with("").await
    }

    async fn with(more: &str) -> Self {
        let inbox = Arc::new(Mutex::new((Vec::new(), 0_usize)));
        let receive = {
            let inbox = inbox.clone();
            move |Form(mut form): Form<HashMap<String, String>>| async move {
                let (tokens, refusals) = &mut *inbox.lock();
                if std::mem::replace(refusals, refusals.saturating_sub(1)) > 0 {
                    return StatusCode::BAD_GATEWAY;
                }
                tokens.extend(form.remove("logout_token"));
                StatusCode::OK
            }
        };
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let logout =
            format!(r#"backchannel_logout_uri = "http://{}/""#, listener.local_addr().unwrap());
        tokio::spawn(axum::serve(listener, Router::new().route("/", post(receive))).into_future());
        let settings = format!(
            r#"{more}
            groups.cousins = []
            apps.photos = {{ url = "https://photos.example.net", role = "whitelisted", groups = ["cousins"], oidc = {{ client_secret = "{SECRET}", redirect_uris = ["{CALLBACK}", "{CALLBACK}?a=1"], post_logout_redirect_uris = ["{GOODBYE}"], {logout}, role_claims.immich_role = {{ superuser = "admin", whitelisted = "user" }} }} }}
            apps.phone = {{ url = "https://photos.example.net", role = "whitelisted", oidc = {{ public = true, redirect_uris = ["{PHONE}", "http://127.0.0.1/cli"], {logout} }} }}
            apps.other = {{ url = "https://other.example.net", oidc = {{ client_secret = "{SECRET}", redirect_uris = ["{CALLBACK}"] }} }}"#
        );
        Self { site: TestSite::with(&settings).await, settings, inbox }
    }

    fn replica(&self) -> Self {
        Self { site: self.site.replica(), ..self.clone() }
    }

    /// Posts as a client would: by Basic, or for the public one, with its id.
    async fn post(&self, client: &str, endpoint: &str, form: Fields<'_>) -> Answer {
        let secret = url::form_urlencoded::byte_serialize(SECRET.as_bytes()).collect::<String>();
        let basic = format!("Basic {}", BASE64_STANDARD.encode(format!("{client}:{secret}")));
        let headers: Fields = if client == "phone" { &[] } else { &[("authorization", &basic)] };
        self.site
            .browser()
            .send(
                "POST",
                &format!("/oidc/{endpoint}"),
                headers,
                encoded(&[("client_id", client)], form),
            )
            .await
    }

    async fn redeem(&self, code: &str, changes: Fields<'_>) -> Answer {
        let form =
            [("grant_type", "authorization_code"), ("code", code), ("redirect_uri", CALLBACK)];
        self.post("photos", "token", &changed(&form, changes)).await
    }

    /// The token endpoint's answer to a whole sign-in at `photos`.
    async fn tokens(&self, browser: &Browser, changes: Fields<'_>) -> Value {
        let answer = self.redeem(&code(browser, changes).await, &[]).await;
        answer.assert(200, "id_token");
        answer.json()
    }

    /// The same for the phone app, with its tap.
    async fn phone_tokens(&self, browser: &Browser, scope: &str) -> Value {
        let answer = confirm(browser, &phone_request(&[("scope", scope)])).await;
        let form = [
            ("grant_type", "authorization_code"),
            ("code", &returned(&answer)["code"]),
            ("redirect_uri", PHONE),
            ("code_verifier", VERIFIER),
        ];
        let answer = self.post("phone", "token", &form).await;
        answer.assert(200, "id_token");
        answer.json()
    }

    async fn refresh(&self, client: &str, tokens: &Value) -> Answer {
        self.post(
            client,
            "token",
            &[("grant_type", "refresh_token"), ("refresh_token", text(&tokens["refresh_token"]))],
        )
        .await
    }

    async fn user_info(&self, tokens: &Value) -> Answer {
        let bearer = format!("Bearer {}", text(&tokens["access_token"]));
        self.site.browser().send("GET", "/oidc/userinfo", &[("authorization", &bearer)], "").await
    }

    /// The ID token's claims, once another implementation has checked it against the published keys.
    async fn verified(&self, tokens: &Value) -> Value {
        let keys =
            serde_json::from_value(self.site.browser().get("/oidc/jwks").await.json()).unwrap();
        let (claims, now) = (part(text(&tokens["id_token"]), 1), self.site.now());
        let verifier = CoreIdTokenVerifier::new_public_client(
            ClientId::new(text(&claims["aud"]).into()),
            IssuerUrl::new(PORCH.into()).unwrap(),
            keys,
        );
        let token: CoreIdToken = text(&tokens["id_token"]).parse().unwrap();
        token.claims(&verifier.set_time_fn(|| date_time(now)), |_: Option<&Nonce>| Ok(())).unwrap();
        claims
    }

    /// Runs the chores until nothing is due, and takes the logout tokens that have arrived.
    async fn logouts(&self) -> Vec<String> {
        let (site, now) = (&self.site.state, self.site.now());
        site.issuer.review_changes().await.unwrap();
        site.issuer
            .deliver_logouts(&reqwest::Client::builder().no_proxy().build().unwrap())
            .await
            .unwrap();
        while site
            .store
            .logouts(100)
            .await
            .unwrap()
            .iter()
            .any(|owed| owed.due_at == now + crate::oidc::CLAIMED_FOR)
        {
            tokio::time::sleep(std::time::Duration::from_millis(5)).await;
        }
        std::mem::take(&mut self.inbox.lock().0)
    }
}

/// `fields` with `changes` made. An empty value removes one.
fn changed<'a>(fields: Fields<'a>, changes: Fields<'a>) -> Vec<(&'a str, &'a str)> {
    let kept = fields.iter().filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    kept.chain(changes).filter(|(_, value)| !value.is_empty()).copied().collect()
}

fn encoded(fields: Fields, changes: Fields) -> String {
    serde_urlencoded::to_string(changed(fields, changes)).unwrap()
}

fn request(changes: Fields) -> String {
    let usual = [
        ("client_id", "photos"),
        ("redirect_uri", CALLBACK),
        ("response_type", "code"),
        ("scope", "openid email profile groups"),
        ("state", "a b&c"),
        ("nonce", "n-1"),
    ];
    encoded(&usual, changes)
}

fn phone_request(changes: Fields) -> String {
    let challenge = TokenHash::of(VERIFIER).to_string();
    let usual = [
        ("client_id", "phone"),
        ("redirect_uri", PHONE),
        ("code_challenge", &challenge),
        ("code_challenge_method", "S256"),
    ];
    let mut all = changed(&usual, changes);
    all.extend(changes.iter().filter(|(_, value)| value.is_empty()));
    request(&all)
}

async fn authorize(browser: &Browser, changes: Fields<'_>) -> Answer {
    browser.get(&format!("/oidc/authorize?{}", request(changes))).await
}

async fn confirm(browser: &Browser, request: &str) -> Answer {
    browser.post("/oidc/confirm", &[("request", request)]).await
}

async fn code(browser: &Browser, changes: Fields<'_>) -> String {
    returned(&authorize(browser, changes).await)["code"].clone()
}

/// The parameters that an answer sends back to the app.
#[track_caller]
fn returned(answer: &Answer) -> HashMap<String, String> {
    let location = answer.header("location");
    assert!(
        !location.is_empty() && !location.starts_with(PORCH),
        "{} {location} {}",
        answer.status,
        answer.text
    );
    serde_urlencoded::from_str(location.split_once('?').unwrap_or_default().1).unwrap()
}

/// Goes through the sign-in that `answer` leads to, and back to the authorization endpoint.
async fn through_sign_in(browser: &Browser, answer: Answer, who: Persona) -> Answer {
    let back = browser.get(&browser.consent(answer.header("location"), who).await).await;
    browser.get(back.header("location")).await
}

fn part(token: &str, index: usize) -> Value {
    serde_json::from_slice(
        &BASE64_URL_SAFE_NO_PAD.decode(token.split('.').nth(index).unwrap()).unwrap(),
    )
    .unwrap()
}

#[track_caller]
fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}
