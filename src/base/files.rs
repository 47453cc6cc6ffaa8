//! Writing files so that nobody sees half of one or a secret in one, and noticing changes.

use std::{
    fs::{File, OpenOptions, Permissions},
    io::{self, Write},
    os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown},
    path::Path,
};

use tempfile::NamedTempFile;

/// Creates a file that only its owner can read. Fails if the file exists.
pub fn create_private(path: &Path) -> io::Result<File> {
    OpenOptions::new().write(true).create_new(true).mode(0o600).open(path)
}

/// A private temporary file from which a rename to `path` is atomic.
pub fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let path = std::path::absolute(path)?;
    NamedTempFile::with_prefix_in(".porch-", path.parent().unwrap_or(&path))
}

/// Replaces a file in one rename, keeping its permissions and, where allowed, its owner and
/// group. A new file is world-readable.
pub fn replace(path: &Path, contents: &str) -> io::Result<()> {
    let old = path.metadata().ok();
    let mut file = beside(path)?;
    file.write_all(contents.as_bytes())?;
    if let Some(old) = &old {
        fchown(&file, Some(old.uid()), None).ok();
        if let Err(error) = fchown(&file, None, Some(old.gid())) {
            tracing::warn!("{} loses its group, and its readers may too: {error}", path.display());
        }
    }
    file.as_file()
        .set_permissions(old.map_or(Permissions::from_mode(0o644), |old| old.permissions()))?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// Differs after any write, rename or removal of the file.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Stamp(Option<(u64, u64, i64, i64)>);

pub fn stamp(path: &Path) -> Stamp {
    Stamp(
        path.metadata().ok().map(|file| (file.ino(), file.len(), file.ctime(), file.ctime_nsec())),
    )
}
