//! For a supervisor or a load balancer.

use axum::{extract::State, http::header, response::IntoResponse};

use crate::{app::AppError, state::AppState};

pub const ALIVE: &str = "/healthz";
pub const READY: &str = "/readyz";

pub async fn alive() -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "text/plain")], "ok\n")
}

/// A provider that is down does not count, since sessions work without it.
pub async fn ready(State(state): State<AppState>) -> Result<impl IntoResponse, AppError> {
    state.cache_sync.ensure_current().await?;
    Ok(alive().await)
}
