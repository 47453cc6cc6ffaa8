//! A table whose headings say which columns hold the addresses.

use super::{
    ListError,
    addresses::{self, Entry},
    headings,
    rows::{Row, Rows},
    unclear,
};
use crate::model::Email;

/// How many title rows may stand above the headings.
const MAX_TITLE_ROWS: usize = 20;

/// What people type for "has no address".
const BLANKS: &[&str] = &["", "-", "–", "—", "?", "n/a", "na", "none", "null", "unknown"];

/// `None` if no row has a heading for email.
pub fn read(text: &str) -> Result<Option<Vec<Email>>, ListError> {
    // A whole row that was split at the wrong delimiter can pass for a heading. The true one
    // has the most cells.
    let candidates = ['\t', ';', ','].into_iter().filter_map(|delimiter| {
        find_heading(Rows::new(text, delimiter)).map(|(heading, rows)| (heading, rows, delimiter))
    });
    let Some((mut heading, rows, delimiter)) =
        candidates.max_by_key(|(heading, ..)| heading.cells.len())
    else {
        return Ok(None);
    };
    let mut titles =
        Rows::new(text, delimiter).map_while(Result::ok).take_while(|row| row.line < heading.line);
    if let Some(row) =
        titles.find(|row| row.filled().next().is_some_and(|cell| cell.parse::<Email>().is_ok()))
    {
        return Err(unclear(
            row.line,
            format!(
                "this address stands above the headings on line {}: move it below them",
                heading.line
            ),
        ));
    }

    let (mut emails, mut width) = (Vec::new(), None);
    for row in rows {
        let row = row?;
        if is_heading(&row) && row.filled().count() >= heading.filled().count() {
            (heading, width) = (row, None);
        } else {
            check_shape(&row, &heading, *width.get_or_insert(row.cells.len()))?;
            for (cell, _) in
                row.cells.iter().zip(&heading.cells).filter(|(_, name)| headings::is_email(name))
            {
                emails.extend(addresses_in(cell).map_err(|cause| unclear(row.line, cause))?);
            }
        }
    }
    Ok(Some(emails))
}

/// The heading, and the rows after it. A title such as "Emails" gives way to a fuller heading.
fn find_heading(mut rows: Rows) -> Option<(Row, Rows)> {
    let mut found: Option<(Row, Rows)> = None;
    for _ in 0..MAX_TITLE_ROWS {
        let Some(Ok(row)) = rows.next() else { break };
        let widest = found.as_ref().map_or(0, |(heading, _)| heading.filled().count());
        if is_heading(&row) && row.filled().count() > widest {
            found = Some((row, rows.clone()));
        } else if found.is_some() && row.filled().any(|cell| cell.contains('@')) {
            break;
        }
    }
    found
}

fn is_heading(row: &Row) -> bool {
    !row.filled().any(|cell| cell.contains('@')) && row.filled().any(headings::is_email)
}

/// A stray or missing delimiter would move a note into the address column.
fn check_shape(row: &Row, heading: &Row, first_width: usize) -> Result<(), ListError> {
    let (width, expected) = (row.cells.len(), heading.cells.len());
    let mut leading = heading.cells.iter().take_while(|name| !headings::is_email(name));
    // Some programs end every row but the first with a delimiter.
    let only_padded = width == first_width
        && row.cells.iter().skip(expected).all(String::is_empty)
        && !leading.any(|name| headings::is_notes(name));
    let too_long = width > expected && !only_padded;
    let stops_short = !heading.cells.iter().take(width).any(|name| headings::is_email(name));
    if (too_long || stops_short) && row.filled().any(|cell| cell.contains('@')) {
        return Err(unclear(
            row.line,
            format!(
                "this row has {width} cells where the headings have {expected}, so its address is uncertain: put quotes around text with a comma in it"
            ),
        ));
    }
    Ok(())
}

fn addresses_in(cell: &str) -> Result<Vec<Email>, String> {
    // Google Contacts joins several values with " ::: ".
    let entries = addresses::entries(&cell.replace(":::", ","))?;
    let mut emails = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        match (entry, entries.get(index + 1)) {
            (Entry::Bare(email) | Entry::Named(email), _) => emails.push(email.clone()),
            (Entry::Words(_), Some(Entry::Named(_))) => {}
            (Entry::Words(words), _) if BLANKS.contains(&words.to_lowercase().as_str()) => {}
            (Entry::Words(words), _) => {
                return Err(format!(
                    "{:?} stands in the email column, and is not an address",
                    format!("{words:.80}")
                ));
            }
        }
    }
    Ok(emails)
}
