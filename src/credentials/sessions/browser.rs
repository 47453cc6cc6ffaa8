//! The session of the browser that is calling, through tower-sessions' `Session`.

use std::sync::Arc;

use tower_sessions::{Session, session::Error};

use super::{
    Admitted, Bearer, Client, Proof, RequestStore,
    changes::SignIn,
    request_store::{NEW_SESSION, STORED_SESSION, Stage},
};
use crate::store::SessionRow;

/// The session layer puts one in each request's extensions, and writes the cookies afterwards.
#[derive(Clone)]
pub struct BrowserSession {
    session: Session,
    store: RequestStore,
}

impl BrowserSession {
    pub fn new(session: Session, store: RequestStore) -> Self {
        Self { session, store }
    }

    /// The session as it was when this request first asked.
    pub async fn current(&self) -> Result<Option<Arc<SessionRow>>, Error> {
        let id = self.session.get::<i64>(STORED_SESSION).await?;
        Ok(self.store.loaded().filter(|row| Some(row.id) == id))
    }

    /// Makes [`Self::current`] forget what it has read. `Session` would keep that for good.
    pub async fn forget(&self) -> Result<(), Error> {
        if self.store.loaded().is_some() { self.session.load().await } else { Ok(()) }
    }

    /// Starts a session under a new id, and ends any that the browser brought.
    pub async fn sign_in(
        &self,
        bearer: Bearer,
        admitted: Admitted,
        client: Client,
    ) -> Result<(), Error> {
        let proof = Proof::random();
        let sign_in = SignIn { admitted, client, proof: proof.hash() };
        self.store.enter(Stage::SigningIn(Box::new(sign_in), proof));
        self.session.clear().await;
        self.session.cycle_id().await?;
        self.session.insert(NEW_SESSION, bearer).await?;
        // The layer would save it too, but answers a failure with a bare 500.
        self.session.save().await
    }

    pub async fn log_out(&self) -> Result<(), Error> {
        if self.session.id().is_none() {
            self.store.enter(Stage::LoggedOut);
            return Ok(());
        }
        self.session.flush().await
    }
}
