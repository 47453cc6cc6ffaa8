//! An app that signs people in through Porch by OpenID Connect, as an installed one would.

use std::{error::Error, net::SocketAddr, sync::Arc};

use axum::{
    Router,
    extract::{Query, State},
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
    routing::get,
};
use leptos::prelude::*;
use serde::Deserialize;
use serde_json::Value;

use super::settings::{DOMAIN_HOST, RECIPES_HOST, Settings};
use crate::{
    app::{
        components::{Standalone, standalone_page},
        extract::Locale,
        links::with_query,
        notice::Navigation,
    },
    oidc::paths,
    util::{
        clock::{HOUR, MINUTE},
        cookies::{self, Scope},
        token::{self, TokenHash},
    },
};

const COOKIES: Scope = Scope { secure: false, domain: None };
const VERIFIER: &str = "recipes_verifier";
const ACCESS_TOKEN: &str = "recipes_token";

struct App {
    porch: String,
    callback: String,
    secret: String,
    http: reqwest::Client,
}

#[derive(Deserialize)]
struct Callback {
    code: String,
    state: String,
}

pub fn app(settings: &Settings, at: SocketAddr) -> reqwest::Result<Router> {
    let app = App {
        porch: settings.url(DOMAIN_HOST),
        callback: settings.url(RECIPES_HOST) + "/callback",
        secret: settings.client_secret.clone(),
        http: reqwest::Client::builder().no_proxy().resolve(DOMAIN_HOST, at).build()?,
    };
    Ok(Router::new()
        .route("/", get(home))
        .route("/callback", get(callback))
        .with_state(Arc::new(app)))
}

/// Asks UserInfo at every visit, so it closes as soon as access ends.
async fn home(State(app): State<Arc<App>>, headers: HeaderMap) -> Response {
    let request = app
        .http
        .get(app.porch.clone() + paths::USER_INFO)
        .bearer_auth(cookies::text(&headers, ACCESS_TOKEN).unwrap_or_default());
    let Ok(claims) = json(request).await else { return start_sign_in(&app) };
    let page = view! {
        <div class="card notice">
            <h1>{format!("Recipes for {}", claims["name"].as_str().unwrap_or_default())}</h1>
            <p>"This app has accounts of its own, as Immich and Nextcloud do. It signed you in through Porch by OpenID Connect, and was told:"</p>
            {["email", "preferred_username", "role", "groups"].map(|claim| view! { <div>{format!("{claim}: {}", claims[claim])}</div> }).collect_view()}
            <a class="button primary" href=format!("{}/", app.porch)>"Back to the porch"</a>
        </div>
    };
    standalone_page(Locale::english(), || view! { <Standalone title="Recipes">{page}</Standalone> })
}

fn start_sign_in(app: &App) -> Response {
    let verifier = token::random();
    let challenge = TokenHash::of(&verifier).to_string();
    let parameters = [
        ("client_id", "recipes"),
        ("response_type", "code"),
        ("scope", "openid email profile groups"),
        ("redirect_uri", &app.callback),
        ("state", &challenge),
        ("code_challenge", &challenge),
        ("code_challenge_method", "S256"),
    ];
    let address = with_query(
        &(app.porch.clone() + paths::AUTHORIZE),
        parameters.map(|(name, value)| (name, Some(value))),
    );
    going_to(&address, COOKIES.set(VERIFIER, &verifier, 10 * MINUTE))
}

async fn callback(
    State(app): State<Arc<App>>,
    headers: HeaderMap,
    Query(back): Query<Callback>,
) -> Response {
    let verifier = cookies::text(&headers, VERIFIER).unwrap_or_default();
    let form = [
        ("grant_type", "authorization_code"),
        ("code", &back.code),
        ("redirect_uri", &app.callback),
        ("code_verifier", verifier),
    ];
    let request = app
        .http
        .post(app.porch.clone() + paths::TOKEN)
        .basic_auth("recipes", Some(&app.secret))
        .form(&form);
    let is_ours = back.state == TokenHash::of(verifier).to_string();
    let tokens = if is_ours { json(request).await.unwrap_or_default() } else { Value::Null };
    match tokens["access_token"].as_str() {
        Some(token) => going_to("/", COOKIES.set(ACCESS_TOKEN, token, HOUR)),
        None => {
            (StatusCode::BAD_REQUEST, [(header::REFRESH, "3; url=/")], "This sign-in has expired.")
                .into_response()
        }
    }
}

async fn json(request: reqwest::RequestBuilder) -> Result<Value, Box<dyn Error + Send + Sync>> {
    Ok(serde_json::from_slice(&request.send().await?.error_for_status()?.bytes().await?)?)
}

fn going_to(address: &str, cookie: HeaderValue) -> Response {
    ([(header::SET_COOKIE, cookie)], Navigation::Found(address.into())).into_response()
}
