//! Asking for access: to one app, or with none named, for a role.

use crate::{
    app::{pages::prelude::*, response::see_other},
    directory::{apps, people::MAX_NOTE_CHARS},
    i18n::{say, t},
    policy::{App, AppKind, Catalog, ReturnUrl},
    state::AppState,
    store::Actor,
};

#[derive(Serialize, Deserialize)]
pub struct AccessRequest {
    /// The id and the title of the app that is wanted.
    app: Option<(String, String)>,
    /// The gated address that refused the person.
    back: Option<String>,
    /// Where "Try again" leads.
    onward: Option<String>,
    lacks_access: bool,
    has_asked: bool,
}

pub async fn access_request(
    state: &AppState,
    viewer: &Viewer,
    app: Option<String>,
    redirect: Option<String>,
) -> Result<AccessRequest, AppError> {
    let (catalog, back) = (state.apps.catalog(), redirect.and_then(|text| state.return_url(&text)));
    let app = wanted(&catalog, app.as_deref(), back.as_ref())?;
    let has_asked = state.people.has_asked(&viewer.session, app.map(|app| app.id.as_str())).await?;
    let (lacks_access, back) =
        (lacks(state, &catalog, viewer, app), back.map(|url| url.as_str().to_owned()));
    let apps_url =
        app.filter(|_| !lacks_access).and_then(|app| Some(app.url.as_ref()?.to_string()));
    let app = app.map(|app| (app.id.clone(), app.title.clone()));
    Ok(AccessRequest { app, onward: back.clone().or(apps_url), back, lacks_access, has_asked })
}

/// `redirect` is the gated address that sent the person here.
#[server(prefix = "/api/account", endpoint = "ask")]
#[middleware(require::<Viewer>())]
pub async fn ask_for_access(
    note: Option<String>,
    app: Option<String>,
    redirect: Option<String>,
) -> Result<(), AppError> {
    let (state, viewer, actor) =
        (app_state(), extract::<Viewer>().await?, extract::<Actor>().await?);
    let (catalog, back) = (state.apps.catalog(), redirect.and_then(|text| state.return_url(&text)));
    let app = wanted(&catalog, app.as_deref(), back.as_ref())?;
    if !lacks(&state, &catalog, &viewer, app) {
        return Err(AppError::refused(say!(refused_has_access)));
    }
    let id = app.map(|app| app.id.as_str());
    state.people.ask(&viewer.session, id, &note.unwrap_or_default(), &actor).await?;
    let query = [("app", id), ("redirect", back.as_ref().map(ReturnUrl::as_str))];
    see_other(&links::with_query("/account", query))
}

/// The app that someone wants: by its id, or by the gated address that refused them.
fn wanted<'a>(
    catalog: &'a Catalog,
    id: Option<&str>,
    back: Option<&ReturnUrl>,
) -> Result<Option<&'a App>, AppError> {
    match id.filter(|id| !id.is_empty()) {
        Some(id) => Ok(Some(apps::find(catalog, id)?).filter(|app| app.kind != AppKind::Link)),
        None => Ok(back.and_then(|back| catalog.gated(back.url().host_str()?))),
    }
}

/// Whether `viewer` has something to ask for: the app, or with none, a role.
fn lacks(state: &AppState, catalog: &Catalog, viewer: &Viewer, app: Option<&App>) -> bool {
    match app {
        Some(app) => !state.judge(catalog, app, Some(viewer)).lets_in(),
        None => viewer.role == Role::Public,
    }
}

#[component]
pub fn AskForAccessCard(request: AccessRequest) -> impl IntoView {
    let AccessRequest { app, back, onward, lacks_access, has_asked } = request;
    let (locale, (id, title)) = (use_locale(), app.unzip());
    let card = match has_asked {
        _ if !lacks_access => ().into_any(),
        true => view! {
            <section class="card">
                <h2>{title.map_or_else(|| t!(locale, asked), |app| t!(locale, asked_for_app, app = app))}</h2>
                <p role="status">{t!(locale, asked_text)}</p>
            </section>
        }
        .into_any(),
        false => view! { <AskForm id title back /> }.into_any(),
    };
    let try_again = onward.map(|onward| {
        view! { <p><a class="button" class:primary=!lacks_access href=onward>{t!(locale, try_page_again)}</a></p> }
    });
    view! { {card}{try_again} }
}

#[component]
fn AskForm(id: Option<String>, title: Option<String>, back: Option<String>) -> impl IntoView {
    let locale = use_locale();
    let given = [("app", id), ("redirect", back)].into_iter();
    let hidden: Hidden = given.filter_map(|(name, value)| Some((name, value?))).collect();
    view! {
        <Form action=AskForAccess::PATH hidden class="card stack">
            <h2>{title.map_or_else(|| t!(locale, ask_for_access), |app| t!(locale, ask_for_app, app = app))}</h2>
            <label>{t!(locale, ask_note)}<TextArea name="note" attr:maxlength=MAX_NOTE_CHARS /></label>
            <button class="button primary">{t!(locale, ask_send)}</button>
        </Form>
    }
}
