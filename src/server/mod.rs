//! HTTP: connections, the route table, the guard, and the headers that every answer gets.

mod assets;
mod connection;
mod cors;
mod edge;
mod headers;
mod images;
mod listen;
mod metrics;
mod page;
pub mod pipeline;
mod probes;
mod refusal;
pub mod routes;

use std::{net::IpAddr, sync::Arc};

pub use assets::leptos_options;
use axum::{Router, extract::Request, response::Response, routing::any};
pub use edge::{FAULT_HEADER, gate_door};
use futures_util::future::BoxFuture;
pub use listen::{Stop, serve};
pub use metrics::Metrics;
use tower::ServiceExt;

use crate::site::Site;

/// Answers a request from a peer.
pub type Handler = Arc<dyn Fn(Request, IpAddr) -> BoxFuture<'static, Response> + Send + Sync>;

#[derive(Clone, Copy)]
pub struct Peer(pub IpAddr);

pub fn handler(site: Arc<Site>, metrics: Arc<Metrics>) -> Handler {
    let router = router(&site, &metrics);
    Arc::new(move |mut request, peer| {
        // Every request to every gated app pays for the gate, so it goes past the router.
        if let Some(door) = gate_door(request.uri().path()) {
            return Box::pin(edge::answer(site.clone(), metrics.clone(), door, request, peer));
        }
        request.extensions_mut().insert(Peer(peer));
        Box::pin(call(router.clone(), request))
    })
}

/// Asks a router, which cannot fail.
pub async fn call(router: Router, request: Request) -> Response {
    let Ok(response) = router.oneshot(request).await;
    response
}

/// Every path leads through the pipeline, and only the paths of the table lead anywhere.
fn router(site: &Arc<Site>, metrics: &Arc<Metrics>) -> Router {
    page::prepare();
    let through_pipeline = |routes: &'static [routes::Route]| {
        let (site, metrics) = (site.clone(), metrics.clone());
        any(move |request: Request| pipeline::run(site, metrics, routes, request))
    };
    let paths = routes::table().chunk_by(|a, b| a.path == b.path);
    paths
        .fold(Router::new(), |router, routes| {
            router.route(routes[0].path, through_pipeline(routes))
        })
        .fallback(through_pipeline(&[]))
        .with_state(())
}
