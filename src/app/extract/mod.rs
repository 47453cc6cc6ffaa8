//! axum extractors, for handlers and server functions alike. Each fails with an [`AppError`].

mod auth_session;
mod caller;
mod locale;
mod request;
mod upload;

pub use auth_session::{AuthSession, browser_session};
use axum::{extract::FromRequestParts, http::request::Parts};
pub use caller::{FreshSession, FullSession, InAdmin, NoSession, OptionalSession, Proven, actor};
use leptos::prelude::expect_context;
pub use locale::Locale;
pub use request::{Here, OwnVisit, Peer, Query, client_address};
pub use upload::Upload;

use super::AppError;
use crate::state::AppState;

/// Runs an extractor in a server function or a page. `leptos_axum::extract` by itself would turn
/// the extractor's error into text.
pub async fn extract<T>() -> Result<T, AppError>
where
    T: FromRequestParts<(), Rejection: Into<AppError>>,
{
    let outcome = leptos_axum::extract::<Result<T, T::Rejection>>().await;
    outcome.map_err(AppError::unavailable)?.map_err(Into::into)
}

/// The state, in a server function or a page.
pub fn app_state() -> AppState {
    expect_context()
}

/// The state, in an extractor or a layer. A server function's middleware is given no axum `State`.
pub fn state_of(parts: &Parts) -> &AppState {
    parts.extensions.get().expect("the first layer adds it")
}
