//! The [`AppError`] that each other kind of error becomes.

use std::convert::Infallible;

use axum::http::header;
use leptos::server_fn::{
    codec::JsonEncoding,
    error::{FromServerFnError, ServerFnErrorErr},
};

use super::AppError;
use crate::{
    credentials::sessions::SessionError,
    directory::people::{PeopleError, list::ListError},
    oidc::OAuthError,
    store::StoreError,
};

impl From<StoreError> for AppError {
    fn from(error: StoreError) -> Self {
        Self::unavailable(error)
    }
}

impl From<Infallible> for AppError {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

impl From<tower_sessions::session::Error> for AppError {
    fn from(error: tower_sessions::session::Error) -> Self {
        Self::unavailable(error)
    }
}

impl From<SessionError> for AppError {
    fn from(error: SessionError) -> Self {
        match error {
            SessionError::Blocked(email) => Self::blocked(&email),
            SessionError::Nobody => Self::unknown_identity(),
            other => Self::unavailable(other),
        }
    }
}

impl From<PeopleError> for AppError {
    fn from(error: PeopleError) -> Self {
        match error {
            PeopleError::NotFound(why) => Self::nothing_to_change(why),
            PeopleError::Refused(why) => Self::refused(why),
            PeopleError::Store(error) => error.into(),
        }
    }
}

impl From<ListError> for AppError {
    fn from(error: ListError) -> Self {
        match error {
            ListError::TooLarge => Self::overlong_list(error.to_string()),
            _ => Self::bad_list(error.to_string()),
        }
    }
}

/// OAuth's errors have the standard's own codes, and are for programs alone.
impl From<OAuthError> for AppError {
    fn from(error: OAuthError) -> Self {
        let OAuthError::Refused(code, why) = error else { return Self::unavailable(error) };
        match code {
            "invalid_client" => Self::challenge(code, why, r#"Basic realm="porch""#),
            "invalid_token" => {
                Self::challenge(code, why, r#"Bearer realm="porch", error="invalid_token""#)
            }
            _ => Self::new(400, code, why.into()),
        }
    }
}

impl AppError {
    /// RFC 6750, section 3.1: this challenge names no error.
    pub fn no_access_token() -> Self {
        Self::challenge("invalid_request", "An access token is needed.", r#"Bearer realm="porch""#)
    }

    fn challenge(code: &'static str, why: &str, challenge: &'static str) -> Self {
        Self::new(401, code, why.into()).header(header::WWW_AUTHENTICATE, challenge)
    }
}

impl FromServerFnError for AppError {
    type Encoder = JsonEncoding;

    fn from_server_fn_error(error: ServerFnErrorErr) -> Self {
        match error {
            ServerFnErrorErr::Args(why) | ServerFnErrorErr::Deserialization(why) => {
                Self::bad_request(why)
            }

            other => Self::bad_request(other),
        }
    }
}
