//! The open requests for access, at the top of Admin.

use crate::{
    app::pages::prelude::*, config::End, directory::people::NO_APP, state::AppState,
    store::RequestRow,
};

#[derive(Serialize, Deserialize)]
pub struct RequestItem {
    row: RequestRow,
    /// The title and the lowest role of the app that was asked for, if the site still has it.
    app: Option<(String, Role)>,
}

pub async fn open_requests(state: &AppState, by: &Superuser) -> Result<Vec<RequestItem>, AppError> {
    let (rows, catalog) = (state.people.requests(by, PAGE_QUERY).await?, state.apps.catalog());
    let item = |row: RequestRow| {
        let app = row.app.as_ref().and_then(|id| catalog.app(id));
        RequestItem { app: app.map(|app| (app.title.clone(), app.rule.role)), row }
    };
    Ok(rows.into_iter().map(item).collect())
}

/// Gives the family role. `request` is the id of the app that was asked for, or `-` for the
/// request that names none. Without it, all the person's requests are answered.
#[server(prefix = "/api/admin", endpoint = "approve")]
#[middleware(require::<Superuser>())]
pub async fn approve(email: Email, request: Option<String>) -> Result<(), AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    state.people.approve(&by, &email, request.as_deref()).await?;
    state.apps.close_answered_requests().await?;
    done("/admin", "approved")
}

#[server(prefix = "/api/admin", endpoint = "approve-app")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn approve_app(email: Email, app: String, until: Option<End>) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    app_state().apps.approve(&by, &email, &app, until.unwrap_or_default()).await?;
    done("/admin", "approved")
}

#[server(prefix = "/api/admin", endpoint = "decline")]
#[middleware(require::<Superuser>())]
pub async fn decline(email: Email, request: Option<String>) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().people.decline(&by, &email, request.as_deref()).await?;
    done("/admin", "declined")
}

#[component]
pub fn RequestsCard(requests: Vec<RequestItem>) -> impl IntoView {
    let row = |request| view! { <RequestLine request /> };
    (!requests.is_empty()).then(|| {
        view! {
            <section class="card attention">
                <h2>"Waiting for access"</h2>
                <ul class="rows">{requests.into_iter().map(row).collect_view()}</ul>
            </section>
        }
    })
}

#[component]
fn RequestLine(request: RequestItem) -> impl IntoView {
    let RequestRow { email, name, app: id, note, accepted, created_at, .. } = request.row;
    let which = || fields![email = email, request = id.as_deref().unwrap_or(NO_APP)];
    let approve = match (&id, &request.app) {
        _ if !accepted => {
            view! { <a class="button" href=links::person(&email)>"Review the changed identity"</a> }.into_any()
        }
        (None, _) => view! { <PostButton action=Approve::PATH label="Approve" hidden=which() class="primary" /> }.into_any(),
        // The role is more than they asked for.
        (Some(_), None) => ().into_any(),
        (Some(id), Some((title, lowest))) => view! {
            <PostButton action=ApproveApp::PATH label=format!("Approve for {title} only") hidden=fields![email = email, app = id] class="primary" />
            // The role is no answer to someone whom it would leave outside.
            {(*lowest <= Role::Whitelisted).then(|| view! { <PostButton action=Approve::PATH label="Approve as family" hidden=which() /> })}
        }
        .into_any(),
    };
    let wanted = id.as_ref().map(|id| match request.app {
        Some((title, _)) => view! { " for "<a href=links::app(id)>{title}</a> }.into_any(),
        None => format!(" for {id}, which is not in the configuration now,").into_any(),
    });
    view! {
        <li>
            <div class="grow">
                <strong>{email.to_string()}</strong>
                <p class="muted"><bdi>{name}</bdi>" · asked"{wanted}" "<Ago moment=created_at /></p>
                {(!note.is_empty()).then(|| view! { <blockquote dir="auto">{note}</blockquote> })}
            </div>
            <div class="buttons">{approve}<PostButton action=Decline::PATH label="Decline" hidden=which() /></div>
        </li>
    }
}
