//! Signing the calling browser in and out. The session layer then writes the cookies.

use std::convert::Infallible;

use axum::{extract::FromRequestParts, http::request::Parts};

use super::state_of;
use crate::{
    app::AppError,
    credentials::sessions::{BrowserSession, Client, SessionError},
    sign_in::ProvenIdentity,
    state::AppState,
    store::{Actor, Kind},
};

pub struct AuthSession {
    state: AppState,
    session: BrowserSession,
    client: Client,
}

impl AuthSession {
    pub async fn sign_in(self, identity: ProvenIdentity) -> Result<(), SessionError> {
        let Self { state, session, client } = self;
        let admission = identity.admit(state.store.change(state.clock.now()).await?).await;
        if let Err(SessionError::Blocked(email)) = &admission {
            let actor = Actor::person(email, client.address);
            state.people.note_refusal(actor.did(Kind::SIGN_IN_REFUSED, email, "blocked"));
        }
        let (bearer, admitted) = admission?;
        Ok(session.sign_in(bearer, admitted, client).await?)
    }

    pub async fn log_out(self) -> Result<(), AppError> {
        Ok(self.session.log_out().await?)
    }
}

impl<S: Sync> FromRequestParts<S> for AuthSession {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let client = Client::from_request_parts(parts, &()).await?;
        Ok(Self { state: state_of(parts).clone(), session: browser_session(parts).clone(), client })
    }
}

pub fn browser_session(parts: &Parts) -> &BrowserSession {
    parts.extensions.get().expect("the session layer adds it")
}
