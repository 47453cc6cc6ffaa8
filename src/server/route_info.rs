//! What the layers need to know about a route.

use axum::http::Method;

use crate::{app::AppError, directory::people::list, policy::CorsPolicy, util::image};

/// Who a path is for. That decides which origins may call it, and the form of its errors.
#[derive(Clone, Copy, PartialEq)]
pub enum RouteKind {
    /// People. An error is a page.
    Page,
    /// Porch's own pages, and scripts. An error is a page or JSON, as the request accepts.
    Api,
    /// As `Api`, but the pages of all our origins may call it.
    SharedApi,
    /// People whom any site may send. An error is a page.
    OAuthPage,
    /// OAuth clients, which expect the errors of RFC 6749.
    OAuthApi,
}

/// What the layers know of a request's path. They find it in the request's extensions.
#[derive(Clone)]
pub struct RouteInfo {
    /// The path as it is declared, with `{…}` for a parameter.
    pub pattern: String,
    pub kind: RouteKind,
    /// Empty for a path that has no route.
    pub methods: Vec<Method>,
    pub body_limit: BodyLimit,
}

impl RouteKind {
    pub fn cors_policy(self) -> CorsPolicy {
        match self {
            Self::Page | Self::Api => CorsPolicy::SameOrigin,
            Self::SharedApi => CorsPolicy::OurOrigins,
            Self::OAuthPage | Self::OAuthApi => CorsPolicy::AnyOrigin,
        }
    }
}

impl RouteInfo {
    pub fn new(pattern: &str, kind: RouteKind) -> Self {
        Self { pattern: pattern.into(), kind, methods: Vec::new(), body_limit: BodyLimit::FORM }
    }
}

/// How large a body may be, and what its sender is told beyond that.
#[derive(Clone, Copy)]
pub struct BodyLimit {
    pub bytes: usize,
    pub refusal: fn() -> AppError,
}

impl BodyLimit {
    pub const FORM: Self = Self { bytes: 16 * 1024, refusal: AppError::form_too_large };
    /// A list at its limit, with room for the form around it.
    pub const LIST: Self =
        Self { bytes: list::MAX_BYTES + 64 * 1024, refusal: AppError::list_too_large };
    /// The addresses of a list at its limit, percent-encoded.
    pub const ENCODED_LIST: Self = Self { bytes: 2 * list::MAX_BYTES, ..Self::LIST };
    pub const ICON: Self =
        Self { bytes: image::MAX_BYTES + 4096, refusal: AppError::icon_too_large };
}
