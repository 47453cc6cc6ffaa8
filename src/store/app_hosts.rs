//! The host that each app's data belongs to, and what is stored under each app's key and group's name.

use sqlx::{AnyConnection, FromRow, Row, any::AnyRow};

use super::{
    Change, Result, Store,
    columns::{Flag, Words},
    sql::sql,
};
use crate::{model::Name, policy::AppHost};

/// How many rows of one kind are stored for an app or a group.
pub struct Holding {
    pub is_group: bool,
    /// An app's key, or a group's name.
    pub owner: String,
    /// In the singular, such as "guest link".
    pub what: String,
    pub count: i64,
}

impl FromRow<'_, AnyRow> for AppHost {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let (Flag(is_stored), Flag(has_left)) =
            (row.try_get("is_stored")?, row.try_get("has_left")?);
        Ok(Self { key: row.try_get("app")?, host: row.try_get("host")?, is_stored, has_left })
    }
}

async fn holdings(db: &mut AnyConnection) -> Result<Vec<Holding>> {
    // Whether a group owns them, the column of the owner, what they are, and where.
    let sources = [
        (
            false,
            "app",
            "grant",
            "(SELECT app FROM person_grants UNION ALL SELECT app FROM group_grants) g",
        ),
        (false, "app", "client", "clients"),
        (false, "app", "icon", "icons"),
        (false, "app", "token", "passes WHERE kind = 'token'"),
        (false, "app", "guest link", "passes WHERE kind = 'guest link'"),
        (false, "app", "sign-in", "connections WHERE used_at IS NOT NULL"),
        (true, "group_name", "member", "memberships"),
        (true, "group_name", "grant", "group_grants"),
    ];
    let mut holdings = Vec::new();
    for (is_group, owner, what, rows) in sources {
        let count = sql!(&format!("SELECT {owner}, COUNT(*) FROM {rows} GROUP BY {owner}"));
        for (owner, count) in count.all(&mut *db).await? {
            holdings.push(Holding { is_group, owner, what: what.into(), count });
        }
    }
    let invited = sql!("SELECT group_names FROM invitations").scalars::<Words>(db).await?;
    let mut invited: Vec<Name> = invited.into_iter().flat_map(Vec::from).collect();
    invited.sort();
    holdings.extend(invited.chunk_by(|a, b| a == b).map(|same| Holding {
        is_group: true,
        owner: same[0].to_string(),
        what: "invitation".into(),
        count: same.len() as i64,
    }));
    Ok(holdings)
}

impl Store {
    pub async fn holdings(&self) -> Result<Vec<Holding>> {
        holdings(&mut *self.reader().await?.acquire().await?).await
    }
}

impl Change {
    pub async fn holdings(&mut self) -> Result<Vec<Holding>> {
        holdings(self.db()).await
    }

    pub async fn save_app_host(&mut self, app_host: &AppHost) -> Result<()> {
        self.insert_app_host(
            app_host,
            "UPDATE SET host = excluded.host, is_stored = excluded.is_stored, has_left = excluded.has_left",
        )
        .await
    }

    /// Leaves a known host as it is, since a command's file may not be the server's.
    pub async fn add_app_host(&mut self, app_host: &AppHost) -> Result<()> {
        self.insert_app_host(app_host, "NOTHING").await
    }

    async fn insert_app_host(&mut self, app_host: &AppHost, on_conflict: &str) -> Result<()> {
        let insert = sql!(
            "INSERT INTO app_homes (app, host, is_stored, has_left) VALUES (?, ?, ?, ?) ON CONFLICT (app) DO",
            &*app_host.key,
            &*app_host.host,
            app_host.is_stored,
            app_host.has_left,
        );
        if insert.then(on_conflict, []).run(self.db()).await? > 0 {
            self.outdate_catalog().await?;
        }
        Ok(())
    }

    /// Moves what is stored under one app's key to another's. A row stays behind if the other has
    /// its like already. So do sign-ins, which belong to the installation that they were made in.
    pub async fn move_app_data(&mut self, from: &str, to: &str) -> Result<()> {
        for (table, is_alike) in [
            ("icons", "1 = 1"),
            ("clients", "1 = 1"),
            ("person_grants", "other.person_id = person_grants.person_id"),
            ("group_grants", "other.group_name = group_grants.group_name"),
            ("passes", "1 = 0"),
        ] {
            let update = format!(
                "UPDATE {table} SET app = ? WHERE app = ?
                 AND NOT EXISTS (SELECT 1 FROM {table} other WHERE other.app = ? AND {is_alike})"
            );
            sql!(&update, to, from, to).run(self.db()).await?;
        }
        self.outdate_catalog().await?;
        self.outdate_everyone().await
    }
}
