//! Porch as the OpenID Connect provider of apps. Its own sign-in, as a client, is `upstream`.
//!
//! A grant is one sign-in to one app. It starts as a code, and every token that follows
//! belongs to it and ends with it.

mod assertions;
mod authorization;
mod claims;
mod credentials;
mod device_grant;
mod discovery;
mod grants;
mod inspection;
pub mod keys;
mod logouts;
mod parameters;
mod review;

use std::sync::Arc;

pub use assertions::Identity;
pub use authorization::{Authorization, Return};
pub use credentials::Credentials;
pub use discovery::paths;
#[cfg(test)]
pub use logouts::CLAIMED_FOR;
pub use parameters::Parameters;
use review::Review;

use crate::{
    credentials::sessions::Sessions,
    directory::{apps::Apps, people::People},
    oidc::keys::{KeyError, Keys},
    policy::{Catalog, Client, Subject},
    sign_in::device_codes::Devices,
    store::{
        AccessRow, OAuthGrantRow, Store, StoreError,
        cache::{Cache, CacheSync},
    },
    util::clock::{Clock, DAY, HOUR, MINUTE, Millis},
};

const CODE_LIFETIME: Millis = 2 * MINUTE;
/// Of an access token, and of an ID token.
const TOKEN_LIFETIME: Millis = HOUR;
/// The tokens of a grant with `offline_access` expire after this long unused.
const LASTING_IDLE: Millis = 365 * DAY;

pub struct Issuer {
    /// The `iss` of every token.
    pub url: String,
    parts: Parts,
    access_tokens: Arc<Cache<AccessRow>>,
    review: Arc<Review>,
    assertions: assertions::Held,
}

/// The parts of the site that the issuer stands on.
pub struct Parts {
    pub store: Arc<Store>,
    pub cache_sync: Arc<CacheSync>,
    pub clock: Clock,
    pub sessions: Arc<Sessions>,
    pub people: Arc<People>,
    pub apps: Arc<Apps>,
    pub keys: Arc<Keys>,
    pub devices: Arc<Devices>,
}

#[derive(Debug, thiserror::Error)]
pub enum OAuthError {
    /// The standard's code, and words for whoever sets the app up.
    #[error("{1}")]
    Refused(&'static str, &'static str),
    #[error("{0}")]
    Key(#[from] KeyError),
    #[error("{0}")]
    Store(#[from] StoreError),
}

type Result<T, E = OAuthError> = std::result::Result<T, E>;

/// Someone who may use a grant right now.
struct Admitted<'a> {
    who: Subject<'a>,
    client: &'a Client,
    groups: Vec<&'a str>,
}

impl Issuer {
    pub fn new(url: &str, parts: Parts) -> Self {
        let (access_tokens, review) =
            (Cache::following(&parts.cache_sync), Review::following(&parts.cache_sync));
        Self { url: url.into(), parts, access_tokens, review, assertions: Default::default() }
    }

    /// Asked at every use, so nothing depends on a grant having been deleted in time.
    fn admit<'a>(
        &self,
        catalog: &'a Catalog,
        oauth_grant: &'a OAuthGrantRow,
    ) -> Option<Admitted<'a>> {
        let now = self.parts.clock.now();
        self.is_alive(oauth_grant, now).then(|| self.has_access(catalog, oauth_grant, now))?
    }

    /// Whether its holder may open its app, whatever has become of its tokens.
    fn has_access<'a>(
        &self,
        catalog: &'a Catalog,
        oauth_grant: &'a OAuthGrantRow,
        now: Millis,
    ) -> Option<Admitted<'a>> {
        let app = catalog.app_with_key(&oauth_grant.app_key)?;
        let client = app.client.as_ref()?;
        let who =
            self.parts.people.limited_subject(oauth_grant.holder.as_ref()?, oauth_grant.is_limited);
        catalog.judge(app, Some(who), now).lets_in().then(|| Admitted {
            who,
            client,
            groups: catalog.groups_of(who, now).map(|group| &**group).collect(),
        })
    }

    fn standing(&self, who: Subject) -> String {
        let catalog = self.parts.apps.catalog();
        claims::standing(
            who.role,
            catalog.groups_of(who, self.parts.clock.now()).map(|group| &**group),
        )
    }

    /// Whether its tokens work.
    fn is_alive(&self, oauth_grant: &OAuthGrantRow, now: Millis) -> bool {
        self.outlasts(oauth_grant, now) && !oauth_grant.is_retired && !is_idle(oauth_grant, now)
    }

    /// False once its code has expired, or the session that it depends on has ended.
    fn outlasts(&self, oauth_grant: &OAuthGrantRow, now: Millis) -> bool {
        let cutoffs = self.parts.sessions.cutoffs(now);
        let has_session =
            oauth_grant.session.is_some_and(|(created, seen)| cutoffs.spare(created, seen));
        match oauth_grant.used_at {
            None => has_session && now < oauth_grant.created_at + CODE_LIFETIME,
            Some(_) => has_session || oauth_grant.is_lasting,
        }
    }
}

fn is_idle(oauth_grant: &OAuthGrantRow, now: Millis) -> bool {
    oauth_grant.is_lasting && oauth_grant.used_at.is_some_and(|used| now >= used + LASTING_IDLE)
}

fn invalid_request(why: &'static str) -> OAuthError {
    OAuthError::Refused("invalid_request", why)
}

fn has_word(words: &str, word: &str) -> bool {
    words.split(' ').any(|each| each == word)
}
