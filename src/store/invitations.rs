//! Invitations that are yet to be used.

use sqlx::FromRow;

use super::{
    Change, Holder, Result, Store,
    columns::Words,
    identities::JoinedMaker,
    sql::{Sql, sql},
};
use crate::{
    model::{Email, Name, Role},
    util::{clock::Millis, token::TokenHash},
};

#[derive(Clone, Debug, FromRow)]
pub struct InvitationRow {
    pub id: i64,
    #[sqlx(rename = "person_id")]
    pub person: i64,
    pub email: Email,
    /// The invited person's stored role, before the invitation adds to it.
    pub granted: Role,
    #[sqlx(flatten, try_from = "JoinedMaker")]
    pub maker: Option<Holder>,
    /// The identity that the maker was signed in with, if that is known.
    #[sqlx(rename = "identity_id")]
    pub makers_identity: Option<i64>,
    pub role: Role,
    #[sqlx(rename = "group_names", try_from = "Words")]
    pub groups: Vec<Name>,
    pub ends_at: Millis,
}

pub struct NewInvitation<'a> {
    pub person: i64,
    /// The ids of the superuser and of their identity. `None` from the command line.
    pub maker: Option<(i64, i64)>,
    pub role: Role,
    pub groups: &'a [Name],
    pub ends_at: Millis,
}

/// A choice of invitations.
#[derive(Clone, Copy)]
pub enum Invitations {
    One(i64),
    WithHash(TokenHash),
    /// Those for a person, and those that they made.
    OfPerson(i64),
    All,
}

impl Invitations {
    fn select(self) -> Sql {
        let select = sql!(
            "SELECT v.id, v.person_id, p.email, p.granted, v.role, v.group_names, v.ends_at,
                v.identity_id, v.maker_id, m.email AS maker_email, m.granted AS maker_granted,
                m.blocked AS maker_blocked, COALESCE(i.accepted, 1) AS maker_accepted
             FROM invitations v JOIN people p ON p.id = v.person_id LEFT JOIN people m ON m.id = v.maker_id
             LEFT JOIN identities i ON i.id = v.identity_id"
        );
        let condition = match self {
            Self::One(id) => sql!("WHERE v.id = ?", id),
            Self::WithHash(hash) => sql!("WHERE v.hash = ?", hash),
            Self::OfPerson(id) => sql!("WHERE ? IN (v.person_id, v.maker_id)", id),
            Self::All => sql!(""),
        };
        select.and(condition).then("ORDER BY v.id DESC", [])
    }
}

fn joined(groups: &[Name]) -> String {
    groups.iter().fold(" ".to_owned(), |names, group| format!("{names}{group} "))
}

impl Store {
    /// Newest first, ended or not.
    pub async fn invitations(&self, which: Invitations) -> Result<Vec<InvitationRow>> {
        which.select().all(self.reader().await?).await
    }

    pub async fn sweep_invitations(&self, now: Millis) -> Result<u64> {
        sql!("DELETE FROM invitations WHERE ends_at <= ?", now).run(self.writer().await?).await
    }
}

impl Change {
    pub async fn add_invitation(
        &mut self,
        hash: TokenHash,
        new: NewInvitation<'_>,
    ) -> Result<InvitationRow> {
        let (maker, identity) = new.maker.unzip();
        let insert = sql!(
            "INSERT INTO invitations (hash, person_id, maker_id, identity_id, role, group_names, created_at, ends_at)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            hash,
            new.person,
            maker,
            identity,
            new.role.as_str(),
            &*joined(new.groups),
            self.now,
            new.ends_at,
        );
        Invitations::One(insert.number(self.db()).await?).select().one(self.db()).await
    }

    pub(super) async fn drop_group_from_invitations(&mut self, group: &Name) -> Result<()> {
        let all: Vec<InvitationRow> = Invitations::All.select().all(self.db()).await?;
        for mut invitation in all.into_iter().filter(|each| each.groups.contains(group)) {
            invitation.groups.retain(|name| name != group);
            let names = joined(&invitation.groups);
            sql!("UPDATE invitations SET group_names = ? WHERE id = ?", &*names, invitation.id)
                .run(self.db())
                .await?;
        }
        Ok(())
    }

    /// Deletes them, and returns those that there were.
    pub async fn take_invitations(&mut self, which: Invitations) -> Result<Vec<InvitationRow>> {
        let taken: Vec<InvitationRow> = which.select().all(self.db()).await?;
        for invitation in &taken {
            sql!("DELETE FROM invitations WHERE id = ?", invitation.id).run(self.db()).await?;
        }
        Ok(taken)
    }
}
