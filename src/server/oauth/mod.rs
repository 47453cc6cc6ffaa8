//! The endpoints of Porch as a provider. They are plain handlers, not server functions: the
//! standards fix how their parameters are read, and what a bad one gets.

pub mod authorize;
pub mod discovery;
pub mod end_session;
mod mismatch;
pub mod token;
pub mod userinfo;

use axum::{
    body::Bytes,
    extract::{FromRequest, Request},
    http::{Method, Uri},
};

use crate::{
    app::{AppError, notice::Navigation},
    oidc::Parameters,
};

/// From the body of a `POST`, and otherwise from the query.
impl<S: Send + Sync> FromRequest<S> for Parameters {
    type Rejection = AppError;

    async fn from_request(request: Request, _: &S) -> Result<Self, AppError> {
        if request.method() != Method::POST {
            return Ok(Self::parse(request.uri().query().unwrap_or_default().as_bytes()));
        }
        Ok(Self::parse(&Bytes::from_request(request, &()).await.map_err(AppError::bad_request)?))
    }
}

/// The request that one of Porch's own pages has asked about, and its form has brought back.
fn confirmed(form: &Parameters) -> Parameters {
    Parameters::parse(form.get("request").unwrap_or_default().as_bytes())
}

/// A form from another site comes without the session cookie. The same request as a link has it.
pub async fn as_link(uri: Uri, form: Parameters) -> Navigation {
    Navigation::SeeOther(format!("{}?{}", uri.path(), form.with(&[])))
}
