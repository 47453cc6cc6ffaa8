//! Credentials of one kind in memory, by the hash of their secret.

use std::sync::{
    Arc,
    atomic::{AtomicI64, Ordering::Relaxed},
};

use async_trait::async_trait;
use foldhash::HashMap;
use parking_lot::RwLock;

use super::{CacheSync, Follower, Position, batches::Batches, within_time};
use crate::{
    store::{Outdated, Result, Store},
    util::{clock::Millis, token::TokenHash},
};

/// Just under the size at which the table would double.
const CAPACITY: usize = 114_000;

/// A row that a cache can hold.
pub trait Cached: Sized + Send + Sync + 'static {
    fn load(
        store: &Store,
        hashes: &[TokenHash],
    ) -> impl Future<Output = Result<Vec<(TokenHash, Self)>>> + Send;
    /// The person whose changes outdate it.
    fn person(&self) -> i64;
    /// A second such person, who made it for the first.
    fn maker(&self) -> Option<i64> {
        None
    }

    fn last_seen(&self) -> Millis;
}

pub struct Cache<T> {
    state: RwLock<State<T>>,
    batches: Batches<T>,
}

struct State<T> {
    entries: HashMap<TokenHash, Entry<T>>,
    position: Position,
}

pub struct Entry<T> {
    pub row: Arc<T>,
    /// Copied out of `row`, so that an eviction scan follows no pointer.
    people: [i64; 2],
    last_seen: AtomicI64,
}

impl<T> Entry<T> {
    pub fn last_seen(&self) -> Millis {
        self.last_seen.load(Relaxed)
    }

    pub fn seen(&self, now: Millis) {
        self.last_seen.store(now, Relaxed);
    }
}

impl<T: Cached> Cache<T> {
    pub fn following(cache_sync: &CacheSync) -> Arc<Self> {
        let cache = Arc::new(Self {
            state: State { entries: Default::default(), position: Default::default() }.into(),
            batches: Batches::new(),
        });
        cache_sync.add(cache.clone());
        cache
    }

    pub fn len(&self) -> usize {
        self.state.read().entries.len()
    }

    /// The row for `hash` if `is_alive` says so, usually without touching the store. One that
    /// looks dead is read again, since another replica may have seen it used.
    pub async fn find(
        &self,
        cache_sync: &CacheSync,
        hash: TokenHash,
        is_alive: impl Fn(&Entry<T>, Millis) -> bool,
    ) -> Result<Option<Arc<T>>> {
        let held = || {
            let (now, commits, state) =
                (cache_sync.clock.now(), cache_sync.store.commits(), self.state.read());
            let entry = state.entries.get(&hash)?;
            (state.position.is_current(now, commits) && is_alive(entry, now))
                .then(|| entry.row.clone())
        };
        if let Some(row) = held() {
            return Ok(Some(row));
        }
        // Boxed, so that the common case does not carry the queries' state.
        Box::pin(within_time(async {
            cache_sync.ensure_current().await?;
            if let Some(row) = held() {
                return Ok(Some(row));
            }
            let revision = self.state.read().position.revision;
            let Some(row) = self.batches.load(&cache_sync.store, hash).await? else {
                return Ok(None);
            };
            let people = [row.person(), row.maker().unwrap_or(row.person())];
            let entry = Entry { people, last_seen: row.last_seen().into(), row: row.clone() };
            if !is_alive(&entry, cache_sync.clock.now()) {
                return Ok(None);
            }
            self.insert(hash, entry, revision);
            Ok(Some(row))
        }))
        .await
    }

    /// Keeps an entry that was loaded while the cache stood at `revision`. If the cache has
    /// moved on, the entry may have missed its own eviction, and is dropped.
    fn insert(&self, hash: TokenHash, entry: Entry<T>, revision: Option<i64>) {
        let mut state = self.state.write();
        if state.position.revision != revision || revision.is_none() {
            return;
        }
        if state.entries.len() >= CAPACITY {
            // Hash order is random, so this drops a random eighth.
            let mut index = 0_usize;
            state.entries.retain(|_, _| {
                index += 1;
                !index.is_multiple_of(8)
            });
        }
        state.entries.insert(hash, entry);
    }
}

#[async_trait]
impl<T: Cached> Follower for Cache<T> {
    async fn follow(&self, position: Position, outdated: &Outdated) -> Result<()> {
        let mut state = self.state.write();
        if outdated.everyone {
            state.entries.clear();
        } else if !outdated.people.is_empty() {
            state
                .entries
                .retain(|_, entry| !entry.people.iter().any(|id| outdated.people.contains(id)));
        }
        state.position = position;
        Ok(())
    }
}
