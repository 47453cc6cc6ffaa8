//! The two transactions of a session's life: the sign-in, and the logout.

use std::net::IpAddr;

use serde::{Deserialize, Serialize};

use super::{Client, SessionId, Sessions, device};
use crate::{
    model::Email,
    store::{Actor, Change, Kind, NewSession, Result, Selection},
    util::token::TokenHash,
};

/// Whom a new session is for.
#[derive(Serialize, Deserialize)]
pub struct Bearer {
    pub identity: i64,
    pub name: String,
    pub picture: String,
    pub is_limited: bool,
}

/// Someone who may sign in. The change that found them is still open, so that they, their session
/// and its event are stored together or not at all.
pub struct Admitted {
    pub change: Change,
    pub email: Email,
    pub accepted: bool,
}

/// A sign-in that is yet to be stored.
pub(super) struct SignIn {
    pub admitted: Admitted,
    pub client: Client,
    /// The hash of the new session's proof.
    pub proof: TokenHash,
}

impl Sessions {
    /// Stores a session under `id`, and ends the sessions that the browser `brought`.
    pub(super) async fn sign_in(
        &self,
        id: SessionId,
        bearer: &Bearer,
        sign_in: SignIn,
        brought: &[SessionId],
    ) -> Result<()> {
        let SignIn { admitted: Admitted { mut change, email, accepted }, client, proof } = sign_in;
        let (identity, actor) = (bearer.identity, Actor::person(&email, client.address));
        let new = change
            .add_session(NewSession {
                hash: id.hash(),
                proof,
                identity,
                is_limited: bearer.is_limited,
                name: &bearer.name,
                picture: &bearer.picture,
                user_agent: &client.user_agent,
                address: &actor.address,
            })
            .await?;
        for old in brought {
            change.hand_over_oauth_grants(old.hash(), new, identity).await?;
            change.log_out_oauth_grants(old.hash()).await?;
            change.end_sessions(by_id(*old), 0).await?;
        }
        // By identity, so that one which is not accepted cannot push out the person's own.
        let others =
            Selection { identity: Some(identity), except: Some(new), ..Default::default() };
        let crowded_out = change.end_sessions(others, self.limits.per_person as usize - 1).await?;

        let caveat = match (accepted, bearer.is_limited) {
            (false, _) => ", with an identity that is not accepted",
            (true, true) => ", approved from another device",
            (true, false) => "",
        };
        let detail = format!("{}{caveat}", device::describe(&client.user_agent));
        let ended = crowded_out
            .iter()
            .map(|owner| actor.did(Kind::SESSION_ENDED, owner, "too many sessions"));
        change.commit_all(ended.chain([actor.did(Kind::SIGN_IN, &email, detail)]).collect()).await
    }

    /// Ends the session with this id, and says whether the store had one.
    pub(super) async fn log_out(&self, id: SessionId, address: IpAddr) -> Result<bool> {
        // A read first, so that made-up cookies cannot queue for the write lock. It skips the
        // cache, since another replica may be about to save the use of a session that looks idle.
        if self.store.sessions(&[id.hash()]).await?.is_empty() {
            return Ok(false);
        }
        let mut change = self.store.change(self.clock.now()).await?;
        change.log_out_oauth_grants(id.hash()).await?;
        let owners = change.end_sessions(by_id(id), 0).await?;
        let logout = |owner| Actor::person(owner, address).did(Kind::LOGOUT, owner, "");
        change.commit_all(owners.iter().map(logout).collect()).await.map(|()| true)
    }
}

fn by_id(id: SessionId) -> Selection<'static> {
    Selection { hash: Some(id.hash()), ..Default::default() }
}
