//! Who a request at the gate comes from.

use std::{borrow::Cow, sync::Arc};

use super::{Forwarded, reserved};
use crate::{
    credentials::gate_tokens::TOKEN_START,
    oidc::Identity,
    policy::{Catalog, Subject},
    state::{AppState, Viewer},
    store::{GateTokenKind, GateTokenRow, Result},
    util::{authorization, clock::Millis},
};

pub enum Caller {
    Nobody,
    Browser(Viewer),
    Token(Arc<GateTokenRow>),
    /// A token that is unknown, has ended or is for another app. No cookie makes up for it.
    BadToken,
}

impl Caller {
    pub async fn of(state: &AppState, request: &Forwarded<'_>) -> Result<Self> {
        let Forwarded { headers, host, .. } = request;
        if let Some(token) = token(request) {
            let found = state.gate_tokens.find(GateTokenKind::ApiToken, &token, host).await?;
            return Ok(found.map_or(Self::BadToken, Self::Token));
        }
        if let Some(viewer) = state.identify(headers).await? {
            return Ok(Self::Browser(viewer));
        }
        let Some(cookie) = state.session_cookie.at_gate(reserved::SESSION_COOKIE, headers).pop()
        else {
            return Ok(Self::Nobody);
        };
        let session = Box::pin(state.sessions.at_host(cookie, host)).await?;
        Ok(session.map_or(Self::Nobody, |session| Self::Browser(state.viewer(session))))
    }

    pub fn subject(&self, state: &AppState) -> Option<Subject<'_>> {
        match self {
            Self::Browser(viewer) => Some(viewer.subject()),
            Self::Token(token) => Some(state.people.subject(token.holder.as_ref()?)),
            Self::Nobody | Self::BadToken => None,
        }
    }

    pub fn identity<'a>(
        &'a self,
        who: Subject<'a>,
        catalog: &'a Catalog,
        now: Millis,
    ) -> Option<Identity<'a>> {
        let (person, name) = match self {
            Self::Browser(Viewer { session, .. }) => (session.person, &*session.name),
            Self::Token(token) => (token.holder.as_ref()?.person, &*token.holder_name),
            Self::Nobody | Self::BadToken => return None,
        };
        Some(Identity {
            person: Some((person, who.email)),
            // Apps take this for an account name, so it is nothing that a person can choose.
            user: who.email.as_str(),
            name: if name.is_empty() { who.email.as_str() } else { name },
            role: who.role.as_str(),
            groups: catalog.groups_of(who, now).map(|group| &**group).collect(),
        })
    }
}

/// No email is like `user`, and no person has this role.
pub fn guest(user: &str) -> Identity<'_> {
    Identity { person: None, user, name: "Guest", role: "guest", groups: Vec::new() }
}

/// The living links for this host that the browser has opened.
pub async fn guest_links(
    state: &AppState,
    request: &Forwarded<'_>,
) -> Result<Vec<Arc<GateTokenRow>>> {
    let mut links = Vec::new();
    for secret in state.session_cookie.at_gate(reserved::GUEST_COOKIE, request.headers) {
        links
            .extend(state.gate_tokens.find(GateTokenKind::GuestLink, secret, &request.host).await?);
    }
    Ok(links)
}

fn token<'a>(request: &Forwarded<'a>) -> Option<Cow<'a, [u8]>> {
    let in_authorization = || {
        let given = match authorization::bearer(request.headers) {
            Some(bearer) => Cow::from(bearer.as_bytes()),
            None => authorization::basic(request.headers)?.1.into_bytes().into(),
        };
        given.starts_with(TOKEN_START.as_bytes()).then_some(given)
    };
    request.token.map(Cow::from).or_else(in_authorization)
}
