//! Security headers. A handler's own `Cache-Control` stands.

use axum::{
    extract::Request,
    http::{HeaderName, HeaderValue, header},
    middleware::Next,
    response::Response,
};

use super::state_of;
use crate::state::AppState;

pub async fn add_security_headers(request: Request, next: Next) -> Response {
    let state = state_of(&request).clone();
    let mut response = next.run(request).await;
    secure(&state, &mut response);
    response
}

/// The gate, which skips the layers, calls this for its refusals.
pub fn secure(state: &AppState, response: &mut Response) {
    let headers = response.headers_mut();
    let policy = headers.get(header::CONTENT_SECURITY_POLICY);
    let (is_page, is_frame) = (policy.is_some(), policy.is_some_and(allows_frames));
    let mut default = |name: HeaderName, value| {
        headers.entry(name).or_insert(HeaderValue::from_static(value));
    };
    default(header::CACHE_CONTROL, "no-store");
    default(header::X_CONTENT_TYPE_OPTIONS, "nosniff");
    if !is_page {
        return;
    }
    // Not no-referrer, under which a form posts with `Origin: null`.
    default(header::REFERRER_POLICY, "same-origin");
    default(
        HeaderName::from_static("permissions-policy"),
        "camera=(), microphone=(), geolocation=()",
    );
    if !is_frame {
        default(header::X_FRAME_OPTIONS, "DENY");
    }
    if state.config.cookie_scope.secure {
        default(header::STRICT_TRANSPORT_SECURITY, "max-age=31536000");
    }
}

/// Whether a page's own policy names those who may frame it.
fn allows_frames(policy: &HeaderValue) -> bool {
    let ancestors = policy.to_str().unwrap_or_default().split_once("frame-ancestors ");
    ancestors.is_some_and(|(_, sources)| !sources.starts_with("'none'"))
}
