//! Spreadsheets, in xlsx or ods. A sheet is read as its CSV export would be.

use std::{collections::BTreeMap, fmt::Display, io::Cursor};

use calamine::{Data, Ods, Reader, SheetVisible, Xlsx};

use super::{
    List, ListError,
    membership::Struck,
    read_rows,
    unpacked::{self, Format, MAX_CELLS, MAX_UNPACKED_BYTES, too_large},
};

/// The cells that hold something, by row and column.
#[derive(Default)]
struct Sheet {
    cells: BTreeMap<(usize, usize), String>,
    struck: Struck,
    bytes: usize,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub fn read(bytes: &[u8]) -> Result<List, ListError> {
    let mut with_addresses: Option<(String, Sheet)> = None;
    let keep = |name: String, sheet: Sheet| match &with_addresses {
        _ if !sheet.cells.values().any(|cell| cell.contains('@')) => Ok(()),
        // The second may well be the one of those who have left.
        Some((first, _)) => Err(ListError::Unreadable(format!(
            "the sheets {first:?} and {name:?} both hold addresses: hide or delete all but the right one"
        ))),
        None => {
            with_addresses = Some((name, sheet));
            Ok(())
        }
    };
    match unpacked::inspect(bytes)? {
        Format::Xlsx => each_xlsx_sheet(bytes, keep)?,
        Format::Ods => each_ods_sheet(bytes, keep)?,
    }
    match with_addresses {
        Some((_, sheet)) => read_rows(&sheet.csv()?, &sheet.struck),
        None => Err(ListError::Unreadable("there is no email address in this file".into())),
    }
}

fn each_xlsx_sheet(
    bytes: &[u8],
    mut take: impl FnMut(String, Sheet) -> Result<(), ListError>,
) -> Result<(), ListError> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    for name in visible(book.sheets_metadata()) {
        let mut sheet = Sheet::default();
        // Cell by cell, since two cells far apart would make a range of millions.
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (row, column) = cell.get_position();
            let text = Data::from(cell.get_value().clone()).to_string();
            let font = cells.styles().get(style).and_then(|style| style.font.as_ref());
            if font.is_some_and(|font| font.strikethrough) && !text.is_empty() {
                sheet.struck.insert(row as usize + 1);
            }
            sheet.set(row as usize, column as usize, text)?;
        }
        take(name, sheet)?;
    }
    Ok(())
}

fn each_ods_sheet(
    bytes: &[u8],
    mut take: impl FnMut(String, Sheet) -> Result<(), ListError>,
) -> Result<(), ListError> {
    let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    for name in visible(book.sheets_metadata()) {
        let mut sheet = Sheet::default();
        let range = book.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, cell) in range.used_cells() {
            sheet.set(top as usize + row, left as usize + column, cell.to_string())?;
        }
        take(name, sheet)?;
    }
    Ok(())
}

fn visible(sheets: &[calamine::Sheet]) -> Vec<String> {
    let is_shown = |sheet: &&calamine::Sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
    };
    sheets.iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect()
}

fn damaged(error: impl Display) -> ListError {
    ListError::Unreadable(format!("this spreadsheet cannot be opened: {error}"))
}

impl Sheet {
    fn set(&mut self, row: usize, column: usize, text: String) -> Result<(), ListError> {
        self.bytes += text.len();
        if !text.is_empty() {
            self.cells.insert((row, column), text);
        }
        if self.bytes > MAX_UNPACKED_BYTES || self.cells.len() > MAX_CELLS {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    /// One line for each row, so that a line's number is the row's.
    fn csv(&self) -> Result<String, ListError> {
        let columns = || self.cells.keys().map(|(_, column)| *column);
        let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
        let bottom = self.cells.keys().last().map_or(0, |(row, _)| *row);
        if (bottom + 1).saturating_mul(right - left + 1) > MAX_CELLS {
            return Err(too_large());
        }
        let cell = |row, column| match self.cells.get(&(row, column)) {
            Some(text) if right > left && text.contains([',', '"', '\n', '\r']) => {
                format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], ";"))
            }
            Some(text) => text.replace(['\n', '\r'], ";"),
            None => String::new(),
        };
        let line =
            |row| (left..=right).map(|column| cell(row, column)).collect::<Vec<_>>().join(",");
        Ok((0..=bottom).map(|row| line(row) + "\n").collect())
    }
}
