//! The endpoints at which a client authenticates: token (RFC 6749), device authorization
//! (RFC 8628), introspection (RFC 7662) and revocation (RFC 7009).

use std::sync::Arc;

use axum::{
    Json,
    extract::{FromRequest, FromRequestParts, Request},
    http::{HeaderMap, header},
    response::IntoResponse,
};

use crate::{
    app::AppError,
    credentials::sessions::Client,
    oidc::{Credentials, Parameters},
    policy::Catalog,
    state::AppState,
    util::rate_limit::Caller,
};

/// A request whose client is yet to be authenticated.
pub struct ClientRequest {
    state: AppState,
    catalog: Arc<Catalog>,
    headers: HeaderMap,
    sender: Client,
    form: Parameters,
}

pub async fn token(request: ClientRequest) -> Result<impl IntoResponse, AppError> {
    let ClientRequest { state, sender, form, .. } = &request;
    let tokens = state.issuer.exchange(&request.authenticate()?, form, sender.address).await?;
    Ok(([(header::PRAGMA, "no-cache")], Json(tokens)))
}

pub async fn device_authorization(request: ClientRequest) -> Result<impl IntoResponse, AppError> {
    let (ClientRequest { state, sender, form, .. }, client) = (&request, request.authenticate()?);
    state
        .count_sign_in(Caller::named(sender.address, client.id()))
        .map_err(AppError::rate_limited)?;
    Ok(Json(state.issuer.begin_for_device(&client, form, sender.clone()).await?))
}

pub async fn introspect(request: ClientRequest) -> Result<impl IntoResponse, AppError> {
    Ok(Json(request.state.issuer.introspect(&request.authenticate()?, &request.form).await?))
}

pub async fn revoke(request: ClientRequest) -> Result<(), AppError> {
    let ClientRequest { state, sender, form, .. } = &request;
    Ok(state.issuer.revoke(&request.authenticate()?, form, sender.address).await?)
}

impl ClientRequest {
    /// A configured secret may be a weak one, so guesses are limited. Apps that share an address
    /// each have their own allowance.
    fn authenticate(&self) -> Result<Credentials<'_>, AppError> {
        let Self { state, catalog, headers, sender, form } = self;
        let (limit, now) = (&state.guess_limit, state.clock.now());
        let caller = Caller::named(sender.address, Credentials::claimed_id(catalog, headers, form));
        if let Some(wait) = limit.wait(caller.clone(), now) {
            return Err(AppError::too_many_guesses().retry_after(wait));
        }
        Credentials::check(catalog, headers, form).map_err(|error| {
            limit.admit(caller, now).ok();
            error.into()
        })
    }
}

impl FromRequest<AppState> for ClientRequest {
    type Rejection = AppError;

    async fn from_request(request: Request, state: &AppState) -> Result<Self, AppError> {
        let (mut parts, body) = request.into_parts();
        let (sender, headers) =
            (Client::from_request_parts(&mut parts, &()).await?, parts.headers.clone());
        let form = Parameters::from_request(Request::from_parts(parts, body), &()).await?;
        Ok(Self {
            catalog: state.current_catalog().await?,
            state: state.clone(),
            headers,
            sender,
            form,
        })
    }
}
