//! Apps and groups: the catalog that is in force, and the changes that a superuser makes to it.

mod clients;
mod definitions;
mod dormant;
mod grants;
pub mod presets;
pub mod recipes;
mod requests;

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use async_trait::async_trait;
pub use clients::Addresses;
pub use definitions::Settings;
pub use dormant::{Dormant, DormantKind, keep_app_host};
pub use grants::Grantee;
use parking_lot::{Mutex, RwLock};

use crate::{
    config::Config,
    directory::people::{People, PeopleError, not_found},
    i18n::say,
    policy::{App, Catalog, Configured, Origins, Stored},
    store::{
        self, Change, Event, Outdated, Store,
        cache::{CacheSync, Follower, Position},
    },
    util::clock::Clock,
};

pub struct Apps {
    store: Arc<Store>,
    people: Arc<People>,
    clock: Clock,
    origins: Origins,

    current: Arc<Current>,
    configurations: AtomicU64,
}

/// The catalog, and the two sources that it is made from.
struct Current {
    store: Arc<Store>,
    sources: Mutex<(Configured, Stored)>,
    catalog: RwLock<Arc<Catalog>>,
}

type Result<T> = std::result::Result<T, PeopleError>;

impl Apps {
    pub fn new(
        store: Arc<Store>,
        cache_sync: &CacheSync,
        people: Arc<People>,
        clock: Clock,
        config: &Config,
    ) -> Self {
        let (sources, catalog) = Default::default();
        let current = Arc::new(Current { store: store.clone(), sources, catalog });
        current.replace(|(configured, _)| *configured = config.catalog.clone());
        cache_sync.add(current.clone());
        Self {
            store,
            people,
            clock,
            origins: config.origins.clone(),

            current,
            configurations: 0.into(),
        }
    }

    /// As current as the cache is. Replaced, never changed.
    pub fn catalog(&self) -> Arc<Catalog> {
        self.current.catalog.read().clone()
    }

    pub fn configure(&self, new: Configured) {
        self.current.replace(|(configured, _)| *configured = new);
        self.configurations.fetch_add(1, Relaxed);
    }

    /// How many times the configuration has been replaced.
    pub fn configurations(&self) -> u64 {
        self.configurations.load(Relaxed)
    }

    /// Starts a change, with the catalog exactly as it stands within that.
    pub async fn change(&self) -> store::Result<(Change, Catalog, Stored)> {
        let mut change = self.store.change(self.clock.now()).await?;
        let stored = change.catalog().await?;
        Ok((change, self.with_configuration(&stored), stored))
    }

    fn with_configuration(&self, stored: &Stored) -> Catalog {
        Catalog::new(&self.current.sources.lock().0, stored)
    }

    /// Commits, having closed the requests that the change has answered.
    async fn commit(&self, mut change: Change, events: Vec<Event>) -> Result<()> {
        let (after, open) = (change.catalog().await?, change.requests().await?);
        // What a command's own file answers is left alone, since the server's file may differ.
        let before = self.answered(&self.catalog(), &open);
        for request in self.answered(&self.with_configuration(&after), &open) {
            if !before.contains(&request) {
                change.close_request(request).await?;
            }
        }
        Ok(change.commit_all(events).await?)
    }
}

impl Current {
    fn replace(&self, edit: impl FnOnce(&mut (Configured, Stored))) {
        let mut sources = self.sources.lock();
        edit(&mut sources);
        let catalog = Arc::new(Catalog::new(&sources.0, &sources.1));
        *self.catalog.write() = catalog;
    }
}

#[async_trait]
impl Follower for Current {
    async fn follow(&self, _: Position, outdated: &Outdated) -> store::Result<()> {
        if outdated.catalog {
            let new = self.store.catalog().await?;
            self.replace(|(_, stored)| *stored = new);
        }
        Ok(())
    }
}

pub fn find<'a>(catalog: &'a Catalog, id: &str) -> Result<&'a App> {
    catalog.app(id).ok_or_else(|| not_found(say!(refused_no_such_app, id = format!("{id:.80}"))))
}

/// How the audit log names an app.
fn subject(id: &str) -> String {
    format!("app {id}")
}
