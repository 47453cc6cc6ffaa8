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

/// `None` if the text is not a table of several columns, with a heading for email.
pub fn read(text: &str) -> Result<Option<Vec<Email>>, ListError> {
    // A whole row that was split at the wrong delimiter can pass for a heading. The true one
    // has the most cells.
    let candidates = ['\t', ';', ','].into_iter().filter_map(|delimiter| {
        find_heading(Rows::new(text, delimiter)).map(|(heading, rows)| (heading, rows, delimiter))
    });
    let widest = candidates.max_by_key(|(heading, ..)| heading.cells.len());
    let Some((heading, rows, delimiter)) = widest.filter(|(heading, ..)| heading.cells.len() > 1)
    else {
        return Ok(None);
    };
    let mut titles =
        Rows::new(text, delimiter).map_while(Result::ok).take_while(|row| row.line < heading.line);
    if let Some(row) =
        titles.find(|row| row.filled().next().is_some_and(|cell| cell.parse::<Email>().is_ok()))
    {
        let line = heading.line;
        return Err(unclear(
            row.line,
            format!("this address stands above the headings on line {line}: move it below them"),
        ));
    }

    let columns = email_columns(&heading);
    // Some programs end every row but the first with a delimiter.
    let mut widths = rows.clone().map_while(Result::ok).map(|row| row.cells.len());
    let is_padded =
        widths.clone().nth(1).is_some() && widths.all(|width| width == heading.cells.len() + 1);
    let mut emails = Vec::new();
    for row in rows {
        let row = row?;
        // A printout repeats its headings.
        if is_heading(&row) && email_columns(&row) == columns {
            continue;
        }
        check_shape(&row, &heading, &columns, is_padded)
            .map_err(|cause| unclear(row.line, cause))?;
        for cell in columns.iter().filter_map(|column| row.cells.get(*column)) {
            emails.extend(addresses_in(cell).map_err(|cause| unclear(row.line, cause))?);
        }
    }
    Ok(Some(emails))
}

/// The heading, and the rows after it. A title such as "Emails" gives way to a fuller heading.
fn find_heading(mut rows: Rows) -> Option<(Row, Rows)> {
    let mut title = None;
    for _ in 0..MAX_TITLE_ROWS {
        let Some(Ok(row)) = rows.next() else { break };
        if is_heading(&row) && row.filled().count() > 1 {
            return Some((row, rows));
        } else if is_heading(&row) {
            title = Some((row, rows.clone()));
        } else if title.is_some() && row.has_address() {
            break;
        }
    }
    title
}

fn is_heading(row: &Row) -> bool {
    !row.has_address() && row.filled().any(headings::is_email)
}

fn email_columns(heading: &Row) -> Vec<usize> {
    (0..heading.cells.len()).filter(|column| headings::is_email(&heading.cells[*column])).collect()
}

/// A stray delimiter, in a note or in a comment, would move its text into an address column.
fn check_shape(row: &Row, heading: &Row, columns: &[usize], is_padded: bool) -> Result<(), String> {
    let (width, expected) = (row.cells.len(), heading.cells.len());
    let only_padded = is_padded && row.cells.last().is_some_and(String::is_empty);
    if row.has_address() && (width > expected && !only_padded || width <= columns[0]) {
        return Err(format!(
            "this row has {width} cells where the headings have {expected}, so its address is uncertain: put quotes around text with a comma in it"
        ));
    }
    // "Flat #4" is no comment, and a column of notes may hold anything.
    let opens_comment = |(cell, name): (&String, &String)| {
        cell.contains('#') && headings::is_email(name)
            || cell.split(' ').any(|word| word == "#") && !headings::is_notes(name)
    };
    let comment =
        row.cells.iter().zip(&heading.cells).position(opens_comment).unwrap_or(usize::MAX);
    if columns.iter().any(|column| {
        *column > comment && row.cells.get(*column).is_some_and(|cell| cell.contains('@'))
    }) {
        return Err(
            "this address may be part of a # comment: put comments on lines of their own".into()
        );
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
