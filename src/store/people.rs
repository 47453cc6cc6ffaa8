use sqlx::FromRow;

use super::{
    Change, OAuthGrants, Result, Store,
    columns::Flag,
    sql::{BATCH, Sql, sql},
};
use crate::{
    model::{Email, Role},
    util::clock::Millis,
};

#[derive(Clone, Debug, FromRow, serde::Serialize, serde::Deserialize)]
pub struct PersonRow {
    pub id: i64,
    pub email: Email,
    pub name: String,
    pub granted: Role,
    #[sqlx(try_from = "Flag")]
    pub blocked: bool,
    pub last_seen: Option<Millis>,
    /// Someone has signed in with this email under an identity that is not accepted.
    #[sqlx(rename = "changed", try_from = "Flag")]
    pub identity_changed: bool,
    /// Their first sign-in was not vouched for, and no superuser has confirmed it.
    #[sqlx(try_from = "Flag")]
    pub unvouched: bool,
}

impl PersonRow {
    /// Someone who is not stored.
    pub fn blank(email: &Email) -> Self {
        let (id, name, granted, blocked, last_seen, identity_changed, unvouched) =
            Default::default();
        Self {
            id,
            email: email.clone(),
            name,
            granted,
            blocked,
            last_seen,
            identity_changed,
            unvouched,
        }
    }
}

fn select() -> Sql {
    sql!(
        "SELECT id, email, name, granted, blocked, last_seen,
            (SELECT COUNT(*) FROM identities WHERE person_id = people.id AND accepted = 0) AS changed,
            (SELECT COUNT(*) FROM identities WHERE person_id = people.id AND unvouched = 1) AS unvouched
         FROM people"
    )
}

fn with_email(email: &Email) -> Sql {
    select().and(sql!("WHERE mailbox = ?", email.mailbox()))
}

fn mailboxes(emails: &[Email]) -> Sql {
    sql!("WHERE mailbox IN").list(emails.iter().map(Email::mailbox))
}

impl Store {
    pub async fn person(&self, email: &Email) -> Result<Option<PersonRow>> {
        with_email(email).optional(self.reader().await?).await
    }

    /// In order of mailbox, those whose email or name contains `search`.
    pub async fn people(
        &self,
        search: &str,
        after: Option<&Email>,
        limit: i64,
    ) -> Result<Vec<PersonRow>> {
        let mut query =
            select().then("WHERE 1 = 1", []).when("AND mailbox > ?", after.map(Email::mailbox));
        if !search.is_empty() {
            let literal =
                search.to_lowercase().replace('!', "!!").replace('%', "!%").replace('_', "!_");
            let like = &*format!("%{literal}%");
            query = query.and(sql!(
                "AND (email LIKE ? ESCAPE '!' OR folded_name LIKE ? ESCAPE '!')",
                like,
                like
            ));
        }
        query.and(sql!("ORDER BY mailbox LIMIT ?", limit)).all(self.reader().await?).await
    }

    pub async fn people_among(&self, emails: &[Email]) -> Result<Vec<PersonRow>> {
        let mut people = Vec::new();
        for batch in emails.chunks(BATCH) {
            people.extend(select().and(mailboxes(batch)).all(self.reader().await?).await?);
        }
        Ok(people)
    }

    /// Those of whom the store knows more than a roster does: a grant, a block or a spelling.
    pub async fn people_of_note(&self) -> Result<Vec<PersonRow>> {
        let query =
            select().then("WHERE granted <> 'public' OR blocked = 1 OR email <> mailbox", []);
        query.all(self.reader().await?).await
    }

    /// The last `whitelist_file` that could be read.
    pub async fn listed(&self) -> Result<Vec<Email>> {
        let query = sql!("SELECT email FROM people WHERE listed = 1");
        query.scalars(self.reader().await?).await
    }
}

impl Change {
    pub async fn person(&mut self, email: &Email) -> Result<Option<PersonRow>> {
        with_email(email).optional(self.db()).await
    }

    /// Of an id that a row of this change refers to.
    pub async fn person_by_id(&mut self, id: i64) -> Result<PersonRow> {
        Ok(select()
            .and(sql!("WHERE id = ?", id))
            .optional(self.db())
            .await?
            .ok_or(sqlx::Error::RowNotFound)?)
    }

