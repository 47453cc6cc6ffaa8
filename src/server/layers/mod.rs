//! What happens to every request but the gate's, on its way to a route and back.

mod cors;
mod forms;
pub mod headers;
pub mod limits;
pub mod notices;
mod observe;
mod session;

use std::{any::Any, collections::BTreeMap, sync::Arc};

use axum::{
    Router,
    extract::{MatchedPath, Request, State},
    middleware::{from_fn, from_fn_with_state, map_request_with_state},
    response::{IntoResponse, Response},
};
use tower::ServiceBuilder;
use tower_http::catch_panic::CatchPanicLayer;

use super::{Metrics, pages::Pages, route_info::RouteInfo};
use crate::{app::AppError, state::AppState};

/// What the first layer puts in each request's extensions.
pub struct Known {
    pub state: AppState,
    pub routes: BTreeMap<String, Arc<RouteInfo>>,
    pub no_route: Arc<RouteInfo>,
}

/// Outermost first. After the last comes the route's own `require`, and then its handler.
pub fn apply(
    router: Router<AppState>,
    known: Known,
    pages: Arc<Pages>,
    metrics: Arc<Metrics>,
) -> Router<AppState> {
    let layers = ServiceBuilder::new()
        .layer(map_request_with_state(Arc::new(known), add_extensions))
        .layer(from_fn_with_state(metrics, observe::count_and_log))
        .layer(from_fn(headers::add_security_headers))
        .layer(from_fn(cors::share_answer))
        .layer(from_fn(notices::render))
        .layer(CatchPanicLayer::custom(after_panic))
        .layer(from_fn(limits::apply))
        .layer(from_fn(cors::check_origin))
        .layer(from_fn(session::manage))
        .layer(from_fn_with_state(pages, forms::show_outcome));
    router.layer(layers)
}

async fn add_extensions(State(known): State<Arc<Known>>, mut request: Request) -> Request {
    let pattern = request.extensions().get::<MatchedPath>().map(MatchedPath::as_str);
    let route = pattern.and_then(|pattern| known.routes.get(pattern)).unwrap_or(&known.no_route);
    request.extensions_mut().insert(route.clone());
    request.extensions_mut().insert(known.state.clone());
    request
}

/// The panic's own message has gone to standard error already.
fn after_panic(_: Box<dyn Any + Send>) -> Response {
    AppError::unavailable("a handler panicked").into_response()
}

fn route_of(request: &Request) -> &Arc<RouteInfo> {
    request.extensions().get().expect("the first layer adds it")
}

fn state_of(request: &Request) -> &AppState {
    request.extensions().get().expect("the first layer adds it")
}
