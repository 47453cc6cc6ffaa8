//! All the SQL, written once for SQLite and PostgreSQL.
//!
//! Reads are methods of [`Store`]. Changes are methods of [`Change`], a transaction that
//! commits together with its audit event.

mod access_tokens;
mod app_hosts;
mod attempts;
mod audit;
pub mod cache;
mod catalog;
mod change;
mod clients;
mod clock;
mod columns;
mod connect;
mod device_codes;
mod gate_tokens;
mod host_sessions;
mod identities;
mod invitations;
mod keys;
mod logouts;
mod mailboxes;
mod oauth_grants;
mod oidc_names;
mod people;
mod requests;
mod served;
mod sessions;
mod sql;
mod sqlite_file;
mod strangers;
mod transfer;

use std::{
    io::ErrorKind,
    path::PathBuf,
    sync::{Arc, atomic::AtomicU64},
};

pub use access_tokens::AccessRow;
pub use app_hosts::Holding;
pub use attempts::AttemptRow;
pub use audit::{Actor, AuditFilter, Event, EventRow, Kind};
pub use catalog::Place;
pub use change::{Change, Outdated};
pub use device_codes::DeviceCodeRow;
pub use gate_tokens::{GateTokenFilter, GateTokenKind, GateTokenRow, NewGateToken};
pub use host_sessions::HostSessionRow;
pub use identities::{Holder, IdentityRow};
pub use invitations::{InvitationRow, Invitations, NewInvitation};
pub use keys::KeyRow;
pub use logouts::LogoutRow;
pub use oauth_grants::{CodeTerms, NewOAuthGrant, OAuthGrantRow, OAuthGrants, Refresh};
pub use oidc_names::OidcNames;
use parking_lot::Mutex;
pub use people::PersonRow;
pub use requests::RequestRow;
pub use served::ServedSetting;
pub use sessions::{Cutoffs, DeviceRow, NewSession, Selection, SessionRow};
use sqlite_file::SqliteFile;
use sqlx::{AnyConnection, AnyPool};
use tokio::sync::OnceCell;
#[cfg(test)]
pub use transfer::TABLES;
pub use transfer::Transfer;

use crate::policy::TrustedTime;

pub struct Store {
    /// `None` for PostgreSQL.
    file: Option<SqliteFile>,
    /// Keeps SQLite's log in place while the pools' connections come and go.
    anchor: Mutex<Option<AnyConnection>>,
    /// Two pools, so that writers who wait for a lock cannot starve the session check.
    readers: AnyPool,
    writers: AnyPool,
    is_archive: bool,
    /// The path of this process's configuration file.
    config_file: Arc<str>,
    /// Holds whether the database was new.
    migrated: OnceCell<bool>,
    trusted_time: Mutex<Option<TrustedTime>>,
    commits: Arc<AtomicU64>,
}

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("{0}")]
    Database(sqlx::Error),
    #[error("no connection within 3 seconds: is the database running and reachable?")]
    Unreachable,
    #[error("{0}: if PgBouncer is in front of PostgreSQL, set pool_mode = session")]
    SharedConnection(sqlx::Error),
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
    #[error("{0} is not writable for this user ({1})")]
    NotWritable(PathBuf, ErrorKind),
    #[error(
        "{0} is left from another database file than the one beside it. Stop Porch, and either put that file back, or move this one and its -shm aside too"
    )]
    StrayLog(PathBuf),
    #[error(
        "{0} or its -wal has been moved, replaced or overwritten while Porch had it open: restart Porch"
    )]
    Replaced(PathBuf),
    #[error("it is damaged, so restore a backup: {0}")]
    Damaged(String),
    #[error("it is not a Porch database")]
    NotPorch,
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        // A prepared statement exists already, or does not exist.
        let code = error.as_database_error().and_then(|error| error.code());
        let is_shared = code.is_some_and(|code| code == "42P05" || code == "26000");
        match error {
            sqlx::Error::PoolTimedOut => Self::Unreachable,
            other if is_shared => Self::SharedConnection(other),
            other => Self::Database(other),
        }
    }
}

pub type Result<T, E = StoreError> = std::result::Result<T, E>;
