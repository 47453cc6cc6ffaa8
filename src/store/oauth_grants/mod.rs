//! People's sign-ins to apps.

mod changes;

pub use changes::NewOAuthGrant;
use sqlx::{FromRow, Row, any::AnyRow};

use super::{
    Holder, OidcNames, Result, Selection, Store,
    columns::{Both, Flag},
    identities::JoinedHolder,
    sql::{Sql, sql},
};
use crate::{
    model::Email,
    policy::app_id,
    util::{clock::Millis, token::TokenHash},
};

pub(super) const COLUMNS: &str =
    "c.*, i.person_id, i.accepted, p.email, p.granted, p.blocked, COALESCE(h.username, '') AS username,
    COALESCE(s.is_limited, 0) AS session_is_limited, s.created_at AS session_created_at, s.last_seen AS session_last_seen";
pub(super) const JOINED: &str = "connections c
    LEFT JOIN identities i ON i.id = c.identity_id
    LEFT JOIN people p ON p.id = i.person_id
    LEFT JOIN handles h ON h.person_id = p.id
    LEFT JOIN sessions s ON s.id = c.session_id";

#[derive(Clone, Debug)]
pub struct OAuthGrantRow {
    pub id: i64,
    /// The app's id, and the key that its data was under at the time.
    pub app: String,
    pub app_key: String,
    pub holder: Option<Holder>,
    /// When its session was created and last used, if that still exists.
    pub session: Option<(Millis, Millis)>,
    pub oidc_names: OidcNames,
    pub sid: String,
    pub scope: String,
    pub is_lasting: bool,
    pub is_on_device: bool,
    /// It was made in a session that was approved from another device, or belongs to one now.
    pub is_limited: bool,
    /// Its tokens have expired, and it is kept only so that its app can be sent a logout.
    pub is_retired: bool,
    pub name: String,
    pub picture: String,
    pub user_agent: String,
    pub told: String,
    pub auth_time: Millis,
    pub created_at: Millis,
    pub used_at: Option<Millis>,
}

/// What a code was asked for with. Empty where that was nothing.
#[derive(Default, FromRow)]
pub struct CodeTerms {
    pub redirect_uri: String,
    pub nonce: String,
    #[sqlx(rename = "code_challenge")]
    pub challenge: String,
}

/// The hashes of a refresh token's rotating half, and what its last rotation was made from.
#[derive(Default, FromRow)]
pub struct Refresh {
    #[sqlx(rename = "refresh_current")]
    pub current: String,
    #[sqlx(rename = "refresh_previous")]
    pub previous: String,
    #[sqlx(rename = "refresh_salt")]
    pub salt: String,
    pub rotated_at: Millis,
}

/// A choice of grants.
#[derive(Clone, Copy)]
pub enum OAuthGrants<'a> {
    One(i64),
    Among(&'a [i64]),
    /// By the app's key.
    OfApp(&'a str),
    OfIdentity(i64),
    OfPeople(&'a [i64]),
    OfPerson(&'a Email),
    /// A person's, under one `sid`.
    OfDevice(&'a Email, &'a str),
    /// Those made from these sessions. Unless it names one, also the person's that have none.
    OfSessions(Selection<'a>),
    /// Those whose identity is gone.
    Disowned,
    /// Those that may have run out: parted from their session, or idle since a moment.
    Doubtful {
        unredeemed: Millis,
        unused: Millis,
    },
    All,
}

impl OAuthGrants<'_> {
    fn select(self, columns: &str) -> Sql {
        let condition = match self {
            Self::One(id) => sql!("c.id = ?", id),
            Self::Among(ids) => sql!("c.id IN").list(ids.iter().copied()),
            Self::OfApp(app) => sql!("c.app = ?", app),
            Self::OfIdentity(id) => sql!("c.identity_id = ?", id),
            Self::OfPeople(ids) => sql!("p.id IN").list(ids.iter().copied()),
            Self::OfPerson(email) => sql!("p.mailbox = ?", email.mailbox()),
            Self::OfDevice(email, sid) => sql!("p.mailbox = ? AND c.sid = ?", email.mailbox(), sid),
            Self::OfSessions(which) => {
                let parted = match (which.id, which.hash, which.identity) {
                    (None, None, None) => sql!("OR c.session_id IS NULL")
                        .when("AND p.mailbox = ?", which.email.map(Email::mailbox)),
                    _ => sql!(""),
                };
                sql!("c.session_id IN (").and(which.select("s.id")).then(")", []).and(parted)
            }
            Self::Disowned => sql!("c.identity_id IS NULL"),
            Self::Doubtful { unredeemed, unused } => sql!(
                "c.session_id IS NULL AND c.is_lasting = 0
                 OR c.used_at IS NULL AND c.created_at <= ? OR c.used_at <= ? AND c.is_retired = 0",
                unredeemed,
                unused,
            ),
            Self::All => sql!("1 = 1"),
        };
        sql!(&format!("SELECT {columns} FROM {JOINED} WHERE (")).and(condition).then(")", [])
    }
}

impl FromRow<'_, AnyRow> for OAuthGrantRow {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let time = |column| row.try_get::<Option<Millis>, _>(column);
        let flag = |column| row.try_get::<Flag, _>(column).map(bool::from);
        let app_key: String = row.try_get("app")?;
        Ok(Self {
            id: row.try_get("id")?,
            app: app_id(&app_key).into(),
            app_key,
            holder: JoinedHolder::from_row(row)?.0,
            session: time("session_created_at")?.zip(time("session_last_seen")?),
            oidc_names: OidcNames::from_row(row)?,
            sid: row.try_get("sid")?,
            scope: row.try_get("scope")?,
            is_lasting: flag("is_lasting")?,
            is_on_device: flag("is_on_device")?,
            is_limited: flag("was_limited")? || flag("session_is_limited")?,
            is_retired: flag("is_retired")?,
            name: row.try_get("name")?,
            picture: row.try_get("picture")?,
            user_agent: row.try_get("user_agent")?,
            told: row.try_get("told")?,
            auth_time: row.try_get("auth_time")?,
            created_at: row.try_get("created_at")?,
            used_at: time("used_at")?,
        })
    }
}

fn with_hash(column: &str, hash: TokenHash) -> Sql {
    sql!(&format!("SELECT {COLUMNS} FROM {JOINED} WHERE c.{column} = ?"), hash)
}

impl Store {
    /// In the order made, from after an id. They may have run out.
    pub async fn oauth_grants(
        &self,
        which: OAuthGrants<'_>,
        after: i64,
        limit: i64,
    ) -> Result<Vec<OAuthGrantRow>> {
        let query =
            which.select(COLUMNS).and(sql!("AND c.id > ? ORDER BY c.id LIMIT ?", after, limit));
        query.all(self.reader().await?).await
    }

    pub async fn oauth_grant_by_code(
        &self,
        code: TokenHash,
    ) -> Result<Option<(OAuthGrantRow, CodeTerms)>> {
        let found = with_hash("code_hash", code).optional(self.reader().await?).await?;
        Ok(found.map(Both::into_pair))
    }

    pub async fn oauth_grant_by_family(
        &self,
        family: TokenHash,
    ) -> Result<Option<(OAuthGrantRow, Refresh)>> {
        let found = with_hash("refresh_family", family).optional(self.reader().await?).await?;
        Ok(found.map(Both::into_pair))
    }
}
