//! Every route, with who may call it. A page or server function that is not listed here
//! cannot be reached.

use std::sync::{Arc, LazyLock};

use axum::{extract::Request, http::Method, response::Response};
use futures_util::future::BoxFuture;
use leptos::server_fn::{Protocol, ServerFn, axum::AxumServerFnBackend};

use super::{assets, page, probes};
use crate::{
    api::{Call, Problem, account, admin, audit, auth, callback, import, login, sections},
    model::Role,
    people::list,
    policy::{
        Access::{self, Anyone, Open},
        Reach,
    },
};

const SIGNED_IN: Access = Access::SignedIn(Role::Public);
const SUPERUSER: Access = Access::SignedIn(Role::Superuser);

/// How large a body may be, and what its sender is told beyond that.
#[derive(Clone, Copy)]
pub struct BodyLimit {
    pub bytes: usize,
    pub words: &'static str,
}

const FORM: BodyLimit = BodyLimit { bytes: 16 * 1024, words: "A form can have up to 16 KiB." };
/// A list at its limit, with room for the form around it.
const LIST: BodyLimit =
    BodyLimit { bytes: list::MAX_BYTES + 64 * 1024, words: "A list can have up to 10 MB." };
/// The same list's addresses, percent-encoded.
const ENCODED_LIST: BodyLimit = BodyLimit { bytes: 2 * list::MAX_BYTES, ..LIST };

/// Routes that share a path stand together.
pub fn table() -> &'static [Route] {
    static TABLE: LazyLock<Vec<Route>> = LazyLock::new(|| {
        vec![
            function::<auth::Me>(Anyone).reach(Reach::Domain).quiet(),
            function::<auth::Logout>(Open).reach(Reach::Domain).ignoring_body(),
            function::<login::ChooseProvider>(Open).shown(),
            function::<login::StartLogin>(Open).shown(),
            function::<callback::FinishLogin>(Open).shown(),
            function::<sections::Sections>(Anyone),
            function::<account::AskForAccess>(SIGNED_IN),
            function::<account::EndOwnSession>(SIGNED_IN),
            function::<account::EndOtherSessions>(SIGNED_IN),
            function::<admin::SetRole>(SUPERUSER),
            function::<admin::Block>(SUPERUSER),
            function::<admin::Unblock>(SUPERUSER),
            function::<admin::AcceptIdentity>(SUPERUSER),
            function::<admin::DeletePerson>(SUPERUSER),
            function::<admin::Approve>(SUPERUSER),
            function::<admin::Decline>(SUPERUSER),
            function::<admin::EndSessions>(SUPERUSER),
            function::<import::Import>(SUPERUSER).taking(ENCODED_LIST),
            function::<audit::ExportAudit>(SUPERUSER),
            page("/", Anyone),
            page("/oauth-popup-complete.html", Open),
            page("/account", SIGNED_IN),
            page("/admin", SUPERUSER),
            page("/admin/person", SUPERUSER),
            page("/admin/sessions", SUPERUSER),
            page("/admin/audit", SUPERUSER),
            page("/admin/import", SUPERUSER),
            Route { method: Method::POST, ..page("/admin/import", SUPERUSER) }.taking(LIST),
            get("/auth/relay", Open, |call| Box::pin(assets::relay(call))),
            get("/pkg/{version}/{file}", Open, |call| Box::pin(assets::versioned(call))),
            get("/js/{*file}", Open, |call| Box::pin(assets::public(call))),
            get("/favicon.svg", Open, |call| Box::pin(assets::public(call))),
            get("/healthz", Open, |call| Box::pin(probes::alive(call))).quiet(),
            get("/readyz", Open, |call| Box::pin(probes::ready(call))).quiet(),
        ]
    });
    &TABLE
}

type Handler = fn(Arc<Call>) -> BoxFuture<'static, Result<Response, Problem>>;

pub struct Route {
    pub method: Method,
    pub path: &'static str,
    pub access: Access,
    pub reach: Reach,
    pub handler: Handler,
    pub max_body: BodyLimit,
    pub reads_body: bool,
    /// People see it, so a problem is a page whatever the request accepts.
    pub is_shown: bool,
    /// Called so often that only its failures are logged.
    pub is_quiet: bool,
}

impl Route {
    fn reach(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    fn taking(self, max_body: BodyLimit) -> Self {
        Self { max_body, ..self }
    }

    fn ignoring_body(self) -> Self {
        Self { reads_body: false, ..self }
    }

    fn shown(self) -> Self {
        Self { is_shown: true, ..self }
    }

    fn quiet(self) -> Self {
        Self { is_quiet: true, ..self }
    }
}

fn get(path: &'static str, access: Access, handler: Handler) -> Route {
    Route {
        method: Method::GET,
        path,
        access,
        reach: Reach::Porch,
        handler,
        max_body: FORM,
        reads_body: true,
        is_shown: false,
        is_quiet: false,
    }
}

fn page(path: &'static str, access: Access) -> Route {
    get(path, access, |call| Box::pin(page::render(call))).shown()
}

/// Runs the function's protocol itself. leptos_axum's handler cannot match a path parameter,
/// and turns every error into a 500.
fn function<F>(access: Access) -> Route
where
    F: ServerFn<
            Server = AxumServerFnBackend,
            Error = Problem,
            InputStreamError = Problem,
            OutputStreamError = Problem,
        > + 'static,
{
    let handler: Handler = |call| {
        let mut request = Request::new(call.body.clone().into());
        *request.uri_mut() = call.uri.clone();
        Box::pin(call.scope(F::Protocol::run_server(request, F::run_body)))
    };
    Route { method: F::Protocol::METHOD, ..get(F::PATH, access, handler) }
}
