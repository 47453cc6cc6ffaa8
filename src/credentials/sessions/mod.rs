//! Starting, finding and ending sessions.

mod browser;
mod changes;
mod cookie;
pub mod device;
mod elsewhere;
mod lookup;
mod request_store;

use std::{net::IpAddr, sync::Arc};

use axum::http::HeaderMap;
pub use browser::BrowserSession;
pub use changes::{Admitted, Bearer};
pub use cookie::{Proof, SessionCookie, SessionId};
pub use request_store::RequestStore;

use super::usage::UnsavedUse;
use crate::{
    config::SessionLimits,
    model::Email,
    store::{
        self, Actor, Cutoffs, DeviceRow, HostSessionRow, Selection, SessionRow, Store,
        cache::{Cache, CacheSync},
    },
    util::clock::{Clock, Millis},
};

pub struct Sessions {
    store: Arc<Store>,
    clock: Clock,
    limits: SessionLimits,
    cache_sync: Arc<CacheSync>,
    cache: Arc<Cache<SessionRow>>,
    elsewhere: Arc<Cache<HostSessionRow>>,
    used: UnsavedUse,
}

/// The browser that signs in or out.
#[derive(Clone, Debug)]
pub struct Client {
    pub address: IpAddr,
    pub user_agent: String,
}

#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    #[error("the person is blocked")]
    Blocked(Email),
    #[error("the identity belongs to nobody")]
    Nobody,
    #[error("{0}")]
    Session(#[from] tower_sessions::session::Error),
    #[error("{0}")]
    Store(#[from] store::StoreError),
}

impl Sessions {
    pub fn new(
        store: Arc<Store>,
        cache_sync: Arc<CacheSync>,
        clock: Clock,
        limits: SessionLimits,
    ) -> Self {
        Self {
            store,
            clock,
            limits,
            cache: Cache::following(&cache_sync),
            elsewhere: Cache::following(&cache_sync),
            cache_sync,
            used: Default::default(),
        }
    }

    /// The session among the ids that a request brought. Two living ones count as none: a sibling
    /// subdomain can add a cookie, and nothing tells which is the person's own.
    pub async fn only_living(
        &self,
        brought: impl Iterator<Item = SessionId>,
    ) -> store::Result<Option<Arc<SessionRow>>> {
        let mut found: Option<Arc<SessionRow>> = None;
        for id in brought {
            match (self.find(id.hash()).await?, &found) {
                (Some(session), Some(other)) if session.id != other.id => return Ok(None),
                (Some(session), _) => found = Some(session),
                (None, _) => {}
            }
        }
        Ok(found)
    }

    /// Whether the request also has the session's second cookie, which no sibling is sent.
    pub async fn is_proven(
        &self,
        session: &SessionRow,
        cookie: &SessionCookie,
        headers: &HeaderMap,
    ) -> store::Result<bool> {
        for proof in cookie.proofs(headers) {
            if self.store.session_has_proof(session.id, proof).await? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub async fn devices(&self, which: Selection<'_>, limit: i64) -> store::Result<Vec<DeviceRow>> {
        self.store.devices(which, self.cutoffs(self.clock.now()), limit).await
    }

    /// Ends one of the caller's own sessions, or with no `id`, all but the one in use.
    pub async fn end_own(
        &self,
        mine: &SessionRow,
        id: Option<i64>,
        actor: &Actor,
    ) -> store::Result<usize> {
        let which = Selection { id, except: id.is_none().then_some(mine.id), ..own(mine) };

        self.store.end_sessions(which, actor, self.clock.now()).await
    }

    pub async fn sweep(&self, horizon: Millis) -> store::Result<()> {
        self.save_use().await?;
        self.store.sweep_sessions(self.cutoffs(horizon)).await.map(drop)
    }

    pub fn cutoffs(&self, now: Millis) -> Cutoffs {
        Cutoffs { created: now - self.limits.absolute, last_seen: now - self.limits.idle }
    }
}

/// The sessions that the holder of `mine` may see and end. An identity that is not accepted
/// shares an email with the person, and nothing else. A television sees only itself.
pub fn own(mine: &SessionRow) -> Selection<'_> {
    Selection {
        id: mine.is_limited.then_some(mine.id),
        email: Some(&mine.email),
        accepted: Some(mine.accepted),
        identity: (!mine.accepted).then_some(mine.identity),
        ..Default::default()
    }
}
