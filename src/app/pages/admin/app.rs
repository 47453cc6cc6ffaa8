//! `/admin/app`: one app, who can open it, and all that can be done about it.

use leptos_router::hooks::use_query_map;

use super::{
    access::AudienceOf,
    app_fields::{AppFields, BasicSettings, parse_address, protection},
    client::ClientOf,
    gate::{GateCard, GateSettings, ProxyLines},
    guest_links::GuestLinks,
    icon::IconCard,
    parts::Removal,
};
use crate::{
    app::pages::prelude::*,
    directory::apps::{
        self, Settings,
        recipes::{self, Recipe},
    },
    policy::{AppKind, Icon},
};

#[derive(Serialize, Deserialize)]
pub struct AppDetails {
    id: String,
    title: String,
    kind: AppKind,
    text: String,
    protection: String,
    settings: BasicSettings,
    gate: GateSettings,
    recipes: Vec<Recipe>,
    /// The icon's address, unless the icon cannot be changed here.
    icon: Option<String>,
    has_icon: bool,
}

#[server]
async fn get_app(id: String) -> Result<AppDetails, AppError> {
    extract::<Superuser>().await?;
    let catalog = app_state().apps.catalog();
    let app = apps::find(&catalog, &id)?;
    let takes_icon = app.url.is_some() && !matches!(app.icon, Some(Icon::Configured(_)));
    Ok(AppDetails {
        id: app.id.clone(),
        title: app.title.clone(),
        kind: app.kind,
        text: app.text.clone(),
        protection: protection(&catalog, app),
        settings: BasicSettings {
            title: Some(app.title.clone()),
            url: app.url.as_ref().map(ToString::to_string),
            role: app.rule.role,
            is_gated: app.gate.is_some(),
        },
        gate: GateSettings::of(app),
        recipes: recipes::for_app(app).into_iter().flatten().collect(),
        icon: takes_icon.then(|| links::icon(app)),
        has_icon: app.icon.is_some(),
    })
}

#[server(prefix = "/api/admin", endpoint = "edit-app")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn edit_app(
    app: String,
    title: String,
    url: String,
    text: Option<String>,
    role: Role,
    gate: Option<String>,
) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    let settings = Settings {
        url: Some(parse_address(&url)?),
        title: Some(title),
        text: Some(text.unwrap_or_default()),
        role: Some(role),
        gate: Some(gate.is_some()),
        ..Default::default()
    };
    app_state().apps.edit(&by, &app, settings).await?;
    done(&links::app(&app), "saved")
}

#[server(prefix = "/api/admin", endpoint = "remove-app")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn remove_app(app: String) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    app_state().apps.remove(&by, &app).await?;
    done("/admin/apps", "app-removed")
}

#[component]
pub fn AppPage() -> impl IntoView {
    let app = async {
        let Query(GetApp { id }) = extract().await?;
        get_app(id).await
    };
    view! {
        <PageTitle text="App" />
        <Load data=app let:app><AppCards app /></Load>
    }
}

#[component]
fn AppCards(app: AppDetails) -> impl IntoView {
    let AppDetails { id, title, kind, text, protection, settings, gate, recipes, icon, has_icon } =
        app;
    // Someone who has just added the app needs its lines before anything else.
    let is_new = use_query_map().with_untracked(|query| query.get_str("done") == Some("app-added"));
    let (lines_first, lines_later) =
        if is_new { (recipes, Vec::new()) } else { (Vec::new(), recipes) };
    let url =
        settings.url.clone().map(|url| view! { <p><a href=url.clone()>{url.clone()}</a></p> });
    let source = if kind == AppKind::Stored { "" } else { " It comes from the configuration." };
    view! {
        <Heading text=title />
        <div>{url}<p class="muted">{protection}{source}</p></div>
        <ProxyLines recipes=lines_first />
        {(kind != AppKind::Link).then(|| view! { <AudienceOf app=id.clone() /> })}
        <GuestLinks app=id.clone() />
        <ProxyLines recipes=lines_later />
        <GateCard app=id.clone() gate />
        {(!matches!(kind, AppKind::Gate | AppKind::Link)).then(|| view! { <ClientOf app=id.clone() /> })}
        {icon.map(|icon| view! { <IconCard app=id.clone() icon has_icon /> })}
        {(kind == AppKind::Stored).then(|| view! { <SettingsCard app=id.clone() settings text /> })}
    }
}

#[component]
fn SettingsCard(app: String, settings: BasicSettings, text: String) -> impl IntoView {
    view! {
        <section class="card stack">
            <h2>"Settings"</h2>
            <Form action=EditApp::PATH hidden=fields![app = app] class="stack">
                <AppFields settings />
                <label>"A line for its tile"<input name="text" value=typed("text").unwrap_or(text) maxlength="200" /></label>
                <button class="button">"Save"</button>
            </Form>
            <Removal
                summary="Remove this app"
                loss="All access that was given to it goes too. Behind the gate, it then refuses everyone, unless a wildcard rule covers its host."
                action=RemoveApp::PATH
                label="Remove for good"
                hidden=fields![app = app]
            />
        </section>
    }
}
