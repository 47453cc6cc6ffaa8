//! The apps that someone has signed in to through Porch.

use super::whose;
use crate::{
    app::{extract::FullSession, pages::prelude::*},
    credentials::sessions::device,
    i18n::{Message, t},
    store::Actor,
};

#[derive(Serialize, Deserialize)]
pub struct ConnectedApp {
    holder: Email,
    sid: String,
    title: String,
    browser: Message,
    is_lasting: bool,
    used_at: Option<Millis>,
}

#[server]
async fn get_connected_apps(person: Option<Email>) -> Result<Vec<ConnectedApp>, AppError> {
    let (state, holder) = (app_state(), whose(person).await?);
    let (grants, catalog) = (state.issuer.oauth_grants_of(&holder).await?, state.apps.catalog());
    let apps = grants.into_iter().map(|grant| ConnectedApp {
        holder: holder.clone(),
        title: catalog.app(&grant.app).map_or(&grant.app, |app| &app.title).clone(),
        browser: device::describe(&grant.user_agent),
        sid: grant.sid,
        is_lasting: grant.is_lasting,
        used_at: grant.used_at,
    });
    Ok(apps.collect())
}

#[server(prefix = "/api/account", endpoint = "disconnect")]
#[middleware(require::<Viewer>())]
pub async fn disconnect_own(sid: String) -> Result<(), AppError> {
    let (FullSession(viewer), actor) = (extract().await?, extract::<Actor>().await?);
    let ended = match viewer.own_email() {
        Some(email) => app_state().issuer.disconnect(&actor, email, &sid).await?,
        None => false,
    };
    done("/account", if ended { "disconnected" } else { "none-ended" })
}

#[server(prefix = "/api/admin", endpoint = "disconnect")]
#[middleware(require::<Superuser>())]
pub async fn disconnect(email: Email, sid: String) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    let ended = app_state().issuer.disconnect(by.actor(), &email, &sid).await?;
    done(&links::person(&email), if ended { "disconnected" } else { "none-ended" })
}

/// The apps of `person`, or the caller's own. Nothing if there is none.
#[component]
pub fn ConnectedApps(#[prop(optional)] person: Option<Email>) -> impl IntoView {
    let action = if person.is_some() { Disconnect::PATH } else { DisconnectOwn::PATH };
    let row = move |app| view! { <ConnectedAppRow app action /> };
    view! {
        <Load data=get_connected_apps(person) let:apps>
            {(!apps.is_empty()).then(|| view! {
                <section class="card">
                    <h2>{t!(use_locale(), connected_apps)}</h2>
                    <ul class="rows">{apps.into_iter().map(row).collect_view()}</ul>
                </section>
            })}
        </Load>
    }
}

#[component]
fn ConnectedAppRow(app: ConnectedApp, action: &'static str) -> impl IntoView {
    let locale = use_locale();
    let tag =
        app.is_lasting.then(|| view! { <span class="tag">{t!(locale, stays_signed_in)}</span> });
    view! {
        <li>
            <div class="grow">
                <strong>{app.title}</strong>" "{tag}
                <p class="muted">{locale.language().text(&app.browser)}" · "<LastUsed moment=app.used_at /></p>
            </div>
            <PostButton action label=t!(locale, disconnect) hidden=fields![email = app.holder, sid = app.sid] />
        </li>
    }
}
