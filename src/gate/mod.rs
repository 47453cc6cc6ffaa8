//! Forward-auth: a proxy describes a request, and the gate gives a verdict on it.

mod forwarded;
mod pass;

use std::net::IpAddr;

use axum::http::HeaderMap;
use forwarded::{Fault, Forwarded};
pub use pass::pass_headers;

use crate::{
    policy::ReturnUrl,
    site::{Site, Viewer},
    store::{Actor, Kind, StoreError},
};

pub enum Refusal {
    /// Signed out, and a person is looking: send them to sign in and then back here.
    SignIn(ReturnUrl),
    SignedOut,
    WrongAccount {
        viewer: Viewer,
        host: String,
        back: Option<ReturnUrl>,
    },
    NoRule {
        host: String,
    },
    BadProxy(Fault),
    Unavailable(StoreError),
}

/// Who is let in, or why nobody is.
pub async fn judge(site: &Site, peer: IpAddr, headers: &HeaderMap) -> Result<Viewer, Refusal> {
    let request =
        Forwarded::read(&site.config.trusted_proxies, peer, headers).map_err(Refusal::BadProxy)?;
    let rule = site.config.gate.find(&request.host);
    let rule = rule.ok_or_else(|| Refusal::NoRule { host: request.host.to_string() })?;
    let back = || request.return_url(&site.config.origins);
    let viewer = match site.identify(headers).await.map_err(Refusal::Unavailable)? {
        Some(viewer) => viewer,
        None if request.is_navigation(headers) => {
            return Err(back().map_or(Refusal::SignedOut, Refusal::SignIn));
        }
        None => return Err(Refusal::SignedOut),
    };

    let email = &viewer.session.email;
    if rule.judge(email, viewer.role, viewer.session.accepted).lets_in() {
        return Ok(viewer);
    }
    let actor = Actor::person(email, site.client_address(peer, headers));
    site.people.note_refusal(actor.did(Kind::ACCESS_REFUSED, email, &*request.host));
    Err(Refusal::WrongAccount { viewer, back: back(), host: request.host.into_owned() })
}
