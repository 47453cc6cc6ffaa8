//! Issuing, listing and revoking a credential that someone hands out, with its audit events.
//!
//! A new kind implements these three traits. If requests present it often, it also implements
//! `store::cache::Cached`, and notes its use in an [`UnsavedUse`](super::usage::UnsavedUse).

use crate::{
    directory::people::PeopleError,
    store::{self, Actor, Change, Event, Store},
    util::{clock::Millis, secret::Secret, token::TokenHash},
};

type Result<T> = std::result::Result<T, PeopleError>;

/// A stored credential. Its secret is not among what is stored.
pub trait Credential: Send {
    fn id(&self) -> i64;
    fn issued(&self, by: &Actor) -> Event;
    fn revoked(&self, by: &Actor) -> Event;
}

/// A credential that is yet to be stored.
pub trait NewCredential: Send {
    type Stored: Credential;

    fn insert(
        self,
        change: &mut Change,
        hash: TokenHash,
    ) -> impl Future<Output = store::Result<Self::Stored>> + Send;
}

/// A choice among the credentials of one kind.
pub trait Filter: Copy + Send {
    type Stored: Credential;

    /// Newest first, whether they still work or not.
    fn list(self, store: &Store) -> impl Future<Output = store::Result<Vec<Self::Stored>>> + Send;

    /// Returns those that there were.
    fn delete(
        self,
        change: &mut Change,
    ) -> impl Future<Output = store::Result<Vec<Self::Stored>>> + Send;
}

pub struct Issued {
    pub id: i64,
    /// The secret, or the link that holds it. It is never known again.
    pub secret: Secret,
}

impl Issued {
    /// For a secret that is handed over as the end of an address.
    pub fn into_link(self, start: &str) -> Self {
        Self { secret: self.secret.after(start), ..self }
    }
}

/// Makes a secret that starts with `prefix`, stores its hash, and commits with the audit event.
pub async fn issue(
    mut change: Change,
    by: &Actor,
    prefix: &str,
    new: impl NewCredential,
) -> Result<Issued> {
    let secret = Secret::random().after(prefix);
    let stored = new.insert(&mut change, secret.hash()).await?;
    let (id, event) = (stored.id(), stored.issued(by));
    change.commit(event).await?;
    Ok(Issued { id, secret })
}

/// Ends the one credential that `which` chooses, if `allow` agrees. Says whether there was one.
pub async fn revoke<F: Filter>(
    store: &Store,
    now: Millis,
    by: &Actor,
    which: F,
    allow: impl FnOnce(&F::Stored) -> Result<()>,
) -> Result<bool> {
    // A read first, so that made-up ids cannot queue for the write lock.
    if which.list(store).await?.is_empty() {
        return Ok(false);
    }
    let mut change = store.change(now).await?;
    let Some(ended) = which.delete(&mut change).await?.pop() else { return Ok(false) };
    allow(&ended)?;
    change.commit(ended.revoked(by)).await?;
    Ok(true)
}
