//! HTTP: connections, the router and its layers, and the handlers that are not part of the Leptos
//! app: the gate, the OAuth endpoints, assets and downloads.

mod assets;
pub mod audit_export;
mod connection;
mod functions;
pub mod gate;
mod images;
mod layers;
mod listen;
mod metrics;
mod oauth;
mod pages;
mod probes;
pub mod route_info;
pub mod route_table;
pub mod routes;

use std::{net::IpAddr, sync::Arc};

pub use assets::leptos_options;
use axum::{Router, extract::Request, response::Response};
use futures_util::{FutureExt, future::BoxFuture};
pub use listen::{Stop, serve};
pub use metrics::Metrics;
use tower::ServiceExt;

use crate::{app::extract::Peer, state::AppState};

/// Answers a request from a peer.
pub type Handler = Arc<dyn Fn(Request, IpAddr) -> BoxFuture<'static, Response> + Send + Sync>;

/// The whole site. The gate is asked for every request to every app, so it skips the router.
pub fn handler(state: AppState, metrics: Arc<Metrics>) -> Handler {
    let router = handler_of(routes::all(&state).into_router(&state, metrics.clone()));
    Arc::new(move |request, peer| match gate::Dialect::of_path(request.uri().path()) {
        Some(dialect) => {
            gate::answer(state.clone(), metrics.clone(), dialect, request, peer).boxed()
        }
        None => router(request, peer),
    })
}

pub fn handler_of(router: Router) -> Handler {
    Arc::new(move |mut request, peer| {
        request.extensions_mut().insert(Peer(peer));
        router.clone().oneshot(request).map(|Ok(response)| response).boxed()
    })
}
