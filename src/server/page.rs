//! Rendering a leptos_router route.

use std::sync::Arc;

use axum::{extract::Request, response::Response};
use leptos::prelude::provide_context;

use super::{assets, routes};
use crate::{
    api::{Call, Problem},
    ui::pages::App,
};

/// Starts Leptos's executor, and stops a build that has a page with no declared access.
pub fn prepare() {
    for page in leptos_axum::generate_route_list(App) {
        let is_declared = routes::table().iter().any(|route| route.path == page.path());
        assert!(is_declared, "{} has no entry in the route table", page.path());
    }
}

pub async fn render(call: Arc<Call>) -> Result<Response, Problem> {
    // The router gets the path alone: pages read the query themselves, and check it.
    let request =
        Request::get(call.uri.path()).body(Default::default()).map_err(Problem::bad_request)?;
    let context = move || {
        provide_context(call.clone());
        provide_context(assets::head());
    };
    Ok(leptos_axum::render_app_async_with_context(context, App)(request).await)
}
