//! The read path: from an id's hash to a living session, usually without touching the store.

use std::sync::Arc;

use super::Sessions;
use crate::{
    store::{
        Result, SessionRow, Store,
        cache::{Cached, Entry},
    },
    util::{
        clock::{MINUTE, Millis},
        token::TokenHash,
    },
};

impl Cached for SessionRow {
    async fn load(store: &Store, hashes: &[TokenHash]) -> Result<Vec<(TokenHash, Self)>> {
        store.sessions(hashes).await
    }

    fn person(&self) -> i64 {
        self.person
    }

    fn last_seen(&self) -> Millis {
        self.last_seen
    }
}

impl Sessions {
    pub(super) async fn find(&self, hash: TokenHash) -> Result<Option<Arc<SessionRow>>> {
        let is_alive = |entry: &Entry<SessionRow>, now| self.is_alive(entry, now);
        self.cache.find(&self.cache_sync, hash, is_alive).await
    }

    /// Writes, in one transaction, which sessions have been used since the last call.
    pub async fn save_use(&self) -> Result<()> {
        let write = async |used: Vec<(i64, i64)>| {
            let ids: Vec<_> = used.into_iter().map(|(id, _)| id).collect();
            self.store.touch_sessions(&ids, self.clock.now()).await
        };
        self.used.save(write).await
    }

    pub fn cached_count(&self) -> usize {
        self.cache.len()
    }

    /// Counts as use. Use is noted coarsely, so that a busy session is seldom written.
    fn is_alive(&self, entry: &Entry<SessionRow>, now: Millis) -> bool {
        let (alive, last_seen) = (self.cutoffs(now), entry.last_seen());
        if !alive.spare(entry.row.created_at, last_seen) {
            return false;
        }
        if now - last_seen >= (self.limits.idle / 20).min(5 * MINUTE) {
            entry.seen(now);
            self.used.note(entry.row.id, 0);
        }
        true
    }
}
