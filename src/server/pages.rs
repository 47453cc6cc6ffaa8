//! Serving the pages of `app/routes.rs`, through leptos_axum.

use std::collections::BTreeMap;

use axum::{
    body::to_bytes,
    extract::Request,
    response::{IntoResponse, Response},
};
use futures_util::{StreamExt, stream};
use leptos::{prelude::*, reactive::computed::ScopedFuture};

use super::assets;
use crate::{
    app::{
        AppError,
        components::{RefusedForm, Returned},
        extract::{Locale, state_of},
        require::Require,
        routes::{App, DeclaredAccess},
    },
    state::AppState,
};

/// The path of each page that has declared its access, with that access.
pub struct Pages(BTreeMap<String, Require>);

impl Pages {
    pub fn list(state: &AppState) -> Self {
        let declared = DeclaredAccess::default();
        let context = (declared.clone(), state.clone());
        let (listed, _) = leptos_axum::generate_route_list_with_exclusions_and_ssg_and_context(
            App,
            None,
            move || {
                provide_context(context.0.clone());
                provide_context(context.1.clone());
            },
        );
        let with_access = |path: &str| Some((path.to_owned(), declared.of(path)?));
        Self(listed.iter().filter_map(|page| with_access(page.path())).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Require)> {
        self.0.iter().map(|(path, access)| (path.as_str(), *access))
    }

    pub fn access(&self, path: &str) -> Option<Require> {
        self.0.get(path).copied()
    }
}

/// Renders the whole page before sending any of it, as `SsrMode::Async` does, since its status and
/// headers depend on what it loads. It leaves out the scripts in which Leptos sends every
/// resource's value to the browser: islands take their data as props.
pub async fn render(request: Request) -> Response {
    let (mut parts, body) = request.into_parts();
    let (state, locale) = (state_of(&parts).clone(), Locale::of(&parts));
    let refused = parts.extensions.remove::<RefusedForm>();
    let returned = parts.extensions.remove::<Returned>();
    let context = move || {
        provide_context(state.clone());
        provide_context(locale.clone());
        provide_context(assets::bundle());
        refused.iter().cloned().for_each(provide_context);
        returned.iter().cloned().for_each(provide_context);
    };
    let request = Request::from_parts(parts, body);
    let response = leptos_axum::handle_response_inner(context, App, request, |app, _, _| {
        // Unscoped, what follows an await would run under whichever request's owner came last.
        Box::pin(ScopedFuture::new(async move {
            let page = app.to_html_stream_in_order().collect::<String>().await;
            stream::iter([page]).boxed()
        }))
    });
    let (parts, body) = response.await.into_parts();
    match to_bytes(body, usize::MAX).await {
        Ok(page) => Response::from_parts(parts, page.into()),
        Err(error) => AppError::unavailable(error).into_response(),
    }
}
