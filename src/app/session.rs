//! `/auth/me` and `/auth/logout`: reading and ending a session. The masthead calls them as
//! functions, and other apps by their addresses.

use leptos::{server, server_fn::codec::GetUrl};

use super::{AppError, client::Fetch};
use crate::model::AuthState;

cfg_if::cfg_if! {
    if #[cfg(feature = "ssr")] {
        use axum::http::{HeaderMap, HeaderName, StatusCode};
        use leptos::prelude::with_context;
        use serde::Deserialize;

        use super::{
            extract::{AuthSession, NoSession, OptionalSession, Query, app_state, extract},
            require::require,
            response::{see_other, set_header, set_status},
        };
        use crate::{
            model::{NOT_ACCEPTED_HEADER, WAITING_HEADER},
            policy::ReturnUrl,
            util::browser,
        };
    }
}

#[server(prefix = "/auth", endpoint = "me", input = GetUrl, client = Fetch)]
#[middleware(require::<OptionalSession>())]
pub async fn me() -> Result<AuthState, AppError> {
    // Not an argument: Leptos reads an empty `app` as none, and the role would then answer.
    #[derive(Deserialize)]
    struct About {
        app: Option<String>,
    }
    let (state, OptionalSession(viewer)) = (app_state(), extract().await?);
    let Query(About { app }) =
        with_context(Query::of).expect("leptos_axum provides the request")?;
    let may_open_app = match app {
        Some(id) => {
            let catalog = state.current_catalog().await?;
            let app = catalog.app(&id).ok_or_else(AppError::unknown_app)?;
            Some(state.judge(&catalog, app, viewer.as_ref()).lets_in())
        }
        None => None,
    };
    let Some(viewer) = viewer else {
        set_status(StatusCode::UNAUTHORIZED);
        return Ok(AuthState::default());
    };
    if !viewer.session.accepted {
        set_header(HeaderName::from_static(NOT_ACCEPTED_HEADER), 1.into());
    } else if let waiting @ 1.. = state.waiting_for(&viewer) {
        set_header(HeaderName::from_static(WAITING_HEADER), waiting.into());
    }
    let answer = state.auth_state(&viewer);
    Ok(AuthState { is_authorized: may_open_app.unwrap_or(answer.is_authorized), ..answer })
}

/// Any body will do, or none. A browser's form is sent on to the `redirect` in its query.
#[server(prefix = "/auth", endpoint = "logout", client = Fetch)]
#[middleware(require::<NoSession>().ignoring_body())]
pub async fn logout() -> Result<AuthState, AppError> {
    #[derive(Deserialize)]
    struct Afterwards {
        redirect: String,
    }
    extract::<AuthSession>().await?.log_out().await?;
    if browser::accepts_html(&extract::<HeaderMap>().await?) {
        // A bad address is no reason to stay signed in.
        let query = extract::<Query<Afterwards>>().await.ok();
        let wanted = query.and_then(|Query(query)| app_state().return_url(&query.redirect));
        see_other(wanted.as_ref().map_or("/", ReturnUrl::as_str))?;
    }
    Ok(AuthState::default())
}
