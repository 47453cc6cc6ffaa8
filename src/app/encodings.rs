//! Two encodings for server functions, beside Leptos's own.

use axum::{
    body::Bytes,
    http::Method,
    response::{IntoResponse, Response},
};
use leptos::server_fn::{
    ContentType, Decodes, Encodes, Format, FormatType,
    codec::{Encoding, FromRes, IntoRes, Post},
};
use serde::{Serialize, de::DeserializeOwned};
use url::form_urlencoded;

use super::{AppError, notice::Navigation};

/// The input of a form that makes a credential. `PostUrl` takes an empty field for a missing one,
/// and refuses the check boxes that all have the name `group`. Their values are joined with spaces.
pub type HtmlForm = Post<HtmlFormEncoding>;

pub struct HtmlFormEncoding;

impl ContentType for HtmlFormEncoding {
    const CONTENT_TYPE: &'static str = "application/x-www-form-urlencoded";
}

impl FormatType for HtmlFormEncoding {
    const FORMAT_TYPE: Format = Format::Text;
}

impl<T: Serialize> Encodes<T> for HtmlFormEncoding {
    type Error = serde_urlencoded::ser::Error;

    fn encode(arguments: &T) -> Result<Bytes, Self::Error> {
        serde_urlencoded::to_string(arguments).map(Bytes::from)
    }
}

impl<T: DeserializeOwned> Decodes<T> for HtmlFormEncoding {
    type Error = serde_urlencoded::de::Error;

    fn decode(bytes: Bytes) -> Result<T, Self::Error> {
        let (groups, mut fields): (Vec<_>, Vec<_>) =
            form_urlencoded::parse(&bytes).into_owned().partition(|(name, _)| name == "group");
        let groups: Vec<_> = groups.into_iter().map(|(_, group)| group).collect();
        fields.push(("group".into(), groups.join(" ")));
        let mut form = form_urlencoded::Serializer::new(String::new());
        serde_urlencoded::from_str(&form.extend_pairs(fields).finish())
    }
}

/// The output of a function that a browser visits, and that returns a [`Navigation`].
pub struct Visit;

impl ContentType for Visit {
    const CONTENT_TYPE: &'static str = "text/html";
}

impl Encoding for Visit {
    const METHOD: Method = Method::GET;
}

impl IntoRes<Visit, Response, AppError> for Navigation {
    async fn into_res(self) -> Result<Response, AppError> {
        Ok(self.into_response())
    }
}

impl<R: Send> FromRes<Visit, R, AppError> for Navigation {
    async fn from_res(_: R) -> Result<Self, AppError> {
        Err(AppError::bad_request("reach this function by a link or a form"))
    }
}
