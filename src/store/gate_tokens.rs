//! API tokens and guest links. Their table is `passes`.

use compact_str::CompactString;
use sqlx::{FromRow, Row, any::AnyRow};

use super::{
    Change, Holder, Result, Store,
    columns::{Both, Flag},
    identities::{JoinedHolder, JoinedMaker},
    sql::{BATCH, Sql, in_time, sql},
};
use crate::{
    model::Email,
    policy::Prefix,
    util::{clock::Millis, token::TokenHash},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GateTokenKind {
    ApiToken,
    GuestLink,
}

#[derive(Clone, Debug)]
pub struct GateTokenRow {
    pub id: i64,
    pub kind: GateTokenKind,
    /// The app's key. This and `holder_name` are inline when short, which spares the gate two
    /// cache misses.
    pub app: CompactString,
    /// Whose token it is. `None` for a guest link.
    pub holder: Option<Holder>,
    /// The superuser who made it in the console, unless it is their own token.
    pub maker: Option<Holder>,
    pub holder_name: CompactString,
    pub name: String,
    pub path: Prefix,
    pub can_write: bool,
    pub created_at: Millis,
    pub ends_at: Millis,
    pub used_at: Option<Millis>,
    pub uses: i64,
}

pub struct NewGateToken<'a> {
    pub kind: GateTokenKind,
    pub app: &'a str,
    /// Whose token it is, or who made the link.
    pub person: Option<i64>,
    /// Who made the token, if that was someone else.
    pub maker: Option<i64>,
    /// The identity that whoever made it was signed in with.
    pub identity: Option<i64>,
    pub name: String,
    pub path: Prefix,
    pub can_write: bool,
    pub ends_at: Millis,
}

/// A choice of tokens. Each field that is set narrows it.
#[derive(Clone, Copy, Default)]
pub struct GateTokenFilter<'a> {
    pub kind: Option<GateTokenKind>,
    pub id: Option<i64>,
    pub app: Option<&'a str>,
    pub email: Option<&'a Email>,
    pub maker: Option<i64>,
}

impl GateTokenKind {
    /// As it is stored, and as people say it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::ApiToken => "token",
            Self::GuestLink => "guest link",
        }
    }
}

impl GateTokenFilter<'_> {
    fn select(self) -> Sql {
        sql!(
            "SELECT t.*, p.email, p.name AS holder_name, p.granted, p.blocked,
                CASE WHEN i.person_id = p.id THEN i.accepted ELSE 1 END AS accepted,
                m.email AS maker_email, m.granted AS maker_granted,
                m.blocked AS maker_blocked, COALESCE(i.accepted, 1) AS maker_accepted
             FROM passes t LEFT JOIN people p ON p.id = t.person_id LEFT JOIN people m ON m.id = t.maker_id
             LEFT JOIN identities i ON i.id = t.identity_id WHERE 1 = 1"
        )
        .when("AND t.maker_id = ?", self.maker)
        .when("AND t.kind = ?", self.kind.map(GateTokenKind::as_str))
        .when("AND t.id = ?", self.id)
        .when("AND t.app = ?", self.app)
        .when("AND p.mailbox = ?", self.email.map(Email::mailbox))
    }
}

impl FromRow<'_, AnyRow> for GateTokenRow {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let Both(JoinedHolder(person), JoinedMaker(maker)) = Both::from_row(row)?;
        // A guest link has no holder, and its `person_id` is its maker's.
        let (kind, holder, maker) =
            match row.try_get::<String, _>("kind")? == GateTokenKind::ApiToken.as_str() {
                true => (GateTokenKind::ApiToken, person, maker),
                false => (GateTokenKind::GuestLink, None, person),
            };
        Ok(Self {
            id: row.try_get("id")?,
            kind,
            app: row.try_get::<String, _>("app")?.into(),
            holder,
            maker,
            holder_name: row
                .try_get::<Option<String>, _>("holder_name")?
                .unwrap_or_default()
                .into(),
            name: row.try_get("name")?,
            path: row.try_get("path")?,
            can_write: row.try_get::<Flag, _>("can_write")?.into(),
            created_at: row.try_get("created_at")?,
            ends_at: row.try_get("ends_at")?,
            used_at: row.try_get("used_at")?,
            uses: row.try_get("uses")?,
        })
    }
}

impl Store {
    /// Newest first, ended or not.
    pub async fn gate_tokens(&self, which: GateTokenFilter<'_>) -> Result<Vec<GateTokenRow>> {
        which.select().then("ORDER BY t.id DESC", []).all(self.reader().await?).await
    }

    pub async fn gate_tokens_with(
        &self,
        hashes: &[TokenHash],
    ) -> Result<Vec<(TokenHash, GateTokenRow)>> {
        GateTokenFilter::default()
            .select()
            .then("AND t.hash", [])
            .among(hashes, self.reader().await?)
            .await
    }

    /// Takes ids, each with how many more times it has been opened.
    pub async fn touch_gate_tokens(&self, mut used: Vec<(i64, i64)>, now: Millis) -> Result<()> {
        let mut transaction = self.begin_in_turn().await?;

        used.sort_unstable_by_key(|(id, uses)| (*uses, *id));
        for batch in used
            .chunk_by(|a, b| a.1 == b.1)
            .flat_map(|alike| alike.chunks(BATCH))
            .collect::<Vec<_>>()
        {
            sql!("UPDATE passes SET used_at = ?, uses = uses + ? WHERE id IN", now, batch[0].1)
                .list(batch.iter().map(|(id, _)| *id).collect::<Vec<_>>())
                .run(&mut *transaction)
                .await?;
        }
        in_time(transaction.commit()).await
    }

    pub async fn sweep_gate_tokens(&self, ended_before: Millis) -> Result<u64> {
        sql!("DELETE FROM passes WHERE ends_at < ?", ended_before).run(self.writer().await?).await
    }
}

impl Change {
    pub async fn gate_tokens(&mut self, which: GateTokenFilter<'_>) -> Result<Vec<GateTokenRow>> {
        which.select().all(self.db()).await
    }

    pub async fn add_gate_token(
        &mut self,
        hash: TokenHash,
        new: NewGateToken<'_>,
    ) -> Result<GateTokenRow> {
        let insert = sql!(
            "INSERT INTO passes (hash, kind, app, person_id, maker_id, identity_id, name, path, can_write, created_at, ends_at)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            hash,
            new.kind.as_str(),
            new.app,
            new.person,
            new.maker,
            new.identity,
            &*new.name,
            &*new.path.to_string(),
            new.can_write,
            self.now,
            new.ends_at,
        );
        let id = Some(insert.number(self.db()).await?);
        GateTokenFilter { id, ..Default::default() }.select().one(self.db()).await
    }

    /// Returns those that there were.
    pub async fn end_gate_tokens(
        &mut self,
        which: GateTokenFilter<'_>,
    ) -> Result<Vec<GateTokenRow>> {
        let chosen = self.gate_tokens(which).await?;
        for token in &chosen {
            sql!("DELETE FROM passes WHERE id = ?", token.id).run(self.db()).await?;
            match token.holder.as_ref().or(token.maker.as_ref()) {
                Some(party) => self.outdate(party.person).await?,
                None => self.outdate_everyone().await?,
            }
        }
        Ok(chosen)
    }
}
