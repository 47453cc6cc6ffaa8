//! The landing page's content. It lives here, and not in a component, so that the browser
//! bundle holds none of it.

use leptos::{server, server_fn::codec::GetUrl};

use super::{Call, Problem, Reply, Verbatim};
use crate::model::{
    Role,
    section::{Link, Section},
};

#[server(prefix = "/api", endpoint = "sections", input = GetUrl, output = Verbatim)]
pub async fn sections() -> Result<Reply, Problem> {
    Ok(Reply::json(&visible_to(&Call::current())))
}

pub fn visible_to(call: &Call) -> Vec<Section> {
    let role = call.viewer.as_ref().map_or(Role::Public, |viewer| viewer.role);
    let roles = Role::ALL.into_iter().filter(|lowest| *lowest <= role);
    roles.map(|role| section(role, &call.site.config.links)).collect()
}

fn section(role: Role, configured: &[(Role, Link)]) -> Section {
    let (title, text) = match role {
        Role::Public => ("For everyone", "Anyone can see this part, signed in or not."),
        Role::Whitelisted => ("For family", "Only family and friends can see this part."),
        Role::Superuser => ("For the owner", "Only superusers can see this part."),
    };
    let console = (role == Role::Superuser).then(|| Link {
        title: "People and sessions".into(),
        url: "/admin".into(),
        text: "Let someone in, or sign a lost phone out.".into(),
    });
    let links = configured.iter().filter(|(of, _)| *of == role).map(|(_, link)| link.clone());
    Section {
        role,
        title: title.into(),
        text: text.into(),
        links: console.into_iter().chain(links).collect(),
    }
}
