//! Opening a database and bringing it to the current format.

use std::{io::ErrorKind, path::Path, time::Duration};

use futures_util::future::BoxFuture;
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use secrecy::ExposeSecret;
use sqlx::{
    Any, AnyConnection, AnyPool, AssertSqlSafe, Connection, Executor, SqlSafeStr, Transaction,
    any::AnyPoolOptions,
    migrate::{MigrateError, Migration, MigrationType, Migrator},
};

use super::{Result, Store, StoreError, sql::in_time};
use crate::{base::files, config::Database};

/// A released migration never changes: its checksum is stored in every database.
const MIGRATIONS: &[(&str, &str)] = &[
    ("initial", include_str!("../../migrations/0001_initial.sql")),
    ("unvouched", include_str!("../../migrations/0002_unvouched.sql")),
    ("apps", include_str!("../../migrations/0003_apps.sql")),
    ("issuer", include_str!("../../migrations/0004_issuer.sql")),
    ("passes", include_str!("../../migrations/0005_passes.sql")),
    ("ways in", include_str!("../../migrations/0006_ways_in.sql")),
];

/// `synchronous = FULL` is what makes an acknowledged change survive a power cut. Only the
/// server checkpoints, so that a command never does so beside it.
const SQLITE_SETUP: &str = "PRAGMA busy_timeout = 2000; PRAGMA synchronous = FULL; \
    PRAGMA wal_autocheckpoint = 0; \
    PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 8388608";
const POSTGRES_SETUP: &str =
    "SET lock_timeout = '2s'; SET idle_in_transaction_session_timeout = '30s'";

impl Store {
    /// Connects on first use, so that Porch can start while PostgreSQL is down.
    pub fn new(database: &Database) -> Result<Self> {
        sqlx::any::install_default_drivers();
        let (url, setup, readers, writers) = match database {
            Database::Sqlite(path) => (sqlite_url(path)?, SQLITE_SETUP, 3, 1),
            Database::Postgres(url) => (url.expose_secret().to_owned(), POSTGRES_SETUP, 8, 3),
        };
        let is_remote = matches!(database, Database::Postgres(_));
        let pool = |size| {
            AnyPoolOptions::new()
                .max_connections(size)
                .acquire_timeout(Duration::from_secs(3))
                .test_before_acquire(is_remote)
                .after_connect(move |connection, _| {
                    Box::pin(async move { connection.execute(setup).await.map(drop) })
                })
                .after_release(move |connection, _| Box::pin(is_reusable(connection, is_remote)))
                .connect_lazy(&url)
        };
        Ok(Self {
            database: database.clone(),
            readers: pool(readers)?,
            writers: pool(writers)?,
            is_archive: false,
            migrated: Default::default(),
            commits: Default::default(),
        })
    }

    /// For a backup: SQLite then keeps everything in the one file, with no log beside it.
    pub fn into_archive(self) -> Self {
        Self { is_archive: true, ..self }
    }

    /// Fails unless Porch has written this database. Unlike any other call, it migrates nothing.
    pub async fn require_site(&self) -> Result<()> {
        match self.readers.execute("SELECT revision FROM site").await {
            Err(sqlx::Error::Database(_)) => Err(StoreError::NotPorch),
            other => Ok(other.map(drop)?),
        }
    }

    /// Migrates the database, once. Every query waits for this.
    pub async fn prepare(&self) -> Result<()> {
        self.migrated.get_or_try_init(|| self.migrate()).await.copied()
    }

    /// Folds SQLite's log into its file, as far as readers allow.
    pub async fn checkpoint(&self) -> Result<()> {
        if self.is_sqlite() {
            in_time(self.writer().await?.execute("PRAGMA wal_checkpoint(PASSIVE)")).await?;
        }
        Ok(())
    }

    /// The last process to close a SQLite file leaves no log beside it.
    pub async fn close(&self) {
        self.readers.close().await;
        self.writers.close().await;
    }

    pub(super) fn is_sqlite(&self) -> bool {
        matches!(self.database, Database::Sqlite(_))
    }

    pub(super) async fn reader(&self) -> Result<&AnyPool> {
        self.prepare().await.map(|()| &self.readers)
    }

    pub(super) async fn writer(&self) -> Result<&AnyPool> {
        self.prepare().await.map(|()| &self.writers)
    }

    /// Spelling out `BEGIN` makes sqlx fail where it would otherwise nest a savepoint.
    pub(super) async fn begin(&self) -> Result<Transaction<'static, Any>> {
        in_time(self.writer().await?.begin_with("BEGIN")).await
    }

    /// A transaction for reading, which sees one moment of the database.
    pub(super) async fn snapshot(&self) -> Result<Transaction<'static, Any>> {
        let begin =
            if self.is_sqlite() { "BEGIN" } else { "BEGIN ISOLATION LEVEL REPEATABLE READ" };
        in_time(self.reader().await?.begin_with(begin)).await
    }

    fn migrate(&self) -> BoxFuture<'_, Result<()>> {
        Box::pin(async {
            let row_id = match self.is_sqlite() {
                true => "INTEGER PRIMARY KEY AUTOINCREMENT",
                false => "BIGINT GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY",
            };
            let mut connection = self.writers.acquire().await?;
            // PostgreSQL's migration lock belongs to the connection, and outlives a failure.
            connection.close_on_drop();
            migrator(row_id).run_direct(None, &mut *connection, false).await?;
            if self.is_sqlite() && !self.is_archive {
                // Last, because it writes to the file, and a newer format must stay untouched.
                connection.execute("PRAGMA journal_mode = WAL").await?;
            }
            Ok(())
        })
    }
}

/// Whether a connection may go back into its pool.
async fn is_reusable(connection: &mut AnyConnection, is_remote: bool) -> sqlx::Result<bool> {
    // sqlx's own ping has no time limit, so a connection gone silent would keep its place.
    if is_remote || connection.is_in_transaction() {
        let ping = tokio::time::timeout(Duration::from_secs(2), connection.ping());
        ping.await.map_err(|_| sqlx::Error::PoolTimedOut)??;
    }
    // After a failed commit SQLite rolls back by itself, and sqlx still counts the transaction
    // as open. Whatever followed on that connection would never commit.
    Ok(!connection.is_in_transaction())
}

/// Also creates the file, so that it is private from the start.
fn sqlite_url(path: &Path) -> Result<String> {
    match files::create_private(path) {
        Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error.into()),
        _ => {
            let path = std::path::absolute(path)?;
            let bytes = path.as_os_str().as_encoded_bytes();
            Ok(format!("sqlite:{}", percent_encode(bytes, NON_ALPHANUMERIC)))
        }
    }
}

fn migrator(row_id: &str) -> Migrator {
    let migrations = (1..).zip(MIGRATIONS).map(|(version, (name, text))| {
        let text = AssertSqlSafe(text.replace("id ROW_ID", &format!("id {row_id}")));
        Migration::new(version, (*name).into(), MigrationType::Simple, text.into_sql_str(), false)
    });
    Migrator::with_migrations(migrations.collect())
}

impl From<MigrateError> for StoreError {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::VersionMissing(version) => Self::TooNew(version),
            MigrateError::Execute(error) => error.into(),
            other => Self::Migration(other),
        }
    }
}
