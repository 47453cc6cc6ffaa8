use compact_str::CompactString;
use serde::{Deserialize, Serialize};
use sqlx::FromRow;

use super::{
    Actor, Change, Kind, OAuthGrants, Result, Store,
    columns::Flag,
    sql::{BATCH, Sql, in_time, sql},
};
use crate::{
    model::{Email, Role},
    util::{clock::Millis, token::TokenHash},
};

const JOINED: &str = "FROM sessions s
    JOIN identities i ON i.id = s.identity_id
    JOIN people p ON p.id = i.person_id";

/// What it takes to say who is calling.
#[derive(Clone, Debug, FromRow)]
pub struct SessionRow {
    pub id: i64,
    #[sqlx(rename = "person_id")]
    pub person: i64,
    #[sqlx(rename = "identity_id")]
    pub identity: i64,
    #[sqlx(try_from = "Flag")]
    pub accepted: bool,
    /// It was approved from another device.
    #[sqlx(try_from = "Flag")]
    pub is_limited: bool,
    pub granted: Role,
    pub email: Email,
    #[sqlx(try_from = "String")]
    pub name: CompactString,
    pub picture: String,
    pub created_at: Millis,
    pub last_seen: Millis,
}

/// A session as it is shown in a list.
#[derive(Clone, Debug, FromRow, Serialize, Deserialize)]
pub struct DeviceRow {
    pub id: i64,
    pub email: Email,
    pub user_agent: String,
    pub address: String,
    #[sqlx(try_from = "Flag")]
    pub is_limited: bool,
    pub created_at: Millis,
    pub last_seen: Millis,
}

pub struct NewSession<'a> {
    pub hash: TokenHash,
    pub proof: TokenHash,
    pub identity: i64,
    pub is_limited: bool,
    pub name: &'a str,
    pub picture: &'a str,
    pub user_agent: &'a str,
    pub address: &'a str,
}

/// A session is alive if it was created and last used after these moments.
#[derive(Clone, Copy)]
pub struct Cutoffs {
    pub created: Millis,
    pub last_seen: Millis,
}

impl Cutoffs {
    pub fn spare(self, created_at: Millis, last_seen: Millis) -> bool {
        created_at > self.created && last_seen > self.last_seen
    }
}

/// A choice of sessions. Each field that is set narrows it.
#[derive(Clone, Copy, Default)]
pub struct Selection<'a> {
    pub hash: Option<TokenHash>,
    pub id: Option<i64>,
    pub except: Option<i64>,
    pub below: Option<i64>,
    pub email: Option<&'a Email>,
    pub identity: Option<i64>,
    pub accepted: Option<bool>,
}

impl Selection<'_> {
    pub(super) fn select(self, columns: &str) -> Sql {
        sql!(&format!("SELECT {columns} {JOINED} WHERE 1 = 1"))
            .when("AND s.hash = ?", self.hash)
            .when("AND s.id = ?", self.id)
            .when("AND s.id <> ?", self.except)
            .when("AND s.id < ?", self.below)
            .when("AND p.mailbox = ?", self.email.map(Email::mailbox))
            .when("AND i.id = ?", self.identity)
            .when("AND i.accepted = ?", self.accepted)
    }
}

impl Store {
    /// Expired or not; never a blocked person's.
    pub async fn sessions(&self, hashes: &[TokenHash]) -> Result<Vec<(TokenHash, SessionRow)>> {
        Selection::default()
            .select("s.hash, s.id, i.person_id, s.identity_id, i.accepted, s.is_limited, p.granted, p.email, s.name, s.picture, s.created_at, s.last_seen")
            .then("AND p.blocked = 0 AND s.hash", [])
            .among(hashes, self.reader().await?)
            .await
    }

    pub async fn session_has_proof(&self, id: i64, proof: TokenHash) -> Result<bool> {
        let query = sql!("SELECT COUNT(*) FROM sessions WHERE id = ? AND proof = ?", id, proof);
        Ok(query.number(self.reader().await?).await? > 0)
    }

