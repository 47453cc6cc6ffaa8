//! The gate's verdicts as HTTP, in the two dialects that proxies speak.

use std::{net::IpAddr, sync::Arc};

use axum::{
    extract::Request,
    http::{HeaderName, HeaderValue, StatusCode, header},
    response::Response,
};

use super::{Metrics, headers, refusal};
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
    let response = match gate::judge(&site, peer, &request.headers).await {
        Ok(viewer) => {
            let mut response = Response::default();
            *response.headers_mut() = gate::pass_headers(&site, &viewer, &request.headers);
            response
        }
        Err(why) => {
            let mut response = refuse(&site, why, request.uri.path() == VERIFY_NGINX);
            headers::secure(&site, response.headers_mut());
            response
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
        SignedOut => return refusal::response(site, Problem::signed_out(), false),
        WrongAccount { viewer, host, back } => {
            Problem::wrong_account(site, &viewer, &host, back.as_ref())
        }
        NoRule { host } => {
            tracing::warn!(
                "the gate refused {host}, which has no rule: add [[gate]] with host = \"{host}\""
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
