//! The audit log as a CSV file.

use axum::{body::Body, extract::State, http::header, response::IntoResponse};
use futures_util::{StreamExt, stream};

use crate::{
    app::{AppError, extract::Query, pages::admin::audit::AuditQuery},
    directory::people::{PeopleError, Superuser},
    state::AppState,
    store::EventRow,
    util::clock::rfc3339,
};

const BATCH: i64 = 2000;

/// The byte-order mark makes Excel read UTF-8.
const HEADING: &str = "\u{feff}time,event,by,about,detail,address\r\n";

/// Streams every event that the filter matches. A failure part-way breaks the download off,
/// so that a short file cannot pass for a whole one.
pub async fn download(
    State(state): State<AppState>,
    by: Superuser,
    Query(query): Query<AuditQuery>,
) -> Result<impl IntoResponse, AppError> {
    let batches =
        stream::try_unfold((state, by, query.filter()?), |(state, by, mut filter)| async move {
            let events = state.people.events(&by, &filter, BATCH).await?;
            filter.before = events.last().map(|event| event.id);
            Ok::<_, PeopleError>(filter.before.map(|_| (csv_rows(&events), (state, by, filter))))
        });
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
        (header::CONTENT_DISPOSITION, "attachment; filename=\"porch-audit.csv\""),
    ];
    Ok((headers, Body::from_stream(stream::iter([Ok(HEADING.into())]).chain(batches))))
}

fn csv_rows(events: &[EventRow]) -> String {
    let row = |event: &EventRow| {
        let EventRow { at, kind, actor, subject, detail, address, .. } = event;
        [&rfc3339(*at), kind, actor, subject, detail, address].map(|text| csv_cell(text)).join(",")
            + "\r\n"
    };
    events.iter().map(row).collect()
}

/// Quoted, with an apostrophe before anything that a spreadsheet would take for a formula.
/// That includes the text after a semicolon, where half the world's spreadsheets split.
pub fn csv_cell(text: &str) -> String {
    let mut cell = String::from('"');
    let mut at_start = true;
    for c in text.chars() {
        if at_start && "=+-@＝＋－＠".contains(c) {
            cell.push('\'');
        }
        at_start = c == ';' || c.is_control() || at_start && (c.is_whitespace() || c == '"');
        cell.extend((c == '"').then_some('"'));
        cell.push(c);
    }
    cell + "\""
}
