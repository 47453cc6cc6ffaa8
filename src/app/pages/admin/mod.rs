//! Admin. Its pages are links and forms, and need no JavaScript.

mod access;
pub mod app;
mod app_fields;
pub mod apps;
pub mod audit;
pub mod client;
mod dormant;
mod gate;
pub mod groups;
pub mod guest_links;
pub mod icon;
pub mod import;
pub mod invitations;
mod parts;
pub mod people;
pub mod person;
mod requests;
pub mod sessions;

use leptos_router::{components::Outlet, hooks::use_location};

use super::prelude::*;

const TABS: [(&str, &str); 6] = [
    ("/admin", "People"),
    ("/admin/apps", "Apps"),
    ("/admin/groups", "Groups"),
    ("/admin/sessions", "Sessions"),
    ("/admin/audit", "Audit log"),
    ("/admin/import", "Import"),
];

#[component]
pub fn AdminLayout() -> impl IntoView {
    let here = use_location().pathname.get_untracked();
    // `/admin/app` belongs to the tab `/admin/apps`.
    let is_under = |(path, _): &(&str, _)| here.starts_with(path.trim_end_matches('s'));
    let (current, _) = TABS[TABS.iter().rposition(is_under).unwrap_or_default()];
    let tab = move |(path, label)| {
        view! { <a href=path aria-current=(path == current).then_some("page")>{label}</a> }
    };
    view! {
        <Frame>
            <nav class="tabs" aria-label="Admin">{TABS.map(tab)}</nav>
            <Outlet />
        </Frame>
    }
}
