//! The pages, which only the server has. Who may see which is declared in `server::routes`.

mod account;
mod admin;
mod complete;
mod devices;
mod document;
pub mod notice;
mod parts;

pub use document::Head;
use document::{Document, Masthead};
use leptos::prelude::*;
use leptos_router::{
    SsrMode,
    components::{FlatRoutes, Route, Router},
    path,
};

/// Every route is `Async`, because a page's status and headers depend on what it loads.
#[component]
pub fn App() -> impl IntoView {
    view! {
        <Router>
            <FlatRoutes fallback=|| ()>
                <Route path=path!("/") view=landing ssr=SsrMode::Async />
                <Route path=path!("/oauth-popup-complete.html") view=complete::page ssr=SsrMode::Async />
                <Route path=path!("/account") view=account::page ssr=SsrMode::Async />
                <Route path=path!("/admin") view=admin::people::page ssr=SsrMode::Async />
                <Route path=path!("/admin/person") view=admin::person::page ssr=SsrMode::Async />
                <Route path=path!("/admin/sessions") view=admin::sessions::page ssr=SsrMode::Async />
                <Route path=path!("/admin/audit") view=admin::audit::page ssr=SsrMode::Async />
                <Route path=path!("/admin/import") view=admin::import::page ssr=SsrMode::Async />
            </FlatRoutes>
        </Router>
    }
}

fn landing() -> AnyView {
    view! { <Document title=None hydrated=true><Masthead landing=true /></Document> }.into_any()
}
