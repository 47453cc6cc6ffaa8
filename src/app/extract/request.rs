//! What a request says of itself.

use std::{convert::Infallible, net::IpAddr};

use axum::{
    extract::FromRequestParts,
    http::{Method, header, request::Parts},
};
use serde::de::DeserializeOwned;

use super::state_of;
use crate::{
    app::AppError,
    credentials::sessions::Client,
    policy::ReturnUrl,
    util::{browser, text},
};

/// The other end of the request's connection, which is usually a proxy.
#[derive(Clone, Copy)]
pub struct Peer(pub IpAddr);

/// axum's `Query`, with an [`AppError`] for a query that does not fit `T`.
pub struct Query<T>(pub T);

/// The request's own address, if a link can lead back to it.
#[derive(Clone)]
pub struct Here(pub Option<ReturnUrl>);

/// False for a prefetch, a preview, an image or a `HEAD`: nobody is there to see the answer.
pub struct OwnVisit(pub bool);

/// The caller's address, read through trusted proxies.
pub fn client_address(parts: &Parts) -> IpAddr {
    let Peer(peer) = parts.extensions.get().expect("the connection adds it");
    state_of(parts).client_address(*peer, &parts.headers)
}

impl<T: DeserializeOwned> Query<T> {
    pub fn of(parts: &Parts) -> Result<Self, AppError> {
        let query = parts.uri.query().unwrap_or_default();
        serde_urlencoded::from_str(query).map(Self).map_err(AppError::bad_request)
    }
}

impl<S: Sync, T: DeserializeOwned> FromRequestParts<S> for Query<T> {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, AppError> {
        Self::of(parts)
    }
}

impl Here {
    pub fn of(parts: &Parts) -> Self {
        let address = parts.uri.path_and_query().filter(|_| parts.method == Method::GET);
        Self(address.and_then(|address| state_of(parts).return_url(address.as_str())))
    }
}

impl<S: Sync> FromRequestParts<S> for Here {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self::of(parts))
    }
}

impl<S: Sync> FromRequestParts<S> for OwnVisit {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let text = |name| parts.headers.get(name).map(|value| value.to_str().unwrap_or_default());
        // Programs send no destination, though some send a mode.
        let is_part_of_page = text("sec-fetch-dest").is_some_and(|dest| dest != "document")
            && text("sec-fetch-mode") != Some("navigate");
        let is_ahead = parts.method == Method::HEAD || browser::is_ahead(&parts.headers);
        Ok(Self(!is_ahead && !is_part_of_page))
    }
}

impl<S: Sync> FromRequestParts<S> for Client {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let user_agent = parts.headers.get(header::USER_AGENT).map(|value| value.as_bytes());
        let user_agent = String::from_utf8_lossy(user_agent.unwrap_or_default());
        Ok(Self { address: client_address(parts), user_agent: text::one_line(&user_agent, 300) })
    }
}
