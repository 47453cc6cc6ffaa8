//! The back-channel logouts that apps are owed.

use sqlx::FromRow;

use super::{
    Change, Result, Store,
    sql::{Sql, sql},
};
use crate::util::clock::Millis;

#[derive(FromRow)]
pub struct LogoutRow {
    pub id: i64,
    /// The app's key.
    pub app: String,
    pub sub: String,
    pub sid: String,
    pub logout_uri: String,
    pub due_at: Millis,
    pub tries: i64,
}

impl Store {
    /// Soonest first, due yet or not.
    pub async fn logouts(&self, limit: i64) -> Result<Vec<LogoutRow>> {
        sql!("SELECT * FROM logouts ORDER BY due_at, id LIMIT ?", limit)
            .all(self.reader().await?)
            .await
    }

    /// Counts a try and keeps other replicas off `until`. False if one of them was first.
    pub async fn claim_logout(&self, logout: &LogoutRow, until: Millis) -> Result<bool> {
        let claim = sql!(
            "UPDATE logouts SET tries = tries + 1, due_at = ? WHERE id = ? AND tries = ?",
            until,
            logout.id,
            logout.tries
        );
        Ok(claim.run(self.writer().await?).await? > 0)
    }

    /// With no `again`, it is done with.
    pub async fn settle_logout(&self, id: i64, again: Option<Millis>) -> Result<()> {
        let statement = match again {
            Some(due) => sql!("UPDATE logouts SET due_at = ? WHERE id = ?", due, id),
            None => sql!("DELETE FROM logouts WHERE id = ?", id),
        };
        statement.run(self.writer().await?).await.map(drop)
    }
}

impl Change {
    pub async fn owe_logout(&mut self, oauth_grant: i64) -> Result<()> {
        self.owe_logouts(sql!("c.id = ?", oauth_grant)).await
    }

    /// For each grant `c` that meets the condition, and that its app has heard of. One that
    /// is owed already is replaced, as it may be on its way and be deleted on arrival.
    pub(super) async fn owe_logouts(&mut self, condition: Sql) -> Result<()> {
        let from = sql!("FROM connections c WHERE c.used_at IS NOT NULL AND").and(condition);
        sql!("DELETE FROM logouts WHERE sid IN (SELECT sid")
            .and(from.clone())
            .then(")", [])
            .run(self.db())
            .await?;
        sql!("INSERT INTO logouts (app, sub, sid, logout_uri, due_at) SELECT app, sub, sid, MAX(logout_uri), 0")
            .and(from)
            .then("GROUP BY app, sub, sid", [])
            .run(self.db())
            .await
            .map(drop)
    }
}
