//! The steps of signing in, as a browser takes them. `crate::sign_in` does the proving.

mod callback;
mod failures;
pub mod handoff;
pub mod invitation;
pub mod login;
pub mod passkeys;
pub mod popup_complete;
pub mod television;

use super::AppError;
use crate::{policy::ReturnUrl, state::AppState};

/// Checks a `redirect` parameter, which is `default` when absent or empty.
pub fn return_url(
    state: &AppState,
    given: Option<&str>,
    default: &str,
) -> Result<ReturnUrl, AppError> {
    let text = given.filter(|text| !text.is_empty()).unwrap_or(default);
    state.return_url(text).ok_or_else(AppError::bad_redirect)
}
