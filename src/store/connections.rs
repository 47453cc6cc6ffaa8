//! People's sign-ins to apps.

use foldhash::HashSet;
use sqlx::{Row, any::AnyRow};

use super::{
    Change, Handle, Holder, Result, Selection, SessionRow, Store,
    identities::holder,
    sql::{Sql, Value, flag, sql},
};
use crate::{
    base::{
        clock::Millis,
        token::{self, TokenHash},
    },
    model::Email,
};

pub(super) const COLUMNS: &str =
    "c.*, i.person_id, i.accepted, p.email, p.granted, p.blocked, h.username,
    COALESCE(s.is_limited, 0) AS is_limited, s.created_at AS session_created_at, s.last_seen AS session_last_seen";
pub(super) const JOINED: &str = "connections c
    LEFT JOIN identities i ON i.id = c.identity_id
    LEFT JOIN people p ON p.id = i.person_id
    LEFT JOIN handles h ON h.person_id = p.id
    LEFT JOIN sessions s ON s.id = c.session_id";

/// For each identity and app, of each of the two lifetimes. The least recently used gives way.
const MAX_KEPT: i64 = 50;

#[derive(Clone, Debug)]
pub struct ConnectionRow {
    pub id: i64,
    pub app: String,
    pub holder: Option<Holder>,
    /// When its session was created and last used, if that still exists.
    pub session: Option<(Millis, Millis)>,
    pub handle: Handle,
    pub sid: String,
    pub scope: String,
    pub is_lasting: bool,
    pub name: String,
    pub picture: String,
    pub user_agent: String,
    pub told: String,
    pub auth_time: Millis,
    pub created_at: Millis,
    pub used_at: Option<Millis>,
}

/// What a code was asked for with. Empty where that was nothing.
#[derive(Default)]
pub struct CodeTerms {
    pub redirect_uri: String,
    pub nonce: String,
    pub challenge: String,
}

/// The hashes of a refresh token's rotating half, and what its last rotation was made from.
#[derive(Default)]
pub struct Refresh {
    pub current: String,
    pub previous: String,
    pub salt: String,
    pub rotated_at: Millis,
}

pub struct NewConnection<'a> {
    pub app: &'a str,
    pub session: &'a SessionRow,
    pub scope: &'a str,
    pub is_lasting: bool,
    pub is_on_device: bool,
    pub told: &'a str,
    pub logout_uri: &'a str,
    pub code: TokenHash,
    pub terms: &'a CodeTerms,
    /// The user agent of the device that it is for, if that is not the session's browser.
    pub device: Option<&'a str>,
}

/// A choice of connections.
#[derive(Clone, Copy)]
pub enum Connections<'a> {
    One(i64),
    OfApp(&'a str),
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

impl Connections<'_> {
    fn select(self, columns: &str) -> Sql {
        let condition = match self {
            Self::One(id) => sql!("c.id = ?", id),
            Self::OfApp(app) => sql!("c.app = ?", app),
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
                 OR c.used_at IS NULL AND c.created_at <= ? OR c.used_at <= ?",
                unredeemed,
                unused,
            ),
            Self::All => sql!("1 = 1"),
        };
        sql!(&format!("SELECT {columns} FROM {JOINED} WHERE (")).and(condition).then(")", [])
    }
}

pub(super) fn connection(row: &AnyRow) -> sqlx::Result<ConnectionRow> {
    let time = |column| row.try_get::<Option<Millis>, _>(column);
    Ok(ConnectionRow {
        id: row.try_get("id")?,
        app: row.try_get("app")?,
        holder: holder(row)?,
        session: time("session_created_at")?.zip(time("session_last_seen")?),
        handle: Handle {
            sub: row.try_get("sub")?,
            username: row.try_get::<Option<String>, _>("username")?.unwrap_or_default(),
        },
        sid: row.try_get("sid")?,
        scope: row.try_get("scope")?,
        is_lasting: flag(row, "is_lasting")?,
        name: row.try_get("name")?,
        picture: row.try_get("picture")?,
        user_agent: row.try_get("user_agent")?,
        told: row.try_get("told")?,
        auth_time: row.try_get("auth_time")?,
        created_at: row.try_get("created_at")?,
        used_at: time("used_at")?,
    })
}

