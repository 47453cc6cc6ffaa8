//! Request ids, the request log, and the counters behind `/metrics`.
//!
//! tower-http's request id would keep one that the client sent, and its tracing logs the address,
//! whose query can hold a code or an email.

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::HeaderValue,
    middleware::Next,
    response::Response,
};
use leptos::server_fn::ServerFn;
use tokio::time::Instant;
use tracing::Instrument;

use super::route_of;
use crate::{
    app::{pages::language::WidgetLabels, session::Me},
    oidc::paths,
    server::{Metrics, probes},
    util::token,
};

/// Routes that are called so often that only their failures are logged.
const QUIET: [&str; 5] =
    [Me::PATH, WidgetLabels::PATH, paths::USER_INFO, probes::ALIVE, probes::READY];

pub async fn count_and_log(
    State(metrics): State<Arc<Metrics>>,
    request: Request,
    next: Next,
) -> Response {
    let route = route_of(&request).clone();
    let response = match QUIET.contains(&route.pattern.as_str()) {
        true => next.run(request).await,
        false => Box::pin(logged(&route.pattern, request, next)).await,
    };
    metrics.count(&route.pattern, response.status());
    response
}

async fn logged(route: &str, request: Request, next: Next) -> Response {
    let (id, method, started) = (token::request_id(), request.method().clone(), Instant::now());
    let span = tracing::error_span!("request", id);
    let mut response = next.run(request).instrument(span.clone()).await;
    let (status, ms) = (response.status().as_u16(), started.elapsed().as_millis() as u64);
    tracing::info!(parent: &span, %method, route, status, ms, "served");
    let id = HeaderValue::try_from(id).expect("an id is hexadecimal");
    response.headers_mut().insert("x-request-id", id);
    response
}