    pub async fn person_or_new(&mut self, email: &Email) -> Result<PersonRow> {
        self.add_people(std::slice::from_ref(email)).await?;
        Ok(self.person(email).await?.ok_or(sqlx::Error::RowNotFound)?)
    }

    /// Adds those who are missing.
    pub async fn add_people(&mut self, emails: &[Email]) -> Result<()> {
        for batch in emails.chunks(BATCH) {
            sql!("INSERT INTO people (mailbox, email)")
                .rows(batch.iter().map(|email| vec![email.mailbox().into(), email.as_str().into()]))
                .then("ON CONFLICT (mailbox) DO NOTHING", [])
                .run(self.db())
                .await?;
        }
        Ok(())
    }

    /// Records the spelling and the name that a provider has just given.
    pub async fn describe_person(&mut self, id: i64, email: &Email, name: &str) -> Result<()> {
        let update = sql!(
            "UPDATE people SET email = ?, name = ?, folded_name = ?, last_seen = ? WHERE id = ?",
            email.as_str(),
            name,
            &*name.to_lowercase(),
            self.now,
            id,
        );
        update.run(self.db()).await.map(drop)
    }

    pub async fn set_grant(&mut self, id: i64, role: Role) -> Result<()> {
        sql!("UPDATE people SET granted = ? WHERE id = ?", role.as_str(), id)
            .run(self.db())
            .await?;
        self.outdate(id).await
    }

    /// Whitelists those of `emails` who have no grant and no block, and returns them.
    pub async fn whitelist(&mut self, emails: &[Email]) -> Result<Vec<Email>> {
        self.add_people(emails).await?;
        let mut granted = Vec::new();
        for batch in emails.chunks(BATCH) {
            let update = sql!("UPDATE people SET granted = 'whitelisted'")
                .and(mailboxes(batch))
                .then("AND granted = 'public' AND blocked = 0 RETURNING email", []);
            granted.extend(update.scalars(self.db()).await?);
        }
        self.outdate_everyone().await?;
        Ok(granted)
    }

    pub async fn set_blocked(&mut self, id: i64, blocked: bool) -> Result<()> {
        sql!("UPDATE people SET blocked = ? WHERE id = ?", blocked, id).run(self.db()).await?;
        self.outdate(id).await
    }

    pub async fn set_listed(&mut self, emails: &[Email], listed: bool) -> Result<()> {
        for batch in emails.chunks(BATCH) {
            sql!("UPDATE people SET listed = ?", listed)
                .and(mailboxes(batch))
                .run(self.db())
                .await?;
        }
        Ok(())
    }

    /// Deletes those of `emails` of whom nothing is known but the address.
    pub async fn forget_if_blank(&mut self, emails: &[Email]) -> Result<()> {
        for batch in emails.chunks(BATCH) {
            sql!("DELETE FROM people")
                .and(mailboxes(batch))
                .then("AND granted = 'public' AND blocked = 0 AND last_seen IS NULL", [])
                .then("AND id NOT IN (SELECT person_id FROM memberships UNION SELECT person_id FROM person_grants)", [])
                .then("AND NOT EXISTS (SELECT 1 FROM identities WHERE person_id = people.id)", [])
                .then("AND NOT EXISTS (SELECT 1 FROM passes WHERE person_id = people.id)", [])
                .then("AND NOT EXISTS (SELECT 1 FROM invitations WHERE person_id = people.id)", [])
                .then("AND NOT EXISTS (SELECT 1 FROM handles WHERE person_id = people.id)", [])
                .run(self.db())
                .await?;
        }
        Ok(())
    }

    /// Their identities, sessions, requests, groups, grants and tokens go with them.
    pub async fn delete_person(&mut self, id: i64) -> Result<()> {
        self.end_oauth_grants(OAuthGrants::OfPeople(&[id])).await?;
        self.retire_oidc_names(id).await?;
        sql!("DELETE FROM people WHERE id = ?", id).run(self.db()).await?;
        self.outdate_catalog().await?;
        self.outdate(id).await
    }

    /// Those who have the role by a grant, and are not blocked.
    pub async fn granted_superusers(&mut self) -> Result<Vec<PersonRow>> {
        select().then("WHERE granted = 'superuser' AND blocked = 0", []).all(self.db()).await
    }
}
