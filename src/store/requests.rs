use sqlx::FromRow;

use super::{
    Change, Result, Store,
    columns::{Flag, NoneIfEmpty},
    sql::{BATCH, Sql, sql},
};
use crate::{
    model::{Email, Role},
    util::clock::Millis,
};

/// An open request for access.
#[derive(Clone, Debug, FromRow, serde::Serialize, serde::Deserialize)]
pub struct RequestRow {
    pub id: i64,
    pub email: Email,
    pub granted: Role,
    pub name: String,
    /// The id of the app that was asked for. None for a role.
    #[sqlx(try_from = "NoneIfEmpty")]
    pub app: Option<String>,
    pub note: String,
    #[sqlx(rename = "identity_id")]
    pub identity: i64,
    /// Whether the identity that asked is accepted for the email.
    #[sqlx(try_from = "Flag")]
    pub accepted: bool,
    pub created_at: Millis,
    pub announce_tries: i64,
}

/// The stored name is that of the accepted identity, and must not vouch for another.
fn select() -> Sql {
    sql!(
        "SELECT r.id, p.email, p.granted, r.app, r.note, r.identity_id, i.accepted, r.created_at, r.announce_tries,
            CASE WHEN i.accepted = 1 THEN p.name ELSE 'A different account' END AS name
         FROM requests r JOIN people p ON p.id = r.person_id JOIN identities i ON i.id = r.identity_id"
    )
}

fn of_person(person: i64) -> Sql {
    select().and(sql!("WHERE r.person_id = ? ORDER BY r.id", person))
}

impl Store {
    /// Oldest first.
    pub async fn requests(&self, limit: i64) -> Result<Vec<RequestRow>> {
        select().and(sql!("ORDER BY r.id LIMIT ?", limit)).all(self.reader().await?).await
    }

    pub async fn requests_of(&self, person: i64) -> Result<Vec<RequestRow>> {
        of_person(person).all(self.reader().await?).await
    }

    pub async fn count_requests(&self) -> Result<i64> {
        sql!("SELECT COUNT(*) FROM requests").number(self.reader().await?).await
    }

    pub async fn requests_to_announce(&self, now: Millis) -> Result<Vec<RequestRow>> {
        let due = sql!("WHERE r.announce_at <= ? ORDER BY r.announce_at LIMIT 20", now);
        select().and(due).all(self.reader().await?).await
    }

    /// Counts a try and sets the next. False if another replica got there first.
    pub async fn claim_announcement(&self, request: &RequestRow, retry_at: Millis) -> Result<bool> {
        let claim = sql!(
            "UPDATE requests SET announce_at = ?, announce_tries = announce_tries + 1
             WHERE id = ? AND announce_tries = ?",
            retry_at,
            request.id,
            request.announce_tries,
        );
        Ok(claim.run(self.writer().await?).await? == 1)
    }

    pub async fn finish_announcement(&self, id: i64) -> Result<()> {
        sql!("UPDATE requests SET announce_at = NULL WHERE id = ?", id)
            .run(self.writer().await?)
            .await
            .map(drop)
    }
}

impl Change {
    pub async fn requests(&mut self) -> Result<Vec<RequestRow>> {
        select().all(self.db()).await
    }

    pub async fn requests_of(&mut self, person: i64) -> Result<Vec<RequestRow>> {
        of_person(person).all(self.db()).await
    }

    pub async fn add_request(
        &mut self,
        person: i64,
        identity: i64,
        app: Option<&str>,
        note: &str,
    ) -> Result<()> {
        let insert = sql!(
            "INSERT INTO requests (person_id, identity_id, app, note, created_at, announce_at) VALUES (?, ?, ?, ?, ?, ?)",
            person,
            identity,
            app.unwrap_or_default(),
            note,
            self.now,
            self.now,
        );
        self.alter_requests(insert).await
    }

    pub async fn close_request(&mut self, id: i64) -> Result<()> {
        self.alter_requests(sql!("DELETE FROM requests WHERE id = ?", id)).await
    }

    pub async fn close_requests_for(&mut self, app: &str) -> Result<()> {
        self.alter_requests(sql!("DELETE FROM requests WHERE app = ?", app)).await
    }

    pub async fn close_requests_of(&mut self, person: i64) -> Result<()> {
        self.alter_requests(sql!("DELETE FROM requests WHERE person_id = ?", person)).await
    }

    /// Closes the requests for a role of those who now have one: by a grant, by the file, or by being
    /// among `configured`.
    pub async fn close_answered_requests(&mut self, configured: &[Email]) -> Result<()> {
        let named = configured
            .chunks(BATCH)
            .map(|batch| sql!("p.mailbox IN").list(batch.iter().map(Email::mailbox)));
        let mut conditions: Vec<Sql> = named.collect();
        conditions.push(sql!("(p.granted <> 'public' OR p.listed = 1)"));
        for has_role in conditions {
            let delete = sql!(
                "DELETE FROM requests WHERE app = '' AND EXISTS (
                    SELECT 1 FROM identities i JOIN people p ON p.id = i.person_id
                    WHERE i.id = requests.identity_id AND i.accepted = 1 AND"
            );
            self.alter_requests(delete.and(has_role).then(")", [])).await?;
        }
        Ok(())
    }

    async fn alter_requests(&mut self, statement: Sql) -> Result<()> {
        self.outdate_requests();
        statement.run(self.db()).await.map(drop)
    }
}
