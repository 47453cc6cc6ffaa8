//! [`AppError`]: why a request was not served, and the ways forward. It is put into words only
//! when it is sent, in the reader's language. Causes go to the log.

mod causes;
mod list;
mod refusals;

use std::{borrow::Cow, fmt};

use axum::{
    Extension,
    http::{HeaderName, StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use serde::{Deserialize, Serialize};

use super::notice::{Notice, NoticeForm};
use crate::{
    i18n::Message,
    util::{
        clock::{Millis, SECOND},
        text,
    },
};

/// Boxed, so that a `Result` stays small.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AppError(Box<Details>);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Details {
    status: u16,
    code: Cow<'static, str>,
    notice: Notice,
    headers: Vec<(String, String)>,
}

impl AppError {
    /// Private, so that every error is in `list.rs`.
    fn new(status: u16, code: &'static str, message: Message) -> Self {
        let (code, notice) = (code.into(), Notice::new(message));
        Self(Box::new(Details { status, code, notice, headers: Vec::new() }))
    }

    pub fn bad_request(why: impl fmt::Display) -> Self {
        Self::malformed(text::one_line(&why.to_string(), 300))
    }

    pub fn unavailable(cause: impl fmt::Display) -> Self {
        tracing::error!("cannot serve a request: {cause}");
        Self::not_answering()
    }

    pub fn rate_limited(wait: Millis) -> Self {
        Self::too_many_sign_ins().retry_after(wait)
    }

    pub fn status(&self) -> StatusCode {
        StatusCode::from_u16(self.0.status).unwrap_or(StatusCode::BAD_REQUEST)
    }

    /// The `error` member of its JSON.
    pub fn code(&self) -> &str {
        &self.0.code
    }

    pub fn notice(&self) -> &Notice {
        &self.0.notice
    }

    pub fn action(mut self, label: Message, address: impl Into<String>) -> Self {
        self.0.notice.actions.push((label, address.into()));
        self
    }

    pub fn without_actions(mut self) -> Self {
        self.0.notice.actions.clear();
        self
    }

    pub fn advice(mut self, advice: Message) -> Self {
        self.0.notice.advice = Some(advice);
        self
    }

    pub fn form(mut self, form: NoticeForm) -> Self {
        self.0.notice.form = Some(form);
        self
    }

    pub fn header(mut self, name: HeaderName, value: impl ToString) -> Self {
        self.0.headers.push((name.to_string(), value.to_string()));
        self
    }

    pub fn retry_after(self, wait: Millis) -> Self {
        self.header(header::RETRY_AFTER, (wait + SECOND - 1) / SECOND)
    }
}

/// The layer in `server/layers/notices.rs` adds the body: a page, or JSON.
impl IntoResponse for AppError {
    fn into_response(mut self) -> Response {
        let headers = AppendHeaders(std::mem::take(&mut self.0.headers));
        (self.status(), headers, Extension(self)).into_response()
    }
}

impl fmt::Display for AppError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.notice.message.fmt(f)
    }
}

impl std::error::Error for AppError {}
