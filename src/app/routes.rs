//! Every page, and who may open it.

use std::sync::Arc;

use leptos::prelude::*;
use leptos_router::{
    StaticSegment,
    components::{ParentRoute, Route, Router, Routes},
    path,
};
use parking_lot::Mutex;

use super::{
    components::Layout,
    extract::{NoSession, OptionalSession},
    pages::{
        account::AccountPage,
        admin::{self, AdminLayout},
        credentials::api_tokens::NewTokenPage,
        device::DevicePage,
        front::FrontPage,
    },
    require::{Require, require},
    sign_in::{invitation::InvitationPage, popup_complete::PopupCompletePage},
};
use crate::{directory::people::Superuser, state::Viewer};

/// The server mounts a page only if it, or a parent of it, has a `guarded` path.
#[component]
pub fn App() -> impl IntoView {
    let (anyone, signed_in) = (require::<NoSession>(), require::<Viewer>());
    view! {
        <Router>
            <Routes fallback=|| ()>
                <Route path=guarded("/", require::<OptionalSession>()) view=FrontPage />
                <Route path=guarded("/oauth-popup-complete.html", anyone) view=PopupCompletePage />
                <Route path=guarded("/invitation", anyone) view=InvitationPage />
                <ParentRoute path=guarded("/account", signed_in) view=Layout>
                    <Route path=path!("") view=AccountPage />
                    <Route path=path!("token") view=NewTokenPage />
                </ParentRoute>
                <ParentRoute path=guarded("/device", signed_in) view=Layout>
                    <Route path=path!("") view=DevicePage />
                </ParentRoute>
                <ParentRoute path=guarded("/admin", require::<Superuser>()) view=AdminLayout>
                    <Route path=path!("") view=admin::people::PeoplePage />
                    <Route path=path!("person") view=admin::person::PersonPage />
                    <Route path=path!("invitation") view=admin::invitations::NewInvitationPage />
                    <Route path=path!("apps") view=admin::apps::AppsPage />
                    <Route path=path!("app") view=admin::app::AppPage />
                    <Route path=path!("app/guest") view=admin::guest_links::NewGuestLinkPage />
                    <Route path=path!("app/client") view=admin::client::NewSecretPage />
                    <Route path=path!("groups") view=admin::groups::GroupsPage />
                    <Route path=path!("sessions") view=admin::sessions::SessionsPage />
                    <Route path=path!("audit") view=admin::audit::AuditPage />
                    <Route path=path!("import") view=admin::import::ImportPage />
                </ParentRoute>
            </Routes>
        </Router>
    }
}

/// The server provides this as context while it lists the routes, and `guarded` fills it.
#[derive(Clone, Default)]
pub struct DeclaredAccess(Arc<Mutex<Vec<(&'static str, Require)>>>);

impl DeclaredAccess {
    /// The access of the page at `path`: its own, or its parent's.
    pub fn of(&self, path: &str) -> Option<Require> {
        let covers = |declared: &str| {
            path.strip_prefix(declared).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        self.0.lock().iter().find(|(declared, _)| covers(declared)).map(|(_, access)| *access)
    }
}

/// A top-level path, with who may open it and the pages under it.
fn guarded(path: &'static str, access: Require) -> StaticSegment<&'static str> {
    with_context(|declared: &DeclaredAccess| declared.0.lock().push((path, access)));
    StaticSegment(path)
}
