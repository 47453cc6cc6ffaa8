//! The gate's verdicts as HTTP, in the dialects that proxies speak.

use std::{net::IpAddr, sync::Arc};

use axum::{
    extract::Request,
    http::{HeaderMap, HeaderName, StatusCode, header},
    response::{IntoResponse, Response},
};

use super::{Dialect, Fault, Refusal, judge, language_switch};
use crate::{
    app::{AppError, extract::Locale, notice::Navigation},
    i18n::{Language, say},
    server::{
        Metrics,
        layers::{headers::secure, limits::is_too_long, notices},
    },
    state::AppState,
    util::clock::SECOND,
};

pub const VERIFY: &str = "/auth/verify";

/// On a refusal that the owner must mend or wants to be sure of, for `porch doctor` to read.
pub const FAULT_HEADER: &str = "x-porch-fault";

/// Answers any method alike, and takes nothing from the query, which may be the client's.
pub fn answer(
    state: AppState,
    metrics: Arc<Metrics>,
    dialect: Dialect,
    request: Request,
    peer: IpAddr,
) -> impl Future<Output = Response> {
    // Only this much goes into the future, which is moved about.
    let (is_too_long, mut headers) = (is_too_long(request.uri()), request.into_parts().0.headers);
    async move {
        let refused = |mut response: Response| {
            secure(&state, &mut response);
            response
        };
        let response = if is_too_long {
            refused(as_json(AppError::address_too_long(), Language::english()))
        } else {
            match judge(&state, dialect, peer, &headers).await {
                Ok(told) => {
                    // The request's map has the room already.
                    headers.clear();
                    for (name, value) in told.into_iter().flatten() {
                        headers.insert(name, value);
                    }
                    let mut response = Response::default();
                    *response.headers_mut() = headers;
                    response
                }
                Err(why) => refused(refuse(&state, why, dialect, peer, &headers)),
            }
        };
        metrics.count(VERIFY, response.status());
        response
    }
}

fn refuse(
    state: &AppState,
    why: Refusal,
    dialect: Dialect,
    peer: IpAddr,
    headers: &HeaderMap,
) -> Response {
    use Refusal::*;
    let language = || state.config.languages.choose(headers, None);
    let closed =
        |error: AppError, fault| error.header(HeaderName::from_static(FAULT_HEADER), fault);
    let error = match why {
        SignIn(address) if dialect == Dialect::Nginx => {
            let headers = [("content-type", "text/plain"), ("x-auth-sign-in", &address)];
            return (StatusCode::UNAUTHORIZED, headers).into_response();
        }
        SignIn(address) => return Navigation::Found(address).into_response(),
        FormNotSent(sender) => AppError::form_not_sent().with_sign_in(state, Some(&sender)),
        Forged(name) => closed(AppError::forged_header(name.as_str()), "forged_header"),
        SignedOut(true) => {
            let challenge = r#"Basic realm="Porch token", charset="UTF-8""#;
            let error = AppError::signed_out().header(header::WWW_AUTHENTICATE, challenge);
            return as_json(error, language());
        }
        SignedOut(false) => return as_json(AppError::signed_out(), language()),
        TokenFallsShort => return as_json(AppError::token_falls_short(), language()),
        GuestFallsShort => AppError::guest_falls_short(),
        Onward(address, cookie) => {
            let (cookie, policy) =
                ([(header::SET_COOKIE, cookie)], [(header::REFERRER_POLICY, "no-referrer")]);
            return (cookie, policy, Navigation::Found(address)).into_response();
        }
        NothingReserved => AppError::not_found(),
        LinkEnded => AppError::link_ended(),
        HandoffFailed(front) => AppError::handoff_failed().action(say!(try_again), front),
        WrongAccount { viewer, app, place, back } => {
            AppError::wrong_account(state, &viewer, place, app.as_deref(), back.as_ref())
        }
        NoRule { host } => {
            tracing::warn!(
                "the gate refused {host}, which has no rule: add it as an app, or add [[gate]] with host = \"{host}\""
            );
            closed(AppError::no_rule(), "no_rule")
        }
        BadProxy(fault) => {
            tracing::warn!("the gate refused a request: {fault}");
            let code = match fault {
                Fault::Untrusted(_) => "untrusted_proxy",
                Fault::NoReservedPath => "no_reserved_path",
                Fault::Missing(_) | Fault::Ambiguous(_) => "bad_headers",
            };
            closed(AppError::bad_proxy(), code)
        }
        Unavailable(error) => AppError::unavailable(error).retry_after(2 * SECOND),
    };
    let locale = Locale::new(state, language(), language_switch(state, peer, headers));
    let page = notices::page(state, locale, error.notice().clone());
    notices::with_body(error.into_response(), page)
}

fn as_json(error: AppError, language: &Language) -> Response {
    let body = notices::json(&error, language);
    notices::with_body(error.into_response(), body)
}
