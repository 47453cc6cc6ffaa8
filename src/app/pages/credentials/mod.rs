//! The cards that list someone's credentials, on their own page and on Admin's page about them.

pub mod api_tokens;
pub mod expiry;
pub mod oauth_grants;
pub mod sessions;
pub mod sign_in_methods;

use super::prelude::*;

/// Whose credentials a card shows: those of `person`, which only a superuser may see, or with no
/// one named, the caller's own.
async fn whose(person: Option<Email>) -> Result<Email, AppError> {
    match person {
        Some(email) => extract::<Superuser>().await.map(|_| email),
        None => extract::<Viewer>().await?.own_email().cloned().ok_or_else(AppError::not_found),
    }
}
