//! One attempt to sign in, bound to one browser by a cookie of its own.
//!
//! The cookie holds a random secret. State, nonce and PKCE verifier are all hashes of it, so
//! the store holds nothing that could finish a sign-in, and tabs share nothing.

use axum::http::{HeaderMap, HeaderValue};
use openidconnect::{CsrfToken, Nonce, PkceCodeVerifier};

use crate::util::{
    clock::{MINUTE, Millis},
    cookies::{self, Scope},
    secret::Secret,
    token::TokenHash,
};

pub const LIFETIME: Millis = 10 * MINUTE;

/// A browser's attempts beyond this many push out its oldest.
const MAX_PER_BROWSER: usize = 8;

/// Ends the state of a popup, so that even an expired one can be retried as a popup.
const POPUP_MARK: &str = ".popup";

const TAG_CHARS: usize = 12;

pub fn is_popup(state: &str) -> bool {
    state.ends_with(POPUP_MARK)
}

pub struct Attempt {
    secret: Secret,
    popup: bool,
}

impl Attempt {
    pub fn new(popup: bool) -> Self {
        Self { secret: Secret::random(), popup }
    }

    /// The key of the attempt in the store: the hash of its state.
    pub fn hash(&self) -> TokenHash {
        TokenHash::of(self.state().secret())
    }

    pub fn state(&self) -> CsrfToken {
        CsrfToken::new(self.derive("state") + if self.popup { POPUP_MARK } else { "" })
    }

    pub(super) fn nonce(&self) -> Nonce {
        Nonce::new(self.derive("nonce"))
    }

    pub(super) fn verifier(&self) -> PkceCodeVerifier {
        PkceCodeVerifier::new(self.derive("verifier"))
    }

    fn derive(&self, purpose: &str) -> String {
        TokenHash::of(format!("{purpose}:{}:{}", self.popup, self.secret.expose())).to_string()
    }
}

#[derive(Clone)]
pub struct AttemptCookies {
    prefix: String,
    scope: Scope,
}

impl AttemptCookies {
    /// They are for Porch's host alone. Over https, no sibling subdomain can plant one.
    pub fn new(secure: bool) -> Self {
        let scope = Scope { secure, domain: None };
        Self { prefix: scope.name("porch_attempt_"), scope }
    }

    /// The cookie for a new attempt, after the removal of any that it pushes out.
    pub fn set(&self, attempt: &Attempt, headers: &HeaderMap) -> Vec<HeaderValue> {
        // Browsers list their cookies oldest first.
        let held: Vec<_> = self.held(headers).collect();
        let surplus = held.len().saturating_sub(MAX_PER_BROWSER - 1);
        let removals = held[..surplus].iter().map(|(name, _)| self.scope.remove(name));
        removals
            .chain([self.scope.set(&self.name(attempt), attempt.secret.expose(), LIFETIME)])
            .collect()
    }

    pub fn remove(&self, attempt: &Attempt) -> HeaderValue {
        self.scope.remove(&self.name(attempt))
    }

    /// The attempt that this browser started with `state`.
    pub fn find(&self, headers: &HeaderMap, state: &str) -> Option<Attempt> {
        self.held(headers)
            .map(|(_, secret)| Attempt { secret: secret.into(), popup: is_popup(state) })
            .find(|attempt| attempt.state().secret() == state)
    }

    fn name(&self, attempt: &Attempt) -> String {
        format!("{}{:.TAG_CHARS$}", self.prefix, attempt.derive("cookie"))
    }

    fn held<'a>(&self, headers: &'a HeaderMap) -> impl Iterator<Item = (&'a str, &'a str)> {
        let url_safe =
            |name: &str| name.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b));
        cookies::pairs(headers)
            .filter_map(|pair| str::from_utf8(pair).ok()?.split_once('='))
            .filter(move |(name, _)| name.starts_with(&self.prefix) && url_safe(name))
    }
}
