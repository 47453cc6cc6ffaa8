use sqlx::{FromRow, Row, any::AnyRow};

use super::{
    Change, OAuthGrants, Result, Store,
    columns::{Both, Flag},
    sql::{Sql, sql},
};
use crate::{
    model::{Email, Role},
    policy::Party,
    util::{
        clock::Millis,
        token::{self, TokenHash},
    },
};

/// A sign-in method: an account at a provider, or a passkey.
#[derive(Clone, Debug, FromRow)]
pub struct IdentityRow {
    pub id: i64,
    #[sqlx(rename = "person_id")]
    pub person: i64,
    pub issuer: String,
    pub subject: String,
    #[sqlx(try_from = "Flag")]
    pub accepted: bool,
    /// Accepted unasked, though the provider does not vouch for the address.
    #[sqlx(try_from = "Flag")]
    pub unvouched: bool,
    /// It signs its person in, whatever email its provider gives.
    #[sqlx(try_from = "Flag")]
    pub is_bound: bool,
    /// The identity that its person was signed in with when they added it.
    #[sqlx(rename = "parent_id")]
    pub parent: Option<i64>,
    pub name: String,
    /// JSON. Empty for an account.
    pub passkey: String,
    /// The host that the passkey works at. Empty if that is not known.
    pub passkey_host: String,
    pub created_at: Millis,
    pub used_at: Option<Millis>,
}

/// What it takes to judge whoever holds or has made a credential.
#[derive(Clone, Debug, FromRow)]
pub struct Holder {
    #[sqlx(rename = "person_id")]
    pub person: i64,
    pub email: Email,
    pub granted: Role,
    #[sqlx(try_from = "Flag")]
    pub accepted: bool,
    #[sqlx(try_from = "Flag")]
    pub blocked: bool,
}

impl Holder {
    pub fn party(&self) -> Party<'_> {
        let &Self { ref email, granted, accepted, blocked, .. } = self;
        Party { email, granted, accepted, blocked }
    }
}

/// The person of a `LEFT JOIN`, if it found one.
pub(super) struct JoinedHolder(pub Option<Holder>);

/// The same, from columns that start with `maker_`.
pub(super) struct JoinedMaker(pub Option<Holder>);

impl FromRow<'_, AnyRow> for JoinedHolder {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let person: Option<i64> = row.try_get("person_id")?;
        person.map(|_| Holder::from_row(row)).transpose().map(Self)
    }
}

impl FromRow<'_, AnyRow> for JoinedMaker {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let Some(person) = row.try_get("maker_id")? else { return Ok(Self(None)) };
        let (Flag(accepted), Flag(blocked)) =
            (row.try_get("maker_accepted")?, row.try_get("maker_blocked")?);
        let (email, granted) = (row.try_get("maker_email")?, row.try_get("maker_granted")?);
        Ok(Self(Some(Holder { person, email, granted, accepted, blocked })))
    }
}

impl From<JoinedMaker> for Option<Holder> {
    fn from(JoinedMaker(maker): JoinedMaker) -> Self {
        maker
    }
}

fn of_person(person: i64) -> Sql {
    sql!("SELECT * FROM identities WHERE person_id = ? AND is_removed = 0 ORDER BY id", person)
}

fn with_subject(issuer: &str, subject: &str) -> Sql {
    sql!(
        "SELECT * FROM identities WHERE subject = ? AND issuer = ? AND is_removed = 0",
        subject,
        issuer
    )
}

impl Store {
    pub async fn bound_identity(&self, issuer: &str, subject: &str) -> Result<Option<IdentityRow>> {
        with_subject(issuer, subject)
            .then("AND is_bound = 1", [])
            .optional(self.reader().await?)
            .await
    }

    pub async fn identities(&self, person: i64) -> Result<Vec<IdentityRow>> {
        of_person(person).all(self.reader().await?).await
    }

    /// The accepted identities of everyone who is not blocked, in order of person.
    pub async fn accepted_identities(&self) -> Result<Vec<(Holder, IdentityRow)>> {
        let rows = sql!(
            "SELECT i.*, p.email, p.granted, p.blocked FROM identities i JOIN people p ON p.id = i.person_id
             WHERE i.accepted = 1 AND i.is_removed = 0 AND p.blocked = 0 ORDER BY i.person_id"
        );
        let found = rows.all(self.reader().await?).await?;
        Ok(found.into_iter().map(Both::into_pair).collect())
    }
}

impl Change {
    pub async fn identities(&mut self, person: i64) -> Result<Vec<IdentityRow>> {
        of_person(person).all(self.db()).await
    }

    pub async fn identity(&mut self, id: i64) -> Result<Option<IdentityRow>> {
        let query = sql!("SELECT * FROM identities WHERE id = ? AND is_removed = 0", id);
        query.optional(self.db()).await
    }

    /// Whether the person has ever had an identity. If not, the first one is accepted unasked.
    pub async fn is_pinned(&mut self, person: i64) -> Result<bool> {
        let count = sql!("SELECT COUNT(*) FROM identities WHERE person_id = ?", person);
        Ok(count.number(self.db()).await? > 0)
    }

