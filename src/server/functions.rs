//! Mounting the server functions, through leptos_axum.

use std::sync::Arc;

use axum::{
    body::{Body, to_bytes},
    extract::{Request, State},
    http::{Method, Uri, header, request::Parts},
    response::{IntoResponse, Response},
};
use leptos::{
    prelude::{Owner, provide_context},
    server_fn::{
        ServerFn, ServerFnTraitObj,
        error::{FromServerFnError, SERVER_FN_ERROR_HEADER},
        inventory,
    },
};

use super::{route_info::RouteKind, route_table::RouteTable};
use crate::{
    app::{
        AppError,
        pages::{credentials::sign_in_methods::AddAccount, language::WidgetLabels},
        session::{Logout, Me},
    },
    state::AppState,
    util::browser,
};

/// A function that has no `#[middleware]` has declared no access, and gets no route.
pub fn mount(table: &mut RouteTable) {
    let functions = inventory::iter::<ServerFnTraitObj<Request, Response>>.into_iter();
    for function in functions.filter(|function| !function.middleware().is_empty()) {
        let (method, path) = (function.method(), function.path());
        let handler = move |State(state), request| call(state, path, request);
        table.add(method, path, kind(path), handler);
    }
}

fn kind(path: &str) -> RouteKind {
    match path {
        Me::PATH | Logout::PATH | WidgetLabels::PATH => RouteKind::SharedApi,
        AddAccount::PATH => RouteKind::Page,
        _ if path.starts_with("/api/") || path.starts_with("/auth/passkey/") => RouteKind::Api,
        _ => RouteKind::Page,
    }
}

/// leptos_axum's handler, with what it does not do as the HTTP API promises.
async fn call(state: AppState, pattern: &'static str, request: Request) -> Response {
    let (mut parts, body) = request.into_parts();
    let original = adapt(&mut parts, pattern).map(Arc::new);
    let context = move || {
        provide_context(state.clone());
        // The function's extractors see the request as it came.
        original.as_deref().cloned().into_iter().for_each(provide_context);
    };
    // Without a root of its own, the function would get the context of this thread's last page.
    let _root = Owner::new_root(None);
    let request = Request::from_parts(parts, body);
    let response = leptos_axum::handle_server_fns_with_context(context, request).await;
    let (mut parts, body) = response.into_response().into_parts();

    // leptos_axum answers every error with 500.
    if parts.headers.remove(SERVER_FN_ERROR_HEADER).is_some() {
        parts.headers.remove(header::CONTENT_TYPE);
        let error =
            to_bytes(body, usize::MAX).await.map_or_else(AppError::unavailable, AppError::de);
        return (parts.headers, parts.extensions, error).into_response();
    }
    // leptos_axum gives a redirect the function's value as a body.
    if parts.status.is_redirection() {
        parts.headers.remove(header::CONTENT_TYPE);
        return Response::from_parts(parts, Body::empty());
    }
    Response::from_parts(parts, body)
}

/// Changes a request that leptos_axum would mistake, and then returns it as it was.
fn adapt(parts: &mut Parts, pattern: &str) -> Option<Parts> {
    let (is_head, has_parameter) = (parts.method == Method::HEAD, parts.uri.path() != pattern);
    let accepts_html = browser::accepts_html(&parts.headers);
    let original = (is_head || has_parameter || accepts_html).then(|| parts.clone());
    // leptos_axum would send a browser back to its `Referer`, with any error in the address.
    parts.headers.remove(header::ACCEPT);
    // leptos_axum finds the function by its method and its exact path.
    if is_head {
        parts.method = Method::GET;
    }
    if has_parameter {
        let address = format!("{pattern}?{}", parts.uri.query().unwrap_or_default());
        parts.uri = Uri::try_from(address).unwrap_or_default();
    }
    original
}
