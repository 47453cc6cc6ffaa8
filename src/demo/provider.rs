//! A small OpenID Connect provider. It asks for no password, and in all else keeps to the
//! protocol: registered redirects, client secret, PKCE, single-use codes, signed ID tokens.

use std::{collections::VecDeque, sync::Arc};

use axum::{
    Form, Json, Router,
    extract::{Query, State},
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Redirect, Response},
    routing::{get, post},
};
use base64::{
    Engine,
    prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD as BASE64},
};
use p256::ecdsa::{Signature, SigningKey, signature::Signer};
use parking_lot::Mutex;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{
    picker,
    settings::{ACCOUNTS, CLIENT_ID, PROVIDER_PATH, Settings},
};
use crate::{
    app::links,
    util::{
        clock::{Clock, MINUTE, Millis, SECOND},
        token::{self, TokenHash},
    },
};

const MAX_GRANTS: usize = 1000;

struct Provider {
    issuer: String,
    /// The `Authorization` header of the one client.
    credentials: String,
    callbacks: Vec<String>,
    key: SigningKey,
    key_id: String,
    clock: Clock,
    grants: Mutex<VecDeque<Grant>>,
}

struct Grant {
    code: String,
    request: Authorization,
    claims: Value,
    expires: Millis,
}

#[derive(Deserialize)]
struct Authorization {
    client_id: String,
    redirect_uri: String,
    state: String,
    nonce: String,
    code_challenge: String,
}

#[derive(Deserialize)]
struct Choice {
    /// None if the person cancelled.
    email: Option<String>,
    recreated: Option<String>,
}

#[derive(Deserialize)]
struct Redemption {
    code: String,
    code_verifier: String,
    redirect_uri: String,
}

type Shared = State<Arc<Provider>>;

pub fn app(settings: &Settings, callbacks: Vec<String>) -> Router {
    let provider = Provider {
        issuer: settings.issuer(),
        credentials: format!(
            "Basic {}",
            BASE64_STANDARD.encode(format!("{CLIENT_ID}:{}", settings.client_secret))
        ),
        callbacks,
        key: SigningKey::from_slice(&rand::random::<[u8; 32]>())
            .expect("all but one in 2^32 are valid"),
        key_id: token::random(),
        clock: Clock::system(),
        grants: Default::default(),
    };
    let routes = Router::new()
        .route("/.well-known/openid-configuration", get(metadata))
        .route("/keys", get(keys))
        .route("/authorize", get(async || picker::page()).post(authorize))
        .route("/token", post(redeem));
    Router::new().nest(PROVIDER_PATH, routes).with_state(Arc::new(provider))
}

async fn metadata(State(provider): Shared) -> Json<Value> {
    let issuer = &provider.issuer;
    Json(json!({
        "issuer": issuer,
        "authorization_endpoint": format!("{issuer}/authorize"),
        "token_endpoint": format!("{issuer}/token"),
        "jwks_uri": format!("{issuer}/keys"),
        "response_types_supported": ["code"],
        "subject_types_supported": ["public"],
        "id_token_signing_alg_values_supported": ["ES256"],
        "code_challenge_methods_supported": ["S256"],
        "authorization_response_iss_parameter_supported": true,
    }))
}

async fn keys(State(provider): Shared) -> Json<Value> {
    let point = provider.key.verifying_key().to_sec1_point(false);
    let (x, y) = (point.x().map(|x| BASE64.encode(x)), point.y().map(|y| BASE64.encode(y)));
    Json(
        json!({ "keys": [{ "kty": "EC", "crv": "P-256", "use": "sig", "kid": provider.key_id, "x": x, "y": y }] }),
    )
}

async fn authorize(
    State(provider): Shared,
    Query(request): Query<Authorization>,
    Form(choice): Form<Choice>,
) -> Response {
    if request.client_id != CLIENT_ID || !provider.callbacks.contains(&request.redirect_uri) {
        return (StatusCode::BAD_REQUEST, "Unknown client or redirect address.").into_response();
    }
    let back = links::with_query(
        &request.redirect_uri,
        [("state", Some(&*request.state)), ("iss", Some(&*provider.issuer))],
    );
    let Some(account) =
        ACCOUNTS.iter().find(|account| Some(account.email) == choice.email.as_deref())
    else {
        return Redirect::to(&format!("{back}&error=access_denied")).into_response();
    };

    let subject = format!("{}-{}", account.id, if choice.recreated.is_some() { 2 } else { 1 });
    let claims = json!({ "sub": subject, "name": account.name, "email": account.email, "email_verified": true });
    let code = token::random();
    let mut grants = provider.grants.lock();
    grants.truncate(MAX_GRANTS);
    grants.push_front(Grant {
        code: code.clone(),
        request,
        claims,
        expires: provider.clock.now() + MINUTE,
    });
    Redirect::to(&format!("{back}&code={code}")).into_response()
}

async fn redeem(
    State(provider): Shared,
    headers: HeaderMap,
    Form(form): Form<Redemption>,
) -> Response {
    if headers.get(header::AUTHORIZATION).is_none_or(|given| *given != provider.credentials) {
        return (StatusCode::UNAUTHORIZED, Json(json!({ "error": "invalid_client" })))
            .into_response();
    }
    let (now, mut grants) = (provider.clock.now(), provider.grants.lock());
    let grant =
        grants.iter().position(|grant| grant.code == form.code).and_then(|at| grants.remove(at));
    let Some(Grant { request, mut claims, .. }) =
        grant.filter(|Grant { request, expires, .. }| {
            now < *expires
                && request.redirect_uri == form.redirect_uri
                && request.code_challenge == TokenHash::of(&form.code_verifier).to_string()
        })
    else {
        return (StatusCode::BAD_REQUEST, Json(json!({ "error": "invalid_grant" })))
            .into_response();
    };

    claims["iss"] = json!(provider.issuer);
    claims["aud"] = json!(CLIENT_ID);
    claims["nonce"] = json!(request.nonce);
    claims["iat"] = json!(now / SECOND);
    claims["exp"] = json!((now + 5 * MINUTE) / SECOND);
    let header = json!({ "alg": "ES256", "kid": provider.key_id });
    let signed =
        format!("{}.{}", BASE64.encode(header.to_string()), BASE64.encode(claims.to_string()));
    let signature: Signature = provider.key.sign(signed.as_bytes());
    let id_token = format!("{signed}.{}", BASE64.encode(signature.to_bytes()));
    Json(json!({ "access_token": token::random(), "token_type": "Bearer", "id_token": id_token }))
        .into_response()
}
