//! Gate tokens, each of which opens one gated app with no session. An API token is a person's, for
//! their programs. A guest link is for someone who has no account.

mod making;
mod record;

use std::sync::Arc;

pub use making::{Maker, Wanted};

use super::{lifecycle::Filter, usage::UnsavedUse};
use crate::{
    directory::{apps::Apps, people::People},
    policy::{Origins, Provenance},
    store::{
        GateTokenFilter, GateTokenKind, GateTokenRow, Holder, Result, Store,
        cache::{Cache, CacheSync, Cached, Entry},
    },
    util::{
        clock::{Clock, DAY, MINUTE, Millis},
        token::TokenHash,
    },
};

/// Any other `Authorization` is the app's own business.
pub const TOKEN_START: &str = "porch_";
/// On an app's host, the rest of the path is a guest link's secret.
pub const GUEST_PATH: &str = "/.porch/guest/";

/// A token that has run out is kept this long, so that a list can still say so.
const KEPT_AFTER_END: Millis = 30 * DAY;

pub struct GateTokens {
    store: Arc<Store>,
    cache_sync: Arc<CacheSync>,
    clock: Clock,
    people: Arc<People>,
    apps: Arc<Apps>,
    origins: Origins,
    cache: Arc<Cache<GateTokenRow>>,
    used: UnsavedUse,
}

impl Cached for GateTokenRow {
    async fn load(store: &Store, hashes: &[TokenHash]) -> Result<Vec<(TokenHash, Self)>> {
        store.gate_tokens_with(hashes).await
    }

    fn person(&self) -> i64 {
        self.holder.as_ref().map_or(0, |holder| holder.person)
    }

    fn maker(&self) -> Option<i64> {
        self.maker.as_ref().map(|maker| maker.person)
    }

    fn last_seen(&self) -> Millis {
        self.used_at.unwrap_or_default()
    }
}

impl GateTokens {
    pub fn new(
        store: Arc<Store>,
        cache_sync: Arc<CacheSync>,
        clock: Clock,
        people: Arc<People>,
        apps: Arc<Apps>,
        origins: Origins,
    ) -> Self {
        Self {
            cache: Cache::following(&cache_sync),
            store,
            cache_sync,
            clock,
            people,
            apps,
            origins,
            used: Default::default(),
        }
    }

    /// A living token of this kind, for the app at `host`. Finding it counts as use, which is
    /// noted once a minute at most.
    pub async fn find(
        &self,
        kind: GateTokenKind,
        secret: &[u8],
        host: &str,
    ) -> Result<Option<Arc<GateTokenRow>>> {
        let is_here = |token: &GateTokenRow| {
            self.apps.catalog().gated(host).is_some_and(|app| app.key == token.app)
        };
        let is_alive = |entry: &Entry<GateTokenRow>, now| {
            let token = &*entry.row;
            let is_alive =
                now < token.ends_at && token.kind == kind && is_here(token) && self.stands(token);
            if is_alive && now - entry.last_seen() >= MINUTE {
                entry.seen(now);
                self.used.note(token.id, 0);
            }
            is_alive
        };
        self.cache.find(&self.cache_sync, TokenHash::of(secret), is_alive).await
    }

    /// Whether its holder and its maker could still have it.
    pub fn stands(&self, token: &GateTokenRow) -> bool {
        let [holder, maker] =
            [&token.holder, &token.maker].map(|each| each.as_ref().map(Holder::party));
        self.people.strength(Provenance { holder, maker, is_limited: false }).is_some()
    }

    /// Whether its app is there, and it [stands](Self::stands). It may still have run out.
    pub fn works(&self, token: &GateTokenRow) -> bool {
        self.apps.catalog().app_with_key(&token.app).is_some() && self.stands(token)
    }

    pub fn count_opening(&self, link: &GateTokenRow) {
        self.used.note(link.id, 1);
    }

    pub async fn list(&self, which: GateTokenFilter<'_>) -> Result<Vec<GateTokenRow>> {
        which.list(&self.store).await
    }

    pub async fn save_use(&self) -> Result<()> {
        self.used.save(|used| self.store.touch_gate_tokens(used, self.clock.now())).await
    }

    pub async fn sweep(&self, horizon: Millis) -> Result<()> {
        self.store.sweep_gate_tokens(horizon - KEPT_AFTER_END).await.map(drop)
    }
}
