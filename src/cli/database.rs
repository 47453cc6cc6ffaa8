//! `porch backup`, `restore` and `copy-to`. A backup is a SQLite database, whichever kind the
//! site runs on.

use std::path::Path;

use super::Outcome;
use crate::{
    config::Database,
    state::OpenError,
    store::{Store, Transfer},
    util::files,
};

pub async fn backup(database: &Database, file: &Path) -> Outcome {
    let about_file = |error: std::io::Error| format!("{}: {error}", file.display());
    if file.exists() {
        return Err(format!("{} exists already: choose a new name", file.display()).into());
    }
    // Under its own name only once it is whole.
    let draft = files::beside(file).map_err(about_file)?.into_temp_path();
    let archive = || Ok(Store::new(&Database::Sqlite(draft.to_path_buf()))?.into_archive());
    transfer(database, archive, Transfer::Exact).await?;
    draft.persist_noclobber(file).map_err(|failure| about_file(failure.error))?;
    Ok(())
}

pub async fn restore(file: &Path, database: &Database, keep_invitations: bool) -> Outcome {
    // Opening a database may migrate it, so the backup is read through a copy.
    let folder = tempfile::tempdir()?;
    let copied = folder.path().join("backup.db");
    if std::fs::copy(file, &copied).map_err(|error| format!("{}: {error}", file.display()))? == 0 {
        return Err(format!("{} is empty", file.display()).into());
    }
    std::fs::set_permissions(&copied, std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
    let log =
        file.with_file_name(format!("{}-wal", file.file_name().unwrap_or_default().display()));
    if log.exists() {
        std::fs::copy(log, folder.path().join("backup.db-wal"))?;
    }
    let kind = Transfer::Restore { keep_invitations };
    transfer(&Database::Sqlite(copied), || open(database), kind).await?;
    println!(
        "{}\nAll else is as it was at the backup. Sessions, tokens, guest links, passkeys, roles and client secrets that were withdrawn since then work again, and later blocks are lifted: repeat those changes. `porch sessions revoke --everyone` signs everyone out.",
        match keep_invitations {
            true =>
                "The backup's open invitations work again, even those that have been used since.",
            false =>
                "The backup's open invitations are expired, since they may have been used. --keep-invitations would keep them.",
        }
    );
    Ok(())
}

pub async fn copy(from: &Database, to: &Database) -> Outcome {
    transfer(from, || open(to), Transfer::Exact).await
}

fn open(database: &Database) -> Outcome<Store> {
    Ok(Store::new(database).map_err(|error| OpenError::Store(database.to_string(), error))?)
}

/// The destination is opened, and so made, only once the source has proved readable.
async fn transfer(
    from: &Database,
    destination: impl FnOnce() -> Outcome<Store>,
    kind: Transfer,
) -> Outcome {
    if Store::is_missing(from) {
        return Err(format!("there is no database at {from}").into());
    }
    let source = open(from)?;
    let readable = async {
        source.require_site().await?;
        source.prepare().await
    };
    readable.await.map_err(|error| format!("the source cannot be read: {error}"))?;
    let destination = destination()?;
    let counts = source.copy_to(&destination, kind).await;
    source.close().await;
    destination.close().await;
    let counts = counts.map_err(|error| format!("nothing was copied: {error}"))?;
    let counts: Vec<_> =
        counts.into_iter().map(|(table, rows)| format!("{table} {rows}")).collect();
    println!("Copied: {}.", counts.join(", "));
    Ok(())
}
