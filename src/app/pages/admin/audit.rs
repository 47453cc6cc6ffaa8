//! `/admin/audit`: what has happened, newest first.

use chrono::{NaiveDate, NaiveTime};

use super::parts::IfEmpty;
use crate::{
    app::pages::prelude::*,
    store::{AuditFilter, EventRow, Kind},
    util::clock::DAY,
};

/// The handler in `server/audit_export.rs`, which takes the same query.
pub const EXPORT: &str = "/api/admin/audit.csv";

/// The filter's form as it was typed. An empty field does not filter.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct AuditQuery {
    kind: String,
    person: String,
    from: String,
    to: String,
    before: Option<i64>,
}

impl AuditQuery {
    pub fn filter(&self) -> Result<AuditFilter, AppError> {
        let kind = |name: &str| {
            let found = Kind::ALL.iter().copied().find(|kind| kind.0 == name);
            found.ok_or("That is not a kind of event".into())
        };
        Ok(AuditFilter {
            kind: field(&self.kind, kind)?,
            person: field(&self.person, str::parse)?,
            from: field(&self.from, midnight)?,
            until: field(&self.to, midnight)?.map(|start| start + DAY),
            before: self.before,
        })
    }

    fn link(&self, path: &str) -> String {
        let Self { kind, person, from, to, .. } = self;
        let fields = [("kind", kind), ("person", person), ("from", from), ("to", to)];
        links::with_query(path, fields.map(|(name, value)| (name, Some(value.as_str()))))
    }
}

fn field<T>(text: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, AppError> {
    let given = Some(text.trim()).filter(|text| !text.is_empty());
    given.map(parse).transpose().map_err(AppError::bad_request)
}

fn midnight(date: &str) -> Result<Millis, String> {
    let date: NaiveDate = date.parse().map_err(|_| "Write dates as 2026-12-31")?;
    Ok(date.and_time(NaiveTime::MIN).and_utc().timestamp_millis())
}

#[server]
async fn get_events(query: AuditQuery) -> Result<Paged<EventRow>, AppError> {
    let by = extract::<Superuser>().await?;
    let events = app_state().people.events(&by, &query.filter()?, PAGE_QUERY).await?;
    Ok(Paged::new(events, |last| {
        links::with_query(&query.link("/admin/audit"), [("before", Some(&*last.id.to_string()))])
    }))
}

#[component]
pub fn AuditPage() -> impl IntoView {
    let data = async {
        let Query(query) = extract::<Query<AuditQuery>>().await?;
        Ok((get_events(query.clone()).await?, query))
    };
    view! {
        <PageTitle text="Audit log" />
        <Load data let((events, query))>
            <Heading text="Audit log" />
            <Filters query />
            <div class="card">
                <ul class="rows">
                    <IfEmpty when=events.rows.is_empty() text="No event matches." />
                    {events.rows.into_iter().map(|event| view! { <EventLine event /> }).collect_view()}
                </ul>
                <NextPage next=events.next label="Older events" />
            </div>
        </Load>
    }
}

#[component]
fn Filters(query: AuditQuery) -> impl IntoView {
    let export = query.link(EXPORT);
    let kinds = Kind::ALL.iter().map(|&Kind(kind)| (kind.to_owned(), label(kind)));
    let options = [(String::new(), "Any".into())].into_iter().chain(kinds).collect();
    view! {
        <form class="card fields" action="/admin/audit">
            <label>"Event"<Select name="kind" options selected=query.kind /></label>
            <label class="grow">"Person's email"<input type="email" name="person" value=query.person /></label>
            <label>"From (UTC)"<input type="date" name="from" value=query.from /></label>
            <label>"To (UTC)"<input type="date" name="to" value=query.to /></label>
            <div class="buttons">
                <button class="button primary">"Filter"</button>
                <a class="button" href=export>"Export CSV"</a>
            </div>
        </form>
    }
}

#[component]
fn EventLine(event: EventRow) -> impl IntoView {
    let EventRow { at, kind, actor, subject, detail, address, .. } = event;
    let by = (actor != subject).then(|| format!("by {actor}"));
    let from = (!address.is_empty()).then(|| format!("from {address}"));
    let origin = by.into_iter().chain(from).collect::<Vec<_>>().join(" ");
    view! {
        <li>
            <div class="grow">
                <strong>{label(&kind)}</strong>" "{subject}
                <p class="muted">{(!detail.is_empty()).then(|| view! { <bdi>{detail}</bdi>" · " })}{origin}</p>
            </div>
            <p class="muted"><ToTheSecond moment=at /></p>
        </li>
    }
}

/// "Role changed", from `role_changed`.
fn label(kind: &str) -> String {
    let words = kind.replace("sign_in", "sign-in").replace('_', " ");
    let mut letters = words.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}
