//! Building the router. axum cannot list its routes or ask that each declare its access, so every
//! route is added through this table, which can.

use std::{collections::BTreeMap, sync::Arc};

use axum::{
    Extension, Router,
    extract::Request,
    handler::Handler,
    http::{Method, header},
    middleware::{Next, from_fn},
    routing::{MethodRouter, any},
};

use super::{
    Metrics, layers,
    pages::Pages,
    route_info::{BodyLimit, RouteInfo, RouteKind},
};
use crate::{
    app::{AppError, require::Require},
    state::AppState,
};

pub struct RouteTable {
    paths: BTreeMap<String, (RouteInfo, MethodRouter<AppState>)>,
    pages: Arc<Pages>,
}

/// Adds routes of one kind to a table.
pub struct OfKind<'a>(&'a mut RouteTable, RouteKind);

impl RouteTable {
    /// A table that has the pages already.
    pub fn new(pages: Pages) -> Self {
        let pages = Arc::new(pages);
        let mut table = Self { paths: BTreeMap::new(), pages: pages.clone() };
        for (path, access) in pages.iter() {
            table.of_kind(RouteKind::Page).get(path, access, super::pages::render);
        }
        table
    }

    pub fn of_kind(&mut self, kind: RouteKind) -> OfKind<'_> {
        OfKind(self, kind)
    }

    /// For a path that takes more than an ordinary form.
    pub fn allow_body(&mut self, path: &str, limit: BodyLimit) {
        self.paths.get_mut(path).expect("the path has a route").0.body_limit = limit;
    }

    /// Adds a handler that checks access itself, as a server function's middleware does.
    pub(super) fn add<H: Handler<T, AppState>, T: 'static>(
        &mut self,
        method: Method,
        path: &str,
        kind: RouteKind,
        handler: H,
    ) {
        let new_path = || (RouteInfo::new(path, kind), any(wrong_method));
        let (mut info, router) = self.paths.remove(path).unwrap_or_else(new_path);
        let router = router.on(method.clone().try_into().expect("a usual method"), handler);
        info.methods.push(method);
        self.paths.insert(path.into(), (info, router));
    }

    #[cfg(test)]
    pub fn routes(&self) -> Vec<(Method, String)> {
        let infos = self.paths.values().map(|(info, _)| info);
        infos
            .flat_map(|info| {
                info.methods.iter().map(|method| (method.clone(), info.pattern.clone()))
            })
            .collect()
    }

    pub fn into_router(self, state: &AppState, metrics: Arc<Metrics>) -> Router {
        let mut router = Router::new().fallback(async || AppError::not_found());
        let mut infos = BTreeMap::new();
        for (path, (info, methods)) in self.paths {
            router = router.route(&path, methods);
            infos.insert(path, Arc::new(info));
        }
        let known = layers::Known {
            routes: infos,
            no_route: Arc::new(RouteInfo::new("other", RouteKind::Api)),
            state: state.clone(),
        };
        layers::apply(router, known, self.pages, metrics).with_state(state.clone())
    }
}

impl OfKind<'_> {
    pub fn get<H: Handler<T, AppState>, T: 'static>(
        self,
        path: &str,
        access: Require,
        handler: H,
    ) -> Self {
        self.on(Method::GET, path, access, handler)
    }

    pub fn post<H: Handler<T, AppState>, T: 'static>(
        self,
        path: &str,
        access: Require,
        handler: H,
    ) -> Self {
        self.on(Method::POST, path, access, handler)
    }

    fn on<H: Handler<T, AppState>, T: 'static>(
        self,
        method: Method,
        path: &str,
        access: Require,
        handler: H,
    ) -> Self {
        let check = from_fn(move |request: Request, next: Next| {
            access.run(request, |request| next.run(request))
        });
        self.0.add(method, path, self.1, handler.layer(check));
        self
    }
}

/// axum's own 405 has no body.
async fn wrong_method(Extension(route): Extension<Arc<RouteInfo>>) -> AppError {
    let allowed = route.methods.iter().map(Method::as_str).collect::<Vec<_>>().join(", ");
    AppError::wrong_method(&allowed).header(header::ALLOW, allowed)
}
