//! The access tokens that apps hold.

use sqlx::FromRow;

use super::{
    Change, OAuthGrantRow, Result, Store,
    oauth_grants::{COLUMNS, JOINED},
    sql::sql,
};
use crate::util::{clock::Millis, token::TokenHash};

/// For each grant. Beyond this many, the oldest gives way.
const MAX_KEPT: i64 = 20;

#[derive(Clone, Debug, FromRow)]
pub struct AccessRow {
    #[sqlx(flatten)]
    pub oauth_grant: OAuthGrantRow,
    #[sqlx(rename = "token_scope")]
    pub scope: String,
    #[sqlx(rename = "token_created_at")]
    pub created_at: Millis,
}

impl Store {
    /// Expired or not.
    pub async fn access_tokens(&self, hashes: &[TokenHash]) -> Result<Vec<(TokenHash, AccessRow)>> {
        let text = format!(
            "SELECT {COLUMNS}, t.hash, t.scope AS token_scope, t.created_at AS token_created_at
             FROM {JOINED} JOIN access_tokens t ON t.connection_id = c.id WHERE t.hash"
        );
        sql!(&text).among(hashes, self.reader().await?).await
    }

    pub async fn sweep_access_tokens(&self, created_before: Millis) -> Result<u64> {
        sql!(
            "DELETE FROM access_tokens WHERE id IN (SELECT id FROM access_tokens WHERE created_at < ? LIMIT 10000)",
            created_before
        )
        .run(self.writer().await?)
        .await
    }
}

impl Change {
    pub async fn add_access_token(
        &mut self,
        hash: TokenHash,
        of: &OAuthGrantRow,
        scope: &str,
    ) -> Result<()> {
        sql!("INSERT INTO access_tokens (hash, connection_id, scope, created_at) VALUES (?, ?, ?, ?)", hash, of.id, scope, self.now)
            .run(self.db())
            .await?;
        let trim = sql!(
            "DELETE FROM access_tokens WHERE id IN
                (SELECT id FROM access_tokens WHERE connection_id = ? ORDER BY id DESC LIMIT 1 OFFSET ?)",
            of.id,
            MAX_KEPT,
        );
        if of.used_at.is_some() && trim.run(self.db()).await? > 0 {
            self.outdate_holder(of).await?;
        }
        Ok(())
    }

    pub async fn drop_access_token(&mut self, hash: TokenHash, of: &OAuthGrantRow) -> Result<()> {
        sql!("DELETE FROM access_tokens WHERE hash = ?", hash).run(self.db()).await?;
        self.outdate_holder(of).await
    }
}
