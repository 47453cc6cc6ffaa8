//! The end of a sign-in: the provider sends the browser back.

use axum::http::{HeaderMap, StatusCode, Uri};
use leptos::{server, server_fn::codec::GetUrl};

use super::{
    failures::{expired, explain},
    login::{destination, provider_in_path},
    return_url,
};
use crate::{
    app::{
        AppError,
        encodings::Visit,
        extract::{AuthSession, NoSession, OptionalSession, OwnVisit, app_state, extract},
        links::SignIn,
        notice::Navigation,
        require::require,
        response::set_cookies,
    },
    credentials::sessions::{Client, SessionError},
    i18n::say,
    sign_in::{
        identities::Warrant,
        providers::{self, ATTEMPT_LIFETIME, Attempt, Callback, Provider},
    },
    state::AppState,
    store::AttemptRow,
    util::token::TokenHash,
};

#[server(prefix = "/auth", endpoint = "login/{provider}/callback", input = GetUrl, output = Visit)]
#[middleware(require::<NoSession>())]
pub async fn finish_login(
    #[server(rename = "state")] oauth_state: Option<String>,
    code: Option<String>,
    error: Option<String>,
    iss: Option<String>,
) -> Result<Navigation, AppError> {
    let (state, oauth_state) = (app_state(), oauth_state.unwrap_or_default());
    let provider = provider_in_path(&state).await?;
    let (name, popup) = (provider.config.name.as_str(), providers::is_popup(&oauth_state));
    let retry = SignIn { provider: Some(name), popup, ..Default::default() };
    if let OwnVisit(false) = extract().await? {
        let uri = extract::<Uri>().await?;
        let here = uri.path_and_query().map_or("/", |here| here.as_str());
        return Err(AppError::not_a_visit().action(say!(continue_on), here));
    }
    let headers = extract::<HeaderMap>().await?;
    let Some(attempt) = state.attempt_cookies.find(&headers, &oauth_state) else {
        return revisit(&state, &oauth_state, retry).await;
    };

    let row = state.store.spend_attempt(attempt.hash(), name).await;
    let row =
        row.map_err(|error| AppError::from(error).action(say!(try_again), retry.on(&state)))?;
    let callback = Callback { code, error, iss };
    let outcome = match row {
        Some(row) => finish(&state, provider, &attempt, row, callback, retry).await,
        None => Err(expired(&state, retry)),
    };
    if !outcome.as_ref().is_err_and(|error| error.status() == StatusCode::SERVICE_UNAVAILABLE) {
        set_cookies([state.attempt_cookies.remove(&attempt)]);
    }
    outcome
}

/// A callback that this browser cannot finish. Someone who is signed in has usually come by
/// the back button, and goes on to where the sign-in led.
async fn revisit(
    state: &AppState,
    oauth_state: &str,
    retry: SignIn<'_>,
) -> Result<Navigation, AppError> {
    let row = state.store.attempt(TokenHash::of(oauth_state)).await.ok().flatten();
    let back = row.as_ref().and_then(|row| state.return_url(&row.return_url));
    if row.is_none_or(|row| row.is_spent()) && extract::<OptionalSession>().await?.0.is_some() {
        let onward = back.map_or_else(|| destination(state, None, retry.popup), Ok)?;
        return Ok(Navigation::Found(onward.as_str().into()));
    }
    Err(expired(state, SignIn { back: back.as_ref(), ..retry }))
}

async fn finish(
    state: &AppState,
    provider: &Provider,
    attempt: &Attempt,
    row: AttemptRow,
    callback: Callback,
    retry: SignIn<'_>,
) -> Result<Navigation, AppError> {
    let back = return_url(state, Some(&row.return_url), "/")?;
    let retry = SignIn { back: Some(&back), ..retry };
    if state.clock.now() - row.created_at >= ATTEMPT_LIFETIME {
        return Err(expired(state, retry));
    }

    let client = extract::<Client>().await?;
    let explained = |failure| explain(state, &client, provider, failure, retry);
    let warrant: Option<Warrant> = serde_json::from_str(&row.purpose).ok();
    let account = provider.identify(attempt, callback).await;
    let account = account.map_err(|failure| after_failure(explained(failure), warrant))?;
    let onward = Navigation::Found(back.as_str().into());
    if let Some(warrant) = warrant {
        let OptionalSession(viewer) = extract().await?;
        let (session, address) =
            (viewer.as_ref().map(|viewer| &*viewer.session), client.address.to_string());
        let added = state.identities.add_account(warrant, session, &account, &address).await;
        added.map_err(|error| after_failure(error.into(), Some(warrant)))?;
        if let Warrant::Session(_) = warrant {
            return Ok(onward);
        }
    }
    match (extract::<AuthSession>().await?.sign_in((&account).into()).await, account.email) {
        (Ok(()), _) => Ok(onward),
        (Err(SessionError::Nobody), Err(failure)) => Err(explained(failure)),
        (Err(error @ SessionError::Blocked(_)), _) => Err(AppError::from(error)
            .action(say!(try_another_account), SignIn { switch: true, ..retry }.on(state))),
        (Err(error), _) => Err(AppError::from(error).action(say!(try_again), retry.on(state))),
    }
}

/// A plain sign-in is no way to try again for someone who was adding an account.
fn after_failure(error: AppError, warrant: Option<Warrant>) -> AppError {
    match warrant {
        None => error,
        Some(Warrant::Session(_)) => {
            error.without_actions().action(say!(back_to_account), "/account")
        }
        Some(Warrant::Invitation(_)) => error.without_actions().advice(say!(invitation_open_again)),
    }
}
