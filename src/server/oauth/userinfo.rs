//! The UserInfo endpoint: OpenID Connect Core, section 5.3.

use axum::{
    extract::State,
    http::{HeaderMap, Method, header},
    response::IntoResponse,
};

use crate::{
    app::AppError,
    oidc::{OAuthError, Parameters},
    state::AppState,
    util::authorization,
};

pub async fn userinfo(
    State(state): State<AppState>,
    method: Method,
    headers: HeaderMap,
    parameters: Parameters,
) -> Result<impl IntoResponse, AppError> {
    // Never from the query, which proxies log.
    let in_form = parameters.get("access_token").filter(|_| method == Method::POST);
    let token = match (authorization::bearer(&headers), in_form) {
        (Some(token), None) | (None, Some(token)) => token,
        (Some(_), Some(_)) => {
            return Err(OAuthError::Refused("invalid_request", "Send the token once.").into());
        }
        (None, None) => return Err(AppError::no_access_token()),
    };
    Ok(([(header::CONTENT_TYPE, "application/json")], state.issuer.user_info(token).await?))
}
