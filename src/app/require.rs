//! How a route declares its access: `require::<Superuser>()` lets a request through if that
//! extractor accepts it. Server functions, pages and handlers all declare theirs so.

use std::{error::Error, sync::Arc};

use axum::{
    body::{Body, Bytes, HttpBody},
    extract::{FromRequestParts, MatchedPath, Request},
    http::{StatusCode, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::future::BoxFuture;
use leptos::server_fn::{
    error::ServerFnErrorErr,
    middleware::{BoxedService, Layer, Service},
};
use parking_lot::Mutex;

use super::{
    AppError,
    extract::{InAdmin, OptionalSession, actor, browser_session, state_of},
};
use crate::store::Kind;

type Check = for<'a> fn(&'a mut Parts) -> BoxFuture<'a, Result<(), AppError>>;

#[derive(Clone, Copy)]
pub struct Require {
    check: Check,
    keeps_body: bool,
}

/// The body of the request that a response answers, so that a refused form can be filled in again.
#[derive(Clone)]
pub struct RequestBody(pub Bytes);

/// `Caller` is one of the extractors in `extract/caller.rs`.
pub fn require<Caller: FromRequestParts<(), Rejection = AppError>>() -> Require {
    let check: Check =
        |parts| Box::pin(async move { Caller::from_request_parts(parts, &()).await.map(drop) });
    Require { check, keeps_body: true }
}

impl Require {
    /// For a server function that has no arguments, and must take any body.
    pub fn ignoring_body(self) -> Self {
        Self { keeps_body: false, ..self }
    }

    pub async fn check(self, parts: &mut Parts) -> Result<(), AppError> {
        (self.check)(parts).await
    }

    /// Gives the request to `next` if its caller is let in, and refuses it otherwise.
    pub async fn run<Answer: Future<Output = Response>>(
        self,
        request: Request,
        next: impl FnOnce(Request) -> Answer,
    ) -> Response {
        let (mut parts, body) = request.into_parts();
        let admitted = self.admit(&mut parts, body).await;
        let in_admin = parts.extensions.get::<InAdmin>().copied();
        let mut response = match admitted {
            Ok(body) if body.is_empty() => next(Request::from_parts(parts, Body::empty())).await,
            Ok(body) => {
                let mut response = next(Request::from_parts(parts, body.clone().into())).await;
                response.extensions_mut().insert(RequestBody(body));
                response
            }
            Err(error) => {
                if error.status() == StatusCode::FORBIDDEN {
                    Box::pin(audit_refusal(&mut parts)).await;
                }
                error.into_response()
            }
        };
        if let Some(marker) = in_admin {
            response.extensions_mut().insert(marker);
        }
        response
    }

    async fn admit(self, parts: &mut Parts, body: Body) -> Result<Bytes, AppError> {
        self.check(parts).await?;
        if body.is_end_stream() {
            return Ok(Bytes::new());
        }
        // `server/layers/limits.rs` bounds the body's size and its time.
        let bytes = axum::body::to_bytes(body, usize::MAX).await.map_err(cause_of)?;
        // A body can be held back until after its sender has lost their role.
        parts.extensions.remove::<InAdmin>();
        browser_session(parts).forget().await?;
        self.check(parts).await?;
        Ok(if self.keeps_body { bytes } else { Bytes::new() })
    }
}

fn cause_of(error: axum::Error) -> AppError {
    let mut causes = std::iter::successors(error.source(), |cause| (*cause).source());
    let ours = causes.find_map(|cause| cause.downcast_ref::<AppError>());
    ours.cloned().unwrap_or_else(AppError::form_too_large)
}

async fn audit_refusal(parts: &mut Parts) {
    let Ok(OptionalSession(Some(viewer))) = OptionalSession::from_request_parts(parts, &()).await
    else {
        return;
    };
    let route = parts.extensions.get::<MatchedPath>().map_or("", MatchedPath::as_str);
    let event = actor(&viewer, parts).did(Kind::ACCESS_REFUSED, &viewer.session.email, route);
    state_of(parts).people.note_refusal(event);
}

/// Makes `#[middleware(require::<…>())]` work on a server function.
impl Layer<Request, Response> for Require {
    fn layer(&self, inner: BoxedService<Request, Response>) -> BoxedService<Request, Response> {
        BoxedService::new(inner.ser, Required(*self, Arc::new(Mutex::new(inner))))
    }
}

struct Required(Require, Arc<Mutex<BoxedService<Request, Response>>>);

impl Service<Request, Response> for Required {
    fn run(
        &mut self,
        request: Request,
        _: fn(ServerFnErrorErr) -> Bytes,
    ) -> BoxFuture<'static, Response> {
        let inner = self.1.clone();
        Box::pin(self.0.run(request, move |request| inner.lock().run(request)))
    }
}
