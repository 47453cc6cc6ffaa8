//! `/admin/sessions`: who is signed in, newest first.

use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};
use serde::Deserialize;

use super::top;
use crate::{
    api::{Call, Problem, admin::EndSessions, links},
    store::{DeviceRow, Selection},
    ui::pages::{
        devices,
        document::loaded,
        parts::{PAGE_QUERY, action, next_page},
    },
};

#[derive(Deserialize)]
struct Query {
    before: Option<i64>,
}

pub fn page() -> AnyView {
    loaded("Sessions", content)
}

async fn content(call: Arc<Call>) -> Result<AnyView, Problem> {
    let (_, Query { before }) = (call.superuser()?, call.query()?);
    let mut sessions = call
        .site
        .sessions
        .devices(Selection { below: before, ..Default::default() }, PAGE_QUERY)
        .await?;
    let more = next_page(&mut sessions, "Older sessions", |last| {
        format!("/admin/sessions?before={}", last.id)
    });
    let rows = sessions.iter().map(|session| {
        let owner =
            view! { <p><a href=links::person(&session.email)>{session.email.to_string()}</a></p> };
        devices::row(&call, session, owner.into_any(), end_button(session))
    });
    Ok(view! {
        {top(&call, "Sessions")}
        <div class="card"><ul class="rows">{rows.collect_view()}</ul>{more}</div>
    }
    .into_any())
}

pub fn end_button(session: &DeviceRow) -> AnyView {
    action(EndSessions::PATH, "End session", "", &[("email", &session.email), ("id", &session.id)])
}
