//! Sessions in memory, and how far the store's change feed has been applied to them.

use std::sync::{
    Arc,
    atomic::{AtomicI64, Ordering::Relaxed},
};

use foldhash::{HashMap, HashSet};
use parking_lot::RwLock;

use crate::{
    base::{clock::Millis, token::TokenHash},
    store::{Outdated, SessionRow},
};

/// Just under the size at which the table would double.
const CAPACITY: usize = 114_000;

/// Nobody is let in on what the store said longer ago than this.
const TRUSTED_FOR: Millis = 800;

#[derive(Default)]
pub struct Cache(RwLock<State>);

#[derive(Default)]
struct State {
    entries: HashMap<TokenHash, Entry>,
    position: Position,
}

pub struct Entry {
    pub session: Arc<SessionRow>,
    /// Copied out of `session`, so that an eviction scan follows no pointer.
    person: i64,
    last_seen: AtomicI64,
}

impl Entry {
    pub fn new(session: SessionRow) -> Self {
        Self {
            person: session.person,
            last_seen: session.last_seen.into(),
            session: Arc::new(session),
        }
    }

    pub fn last_seen(&self) -> Millis {
        self.last_seen.load(Relaxed)
    }

    pub fn seen(&self, now: Millis) {
        self.last_seen.store(now, Relaxed);
    }
}

/// What was true when the feed was last read.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub revision: Option<i64>,
    /// Taken before the reading began, as is `commits`.
    pub read_at: Millis,
    pub commits: u64,
    pub open_requests: i64,
}

impl Position {
    /// Recent, and includes every change that this process has made.
    pub fn is_current(&self, now: Millis, commits: u64) -> bool {
        self.commits >= commits && (now - self.read_at).abs() < TRUSTED_FOR
    }
}

impl Cache {
    pub fn position(&self) -> Position {
        self.0.read().position
    }

    pub fn len(&self) -> usize {
        self.0.read().entries.len()
    }

    pub fn with<T>(
        &self,
        hash: TokenHash,
        read: impl FnOnce(&Position, &Entry) -> Option<T>,
    ) -> Option<T> {
        let state = self.0.read();
        read(&state.position, state.entries.get(&hash)?)
    }

    /// Keeps an entry that was loaded while the cache stood at `revision`. If the cache has
    /// moved on, the entry may have missed its own eviction, and is dropped.
    pub fn insert(&self, hash: TokenHash, entry: Entry, revision: Option<i64>) {
        let mut state = self.0.write();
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

    pub fn advance(&self, position: Position, outdated: Outdated) {
        let mut state = self.0.write();
        match outdated {
            Outdated::Everyone => state.entries.clear(),
            Outdated::People(people) if people.is_empty() => {}
            Outdated::People(people) => {
                let people: HashSet<i64> = people.into_iter().collect();
                state.entries.retain(|_, entry| !people.contains(&entry.person));
            }
        }
        state.position = position;
    }
}
