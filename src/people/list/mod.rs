//! Reading a list of addresses as people keep one. Where it is unclear whether an address is
//! meant to be let in, the reader stops and says so.

mod addresses;
mod cards;
mod headings;
mod lines;
mod membership;
mod rows;
mod sheets;
mod table;
mod unpacked;

use std::{io::Read, path::Path};

use crate::{base::text, model::Email, policy::EmailSet};

pub const MAX_BYTES: usize = 10_000_000;

/// How many rows that were left out are named one by one.
const MAX_NAMED: usize = 50;

/// Whom a file lets in, and how it was read.
#[derive(Debug, Default)]
pub struct List {
    /// In order of first appearance, each mailbox once.
    pub emails: Vec<Email>,
    /// The headings of the columns that were read.
    columns: Vec<String>,
    /// The headings of other columns that hold addresses.
    other_columns: Vec<String>,
    left_out: Vec<LeftOut>,
}

/// An address on a row that the file marks as no longer a member's.
#[derive(Debug)]
struct LeftOut {
    line: usize,
    email: Email,
    mark: String,
}

impl List {
    /// What the owner should know of how the file was read, a sentence each.
    pub fn remarks(&self) -> Vec<String> {
        let columns = [("Columns read", &self.columns), ("Columns not read", &self.other_columns)];
        let columns = columns.into_iter().filter(|(_, headings)| !headings.is_empty());
        let columns = columns.map(|(what, headings)| format!("{what}: {}.", headings.join(", ")));
        let rows = self.left_out.iter().take(MAX_NAMED);
        let rows = rows.map(|LeftOut { line, email, mark }| {
            format!("Left out: line {line}, {email} ({mark}).")
        });
        let more = self.left_out.len().checked_sub(MAX_NAMED).filter(|more| *more > 0);
        let more = more.map(|more| format!("Left out: {more} more."));
        columns.chain(rows).chain(more).map(|remark| text::one_line(&remark, 500)).collect()
    }

    /// Adds one row's addresses, which `mark` shuts out.
    fn add(&mut self, line: usize, emails: impl IntoIterator<Item = Email>, mark: Option<&str>) {
        for email in emails {
            match mark {
                Some(mark) => self.left_out.push(LeftOut { line, email, mark: mark.to_owned() }),
                None => self.emails.push(email),
            }
        }
    }
}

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

pub fn read_file(path: &Path) -> Result<List, ListError> {
    let file = std::fs::File::open(path)?;
    if file.metadata()?.len() > MAX_BYTES as u64 {
        return Err(ListError::TooLarge);
    }
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    read(&bytes)
}

/// The kind of file is told by its content, whatever its name.
pub fn read(bytes: &[u8]) -> Result<List, ListError> {
    if bytes.len() > MAX_BYTES {
        return Err(ListError::TooLarge);
    }
    let mut list = if sheets::is_workbook(bytes) {
        sheets::read(bytes)?
    } else {
        let text = text::decode(bytes).map_err(|why| ListError::Unreadable(why.into()))?;
        if cards::is_vcard(&text) {
            cards::read(&text)?
        } else {
            read_rows(&text, &Default::default())?
        }
    };
    // Of two rows that disagree about an address, the one that shuts it out stands.
    let shut_out: EmailSet = list.left_out.iter().map(|row| row.email.clone()).collect();
    list.emails.retain(|email| !shut_out.contains(email));
    drop_repeats(&mut list.emails);
    Ok(list)
}

fn read_rows(text: &str, struck: &membership::Struck) -> Result<List, ListError> {
    // Word processors and web pages add invisible characters, and spaces that do not break.
    let text =
        text.replace(['\u{200b}', '\u{200e}', '\u{200f}', '\u{feff}'], "").replace('\u{a0}', " ");
    match table::read(&text, struck)? {
        Some(list) => Ok(list),
        None => lines::read(&text, struck),
    }
}

pub fn drop_repeats(emails: &mut Vec<Email>) {
    let mut seen = EmailSet::default();
    emails.retain(|email| seen.insert(email.clone()));
}
