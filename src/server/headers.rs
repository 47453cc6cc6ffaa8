//! Security headers. A handler's own `Cache-Control` stands.

use axum::{
    http::{HeaderName, HeaderValue, header},
    response::Response,
};

use crate::site::Site;

/// On a response: its own policy says who may frame it.
#[derive(Clone)]
pub struct Frameable;

pub fn secure(site: &Site, response: &mut Response) {
    let is_frame = response.extensions().get::<Frameable>().is_some();
    let headers = response.headers_mut();
    let is_page = headers.contains_key(header::CONTENT_SECURITY_POLICY);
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
    if site.config.cookie_scope.secure {
        default(header::STRICT_TRANSPORT_SECURITY, "max-age=31536000");
    }
}
