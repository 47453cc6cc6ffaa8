//! All the SQL, written once for SQLite and PostgreSQL.
//!
//! Reads are methods of [`Store`]. Changes are methods of [`Change`], a transaction that
//! commits together with its audit event.

mod attempts;
mod audit;
mod change;
mod connect;
mod identities;
mod people;
mod requests;
mod sessions;
mod sql;
mod transfer;

use std::sync::atomic::AtomicU64;

pub use attempts::AttemptRow;
pub use audit::{Actor, AuditFilter, Event, EventRow, Kind};
pub use change::{Change, Outdated};
pub use identities::IdentityRow;
pub use people::PersonRow;
pub use requests::RequestRow;
pub use sessions::{Cutoffs, DeviceRow, NewSession, Selection, SessionRow};
use sqlx::AnyPool;
use tokio::sync::OnceCell;

use crate::config::Database;

pub struct Store {
    database: Database,
    /// Two pools, so that writers who wait for a lock cannot starve the session check.
    readers: AnyPool,
    writers: AnyPool,
    migrated: OnceCell<()>,
    commits: AtomicU64,
}

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("{0}")]
    Database(#[from] sqlx::Error),
    #[error("{0}")]
    File(#[from] std::io::Error),
    #[error("the database did not answer in time")]
    TimedOut,
    #[error(
        "it was written by a newer Porch (format {0}) and is left untouched: upgrade Porch, or restore a backup"
    )]
    TooNew(i64),
    #[error("migrating failed: {0}")]
    Migration(sqlx::migrate::MigrateError),
    #[error("the destination holds people already: give an empty database")]
    NotEmpty,
}

pub type Result<T> = std::result::Result<T, StoreError>;
