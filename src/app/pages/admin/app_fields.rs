//! What the list of apps and an app's own page share.

use url::Url;

use super::parts::RoleField;
use crate::{
    app::pages::prelude::*,
    config::WebUrl,
    policy::{App, AppKind, Catalog},
};

/// The settings that adding an app and changing one both have.
#[derive(Serialize, Deserialize)]
pub struct BasicSettings {
    pub title: Option<String>,
    pub url: Option<String>,
    pub role: Role,
    pub is_gated: bool,
}

#[component]
pub fn AppFields(settings: BasicSettings) -> impl IntoView {
    let BasicSettings { title, url, role, is_gated } = settings;
    view! {
        <div class="fields">
            <label class="grow">"Title"<input name="title" value=typed("title").or(title) required maxlength="80" /></label>
            <label class="grow">"Address"<input type="url" name="url" value=typed("url").or(url) required placeholder="https://" /></label>
            <RoleField label="Lowest role let in" selected=role />
        </div>
        <Checkbox name="gate" label="Protect it with the gate" checked=is_gated />
    }
}

pub fn parse_address(text: &str) -> Result<Url, AppError> {
    let parsed = text.trim().parse().map(|WebUrl(url)| url);
    parsed.map_err(|why| AppError::bad_request(format!("The address {why}")))
}

pub fn protection(catalog: &Catalog, app: &App) -> String {
    let gated_as = app.url.as_ref().and_then(|url| catalog.gated(url.host_str()?));
    match (&app.gate, gated_as) {
        (Some(host), _) if app.paths.iter().any(|path| path.rule.is_none()) => {
            format!("Behind the gate at {host}, with paths that are open to anyone.")
        }
        (Some(host), _) => format!("Behind the gate at {host}."),
        (None, Some(other)) => {
            format!("Its host is behind the gate, under the rule of {}.", other.title)
        }
        (None, None) if app.kind == AppKind::Link => {
            "Only a link: Porch does not protect it.".into()
        }
        (None, None) if app.client.is_some() => "It signs people in through Porch.".into(),
        (None, None) => {
            format!(
                "Not behind the gate: the app must have a client, or ask /auth/me?app={}.",
                app.id
            )
        }
    }
}
