//! The read path: from an id's hash to a living session, usually without touching the store.

use std::{sync::Arc, time::Duration};

use super::{
    Sessions,
    cache::{Entry, Position},
};
use crate::{
    base::{
        clock::{MINUTE, Millis},
        token::TokenHash,
    },
    store::{Outdated, Result, SessionRow, StoreError},
};

const STORE_TIMEOUT: Duration = Duration::from_secs(2);

impl Sessions {
    pub(super) async fn find(&self, hash: TokenHash) -> Result<Option<Arc<SessionRow>>> {
        match self.cached(hash) {
            Some(session) => Ok(Some(session)),
            // Boxed, so that the common case does not carry the queries' state.
            None => Box::pin(within_time(self.load(hash))).await,
        }
    }

    /// Evicts whatever any process has changed since the last call.
    pub async fn catch_up(&self) -> Result<()> {
        within_time(async {
            let _turn = self.catching_up.lock().await;
            self.read_feed().await
        })
        .await
    }

    /// Succeeds if the store has answered within the last second.
    pub async fn ensure_current(&self) -> Result<()> {
        within_time(async {
            if !self.is_current() {
                let _turn = self.catching_up.lock().await;
                if !self.is_current() {
                    self.read_feed().await?;
                }
            }
            Ok(())
        })
        .await
    }

    /// Writes, in one transaction, which sessions have been used since the last call.
    pub async fn save_use(&self) -> Result<()> {
        let ids = std::mem::take(&mut *self.used.lock());
        if ids.is_empty() {
            return Ok(());
        }
        let saved = self.store.touch_sessions(&ids, self.clock.now()).await;
        if saved.is_err() {
            let mut used = self.used.lock();
            used.extend(ids);
            used.sort_unstable();
            used.dedup();
        }
        saved
    }

    /// The store's revision, as of the last reading of the feed.
    pub fn revision(&self) -> Option<i64> {
        self.cache.position().revision
    }

    pub fn open_requests(&self) -> i64 {
        self.cache.position().open_requests
    }

    pub fn cached_count(&self) -> usize {
        self.cache.len()
    }

    fn cached(&self, hash: TokenHash) -> Option<Arc<SessionRow>> {
        let (now, commits) = (self.clock.now(), self.store.commits());
        self.cache.with(hash, |position, entry| {
            position.is_current(now, commits).then(|| self.if_alive(entry, now))?
        })
    }

    /// Also the path of an entry that looks idle, since another replica may have seen it.
    async fn load(&self, hash: TokenHash) -> Result<Option<Arc<SessionRow>>> {
        self.ensure_current().await?;
        if let Some(session) = self.cached(hash) {
            return Ok(Some(session));
        }
        let revision = self.revision();
        let Some(entry) = self.store.session(hash).await?.map(Entry::new) else {
            return Ok(None);
        };
        let session = self.if_alive(&entry, self.clock.now());
        if session.is_some() {
            self.cache.insert(hash, entry, revision);
        }
        Ok(session)
    }

    /// Counts as use. Use is noted coarsely, so that a busy session is seldom written.
    fn if_alive(&self, entry: &Entry, now: Millis) -> Option<Arc<SessionRow>> {
        let (alive, last_seen) = (self.cutoffs(now), entry.last_seen());
        if entry.session.created_at <= alive.created || last_seen <= alive.last_seen {
            return None;
        }
        if now - last_seen >= (self.limits.idle / 20).min(5 * MINUTE) {
            entry.seen(now);
            self.used.lock().push(entry.session.id);
        }
        Some(entry.session.clone())
    }

    fn is_current(&self) -> bool {
        self.cache.position().is_current(self.clock.now(), self.store.commits())
    }

    async fn read_feed(&self) -> Result<()> {
        let known = self.cache.position();
        let mut position =
            Position { read_at: self.clock.now(), commits: self.store.commits(), ..known };
        let revision = self.store.revision().await?;
        position.revision = Some(revision);
        let outdated = match known.revision {
            Some(known) if known == revision => Outdated::People(Vec::new()),
            Some(known) => self.store.outdated(known, revision).await?,
            None => Outdated::Everyone,
        };
        if position.revision != known.revision {
            position.open_requests = self.store.count_requests().await?;
        }
        self.cache.advance(position, outdated);
        Ok(())
    }
}

async fn within_time<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    tokio::time::timeout(STORE_TIMEOUT, work).await.unwrap_or(Err(StoreError::TimedOut))
}
