//! A server function's answer with its own status and headers. Leptos's encodings always
//! answer 200 or 500, and the HTTP API promises others.

use axum::{
    body::Body,
    http::{HeaderName, HeaderValue, Method, StatusCode, header},
    response::Response,
};
use leptos::server_fn::{
    ContentType,
    codec::{Encoding, FromRes, IntoRes},
};
use serde::Serialize;

use super::Problem;

pub struct Reply(Response);

/// The output encoding that sends a [`Reply`] as it is.
pub struct Verbatim;

impl Reply {
    pub fn new(content_type: &'static str, body: impl Into<Body>) -> Self {
        let mut response = Response::new(body.into());
        *response.headers_mut() = axum::http::HeaderMap::with_capacity(12);
        Self(response).header(header::CONTENT_TYPE, HeaderValue::from_static(content_type))
    }

    pub fn json(value: &impl Serialize) -> Self {
        let mut body = Vec::with_capacity(256);
        serde_json::to_writer(&mut body, value).expect("replies have string keys only");
        Self::new("application/json", body)
    }

    /// `location` must be percent-encoded, as a parsed or built address is.
    pub fn redirect(status: StatusCode, location: &str) -> Self {
        let location =
            HeaderValue::from_str(location).expect("an encoded address is a valid header");
        Self(Response::default()).status(status).header(header::LOCATION, location)
    }

    /// Where a browser goes after posting a form.
    pub fn see_other(location: &str) -> Self {
        Self::redirect(StatusCode::SEE_OTHER, location)
    }

    pub fn status(mut self, status: StatusCode) -> Self {
        *self.0.status_mut() = status;
        self
    }

    pub fn header(mut self, name: HeaderName, value: HeaderValue) -> Self {
        self.0.headers_mut().append(name, value);
        self
    }

    pub fn cookies(self, cookies: impl IntoIterator<Item = HeaderValue>) -> Self {
        cookies.into_iter().fold(self, |reply, cookie| reply.header(header::SET_COOKIE, cookie))
    }
}

impl From<Reply> for Response {
    fn from(reply: Reply) -> Self {
        reply.0
    }
}

impl ContentType for Verbatim {
    const CONTENT_TYPE: &'static str = "*/*";
}

impl Encoding for Verbatim {
    const METHOD: Method = Method::POST;
}

impl IntoRes<Verbatim, Response, Problem> for Reply {
    async fn into_res(self) -> Result<Response, Problem> {
        Ok(self.0)
    }
}

/// Required by the trait. Browsers reach these functions by link, form or `fetch`.
impl<R: Send> FromRes<Verbatim, R, Problem> for Reply {
    async fn from_res(_: R) -> Result<Self, Problem> {
        Err(Problem::bad_request("this function has no generated client"))
    }
}
