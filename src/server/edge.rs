//! The gate's verdicts as HTTP, in the two dialects that proxies speak.

use std::{net::IpAddr, sync::Arc};

use axum::{
    extract::Request,
    http::{HeaderName, HeaderValue, StatusCode, header},
    response::Response,
};

use super::{Metrics, headers, pipeline::is_too_long, refusal};
use crate::{
    api::{Problem, Reply, links},
    gate,
    site::Site,
};

/// For Traefik and Caddy, which pass any answer but a 2xx on to the browser.
const VERIFY: &str = "/auth/verify";
/// For nginx, which understands 2xx, 401 and 403 only, and cannot build a sign-in address.
const VERIFY_NGINX: &str = "/auth/verify/nginx";

pub fn is_gate_path(path: &str) -> bool {
    path == VERIFY || path == VERIFY_NGINX
}

/// Answers any method alike, and takes nothing from the query, which may be the client's.
pub async fn answer(
    site: Arc<Site>,
    metrics: Arc<Metrics>,
    request: Request,
    peer: IpAddr,
) -> Response {
    let (request, _) = request.into_parts();
    let refused = |mut response: Response| {
        headers::secure(&site, &mut response);
        response
    };
    let response = if is_too_long(&request.uri) {
        refused(refusal::response(&site, Problem::address_too_long(), false))
    } else {
        match gate::judge(&site, peer, &request.headers).await {
            Ok(headers) => {
                let mut response = Response::default();
                *response.headers_mut() = headers;
                response
            }
            Err(why) => refused(refuse(&site, why, request.uri.path() == VERIFY_NGINX)),
        }
    };
    metrics.count(VERIFY, response.status());
    response
}

fn refuse(site: &Site, why: gate::Refusal, for_nginx: bool) -> Response {
    use gate::Refusal::*;
    let closed = |code| {
        Problem::new(
            403,
            code,
            "This address is closed",
            "It is not set up for sign-in. If you run this site, Porch's log says what to mend.",
        )
    };
    let problem = match why {
        SignIn(back) => {
            let address = links::SignIn { back: Some(&back), ..Default::default() }.on(site);
            if !for_nginx {
                return Reply::redirect(StatusCode::FOUND, &address).into();
            }
            let address =
                HeaderValue::try_from(address).expect("an encoded address is a valid header");
            let reply = Reply::new("text/plain", "").status(StatusCode::UNAUTHORIZED);
            return reply.header(HeaderName::from_static("x-auth-sign-in"), address).into();
        }
        FormNotSent(sender) => {
            let message = "You are not signed in any more, so what you entered was not sent. To keep it, go back and copy it before you sign in.";
            let sign_in = links::SignIn { back: Some(&sender), ..Default::default() }.on(site);
            Problem::new(401, "signed_out", "Sign in again", message).action("Sign in", sign_in)
        }
        Forged(name) => {
            let message =
                format!("It has the header {name}, which only the gate may send to an app.");
            Problem::new(403, "forged_header", "This request was stopped", message)
        }
        SignedOut => return refusal::response(site, Problem::signed_out(), false),
        WrongAccount { viewer, app, place, back } => {
            Problem::wrong_account(site, &viewer, &place, Some(&app), back.as_ref())
        }
        NoRule { host } => {
            tracing::warn!(
                "the gate refused {host}, which has no rule: add it as an app, or add [[gate]] with host = \"{host}\""
            );
            closed("no_rule")
        }
        BadProxy(fault) => {
            tracing::warn!("the gate refused a request: {fault}");
            closed("bad_proxy")
        }
        Unavailable(error) => Problem::from(error).header(header::RETRY_AFTER, 2.into()),
    };
    refusal::response(site, problem, true)
}
