//! The session cookie, its proof, the marker that tells open pages when it has changed, and the
//! gate's cookies.
//!
//! tower-sessions' layer sets the session cookie. Porch writes the others, and every removal.

use axum::http::{HeaderMap, HeaderValue};
use tower_sessions::session::Id;

use crate::{
    i18n::SWITCH_COOKIE,
    model::{MARKER_COOKIE, SESSION_COOKIE},
    util::{
        clock::Millis,
        cookies::{self, Scope},
        secret::Secret,
        token::TokenHash,
    },
};

// These limits bound the look-ups that one request can cause.
const MAX_IDS: usize = 4;
const MAX_AT_GATE: usize = 16;

/// The secret in the cookie. It has no `Debug` or `Display`, so that it cannot be logged.
#[derive(Clone, Copy)]
pub struct SessionId(Id);

impl SessionId {
    pub fn hash(self) -> TokenHash {
        TokenHash::of(self.0.0.to_le_bytes())
    }
}

impl From<Id> for SessionId {
    fn from(id: Id) -> Self {
        Self(id)
    }
}

impl From<SessionId> for Id {
    fn from(id: SessionId) -> Self {
        id.0
    }
}

/// A second secret of a session, in a cookie for Porch's host alone. Every sibling's server
/// sees the session cookie, so that by itself must make nothing that lasts.
pub struct Proof(Secret);

impl Proof {
    pub(super) fn random() -> Self {
        Self(Secret::random())
    }

    pub(super) fn hash(&self) -> TokenHash {
        self.0.hash()
    }
}

#[derive(Clone)]
pub struct SessionCookie {
    pub name: String,
    pub scope: Scope,
    proof_name: String,
    /// For the one host that is answering: Porch's own, or at the gate, the app's.
    host_scope: Scope,
    /// How the names of the gate's own cookies start.
    gate_prefix: String,
    pub lifetime: Millis,
}

impl SessionCookie {
    pub fn new(scope: Scope, lifetime: Millis) -> Self {
        let host_scope = Scope { secure: scope.secure, domain: None };
        let (proof_name, gate_prefix) =
            (host_scope.name("porch_proof"), host_scope.name("porch_gate_"));
        Self {
            name: scope.name(SESSION_COOKIE),
            scope,
            proof_name,
            host_scope,
            gate_prefix,
            lifetime,
        }
    }

    /// The well-formed ids that a request brought.
    pub fn ids<'a>(&'a self, headers: &'a HeaderMap) -> impl Iterator<Item = SessionId> + 'a {
        cookies::pairs(headers)
            .filter_map(|pair| {
                str::from_utf8(cookies::value_of(pair, &self.name)?).ok()?.parse().ok()
            })
            .map(SessionId)
            .take(MAX_IDS)
    }

    pub(super) fn proofs<'a>(
        &'a self,
        headers: &'a HeaderMap,
    ) -> impl Iterator<Item = TokenHash> + 'a {
        let values =
            cookies::pairs(headers).filter_map(|pair| cookies::value_of(pair, &self.proof_name));
        values.map(TokenHash::of).take(MAX_IDS)
    }

    /// A cookie of the gate's, for an app's host alone.
    pub fn set_at_gate(&self, name: &str, value: &str, lifetime: Millis) -> HeaderValue {
        self.host_scope.set(&format!("{}{name}", self.gate_prefix), value, lifetime)
    }

    /// The values of the gate's cookies whose names start so, newest first.
    pub fn at_gate<'a>(&self, start: &str, headers: &'a HeaderMap) -> Vec<&'a [u8]> {
        let value = |pair: &'a [u8]| {
            let rest =
                pair.strip_prefix(self.gate_prefix.as_bytes())?.strip_prefix(start.as_bytes())?;
            rest.splitn(2, |byte| *byte == b'=').nth(1)
        };
        let mut values: Vec<_> = cookies::pairs(headers).filter_map(value).collect();
        values.reverse();
        values.truncate(MAX_AT_GATE);
        values
    }

    /// The request's cookies without any of Porch's, if any are left.
    pub fn others(&self, headers: &HeaderMap) -> Option<HeaderValue> {
        let is_ours = |pair: &[u8]| {
            pair.starts_with(self.gate_prefix.as_bytes())
                || [&*self.name, &self.proof_name, MARKER_COOKIE, SWITCH_COOKIE]
                    .iter()
                    .any(|name| cookies::value_of(pair, name).is_some())
        };
        let others: Vec<_> = cookies::pairs(headers).filter(|pair| !is_ours(pair)).collect();
        if others.is_empty() {
            return None;
        }
        HeaderValue::try_from(others.join(&b"; "[..])).ok()
    }

    /// The cookies that go with a new session cookie.
    pub(super) fn beside_session(&self, proof: &Proof) -> [HeaderValue; 2] {
        [self.marker(true), self.host_scope.set(&self.proof_name, proof.0.expose(), self.lifetime)]
    }

    /// Says that a sign-in or a logout has happened, and nothing of whose. A cookie is the only
    /// thing that pages on two subdomains share in Safari.
    pub fn marker(&self, signed_in: bool) -> HeaderValue {
        let value =
            format!("{}.{:08x}", if signed_in { "in" } else { "out" }, rand::random::<u32>());
        self.scope.set_readable(MARKER_COOKIE, &value, self.lifetime)
    }

    /// Whether the browser's marker is that of a sign-in or of a logout. It proves nothing.
    pub fn marked(&self, headers: &HeaderMap) -> Option<bool> {
        let markers =
            cookies::pairs(headers).filter_map(|pair| cookies::value_of(pair, MARKER_COOKIE));
        // Browsers send the newest last. An older one is left from another `cookie_domain`.
        match markers.last()?.split(|byte| *byte == b'.').next()? {
            b"in" => Some(true),
            b"out" => Some(false),
            _ => None,
        }
    }

    pub(super) fn remove(&self) -> [HeaderValue; 3] {
        [
            self.scope.remove(&self.name),
            self.marker(false),
            self.host_scope.remove(&self.proof_name),
        ]
    }
}