fn with_hash(column: &str, hash: TokenHash) -> Sql {
    sql!(&format!("SELECT {COLUMNS} FROM {JOINED} WHERE c.{column} = ?"), hash)
}

fn with_refresh(row: &AnyRow) -> sqlx::Result<(ConnectionRow, Refresh)> {
    let refresh = Refresh {
        current: row.try_get("refresh_current")?,
        previous: row.try_get("refresh_previous")?,
        salt: row.try_get("refresh_salt")?,
        rotated_at: row.try_get("rotated_at")?,
    };
    Ok((connection(row)?, refresh))
}

impl Store {
    /// In the order made, from after an id. They may have run out.
    pub async fn connections(
        &self,
        which: Connections<'_>,
        after: i64,
        limit: i64,
    ) -> Result<Vec<ConnectionRow>> {
        let query =
            which.select(COLUMNS).and(sql!("AND c.id > ? ORDER BY c.id LIMIT ?", after, limit));
        query.all(self.reader().await?, connection).await
    }

    pub async fn connection_by_code(
        &self,
        code: TokenHash,
    ) -> Result<Option<(ConnectionRow, CodeTerms)>> {
        let read = |row: &AnyRow| {
            let (redirect_uri, nonce) = (row.try_get("redirect_uri")?, row.try_get("nonce")?);
            Ok((
                connection(row)?,
                CodeTerms { redirect_uri, nonce, challenge: row.try_get("code_challenge")? },
            ))
        };
        with_hash("code_hash", code).optional(self.reader().await?, read).await
    }

    pub async fn connection_by_family(
        &self,
        family: TokenHash,
    ) -> Result<Option<(ConnectionRow, Refresh)>> {
        with_hash("refresh_family", family).optional(self.reader().await?, with_refresh).await
    }
}

