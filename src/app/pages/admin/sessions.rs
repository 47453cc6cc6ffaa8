//! `/admin/sessions`: who is signed in, newest first.

use crate::{
    app::pages::{
        credentials::sessions::{AdminSessionRow, SessionItem, session_items},
        prelude::*,
    },
    store::Selection,
};

/// `before` is the id of the last session of the page before.
#[server]
async fn get_sessions(before: Option<i64>) -> Result<Paged<SessionItem>, AppError> {
    extract::<Superuser>().await?;
    let sessions =
        session_items(Selection { below: before, ..Default::default() }, PAGE_QUERY).await?;
    Ok(Paged::new(sessions, |last| format!("/admin/sessions?before={}", last.row.id)))
}

#[component]
pub fn SessionsPage() -> impl IntoView {
    let sessions = async {
        let Query(GetSessions { before }) = extract().await?;
        get_sessions(before).await
    };
    let row = |session| view! { <AdminSessionRow session names_holder=true /> };
    view! {
        <PageTitle text="Sessions" />
        <Load data=sessions let:sessions>
            <Heading text="Sessions" />
            <div class="card">
                <ul class="rows">{sessions.rows.into_iter().map(row).collect_view()}</ul>
                <NextPage next=sessions.next label="Older sessions" />
            </div>
        </Load>
    }
}
