//! Writing files so that nobody sees half of one, or a secret in one.

use std::{
    fs::{File, OpenOptions, Permissions},
    io::{self, Write},
    os::unix::fs::{OpenOptionsExt, PermissionsExt},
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

/// Replaces a file in one rename, keeping its permissions. A new file is world-readable.
pub fn replace(path: &Path, contents: &str) -> io::Result<()> {
    let permissions = path.metadata().map_or(Permissions::from_mode(0o644), |m| m.permissions());
    let mut file = beside(path)?;
    file.write_all(contents.as_bytes())?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
