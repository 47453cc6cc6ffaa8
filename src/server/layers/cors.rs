//! Requests from other origins' pages. `SameSite` does not keep sibling subdomains out, so
//! `Origin` decides.
//!
//! tower-http's `CorsLayer` refuses nothing, answers a preflight with 200, and changes `Vary`.

use axum::{
    extract::Request,
    http::{HeaderValue, Method, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use leptos::server_fn::ServerFn;

use super::{route_of, state_of};
use crate::{
    app::{AppError, notice::NoticeForm, session::Logout},
    i18n::say,
    model::WAITING_HEADER,
    policy::CorsPolicy,
};

/// Refuses a change that a page outside the route's policy asks for, and answers preflights.
pub async fn check_origin(request: Request, next: Next) -> Response {
    let (route, is_preflight) = (route_of(&request), request.method() == Method::OPTIONS);
    if route.methods.is_empty() || request.method().is_safe() && !is_preflight {
        return next.run(request).await;
    }
    let policy = route.kind.cors_policy();
    if !is_allowed(&request, policy) {
        refusal(&request).into_response()
    } else if is_preflight {
        preflight(&request, policy)
    } else {
        next.run(request).await
    }
}

/// Lets the origins of the route's policy read the answer, whatever its status.
pub async fn share_answer(request: Request, next: Next) -> Response {
    let policy = route_of(&request).kind.cors_policy();
    let origin = our_origin(&request, policy).cloned();
    let mut response = next.run(request).await;
    let mut add = |name, value| response.headers_mut().insert(name, value);
    let text = HeaderValue::from_static;
    if policy == CorsPolicy::AnyOrigin {
        add(header::ACCESS_CONTROL_ALLOW_ORIGIN, text("*"));
    } else if policy == CorsPolicy::OurOrigins {
        add(header::VARY, text("origin"));
        if let Some(origin) = origin {
            add(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            add(header::ACCESS_CONTROL_ALLOW_CREDENTIALS, text("true"));
            add(header::ACCESS_CONTROL_EXPOSE_HEADERS, text(WAITING_HEADER));
        }
    }
    response
}

/// A request with no sign of a browser passes: it holds a cookie only if it was given one.
fn is_allowed(request: &Request, policy: CorsPolicy) -> bool {
    let site = request.headers().get("sec-fetch-site");
    if policy == CorsPolicy::AnyOrigin {
        true
    } else if hides_origin(request) {
        // A sibling's page is same-site, and a sandboxed frame cross-site.
        site.is_some_and(|site| site == "same-origin")
    } else if request.headers().contains_key(header::ORIGIN) {
        our_origin(request, policy).is_some()
    } else {
        site.is_none_or(|site| site == "same-origin" || site == "none")
    }
}

/// Under `Referrer-Policy: no-referrer`, even a form of Porch's own posts with `Origin: null`.
fn hides_origin(request: &Request) -> bool {
    request.headers().get_all(header::ORIGIN).iter().eq(["null"])
}

fn our_origin(request: &Request, policy: CorsPolicy) -> Option<&HeaderValue> {
    let mut origins = request.headers().get_all(header::ORIGIN).into_iter();
    let origin = origins.next().filter(|_| origins.next().is_none())?;
    state_of(request).config.origins.allows(origin.to_str().ok()?, policy).then_some(origin)
}

/// A logout form that hides its origin may be a sibling's, so the person can repeat it from here.
fn refusal(request: &Request) -> AppError {
    let error = AppError::foreign_origin(state_of(request).config.origins.own());
    let is_logout = request.uri().path() == Logout::PATH && request.method() == Method::POST;
    match request.uri().path_and_query().filter(|_| is_logout && hides_origin(request)) {
        Some(here) => {
            error.form(NoticeForm::confirming(say!(sign_out), here.as_str(), String::new()))
        }
        None => error,
    }
}

fn preflight(request: &Request, policy: CorsPolicy) -> Response {
    let asked = request.headers().get(header::ACCESS_CONTROL_REQUEST_HEADERS);
    let allowed = match (policy, asked) {
        // Any header may be sent where no cookie is: these answers never allow credentials.
        (CorsPolicy::AnyOrigin, Some(asked)) => asked.clone(),
        (CorsPolicy::AnyOrigin, None) => HeaderValue::from_static("authorization, content-type"),
        _ => HeaderValue::from_static("content-type, x-requested-with, cache-control"),
    };
    let headers = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, HeaderValue::from_static("GET, POST")),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, allowed),
        (header::ACCESS_CONTROL_MAX_AGE, HeaderValue::from_static("3600")),
    ];
    (StatusCode::NO_CONTENT, headers).into_response()
}
