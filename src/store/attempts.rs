use sqlx::Row;

use super::{
    Result, Store,
    sql::{in_time, sql},
};
use crate::base::{clock::Millis, token::TokenHash};

/// Anyone can start a sign-in, so the table is capped: beyond this the oldest give way.
const MAX_ATTEMPTS: i64 = 10_000;

pub struct AttemptRow {
    pub provider: String,
    pub return_url: String,
    pub created_at: Millis,
}

impl Store {
    pub async fn add_attempt(&self, hash: TokenHash, attempt: &AttemptRow) -> Result<()> {
        let mut transaction = self.begin().await?;
        let id = sql!(
            "INSERT INTO attempts (hash, provider, return_url, created_at)
             VALUES (?, ?, ?, ?) RETURNING id",
            &*hash.to_string(),
            &*attempt.provider,
            &*attempt.return_url,
            attempt.created_at,
        )
        .number(&mut *transaction)
        .await?;
        sql!("DELETE FROM attempts WHERE id <= ?", id - MAX_ATTEMPTS)
            .run(&mut *transaction)
            .await?;
        in_time(transaction.commit()).await
    }

    /// Removes the attempt as it reads it, so only one caller ever gets it.
    pub async fn take_attempt(&self, hash: TokenHash) -> Result<Option<AttemptRow>> {
        sql!(
            "DELETE FROM attempts WHERE hash = ? RETURNING provider, return_url, created_at",
            &*hash.to_string()
        )
        .optional(self.writer().await?, |row| {
            Ok(AttemptRow {
                provider: row.try_get("provider")?,
                return_url: row.try_get("return_url")?,
                created_at: row.try_get("created_at")?,
            })
        })
        .await
    }

    /// Where an attempt would have led. It stays as it is.
    pub async fn attempt_return_url(&self, hash: TokenHash) -> Result<Option<String>> {
        let query = sql!("SELECT return_url FROM attempts WHERE hash = ?", &*hash.to_string());
        query.optional(self.reader().await?, |row| row.try_get(0)).await
    }

    pub async fn sweep_attempts(&self, started_before: Millis) -> Result<u64> {
        sql!("DELETE FROM attempts WHERE created_at < ?", started_before)
            .run(self.writer().await?)
            .await
    }
}
