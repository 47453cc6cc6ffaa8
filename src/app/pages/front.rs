//! `/`: the apps that the caller can open. The masthead's island shows them.

use leptos::server_fn::codec::GetUrl;

use super::prelude::*;
use crate::{
    app::{
        extract::OptionalSession,
        tiles::{get_tiles, open_to},
    },
    model::Tile,
};

#[component]
pub fn FrontPage() -> impl IntoView {
    view! {
        <Document hydrated=true>
            <Load data=get_tiles() let:tiles><SiteMasthead tiles /></Load>
        </Document>
    }
}

#[derive(Serialize, Deserialize)]
pub struct Section {
    links: Vec<Link>,
    role: Role,
    text: String,
    title: String,
}

#[derive(Serialize, Deserialize)]
struct Link {
    text: String,
    title: String,
    url: String,
}

/// The front page's apps for other pages to show, in a section for each role up to the caller's.
#[server(prefix = "/api", endpoint = "sections", input = GetUrl)]
#[middleware(require::<OptionalSession>())]
pub async fn get_sections() -> Result<Vec<Section>, AppError> {
    let (state, OptionalSession(viewer)) = (app_state(), extract().await?);
    let catalog = state.apps.catalog();
    let own = viewer.as_ref().map_or(Role::Public, |viewer| viewer.role);
    let section = |role: Role| {
        let (title, text) = match role {
            Role::Public => ("For everyone", "Anyone can see this part, signed in or not."),
            Role::Whitelisted => ("For family", "Only family and friends can see this part."),
            Role::Superuser => ("For the owner", "Only superusers can see this part."),
        };
        let admin = (role == Role::Superuser).then(|| Link {
            title: "People and sessions".into(),
            url: "/admin".into(),
            text: "Let someone in, or sign a lost phone out.".into(),
        });
        let apps = open_to(&state, &catalog, viewer.as_ref())
            .filter(|(app, _)| app.rule.role.min(own) == role)
            .map(|(_, Tile { title, url, text, .. })| Link { title, url, text });
        let links = admin.into_iter().chain(apps).collect();
        Section { role, title: title.into(), text: text.into(), links }
    };
    Ok(Role::ALL.into_iter().filter(|role| *role <= own).map(section).collect())
}
