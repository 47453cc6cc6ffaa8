//! What a browser sees after it has posted a form, unless it is redirected.
//!
//! - A refused form comes back on its own page, with its values and the error.
//! - A function whose path is also a page's has its result shown by that page. A new secret is
//!   shown so, this once.

use std::sync::Arc;

use axum::{
    body::{Body, to_bytes},
    extract::{FromRequest, Request, State},
    http::{Method, StatusCode, Uri, request::Parts},
    middleware::Next,
    response::Response,
};
use url::form_urlencoded;

use super::route_of;
use crate::{
    app::{
        AppError,
        components::{PAGE_FIELD, RefusedForm, Returned},
        extract::{InAdmin, Upload},
        require::RequestBody,
    },
    policy::CorsPolicy,
    server::pages::{self, Pages},
    util::browser,
};

pub async fn show_outcome(
    State(pages): State<Arc<Pages>>,
    request: Request,
    next: Next,
) -> Result<Response, AppError> {
    let is_own_form = route_of(&request).kind.cors_policy() == CorsPolicy::SameOrigin;
    if request.method() != Method::POST || !is_own_form {
        return Ok(next.run(request).await);
    }
    // Boxed, so that other requests do not carry its state.
    Box::pin(answer_form(&pages, request, next)).await
}

async fn answer_form(pages: &Pages, request: Request, next: Next) -> Result<Response, AppError> {
    let (mut parts, body) = request.into_parts();
    let response = next.run(Request::from_parts(parts.clone(), body)).await;
    if response.status() == StatusCode::OK && pages.access(parts.uri.path()).is_some() {
        if let Some(marker) = response.extensions().get::<InAdmin>() {
            parts.extensions.insert(*marker);
        }
        let json =
            to_bytes(response.into_body(), usize::MAX).await.map_err(AppError::unavailable)?;
        parts.extensions.insert(Returned(json));
        return Ok(pages::render(Request::from_parts(parts, Body::empty())).await);
    }
    let outcome = response.extensions();
    let page = match (outcome.get::<AppError>().cloned(), outcome.get::<RequestBody>().cloned()) {
        (Some(error), Some(body))
            if can_be_mended(&error) && browser::accepts_html(&parts.headers) =>
        {
            show_again(pages, parts, body, error).await
        }
        _ => None,
    };
    Ok(page.unwrap_or(response))
}

/// Whether the fault lies in what was typed or chosen.
fn can_be_mended(error: &AppError) -> bool {
    matches!(error.status().as_u16(), 400 | 404 | 409 | 413 | 422)
}

/// `None` if the form names no page, or one that the caller cannot open now.
async fn show_again(
    pages: &Pages,
    mut parts: Parts,
    RequestBody(body): RequestBody,
    error: AppError,
) -> Option<Response> {
    let upload = Upload::from_request(Request::from_parts(parts.clone(), body.clone().into()), &());
    let values: Arc<[(String, String)]> = match upload.await {
        Ok(upload) => upload.into_texts().collect(),
        Err(_) => form_urlencoded::parse(&body).into_owned().collect(),
    };
    let (_, page) = values.iter().find(|(name, _)| name == PAGE_FIELD)?;
    let page = Uri::try_from(page).ok().filter(|page| page.authority().is_none())?;
    let (access, status) = (pages.access(page.path())?, error.status());
    let refused = RefusedForm { action: parts.uri.path().into(), values, error };
    parts.extensions.insert(refused);
    (parts.method, parts.uri) = (Method::GET, page);
    access.check(&mut parts).await.ok()?;
    let mut response = pages::render(Request::from_parts(parts, Body::empty())).await;
    (response.status() == StatusCode::OK).then(|| {
        *response.status_mut() = status;
        response
    })
}
