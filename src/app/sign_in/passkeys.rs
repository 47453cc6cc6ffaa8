//! The requests of `public/js/passkeys.js`: three that begin a ceremony, and one that ends it.

use axum::http::HeaderMap;
use leptos::server;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::return_url;
use crate::{
    app::{
        AppError,
        extract::{
            AuthSession, FreshSession, Locale, NoSession, OptionalSession, Proven, app_state,
            extract,
        },
        links,
        require::require,
        response::set_cookies,
    },
    credentials::sessions::{Client, device},
    sign_in::{
        ProvenIdentity,
        identities::{Ceremony, Warrant},
        providers::{ATTEMPT_LIFETIME, Attempt},
    },
    state::{AppState, Viewer},
    store::{AttemptRow, InvitationRow, Invitations},
    util::token::TokenHash,
};

/// Stands for the provider in a ceremony's attempt. No provider's name is like it.
const PROVIDER: &str = "(passkey)";

#[derive(Serialize, Deserialize)]
pub struct Begun {
    /// For the browser's WebAuthn API.
    options: Value,
    /// Names the attempt, at the ceremony's end.
    state: String,
}

#[derive(Serialize, Deserialize)]
pub struct Finished {
    /// Where the browser goes now.
    next: String,
}

#[server(prefix = "/auth/passkey", endpoint = "sign-in")]
#[middleware(require::<NoSession>())]
pub async fn begin_sign_in(redirect: Option<String>) -> Result<Begun, AppError> {
    let state = app_state();
    begin(&state, state.identities.begin_sign_in()?, redirect.as_deref()).await
}

/// `name` is the invited person's own.
#[server(prefix = "/auth/passkey", endpoint = "invited")]
#[middleware(require::<NoSession>())]
pub async fn begin_invited(code: String, name: Option<String>) -> Result<Begun, AppError> {
    let (state, device, name) = (app_state(), device_name().await?, name.unwrap_or_default());
    let InvitationRow { id, person, email, .. } = invitation_with(&state, &code).await?;
    let begun =
        state.identities.begin_adding(Warrant::Invitation(id), (person, &email), &device, &name);
    begin(&state, begun.await?, None).await
}

#[server(prefix = "/api/account", endpoint = "add-passkey")]
#[middleware(require::<Proven<Viewer>>())]
pub async fn begin_adding() -> Result<Begun, AppError> {
    let (state, FreshSession(own), device) = (app_state(), extract().await?, device_name().await?);
    let person = (own.person, &own.email);
    let begun =
        state.identities.begin_adding(Warrant::Session(own.id), person, &device, "").await?;
    begin(&state, begun, Some(&links::after("/account", "way-added"))).await
}

/// `answer` is the browser's credential, as JSON.
#[server(prefix = "/auth/passkey", endpoint = "finish")]
#[middleware(require::<OptionalSession>())]
pub async fn finish_ceremony(
    #[server(rename = "state")] attempt: String,
    answer: String,
) -> Result<Finished, AppError> {
    let (state, headers, expired) =
        (app_state(), extract::<HeaderMap>().await?, AppError::passkey_expired);
    let attempt = state.attempt_cookies.find(&headers, &attempt).ok_or_else(expired)?;
    let row = state.store.spend_attempt(attempt.hash(), PROVIDER).await?;
    let row = row
        .filter(|row| state.clock.now() - row.created_at < ATTEMPT_LIFETIME)
        .ok_or_else(expired)?;
    let ceremony: Ceremony = serde_json::from_str(&row.purpose).map_err(|_| expired())?;
    let signs_in = !matches!(ceremony, Ceremony::Add { warrant: Warrant::Session(_), .. });

    let (OptionalSession(viewer), client) = (extract().await?, extract::<Client>().await?);
    let (session, address) =
        (viewer.as_ref().map(|viewer| &*viewer.session), client.address.to_string());
    let identity = state.identities.finish(ceremony, &answer, session, &address).await?;
    if signs_in {
        extract::<AuthSession>().await?.sign_in(ProvenIdentity::holding(identity)).await?;
    }
    set_cookies([state.attempt_cookies.remove(&attempt)]);
    Ok(Finished { next: row.return_url })
}

pub(super) async fn invitation_with(
    state: &AppState,
    code: &str,
) -> Result<InvitationRow, AppError> {
    let mut found =
        state.identities.invitations(Invitations::WithHash(TokenHash::of(code))).await?;
    found.pop().ok_or_else(|| AppError::invitation_ended().with_sign_in(state, None))
}

/// What a new passkey is called, until its holder renames it.
async fn device_name() -> Result<String, AppError> {
    let (locale, client) = (extract::<Locale>().await?, extract::<Client>().await?);
    Ok(locale.language().text(&device::describe(&client.user_agent)))
}

/// A ceremony is an attempt like any other: stored, bound to its browser, and spent once.
async fn begin(
    state: &AppState,
    (options, ceremony): (Value, Ceremony),
    back: Option<&str>,
) -> Result<Begun, AppError> {
    state.count_sign_in(extract::<Client>().await?.address).map_err(AppError::rate_limited)?;
    let attempt = Attempt::new(false);
    let row = AttemptRow {
        provider: PROVIDER.into(),
        return_url: return_url(state, back, "/")?.as_str().into(),
        purpose: json!(ceremony).to_string(),
        created_at: state.clock.now(),
    };
    state.store.add_attempt(attempt.hash(), &row).await?;
    set_cookies(state.attempt_cookies.set(&attempt, &extract::<HeaderMap>().await?));
    Ok(Begun { options, state: attempt.state().secret().clone() })
}
