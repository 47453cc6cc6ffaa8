//! `/admin/apps`: every app, how it is protected and who can open it; and adding one.

use super::{
    app_fields::{AppFields, BasicSettings, parse_address, protection},
    dormant::DormantCard,
    parts::IfEmpty,
};
use crate::{
    app::pages::prelude::*,
    directory::apps::{DormantKind, Settings},
    policy::{App, AppKind},
    util::text,
};

const MAX_NAMED: usize = 5;

#[derive(Serialize, Deserialize)]
pub struct AppItem {
    id: String,
    title: String,
    icon: String,
    audience: String,
    protection: String,
}

#[server]
async fn get_apps() -> Result<Vec<AppItem>, AppError> {
    extract::<Superuser>().await?;
    let state = app_state();
    let (catalog, now) = (state.apps.catalog(), state.clock.now());
    let item = |app: &App| AppItem {
        id: app.id.clone(),
        title: app.title.clone(),
        icon: links::icon(app),
        audience: audience(app, now),
        protection: protection(&catalog, app),
    };
    Ok(catalog.apps().iter().map(item).collect())
}

/// `gate` is a check box: any value ticks it.
#[server(prefix = "/api/admin", endpoint = "add-app")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn add_app(
    title: String,
    url: String,
    role: Option<Role>,
    gate: Option<String>,
) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    let settings =
        Settings { title: Some(title), role, gate: Some(gate.is_some()), ..Default::default() };
    let app = app_state().apps.add(&by, None, parse_address(&url)?, settings).await?;
    done(&links::app(&app.id), "app-added")
}

#[component]
pub fn AppsPage() -> impl IntoView {
    let settings = BasicSettings { title: None, url: None, role: Role::Superuser, is_gated: true };
    view! {
        <PageTitle text="Apps" />
        <Heading text="Apps" />
        <DormantCard kind=DormantKind::App />
        <Load data=get_apps() let:apps>
            <div class="card">
                <ul class="rows">
                    <IfEmpty when=apps.is_empty() text="There is no app yet." />
                    {apps.into_iter().map(|app| view! { <AppRow app /> }).collect_view()}
                </ul>
            </div>
        </Load>
        <Form action=AddApp::PATH class="card stack">
            <h2>"Add an app"</h2>
            <AppFields settings />
            <button class="button primary">"Add"</button>
        </Form>
    }
}

#[component]
fn AppRow(app: AppItem) -> impl IntoView {
    view! {
        <li>
            <img class="icon" src=app.icon alt="" loading="lazy" />
            <div class="grow beside">
                <a href=links::app(&app.id)>{app.title}</a>
                <p>{app.audience}</p>
                <p class="muted">{app.protection}</p>
            </div>
        </li>
    }
}

/// "Superusers, the group cousins, kim@example.net"
fn audience(app: &App, now: Millis) -> String {
    let by_role = match app.rule.role {
        Role::Public if app.kind == AppKind::Link => "Everyone",
        Role::Public => "Anyone who signs in",
        Role::Whitelisted => "Everyone whitelisted",
        Role::Superuser => "Superusers",
    };
    let groups = app.rule.groups.iter().filter(|(_, tenure)| tenure.holds_at(now));
    let people: Vec<_> =
        app.rule.named().into_iter().filter(|(_, tenure)| tenure.holds_at(now)).collect();
    let more = people.len().checked_sub(MAX_NAMED).filter(|more| *more > 0);
    std::iter::once(by_role.to_owned())
        .chain(groups.map(|(group, _)| format!("the group {group}")))
        .chain(people.iter().take(MAX_NAMED).map(|(email, _)| email.to_string()))
        .chain(more.map(|more| text::count(more, "more person", "more people")))
        .collect::<Vec<_>>()
        .join(", ")
}
