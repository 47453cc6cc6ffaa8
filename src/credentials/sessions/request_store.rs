//! tower-sessions' store, over Porch's own tables.
//!
//! The stock stores upsert, keep ids in clear and cannot look up by person. This one is made for
//! each request, because a browser can bring several session cookies and the layer reads one.

use std::{fmt, mem, net::IpAddr, sync::Arc, time::SystemTime};

use async_trait::async_trait;
use axum::http::HeaderValue;
use parking_lot::Mutex;
use serde::Deserialize;
use serde_json::json;
use tower_sessions::{
    SessionStore,
    session::{Id, Record},
    session_store::{Error, Result},
};

use super::{Bearer, Proof, SessionCookie, SessionId, Sessions, changes::SignIn};
use crate::{
    store::{SessionRow, StoreError},
    util::clock::date_time,
};

/// The key of the [`Bearer`] in a record that is to be created.
pub(super) const NEW_SESSION: &str = "new_session";
/// The key of the session's row id in a record that has been loaded.
pub(super) const STORED_SESSION: &str = "stored_session";

#[derive(Clone)]
pub struct RequestStore(Arc<Inner>);

struct Inner {
    sessions: Arc<Sessions>,
    /// The ids in the request's cookies.
    brought: Vec<SessionId>,
    address: IpAddr,
    /// The row that `load` last found. The record has only the row's id, which spares each request
    /// turning the row into JSON and back.
    loaded: Mutex<Option<Arc<SessionRow>>>,
    stage: Mutex<Stage>,
}

/// What the request has done to its session.
#[derive(Default)]
pub(super) enum Stage {
    #[default]
    Unchanged,
    SigningIn(Box<SignIn>, Proof),
    SignedIn(Proof),
    LoggedOut,
    /// A logout found that the browser's session had ended already.
    EndedBefore,
}

impl RequestStore {
    pub fn new(sessions: Arc<Sessions>, brought: Vec<SessionId>, address: IpAddr) -> Self {
        let (loaded, stage) = Default::default();
        Self(Arc::new(Inner { sessions, brought, address, loaded, stage }))
    }

    pub(super) fn loaded(&self) -> Option<Arc<SessionRow>> {
        self.0.loaded.lock().clone()
    }

    pub(super) fn enter(&self, stage: Stage) {
        *self.0.stage.lock() = stage;
    }

    /// What tells the browser of a sign-in or a logout, beside the cookie that the layer sets.
    pub fn take_cookies(&self, cookie: &SessionCookie) -> Vec<HeaderValue> {
        match mem::take(&mut *self.0.stage.lock()) {
            Stage::Unchanged | Stage::SigningIn(..) => Vec::new(),
            Stage::SignedIn(proof) => cookie.beside_session(&proof).into(),
            Stage::LoggedOut => cookie.remove().into(),
            // A newer sign-in may have taken the session's place in the browser.
            Stage::EndedBefore => vec![cookie.marker(false)],
        }
    }
}

#[async_trait]
impl SessionStore for RequestStore {
    async fn create(&self, record: &mut Record) -> Result<()> {
        let Inner { sessions, brought, stage, .. } = &*self.0;
        let bearer = Bearer::deserialize(record.data.get(NEW_SESSION).unwrap_or_default());
        let bearer = bearer.map_err(|error| Error::Encode(error.to_string()))?;
        let Stage::SigningIn(sign_in, proof) = mem::take(&mut *stage.lock()) else {
            return Err(Error::Encode("nobody has been admitted".into()));
        };
        sessions.sign_in(record.id.into(), &bearer, *sign_in, brought).await.map_err(failed)?;
        self.enter(Stage::SignedIn(proof));
        Ok(())
    }

    /// A session holds nothing that a request can change. So this writes nothing, and a request
    /// in flight cannot bring back a session that has ended.
    async fn save(&self, _: &Record) -> Result<()> {
        Ok(())
    }

    async fn load(&self, id: &Id) -> Result<Option<Record>> {
        let Inner { sessions, brought, loaded, .. } = &*self.0;
        let found = sessions.only_living(brought.iter().copied()).await.map_err(failed)?;
        loaded.lock().clone_from(&found);
        Ok(found.map(|row| Record {
            id: *id,
            expiry_date: SystemTime::from(date_time(row.created_at + sessions.limits.absolute))
                .into(),
            data: [(STORED_SESSION.into(), json!(row.id))].into(),
        }))
    }

    /// Ends every session that the browser brought.
    async fn delete(&self, _: &Id) -> Result<()> {
        let Inner { sessions, brought, address, stage, .. } = &*self.0;
        // At a sign-in `create` ends them, in its one transaction.
        if matches!(*stage.lock(), Stage::SigningIn(..)) {
            return Ok(());
        }
        let mut any_stored = false;
        for id in brought {
            any_stored |= sessions.log_out(*id, *address).await.map_err(failed)?;
        }
        self.enter(if any_stored { Stage::LoggedOut } else { Stage::EndedBefore });
        Ok(())
    }
}

fn failed(error: StoreError) -> Error {
    Error::Backend(error.to_string())
}

impl fmt::Debug for RequestStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RequestStore").finish_non_exhaustive()
    }
}
