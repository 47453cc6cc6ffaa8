//! Keeping what a process holds in memory in step with the store, whoever changes that.

mod batches;
mod entries;

use std::{sync::Arc, time::Duration};

use async_trait::async_trait;
pub use entries::{Cache, Cached, Entry};
use parking_lot::{Mutex, RwLock};

use crate::{
    store::{Outdated, Result, Store, StoreError},
    util::clock::{Clock, Millis},
};

const STORE_TIMEOUT: Duration = Duration::from_secs(2);

/// Nobody is let in on what the store said longer ago than this.
const TRUSTED_FOR: Millis = 800;

pub struct CacheSync {
    store: Arc<Store>,
    clock: Clock,
    position: Mutex<Position>,
    followers: RwLock<Vec<Arc<dyn Follower>>>,
    /// Lets one task at a time read the changes.
    turn: tokio::sync::Mutex<()>,
}

/// Something that holds a part of the store in memory.
#[async_trait]
pub trait Follower: Send + Sync {
    async fn follow(&self, position: Position, outdated: &Outdated) -> Result<()>;
}

/// What was true when the changes were last read.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub revision: Option<i64>,
    /// Taken before the reading began, as is `commits`.
    read_at: Millis,
    commits: u64,
    pub open_requests: i64,
}

impl Position {
    /// Recent, and includes every change of this process that bears on what it holds.
    fn is_current(&self, now: Millis, commits: u64) -> bool {
        self.commits >= commits && (now - self.read_at).abs() < TRUSTED_FOR
    }
}

impl CacheSync {
    pub fn new(store: Arc<Store>, clock: Clock) -> Self {
        let (position, followers, turn) = Default::default();
        Self { store, clock, position, followers, turn }
    }

    /// Followers are told in the order added, so a current one vouches for those before it.
    pub fn add(&self, follower: Arc<dyn Follower>) {
        self.followers.write().push(follower);
    }

    pub fn position(&self) -> Position {
        *self.position.lock()
    }

    /// Takes in whatever any process has changed since the last call.
    pub async fn catch_up(&self) -> Result<()> {
        within_time(async {
            let _turn = self.turn.lock().await;
            self.read().await
        })
        .await
    }

    /// Succeeds if the store has answered within the last second.
    pub async fn ensure_current(&self) -> Result<()> {
        if self.is_current() {
            return Ok(());
        }
        Box::pin(within_time(async {
            let _turn = self.turn.lock().await;
            if self.is_current() { Ok(()) } else { self.read().await }
        }))
        .await
    }

    fn is_current(&self) -> bool {
        self.position().is_current(self.clock.now(), self.store.commits())
    }

    async fn read(&self) -> Result<()> {
        let known = self.position();
        let mut position =
            Position { read_at: self.clock.now(), commits: self.store.commits(), ..known };
        let revision = self.store.revision().await?;
        position.revision = Some(revision);
        let outdated = match known.revision {
            Some(known) if known == revision => Outdated::default(),
            Some(known) => self.store.outdated(known, revision).await?,
            None => Outdated::everything(),
        };
        if position.revision != known.revision {
            position.open_requests = self.store.count_requests().await?;
        }
        let followers = self.followers.read().clone();
        for follower in followers {
            follower.follow(position, &outdated).await?;
        }
        *self.position.lock() = position;
        Ok(())
    }
}

async fn within_time<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    tokio::time::timeout(STORE_TIMEOUT, work).await.unwrap_or(Err(StoreError::TimedOut))
}
