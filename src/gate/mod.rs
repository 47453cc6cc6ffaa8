//! Forward-auth: a proxy describes a request, and the gate gives a verdict on it.

mod forwarded;
mod pass;

use std::net::IpAddr;

use axum::http::{HeaderMap, HeaderName};
use forwarded::{Fault, Forwarded};

use crate::{
    policy::{AppKind, ReturnUrl},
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
        /// Its id, and what people call it.
        app: String,
        place: String,
        back: Option<ReturnUrl>,
    },
    NoRule {
        host: String,
    },
    BadProxy(Fault),
    Unavailable(StoreError),
}

/// The headers for the app, or why it is not reached.
pub async fn judge(site: &Site, peer: IpAddr, headers: &HeaderMap) -> Result<HeaderMap, Refusal> {
    let request =
        Forwarded::read(&site.config.trusted_proxies, peer, headers).map_err(Refusal::BadProxy)?;
    if let Some(name) = pass::forgery(headers) {
        return Err(Refusal::Forged(name.clone()));
    }
    // First, since finding a session also brings the catalog up to date.
    let viewer = site.identify(headers).await.map_err(Refusal::Unavailable)?;
    let catalog = site.apps.catalog();
    let Some(app) = catalog.gated(&request.host) else {
        site.feed.ensure_current().await.map_err(Refusal::Unavailable)?;
        return Err(Refusal::NoRule { host: request.host.into_owned() });
    };
    let Some(viewer) = viewer else {
        let refusal = match (request.is_navigation(headers), request.is_get) {
            (true, true) => request.return_url(site).map(Refusal::SignIn),
            (true, false) => request.sender_url(site, headers).map(Refusal::FormNotSent),
            (false, _) => None,
        };
        return Err(refusal.unwrap_or(Refusal::SignedOut));
    };

    if site.judge(&catalog, app, Some(&viewer)).lets_in() {
        return Ok(pass::headers(site, &catalog, &viewer, headers));
    }
    let email = &viewer.session.email;
    let actor = Actor::person(email, site.client_address(peer, headers));
    site.people.note_refusal(actor.did(Kind::ACCESS_REFUSED, email, &*request.host));
    let place = if app.kind == AppKind::Gate { &*request.host } else { &app.title }.to_owned();
    Err(Refusal::WrongAccount {
        viewer,
        app: app.id.clone(),
        place,
        back: request.return_url(site),
    })
}
