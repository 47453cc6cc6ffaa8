//! The start of a sign-in at a provider. Its end is in `callback.rs`.

use axum::{extract::Path, http::HeaderMap};
use leptos::{server, server_fn::codec::GetUrl};
use url::Url;

use super::{failures::explain, return_url};
use crate::{
    app::{
        AppError,
        encodings::Visit,
        extract::{NoSession, app_state, extract},
        links::{SignIn, TELEVISION, with_query},
        notice::{Navigation, Notice},
        require::require,
        response::set_cookies,
    },
    credentials::sessions::{Client, device},
    i18n::say,
    policy::ReturnUrl,
    sign_in::{
        identities::Warrant,
        providers::{Attempt, Provider},
    },
    state::AppState,
    store::AttemptRow,
};

const COMPLETION_PAGE: &str = "/oauth-popup-complete.html";

/// Goes on to the only provider, or offers every sign-in method.
#[server(prefix = "/auth", endpoint = "login", input = GetUrl, output = Visit)]
#[middleware(require::<NoSession>())]
pub async fn choose_provider(
    popup: Option<String>,
    redirect: Option<String>,
    switch: Option<String>,
) -> Result<Navigation, AppError> {
    let state = app_state();
    let back = destination(&state, redirect.as_deref(), is_on(&popup))?;
    let link =
        SignIn { provider: None, back: Some(&back), popup: is_on(&popup), switch: is_on(&switch) };
    let config = &state.config;
    if config.providers.len() == 1 && !config.has_passkeys {
        return Ok(Navigation::Found(link.on(&state)));
    }
    let mut choice = Notice::new(say!(problem_choose_provider));
    choice.passkey = config.has_passkeys.then(|| back.as_str().into());
    for provider in &config.providers {
        let address = SignIn { provider: Some(&provider.name), ..link }.on(&state);
        choice = choice.action(say!(continue_with, provider = &provider.label), address);
    }
    if config.has_devices {
        let address = with_query(TELEVISION, [("redirect", Some(back.as_str()))]);
        choice = choice.action(say!(use_phone), address);
    }
    Ok(choice.into())
}

#[server(prefix = "/auth", endpoint = "login/{provider}", input = GetUrl, output = Visit)]
#[middleware(require::<NoSession>())]
pub async fn start_login(
    popup: Option<String>,
    redirect: Option<String>,
    switch: Option<String>,
    anyway: Option<String>,
) -> Result<Navigation, AppError> {
    let (state, popup) = (app_state(), is_on(&popup));
    let provider = provider_in_path(&state).await?;
    let back = destination(&state, redirect.as_deref(), popup)?;
    let (name, switch) = (provider.config.name.as_str(), is_on(&switch));
    let retry = SignIn { provider: Some(name), back: Some(&back), popup, switch };

    let is_web_view = device::is_web_view(&extract::<Client>().await?.user_agent);
    if provider.config.is_google() && is_web_view && !is_on(&anyway) {
        let anyway = retry.on(&state) + "&anyway=true";
        return Ok(Notice::new(say!(problem_web_view))
            .action(say!(try_here_anyway), anyway)
            .into());
    }
    Ok(Navigation::Found(begin_attempt(&state, provider, retry, &back, None).await?.into()))
}

/// Stores an attempt, binds it to this browser with a cookie, and returns the provider's address.
/// With a `warrant`, the account that comes back is added to someone's sign-in methods.
pub async fn begin_attempt(
    state: &AppState,
    provider: &Provider,
    retry: SignIn<'_>,
    back: &ReturnUrl,
    warrant: Option<Warrant>,
) -> Result<Url, AppError> {
    let (headers, client) = (extract::<HeaderMap>().await?, extract::<Client>().await?);
    let with_retry = |error: AppError| error.action(say!(try_again), retry.on(state));
    state.count_sign_in(client.address).map_err(AppError::rate_limited).map_err(with_retry)?;
    // After a logout, the provider would otherwise answer silently with the same account.
    let has_logged_out = state.session_cookie.marked(&headers) == Some(false);
    let attempt = Attempt::new(retry.popup);
    let url = provider.authorization_url(&attempt, retry.switch || has_logged_out).await;
    let url = url.map_err(|failure| explain(state, &client, provider, failure, retry))?;
    let row = AttemptRow {
        provider: provider.config.name.clone(),
        return_url: back.as_str().to_owned(),
        purpose: warrant.map(|warrant| serde_json::json!(warrant).to_string()).unwrap_or_default(),
        created_at: state.clock.now(),
    };
    state
        .store
        .add_attempt(attempt.hash(), &row)
        .await
        .map_err(|error| with_retry(error.into()))?;
    set_cookies(state.attempt_cookies.set(&attempt, &headers));
    Ok(url)
}

pub(super) async fn provider_in_path(state: &AppState) -> Result<&Provider, AppError> {
    let name = leptos_axum::extract::<Path<String>>().await.map(|Path(name)| name);
    provider_named(state, &name.unwrap_or_default())
}

pub fn provider_named<'a>(state: &'a AppState, name: &str) -> Result<&'a Provider, AppError> {
    let found = state.providers.iter().find(|provider| provider.config.name == name);
    found.ok_or_else(|| AppError::unknown_provider().with_sign_in(state, None))
}

pub(super) fn destination(
    state: &AppState,
    redirect: Option<&str>,
    popup: bool,
) -> Result<ReturnUrl, AppError> {
    return_url(state, redirect, if popup { COMPLETION_PAGE } else { "/" })
}

fn is_on(flag: &Option<String>) -> bool {
    matches!(flag.as_deref(), Some("true" | "1"))
}
