//! The browsers that someone is signed in on.

use crate::{
    app::{extract::FullSession, pages::prelude::*},
    credentials::sessions::{self, device},
    i18n::t,
    model::SLOT,
    sign_in::device_codes::APPROVAL_PATH,
    store::{Actor, DeviceRow, Selection},
};

const MAX_OWN: i64 = 1000;
const MAX_OF_ANOTHER: i64 = 200;

#[derive(Serialize, Deserialize)]
pub struct SessionItem {
    pub row: DeviceRow,
    /// This request was made in this session.
    is_current: bool,
}

/// The caller must have checked that `which` may be seen.
pub async fn session_items(which: Selection<'_>, limit: i64) -> Result<Vec<SessionItem>, AppError> {
    let own = extract::<Viewer>().await?.session.id;
    let rows = app_state().sessions.devices(which, limit).await?;
    Ok(rows.into_iter().map(|row| SessionItem { is_current: row.id == own, row }).collect())
}

#[server]
async fn get_own_sessions() -> Result<Vec<SessionItem>, AppError> {
    session_items(sessions::own(&extract::<Viewer>().await?.session), MAX_OWN).await
}

#[server]
async fn get_sessions_of(email: Email) -> Result<Vec<SessionItem>, AppError> {
    extract::<Superuser>().await?;
    session_items(Selection { email: Some(&email), ..Default::default() }, MAX_OF_ANOTHER).await
}

#[server(prefix = "/api/account", endpoint = "end-session")]
#[middleware(require::<Viewer>())]
pub async fn end_own_session(id: i64) -> Result<(), AppError> {
    end_own(Some(id)).await
}

#[server(prefix = "/api/account", endpoint = "end-other-sessions")]
#[middleware(require::<Viewer>())]
pub async fn end_other_sessions() -> Result<(), AppError> {
    end_own(None).await
}

async fn end_own(id: Option<i64>) -> Result<(), AppError> {
    let (viewer, actor) = (extract::<Viewer>().await?, extract::<Actor>().await?);
    if id != Some(viewer.session.id) {
        extract::<FullSession>().await?;
    }
    let ended = app_state().sessions.end_own(&viewer.session, id, &actor).await?;
    done("/account", if ended == 0 { "none-ended" } else { "ended" })
}

/// Ends one of a person's sessions, or with no `id`, all of them.
#[server(prefix = "/api/admin", endpoint = "end-sessions")]
#[middleware(require::<Superuser>())]
pub async fn end_sessions(email: Email, id: Option<i64>) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    let which = Selection { email: Some(&email), id, ..Default::default() };
    let ended = app_state().people.end_sessions(&by, which).await?;
    done(&links::person(&email), if ended == 0 { "none-ended" } else { "ended" })
}

#[component]
pub fn OwnSessions() -> impl IntoView {
    view! { <Load data=get_own_sessions() let:sessions><OwnSessionsCard sessions /></Load> }
}

#[component]
fn OwnSessionsCard(sessions: Vec<SessionItem>) -> impl IntoView {
    let locale = use_locale();
    let is_limited = sessions.iter().any(|session| session.is_current && session.row.is_limited);
    let television = (app_state().config.has_devices && !is_limited)
        .then(|| view! { <p><a href=APPROVAL_PATH>{t!(locale, sign_in_television)}</a></p> });
    let end_others = (sessions.len() > 1).then(
        || view! { <PostButton action=EndOtherSessions::PATH label=t!(locale, sign_out_others) /> },
    );
    let rows = sessions.into_iter().map(|session| {
        let (label, hidden) = (t!(locale, sign_out), fields![id = session.row.id]);
        let button = (!session.is_current)
            .then(|| view! { <PostButton action=EndOwnSession::PATH label hidden /> });
        view! { <li><SessionDetails session />{button}</li> }
    });
    view! {
        <section class="card">
            <h2>{t!(locale, your_devices)}</h2>
            <ul class="rows">{rows.collect_view()}</ul>
            {end_others}
            {television}
        </section>
    }
}

/// For Admin.
#[component]
pub fn SessionsOf(person: Email) -> impl IntoView {
    let (action, hidden) = (EndSessions::PATH, fields![email = person]);
    view! {
        <Load data=get_sessions_of(person) let:sessions>{
            let is_empty = sessions.is_empty();
            view! {
                <section class="card">
                    <h2>"Sessions"</h2>
                    <ul class="rows">
                        {is_empty.then(|| view! { <li class="muted">"Not signed in anywhere."</li> })}
                        {sessions.into_iter().map(|session| view! { <AdminSessionRow session /> }).collect_view()}
                    </ul>
                    {(!is_empty).then(|| view! { <PostButton action label="End all sessions" hidden /> })}
                </section>
            }
        }</Load>
    }
}

#[component]
pub fn AdminSessionRow(
    session: SessionItem,
    #[prop(optional)] names_holder: bool,
) -> impl IntoView {
    let hidden = fields![email = session.row.email, id = session.row.id];
    view! {
        <li>
            <SessionDetails session names_holder />
            <PostButton action=EndSessions::PATH label="End session" hidden />
        </li>
    }
}

#[component]
fn SessionDetails(session: SessionItem, #[prop(optional)] names_holder: bool) -> impl IntoView {
    let (locale, SessionItem { row, is_current }) = (use_locale(), session);
    let DeviceRow { email, user_agent, address, is_limited, created_at, last_seen, .. } = row;
    view! {
        <div class="grow">
            {names_holder.then(|| view! { <p><a href=links::person(&email)>{email.to_string()}</a></p> })}
            <strong>{locale.language().text(&device::describe(&user_agent))}</strong>" "
            {is_current.then(|| view! { <span class="tag">{t!(locale, this_device)}</span> })}
            {is_limited.then(|| view! { " "<span class="tag">{t!(locale, approved_by_code)}</span> })}
            <p class="muted">
                <bdi>{address}</bdi>" · "<LastUsed moment=Some(last_seen) />" · "
                <Filled text=t!(locale, signed_in_when, when = SLOT)><Ago moment=created_at /></Filled>
            </p>
        </div>
    }
}
