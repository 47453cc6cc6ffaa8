//! The gate's verdicts as HTTP, in the dialects that proxies speak.

use std::{net::IpAddr, sync::Arc};

use axum::{
    extract::Request,
    http::{HeaderName, HeaderValue, StatusCode, header},
    response::Response,
};

use super::{Metrics, headers, pipeline::is_too_long, refusal};
use crate::{
    api::{Problem, Reply, links},
    gate::{self, Door, Fault},
    site::Site,
};

const VERIFY: &str = "/auth/verify";

/// On a refusal that the owner must mend, for `porch doctor` to read.
pub const FAULT_HEADER: &str = "x-porch-fault";

pub fn gate_door(path: &str) -> Option<Door> {
    match path.strip_prefix(VERIFY)? {
        "" => Some(Door::Usual),
        "/nginx" => Some(Door::Nginx),
        "/reserved" => Some(Door::Reserved),
        _ => None,
    }
}

/// Answers any method alike, and takes nothing from the query, which may be the client's.
pub async fn answer(
    site: Arc<Site>,
    metrics: Arc<Metrics>,
    door: Door,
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
        match gate::judge(&site, door, peer, &request.headers).await {
            Ok(headers) => {
                let mut response = Response::default();
                *response.headers_mut() = headers;
                response
            }
            Err(why) => refused(refuse(&site, why, door == Door::Nginx)),
        }
    };
    metrics.count(VERIFY, response.status());
    response
}

fn refuse(site: &Site, why: gate::Refusal, for_nginx: bool) -> Response {
    use gate::Refusal::*;
    let closed = |code, fault| {
        Problem::new(
            403,
            code,
            "This address is closed",
            "It is not set up for sign-in. If you run this site, Porch's log says what to mend.",
        )
        .header(HeaderName::from_static(FAULT_HEADER), HeaderValue::from_static(fault))
    };
    let problem = match why {
        SignIn(address) => {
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
        SignedOut(is_challenged) => {
            let mut response = refusal::response(site, Problem::signed_out(), false);
            let challenge =
                HeaderValue::from_static(r#"Basic realm="Porch token", charset="UTF-8""#);
            response
                .headers_mut()
                .extend(is_challenged.then_some((header::WWW_AUTHENTICATE, challenge)));
            return response;
        }
        TokenFallsShort => {
            let problem =
                Problem::new(403, "forbidden", "", "The holder of this token may not open this.");
            return refusal::response(site, problem, false);
        }
        GuestFallsShort => Problem::new(
            403,
            "forbidden",
            "Your link does not allow this",
            "It is for looking, or for another part of this app. Nothing was changed.",
        ),
        Onward(address, cookie) => {
            let reply = Reply::redirect(StatusCode::FOUND, &address).cookies([cookie]);
            return reply
                .header(header::REFERRER_POLICY, HeaderValue::from_static("no-referrer"))
                .into();
        }
        NothingReserved => Problem::not_found(),
        LinkEnded => Problem::new(
            404,
            "link_ended",
            "This link no longer works",
            "It has run out or been ended, or a part of it is missing. Ask whoever sent it for a new one.",
        ),
        HandoffFailed(front) => {
            let message = "It took too long, was finished already, or began in another browser. This site needs cookies.";
            Problem::new(400, "expired", "This sign-in did not finish", message)
                .action("Try again", front)
        }
        WrongAccount { viewer, app, place, back } => {
            Problem::wrong_account(site, &viewer, &place, app.as_deref(), back.as_ref())
        }
        NoRule { host } => {
            tracing::warn!(
                "the gate refused {host}, which has no rule: add it as an app, or add [[gate]] with host = \"{host}\""
            );
            closed("no_rule", "no_rule")
        }
        BadProxy(fault) => {
            tracing::warn!("the gate refused a request: {fault}");
            closed(
                "bad_proxy",
                match fault {
                    Fault::Untrusted(_) => "untrusted_proxy",
                    Fault::NoReservedPath => "no_reserved_path",
                    Fault::Missing(_) | Fault::Ambiguous(_) => "bad_headers",
                },
            )
        }
        Unavailable(error) => Problem::unavailable(error).header(header::RETRY_AFTER, 2.into()),
    };
    refusal::response(site, problem, true)
}