impl Change<'_> {
    /// As it stands within this change.
    pub async fn connection(&mut self, id: i64) -> Result<Option<(ConnectionRow, Refresh)>> {
        Connections::One(id).select(COLUMNS).optional(self.db(), with_refresh).await
    }

    /// Says whether the session still exists. A browser's sign-ins to one app share a `sid`.
    pub async fn add_connection(&mut self, new: NewConnection<'_>) -> Result<bool> {
        let NewConnection { app, session, terms, .. } = new;
        let browser = sql!(
            "SELECT user_agent, (SELECT MAX(sid) FROM connections WHERE session_id = s.id AND app = ? AND is_on_device = ? AND redirect_uri <> '')
             FROM sessions s WHERE id = ?",
            app,
            new.is_on_device,
            session.id,
        );
        let found =
            browser.optional(self.db(), |row| Ok((row.try_get(0)?, row.try_get(1)?))).await?;
        let Some((user_agent, sid)): Option<(String, Option<String>)> = found else {
            return Ok(false);
        };
        let (user_agent, sid) =
            new.device.map_or((user_agent, sid), |device| (device.into(), None));
        let sub = self.handle(session.person, &session.email).await?.sub;
        let values: [(&str, Value); 19] = [
            ("app", app.into()),
            ("identity_id", session.identity.into()),
            ("session_id", session.id.into()),
            ("sub", (&*sub).into()),
            ("sid", (&*sid.unwrap_or_else(token::identifier)).into()),
            ("scope", new.scope.into()),
            ("is_lasting", new.is_lasting.into()),
            ("is_on_device", new.is_on_device.into()),
            ("name", (&*session.name).into()),
            ("picture", (&*session.picture).into()),
            ("user_agent", (&*user_agent).into()),
            ("told", new.told.into()),
            ("logout_uri", new.logout_uri.into()),
            ("auth_time", session.created_at.into()),
            ("created_at", self.now.into()),
            ("code_hash", new.code.into()),
            ("redirect_uri", (&*terms.redirect_uri).into()),
            ("nonce", (&*terms.nonce).into()),
            ("code_challenge", (&*terms.challenge).into()),
        ];
        let (columns, values): (Vec<_>, Vec<_>) = values.into_iter().unzip();
        sql!(&format!("INSERT INTO connections ({})", columns.join(", ")))
            .rows([values])
            .run(self.db())
            .await?;

        let surplus = sql!(
            "SELECT id FROM connections WHERE identity_id = ? AND app = ? AND is_lasting = ?
             ORDER BY COALESCE(used_at, created_at) DESC, id DESC LIMIT 1 OFFSET ?",
            session.identity,
            app,
            new.is_lasting,
            MAX_KEPT,
        );
        if let Some(id) = surplus.optional(self.db(), |row| row.try_get(0)).await? {
            self.end_connections(Connections::One(id)).await?;
        }
        Ok(true)
    }

    /// Notes that the connection's code or refresh token has been used.
    pub async fn use_connection(
        &mut self,
        id: i64,
        family: TokenHash,
        refresh: &Refresh,
    ) -> Result<()> {
        let update = sql!(
            "UPDATE connections SET used_at = ?, refresh_family = ?, refresh_current = ?,
                refresh_previous = ?, refresh_salt = ?, rotated_at = ? WHERE id = ?",
            self.now,
            family,
            &*refresh.current,
            &*refresh.previous,
            &*refresh.salt,
            refresh.rotated_at,
            id,
        );
        update.run(self.db()).await.map(drop)
    }

    pub async fn set_told(&mut self, id: i64, told: &str) -> Result<()> {
        sql!("UPDATE connections SET told = ? WHERE id = ?", told, id)
            .run(self.db())
            .await
            .map(drop)
    }

    /// Ends them with their tokens. The app is owed a logout for each `sid` that ends with them.
    pub async fn end_connections(&mut self, which: Connections<'_>) -> Result<()> {
        let chosen: Vec<(i64, Option<i64>)> = which
            .select("c.id, i.person_id")
            .all(self.db(), |row| Ok((row.try_get(0)?, row.try_get(1)?)))
            .await?;
        for (id, _) in &chosen {
            let is_last = "NOT EXISTS (SELECT 1 FROM connections o WHERE o.sid = c.sid AND o.id <> c.id AND o.used_at IS NOT NULL)";
            self.owe_logouts(sql!(&format!("c.id = ? AND {is_last}"), *id)).await?;
            sql!("DELETE FROM connections WHERE id = ?", *id).run(self.db()).await?;
        }
        for person in chosen.into_iter().filter_map(|(_, person)| person).collect::<HashSet<_>>() {
            self.outdate(person).await?;
        }
        Ok(())
    }

    /// Ends one that the app itself has given up, and so need not be told of.
    pub async fn drop_connection(&mut self, connection: &ConnectionRow) -> Result<()> {
        sql!("DELETE FROM connections WHERE id = ?", connection.id).run(self.db()).await?;
        self.outdate_holder(connection).await
    }

    /// For a browser that signs out. Those with `offline_access` stay, and a phone app among
    /// them is not even told.
    pub async fn log_out_connections(&mut self, session: TokenHash) -> Result<()> {
        let of_session = || sql!("session_id IN (SELECT id FROM sessions WHERE hash = ?)", session);
        self.owe_logouts(of_session().then("AND (is_lasting = 0 OR is_on_device = 0)", [])).await?;
        let delete = sql!("DELETE FROM connections WHERE (is_lasting = 0 OR used_at IS NULL) AND");
        delete.and(of_session()).run(self.db()).await.map(drop)
    }

    /// For a browser that signs in again: those of the same identity go on under the new session.
    pub async fn hand_over_connections(
        &mut self,
        old: TokenHash,
        new: i64,
        identity: i64,
    ) -> Result<()> {
        let update = sql!(
            "UPDATE connections SET session_id = ?
             WHERE identity_id = ? AND session_id IN (SELECT id FROM sessions WHERE hash = ?)",
            new,
            identity,
            old,
        );
        update.run(self.db()).await.map(drop)
    }

    pub(super) async fn outdate_holder(&mut self, connection: &ConnectionRow) -> Result<()> {
        match &connection.holder {
            Some(holder) => self.outdate(holder.person).await,
            None => Ok(()),
        }
    }
}
