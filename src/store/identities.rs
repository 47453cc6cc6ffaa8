use sqlx::{Row, any::AnyRow};

use super::{
    Change, Connections, Result, Store,
    sql::{Sql, flag, parsed, sql},
};
use crate::{
    base::clock::Millis,
    model::{Email, Role},
};

/// An account at a provider that has signed in with a person's email.
#[derive(Clone, Debug)]
pub struct IdentityRow {
    pub id: i64,
    pub issuer: String,
    pub subject: String,
    pub accepted: bool,
    /// Accepted unasked, though the provider does not vouch for the address.
    pub unvouched: bool,
    pub created_at: Millis,
}

/// What it takes to judge whoever holds a credential.
#[derive(Clone, Debug)]
pub struct Holder {
    pub person: i64,
    pub email: Email,
    pub granted: Role,
    pub accepted: bool,
    pub blocked: bool,
}

/// From `person_id`, `email`, `granted`, `accepted` and `blocked`. None if the person is gone.
pub(super) fn holder(row: &AnyRow) -> sqlx::Result<Option<Holder>> {
    let Some(person) = row.try_get("person_id")? else { return Ok(None) };
    let (email, granted) = (parsed(row, "email")?, parsed(row, "granted")?);
    Ok(Some(Holder {
        person,
        email,
        granted,
        accepted: flag(row, "accepted")?,
        blocked: flag(row, "blocked")?,
    }))
}

fn of_person(person: i64) -> Sql {
    sql!("SELECT * FROM identities WHERE person_id = ? ORDER BY id", person)
}

fn identity(row: &AnyRow) -> sqlx::Result<IdentityRow> {
    Ok(IdentityRow {
        id: row.try_get("id")?,
        issuer: row.try_get("issuer")?,
        subject: row.try_get("subject")?,
        accepted: flag(row, "accepted")?,
        unvouched: flag(row, "unvouched")?,
        created_at: row.try_get("created_at")?,
    })
}

impl Store {
    pub async fn identities(&self, person: i64) -> Result<Vec<IdentityRow>> {
        of_person(person).all(self.reader().await?, identity).await
    }
}

impl Change<'_> {
    pub async fn identities(&mut self, person: i64) -> Result<Vec<IdentityRow>> {
        of_person(person).all(self.db(), identity).await
    }

    pub async fn add_identity(
        &mut self,
        person: i64,
        issuer: &str,
        subject: &str,
        accepted: bool,
        unvouched: bool,
    ) -> Result<i64> {
        let insert = sql!(
            "INSERT INTO identities (person_id, issuer, subject, accepted, unvouched, created_at)
             VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
            person,
            issuer,
            subject,
            accepted,
            unvouched,
            self.now,
        );
        insert.number(self.db()).await
    }

    /// The identity takes the place of any other from its issuer, whose sessions end with it.
    pub async fn accept_identity(&mut self, person: i64, identity: &IdentityRow) -> Result<()> {
        sql!(
            "DELETE FROM identities WHERE person_id = ? AND issuer = ? AND id <> ?",
            person,
            &*identity.issuer,
            identity.id,
        )
        .run(self.db())
        .await?;
        self.end_connections(Connections::Disowned).await?;
        sql!("UPDATE identities SET accepted = 1, unvouched = 0 WHERE id = ?", identity.id)
            .run(self.db())
            .await?;
        self.outdate(person).await
    }
}
