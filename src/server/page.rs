//! Rendering a leptos_router route.

use std::sync::Arc;

use axum::response::{Html, IntoResponse, Response};
use futures_util::StreamExt;
use leptos::{nonce::provide_nonce, prelude::*, reactive::owner::Sandboxed};
use leptos_axum::{ResponseOptions, ResponseParts};
use leptos_router::location::RequestUrl;

use super::assets;
use crate::{
    api::{Call, Problem},
    ui::pages::App,
};

/// Starts Leptos's executor, which listing the routes does.
pub fn prepare() {
    leptos_axum::generate_route_list(App);
}

/// Renders the whole page before sending any of it. leptos_axum's own handler streams, and
/// carries resources and `leptos_meta` for which no page here has a use, at a cost that shows.
pub async fn render(call: Arc<Call>) -> Result<Response, Problem> {
    let (owner, options) = (Owner::new_root(None), ResponseOptions::default());
    let chunks = owner.with(|| {
        // The router gets the path alone: pages read the query themselves, and check it.
        provide_context(RequestUrl::new(call.uri.path()));
        provide_context(call);
        provide_context(assets::head());
        provide_context(options.clone());
        provide_nonce();
        Sandboxed::new(App().to_html_stream_in_order())
    });
    let mut response = Html(chunks.collect::<String>().await).into_response();
    owner.unset_with_forced_cleanup();

    let ResponseParts { status, headers } =
        std::mem::take(&mut *options.0.write().expect("rendering did not panic"));
    *response.status_mut() = status.unwrap_or_default();
    response.headers_mut().extend(headers);
    Ok(response)
}