    /// One for each email that the account has had.
    pub async fn identities_of_account(
        &mut self,
        issuer: &str,
        subject: &str,
    ) -> Result<Vec<IdentityRow>> {
        with_subject(issuer, subject).all(self.db()).await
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

    pub async fn bind_identity(
        &mut self,
        identity: &IdentityRow,
        parent: Option<i64>,
    ) -> Result<()> {
        sql!("UPDATE identities SET accepted = 1, unvouched = 0, is_bound = 1, parent_id = ? WHERE id = ?", parent, identity.id)
            .run(self.db())
            .await?;
        self.outdate(identity.person).await
    }

    /// Stores its name, its passkey, its host and its last use.
    pub async fn save_passkey(&mut self, identity: &IdentityRow) -> Result<()> {
        let IdentityRow { id, name, passkey, passkey_host, used_at, .. } = identity;
        let update = sql!(
            "UPDATE identities SET name = ?, passkey = ?, passkey_host = ?, used_at = ? WHERE id = ?",
            &**name,
            &**passkey,
            &**passkey_host,
            *used_at,
            *id
        );
        update.run(self.db()).await.map(drop)
    }

    /// Passkeys from before format 7 are taken to be for the first host that is served.
    pub async fn assume_passkey_host(&mut self, host: &str) -> Result<()> {
        sql!(
            "UPDATE identities SET passkey_host = ? WHERE passkey <> '' AND passkey_host = ''",
            host
        )
        .run(self.db())
        .await
        .map(drop)
    }

    /// Marks the identity as accepted and vouched for, and changes no other.
    pub async fn confirm_identity(&mut self, identity: &IdentityRow) -> Result<()> {
        sql!("UPDATE identities SET accepted = 1, unvouched = 0 WHERE id = ?", identity.id)
            .run(self.db())
            .await?;
        self.outdate(identity.person).await
    }

    /// Deletes the person's other accounts at the identity's provider, removed ones included. All
    /// that those made goes with them: sessions, tokens, links, invitations and added identities.
    pub async fn replace_others(&mut self, successor: &IdentityRow) -> Result<()> {
        let IdentityRow { id, person, issuer, subject, .. } = successor;
        let others: Vec<IdentityRow> =
            sql!("SELECT * FROM identities WHERE person_id = ? AND id <> ?", *person, *id)
                .all(self.db())
                .await?;
        // An account that was removed and has come back does not replace itself.
        let itself = TokenHash::of(subject).to_string();
        let is_replaced = |other: &&IdentityRow| {
            other.issuer == *issuer
                && other.passkey.is_empty()
                && !other.subject.starts_with(&itself)
        };
        let mut going: Vec<_> = others.iter().filter(is_replaced).collect();
        if going.iter().any(|other| other.accepted) {
            // An invitation from before format 7 does not say which identity made it.
            sql!("DELETE FROM invitations WHERE maker_id = ? AND identity_id IS NULL", *person)
                .run(self.db())
                .await?;
        }
        while let Some(&IdentityRow { id, .. }) = going.pop() {
            if sql!("DELETE FROM identities WHERE id = ?", id).run(self.db()).await? > 0 {
                going.extend(others.iter().filter(|other| other.parent == Some(id)));
            }
        }
        self.end_oauth_grants(OAuthGrants::Disowned).await?;
        self.outdate(*person).await
    }

    /// Its sessions, its sign-ins to apps and its invitations of its own person end. The rest of
    /// what it made passes to the identity that made it. If none did, its row stays, so that the
    /// email is still pinned and a successor can replace it.
    pub async fn remove_identity(&mut self, identity: &IdentityRow) -> Result<()> {
        let id = identity.id;
        self.end_oauth_grants(OAuthGrants::OfIdentity(id)).await?;
        sql!(
            "DELETE FROM invitations WHERE identity_id = ? AND person_id = ?",
            id,
            identity.person
        )
        .run(self.db())
        .await?;
        let delete = sql!("DELETE FROM identities WHERE id = ?", id);
        let statements = match identity.parent {
            Some(parent) => [
                ("identities", "parent_id"),
                ("passes", "identity_id"),
                ("invitations", "identity_id"),
            ]
            .map(|(table, column)| {
                sql!(&format!("UPDATE {table} SET {column} = ? WHERE {column} = ?"), parent, id)
            })
            .into_iter()
            .chain([delete])
            .collect(),
            None if !identity.accepted => vec![delete],
            None => vec![
                sql!("DELETE FROM sessions WHERE identity_id = ?", id),
                sql!("DELETE FROM requests WHERE identity_id = ?", id),
                // Only a hash of the subject is kept, with a random end that makes it unique.
                sql!(
                    "UPDATE identities SET is_removed = 1, subject = ?, unvouched = 0, is_bound = 0,
                        name = '', passkey = '' WHERE id = ?",
                    &*format!("{} {}", TokenHash::of(&identity.subject), token::identifier()),
                    id,
                ),
            ],
        };
        for statement in statements {
            statement.run(self.db()).await?;
        }
        self.outdate(identity.person).await
    }
}
