//! Reading and ending a session.

use axum::http::{HeaderName, StatusCode};
use leptos::{server, server_fn::codec::GetUrl};
use serde::Deserialize;

use super::{Call, Problem, Reply, Verbatim};
use crate::model::{AuthState, Role, WAITING_HEADER};

#[server(prefix = "/auth", endpoint = "me", input = GetUrl, output = Verbatim)]
pub async fn me() -> Result<Reply, Problem> {
    let call = Call::current();
    let Some(viewer) = &call.viewer else {
        return Ok(Reply::json(&AuthState::default()).status(StatusCode::UNAUTHORIZED));
    };
    let reply = Reply::json(&viewer.auth_state());
    Ok(match waiting_for(&call) {
        0 => reply,
        waiting => reply.header(HeaderName::from_static(WAITING_HEADER), waiting.into()),
    })
}

/// How many requests for access the caller could answer.
pub fn waiting_for(call: &Call) -> u32 {
    match &call.viewer {
        Some(viewer) if viewer.role == Role::Superuser => call.site.sessions.open_requests() as u32,
        _ => 0,
    }
}

#[derive(Deserialize)]
struct AfterLogout {
    redirect: Option<String>,
}

/// Takes no arguments from the body, so that any body will do, or none.
#[server(prefix = "/auth", endpoint = "logout", output = Verbatim)]
pub async fn logout() -> Result<Reply, Problem> {
    let call = Call::current();
    let site = &call.site;
    let back = call.return_url(call.query::<AfterLogout>()?.redirect.as_deref(), "/")?;
    let brought = site.session_cookie.ids(&call.headers).collect();
    site.sessions.log_out(call.client(), brought).await.map_err(Problem::unavailable)?;

    let reply = if call.wants_page() {
        Reply::see_other(back.as_str())
    } else {
        Reply::json(&AuthState::default())
    };
    Ok(reply.cookies([site.session_cookie.remove()]))
}
