//! A look inside a spreadsheet before it is opened. A small file can unpack to any size, and
//! in ods one cell can stand for millions.

use std::io::{BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::ListError;

pub const MAX_UNPACKED_BYTES: usize = 50_000_000;
/// Counting the empty ones between those that are filled.
pub const MAX_CELLS: usize = 1_000_000;

pub enum Format {
    Xlsx,
    Ods,
}

pub fn too_large() -> ListError {
    ListError::Unreadable(
        "this spreadsheet unpacks to over 50 MB or a million cells: save the list as CSV".into(),
    )
}

fn unknown<E>(_: E) -> ListError {
    ListError::Unreadable("this is not a text file, nor a whole xlsx or ods spreadsheet".into())
}

pub fn inspect(bytes: &[u8]) -> Result<Format, ListError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unknown)?;
    // By unpacking, since the sizes that an archive declares can be false.
    let mut room = MAX_UNPACKED_BYTES as u64;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(unknown)?.take(room + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(unknown)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    match archive.by_name("content.xml") {
        Ok(content) => inspect_ods(content).map(|()| Format::Ods),
        Err(_) => Ok(Format::Xlsx),
    }
}

/// What the sheets of an ods file come to once their repeats are spelled out.
#[derive(Default)]
struct Extent {
    /// The current row's repeats and the current cell's.
    repeats: (usize, usize),
    /// Just past the current row and cell.
    end: (usize, usize),
    /// Just past the last filled row and column of this sheet.
    filled: (usize, usize),
    earlier_cells: usize,
    bytes: usize,
}

fn inspect_ods(content: impl Read) -> Result<(), ListError> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    let (mut extent, mut buffer) = (Extent::default(), Vec::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(unknown)? {
            Event::Start(element) | Event::Empty(element) => extent.enter(&element)?,
            Event::Text(text) if !text.trim().is_empty() => extent.count(text.len())?,
            Event::CData(text) => extent.count(text.len())?,
            Event::GeneralRef(_) => extent.count(4)?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

impl Extent {
    fn enter(&mut self, element: &BytesStart) -> Result<(), ListError> {
        let attribute =
            |name| element.try_get_attribute(name).ok().flatten().map(|found| found.value);
        // A number that cannot be read here counts as too many.
        let number = |name| attribute(name).map_or(1, |value| value.parse().unwrap_or(usize::MAX));
        match element.name().as_ref() {
            "table:table" => {
                self.earlier_cells = self.cells();
                (self.end, self.filled) = Default::default();
            }
            "table:table-row" => {
                self.repeats.0 = number("table:number-rows-repeated");
                self.end = (self.end.0.saturating_add(self.repeats.0), 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.repeats.1 = number("table:number-columns-repeated");
                self.end.1 = self.end.1.saturating_add(self.repeats.1);
                let keys = element.attributes().flatten().map(|attribute| attribute.key.0);
                if keys.into_iter().any(|key| key.starts_with("office:") || key == "table:formula")
                {
                    self.filled = (self.end.0, self.filled.1.max(self.end.1));
                    self.count(
                        element.attributes().flatten().map(|found| found.value.len()).sum(),
                    )?;
                }
            }
            "text:s" => self.count(number("text:c"))?,
            "text:p" | "text:tab" | "text:line-break" => self.count(1)?,
            // calamine does not say which cells of an ods file have a style.
            _ if attribute("style:text-line-through-style")
                .is_some_and(|style| style != "none") =>
            {
                return Err(ListError::Unreadable(
                    "some text in it is struck through: delete those rows, or save it as xlsx"
                        .into(),
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn count(&mut self, bytes: usize) -> Result<(), ListError> {
        let copies = self.repeats.0.saturating_mul(self.repeats.1);
        self.bytes = self.bytes.saturating_add(bytes.saturating_mul(copies));
        if self.bytes > MAX_UNPACKED_BYTES || self.cells() > MAX_CELLS {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    fn cells(&self) -> usize {
        self.filled.0.saturating_mul(self.filled.1).saturating_add(self.earlier_cells)
    }
}
