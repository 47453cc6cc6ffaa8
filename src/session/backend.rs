//! tower-sessions' store, over Porch's own tables.
//!
//! The stock stores upsert, keep ids in clear and cannot look up by person. This one is made
//! for each request, so that it can audit who signs in or out.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use time::OffsetDateTime;
use tower_sessions::{
    SessionStore,
    session::{Id, Record},
    session_store::{Error, Result},
};

use super::{Client, SessionId, Sessions, device};
use crate::{
    base::{clock::SECOND, token::TokenHash},
    model::Email,
    store::{self, Actor, Change, Kind, NewSession, Selection, StoreError},
    upstream::VerifiedIdentity,
};

/// The one key of a session's data.
pub const HOLDER: &str = "holder";

#[derive(Serialize, Deserialize)]
pub struct Holder {
    issuer: String,
    subject: String,
    email: Email,
    name: String,
    picture: String,
    unvouched: bool,
}

impl From<VerifiedIdentity> for Holder {
    fn from(identity: VerifiedIdentity) -> Self {
        let VerifiedIdentity { issuer, subject, email, name, picture, unvouched, .. } = identity;
        Self { issuer, subject, email, name, picture, unvouched }
    }
}

pub struct Backend {
    sessions: Arc<Sessions>,
    client: Client,
    /// For a sign-in: the sessions that it ends, and the hash of the new one's proof.
    starting: Option<(Vec<SessionId>, TokenHash)>,
    /// `SessionStore` has no way to say this.
    blocked: AtomicBool,
}

#[async_trait]
impl SessionStore for Backend {
    async fn create(&self, record: &mut Record) -> Result<()> {
        let holder = Holder::deserialize(record.data.get(HOLDER).unwrap_or_default());
        let holder = holder.map_err(|error| Error::Encode(error.to_string()))?;
        let (replacing, proof) =
            self.starting.as_ref().ok_or(Error::Encode("this is no sign-in".into()))?;
        self.sign_in(record.id.into(), &holder, replacing, *proof).await.map_err(failed)
    }

    /// A session is never rewritten, so nothing in flight can bring one back.
    async fn save(&self, _: &Record) -> Result<()> {
        Err(Error::Encode("a session cannot be changed".into()))
    }

    /// Requests read sessions through `Sessions::find`, so only existence is told here.
    async fn load(&self, id: &Id) -> Result<Option<Record>> {
        let session = self.sessions.find(SessionId::from(*id).hash()).await.map_err(failed)?;
        Ok(session.map(|session| {
            let ends = (session.created_at + self.sessions.limits.absolute) / SECOND;
            let expiry_date = OffsetDateTime::UNIX_EPOCH + time::Duration::seconds(ends);
            Record { id: *id, data: Default::default(), expiry_date }
        }))
    }

    async fn delete(&self, id: &Id) -> Result<()> {
        self.log_out((*id).into()).await.map_err(failed)
    }
}

impl Backend {
    pub fn for_sign_in(
        sessions: Arc<Sessions>,
        client: Client,
        replacing: Vec<SessionId>,
        proof: TokenHash,
    ) -> Self {
        Self { starting: Some((replacing, proof)), ..Self::for_logout(sessions, client) }
    }

    pub fn for_logout(sessions: Arc<Sessions>, client: Client) -> Self {
        Self { sessions, client, starting: None, blocked: false.into() }
    }

    /// Whether the sign-in stored nothing, because the person is blocked.
    pub fn found_blocked(&self) -> bool {
        self.blocked.load(Relaxed)
    }

    async fn sign_in(
        &self,
        id: SessionId,
        holder: &Holder,
        replacing: &[SessionId],
        proof: TokenHash,
    ) -> store::Result<()> {
        let Sessions { store, clock, limits, .. } = &*self.sessions;
        let actor = Actor::person(&holder.email, self.client.address);
        let mut change = store.change(clock.now()).await?;
        let person = change.person_or_new(&holder.email).await?;
        if person.blocked {
            self.blocked.store(true, Relaxed);
            return change.commit(actor.did(Kind::SIGN_IN_REFUSED, &holder.email, "blocked")).await;
        }

        let (identity, accepted) = pin(&mut change, person.id, holder).await?;
        if accepted {
            change.describe_person(person.id, &holder.email, &holder.name).await?;
        }
        let new = change
            .add_session(NewSession {
                hash: id.hash(),
                proof,
                identity,
                name: &holder.name,
                picture: &holder.picture,
                user_agent: &self.client.user_agent,
                address: &actor.address,
            })
            .await?;
        for old in replacing {
            change.hand_over_connections(old.hash(), new, identity).await?;
            change.log_out_connections(old.hash()).await?;
            change.end_sessions(by_id(*old), 0).await?;
        }
        // By identity, so that one which is not accepted cannot push out the person's own.
        let others =
            Selection { identity: Some(identity), except: Some(new), ..Default::default() };
        let crowded_out = change.end_sessions(others, limits.per_person as usize - 1).await?;

        let caveat = if accepted { "" } else { ", with an identity that is not accepted" };
        let detail = device::describe(&self.client.user_agent) + caveat;
        let ended = crowded_out
            .iter()
            .map(|owner| actor.did(Kind::SESSION_ENDED, owner, "too many sessions"));
        change
            .commit_all(ended.chain([actor.did(Kind::SIGN_IN, &holder.email, detail)]).collect())
            .await
    }

    async fn log_out(&self, id: SessionId) -> store::Result<()> {
        let Sessions { store, clock, .. } = &*self.sessions;
        let mut change = store.change(clock.now()).await?;
        change.log_out_connections(id.hash()).await?;
        let owners = change.end_sessions(by_id(id), 0).await?;
        let logout = |owner| Actor::person(owner, self.client.address).did(Kind::LOGOUT, owner, "");
        change.commit_all(owners.iter().map(logout).collect()).await
    }
}

/// The identity's id, and whether it is accepted. Only an email's first is accepted unasked.
async fn pin(change: &mut Change<'_>, person: i64, holder: &Holder) -> store::Result<(i64, bool)> {
    let known = change.identities(person).await?;
    if let Some(same) =
        known.iter().find(|i| i.issuer == holder.issuer && i.subject == holder.subject)
    {
        return Ok((same.id, same.accepted));
    }
    let is_first = known.is_empty();
    let Holder { issuer, subject, unvouched, .. } = holder;
    Ok((
        change.add_identity(person, issuer, subject, is_first, is_first && *unvouched).await?,
        is_first,
    ))
}

fn by_id(id: SessionId) -> Selection<'static> {
    Selection { hash: Some(id.hash()), ..Default::default() }
}

fn failed(error: StoreError) -> Error {
    Error::Backend(error.to_string())
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Backend").finish_non_exhaustive()
    }
}
