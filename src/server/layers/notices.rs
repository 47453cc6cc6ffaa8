//! The one place where an [`AppError`] or a [`Notice`] gets a body, in the reader's language.

use std::mem;

use axum::{
    Json,
    extract::Request,
    http::{StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use serde_json::json;

use super::route_of;
use crate::{
    app::{
        AppError,
        components::notice_page,
        extract::{InAdmin, Locale, state_of},
        notice::Notice,
    },
    i18n::{Language, say},
    server::route_info::RouteKind,
    state::AppState,
    util::browser,
};

pub async fn render(request: Request, next: Next) -> Response {
    let kind = route_of(&request).kind;
    // A copy of the request's head, without the extensions that most answers will not need.
    let (mut parts, body) = request.into_parts();
    let (state, extensions) = (state_of(&parts).clone(), mem::take(&mut parts.extensions));
    let mut request = Request::from_parts(parts.clone(), body);
    *request.extensions_mut() = extensions;
    let response = next.run(request).await;
    let outcome = response.extensions();
    if outcome.is_empty() {
        return response;
    }
    parts.extensions.insert(state);
    if let Some(marker) = outcome.get::<InAdmin>() {
        parts.extensions.insert(*marker);
    }
    let as_page = |notice: &Notice| page(state_of(&parts), Locale::of(&parts), notice.clone());
    let body = match (outcome.get::<AppError>(), kind) {
        (None, _) => match outcome.get() {
            Some(notice) => as_page(notice),
            None => return response,
        },
        (Some(error), RouteKind::OAuthApi) => for_oauth_client(error),
        (Some(error), RouteKind::Api | RouteKind::SharedApi)
            if !browser::accepts_html(&parts.headers) =>
        {
            json(error, Locale::of(&parts).language())
        }
        (Some(error), _) => as_page(error.notice()),
    };
    with_body(response, body)
}

pub fn page(state: &AppState, locale: Locale, notice: Notice) -> Response {
    let front_page = format!("{}/", state.config.origins.own());
    notice_page(locale, notice.action(say!(go_to_front_page), front_page))
}

pub fn json(error: &AppError, language: &Language) -> Response {
    let message = language.text(&error.notice().message);
    Json(json!({ "error": error.code(), "message": message })).into_response()
}

/// The status and the headers of `response`, with the content of `body`.
pub fn with_body(response: Response, body: Response) -> Response {
    let (mut parts, _) = response.into_parts();
    // axum has measured the empty body already.
    parts.headers.remove(header::CONTENT_LENGTH);
    (parts.status, parts.headers, body).into_response()
}

/// RFC 6749, section 5.2. What the layers refuse gets the nearest of that standard's codes.
fn for_oauth_client(error: &AppError) -> Response {
    let code = match error.status() {
        StatusCode::BAD_REQUEST | StatusCode::UNAUTHORIZED => error.code(),
        StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => {
            "temporarily_unavailable"
        }
        _ => "invalid_request",
    };
    Json(json!({ "error": code, "error_description": error.to_string() })).into_response()
}
