//! What an app reads to set itself up: OpenID Connect Discovery 1.0, and the signing keys.

use axum::{Json, extract::State, response::IntoResponse};

use crate::{app::AppError, state::AppState};

pub async fn configuration(State(state): State<AppState>) -> impl IntoResponse {
    Json(state.issuer.metadata(&state.config.languages))
}

pub async fn keys(State(state): State<AppState>) -> Result<impl IntoResponse, AppError> {
    Ok(Json(state.keys.key_set().await?))
}