    /// Living sessions, newest first.
    pub async fn devices(
        &self,
        which: Selection<'_>,
        alive: Cutoffs,
        limit: i64,
    ) -> Result<Vec<DeviceRow>> {
        which
            .select(
                "s.id, p.email, s.user_agent, s.address, s.is_limited, s.created_at, s.last_seen",
            )
            .and(sql!("AND s.created_at > ? AND s.last_seen > ?", alive.created, alive.last_seen))
            .and(sql!("ORDER BY s.id DESC LIMIT ?", limit))
            .all(self.reader().await?)
            .await
    }

    /// Ends the chosen sessions, with an event for each, and returns how many there were. Their
    /// device may be lost, so even the sign-ins to apps that would outlive a logout end.
    pub async fn end_sessions(
        &self,
        which: Selection<'_>,
        actor: &Actor,
        now: Millis,
    ) -> Result<usize> {
        // A read first, so that a request which ends nothing cannot queue for the write lock.
        let sessions = which.select("COUNT(*)").number(self.reader().await?).await?;
        if sessions == 0
            && self.oauth_grants(OAuthGrants::OfSessions(which), 0, 1).await?.is_empty()
        {
            return Ok(0);
        }
        let mut change = self.change(now).await?;
        change.end_oauth_grants(OAuthGrants::OfSessions(which)).await?;
        let owners = change.end_sessions(which, 0).await?;
        change
            .commit_all(
                owners.iter().map(|owner| actor.did(Kind::SESSION_ENDED, owner, "")).collect(),
            )
            .await?;
        Ok(owners.len())
    }

    /// Only ever updates, so it cannot bring back a session that has ended.
    pub async fn touch_sessions(&self, ids: &[i64], now: Millis) -> Result<()> {
        let mut transaction = self.begin_in_turn().await?;
        for batch in ids.chunks(BATCH) {
            let ids = || sql!("").list(batch.iter().copied());
            sql!("UPDATE sessions SET last_seen = ? WHERE id IN", now)
                .and(ids())
                .run(&mut *transaction)
                .await?;
            sql!("UPDATE people SET last_seen = ? WHERE id IN", now)
                .then(
                    "(SELECT i.person_id FROM sessions s JOIN identities i ON i.id = s.identity_id",
                    [],
                )
                .then("WHERE i.accepted = 1 AND s.id IN", [])
                .and(ids())
                .then(")", [])
                .run(&mut *transaction)
                .await?;
        }
        in_time(transaction.commit()).await
    }

    pub async fn sweep_sessions(&self, alive: Cutoffs) -> Result<u64> {
        sql!(
            "DELETE FROM sessions WHERE id IN
                (SELECT id FROM sessions WHERE created_at <= ? OR last_seen <= ? LIMIT 10000)",
            alive.created,
            alive.last_seen,
        )
        .run(self.writer().await?)
        .await
    }
}

impl Change {
    /// Returns its id.
    pub async fn add_session(&mut self, new: NewSession<'_>) -> Result<i64> {
        let insert = sql!(
            "INSERT INTO sessions (hash, proof, identity_id, is_limited, name, picture, user_agent, address, created_at, last_seen)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            new.hash,
            new.proof,
            new.identity,
            new.is_limited,
            new.name,
            new.picture,
            new.user_agent,
            new.address,
            self.now,
            self.now,
        );
        insert.number(self.db()).await
    }

    /// Ends the chosen sessions, sparing the `keep` used most recently. Returns the owner of
    /// each one ended.
    pub async fn end_sessions(&mut self, which: Selection<'_>, keep: usize) -> Result<Vec<Email>> {
        let chosen: Vec<(i64, i64, Email)> = which
            .select("s.id, i.person_id, p.email")
            .then("ORDER BY s.last_seen DESC, s.id DESC", [])
            .all(self.db())
            .await?;
        let mut owners = Vec::new();
        for (id, person, email) in chosen.into_iter().skip(keep) {
            sql!("DELETE FROM sessions WHERE id = ?", id).run(self.db()).await?;
            if owners.last() != Some(&email) {
                self.outdate(person).await?;
            }
            owners.push(email);
        }
        Ok(owners)
    }
}
