//! For a supervisor or a load balancer.

use std::sync::Arc;

use axum::response::Response;

use crate::api::{Call, Problem, Reply};

pub async fn alive(_: Arc<Call>) -> Result<Response, Problem> {
    Ok(Reply::new("text/plain", "ok\n").into())
}

/// A provider that is down does not count, since sessions work without it.
pub async fn ready(call: Arc<Call>) -> Result<Response, Problem> {
    call.site.feed.ensure_current().await?;
    alive(call).await
}
