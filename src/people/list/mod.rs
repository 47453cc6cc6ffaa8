//! Reading a list of addresses as people keep one. Where it is unclear whether an address is
//! meant to be let in, the reader stops and says so.

mod addresses;
mod headings;
mod lines;
mod rows;
mod table;

use std::{io::Read, path::Path};

use crate::{base::text, model::Email, policy::EmailSet};

pub const MAX_BYTES: usize = 10_000_000;

#[derive(Debug, thiserror::Error)]
pub enum ListError {
    #[error("{0}")]
    Io(#[from] std::io::Error),
    #[error("{0}")]
    Unreadable(String),
    #[error("the file is larger than 10 MB")]
    TooLarge,
    #[error("line {line}: {cause}")]
    Unclear { line: usize, cause: String },
}

fn unclear(line: usize, cause: impl Into<String>) -> ListError {
    ListError::Unclear { line, cause: cause.into() }
}

pub fn read_file(path: &Path) -> Result<Vec<Email>, ListError> {
    let file = std::fs::File::open(path)?;
    if file.metadata()?.len() > MAX_BYTES as u64 {
        return Err(ListError::TooLarge);
    }
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    read(&bytes)
}

/// The addresses in order of first appearance, each mailbox once.
pub fn read(bytes: &[u8]) -> Result<Vec<Email>, ListError> {
    if bytes.len() > MAX_BYTES {
        return Err(ListError::TooLarge);
    }
    let text = text::decode(bytes).map_err(|why| ListError::Unreadable(why.into()))?;
    // Word processors and web pages add invisible characters, and spaces that do not break.
    let text =
        text.replace(['\u{200b}', '\u{200e}', '\u{200f}', '\u{feff}'], "").replace('\u{a0}', " ");
    let mut emails = match table::read(&text)? {
        Some(emails) => emails,
        None => lines::read(&text)?,
    };
    drop_repeats(&mut emails);
    Ok(emails)
}

pub fn drop_repeats(emails: &mut Vec<Email>) {
    let mut seen = EmailSet::default();
    emails.retain(|email| seen.insert(email.clone()));
}
