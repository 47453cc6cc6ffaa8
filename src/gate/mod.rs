//! Forward-auth: a proxy describes a request, and the gate gives a verdict on it.

mod forwarded;
mod pass;

use std::net::IpAddr;

use axum::http::{HeaderMap, HeaderName};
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
    /// Signed out, and a person has sent a form, which a redirect would lose without a word.
    FormNotSent(ReturnUrl),
    SignedOut,
    /// The request brought a header that the app could take for the gate's word.
    Forged(HeaderName),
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
    if let Some(name) = pass::forgery(headers) {
        return Err(Refusal::Forged(name.clone()));
    }
    let back = || request.return_url(&site.config.origins);
    let viewer = match site.identify(headers).await.map_err(Refusal::Unavailable)? {
        Some(viewer) => viewer,
        None if !request.is_navigation(headers) => return Err(Refusal::SignedOut),
        None if request.is_get => return Err(back().map_or(Refusal::SignedOut, Refusal::SignIn)),
        None => {
            let sender = request.sender_url(&site.config.origins, headers);
            return Err(sender.map_or(Refusal::SignedOut, Refusal::FormNotSent));
        }
    };

    let email = &viewer.session.email;
    if rule.judge(email, viewer.role, viewer.session.accepted).lets_in() {
        return Ok(viewer);
    }
    let actor = Actor::person(email, site.client_address(peer, headers));
    site.people.note_refusal(actor.did(Kind::ACCESS_REFUSED, email, &*request.host));
    Err(Refusal::WrongAccount { viewer, back: back(), host: request.host.into_owned() })
}
