//! What anyone who is signed in can do for themselves.

use leptos::server;

use super::{Call, Problem, Reply, Verbatim, links};

/// `redirect` is the gated address that sent the person here.
#[server(prefix = "/api/account", endpoint = "ask", output = Verbatim)]
pub async fn ask_for_access(
    note: Option<String>,
    redirect: Option<String>,
) -> Result<Reply, Problem> {
    let call = Call::current();
    call.site
        .people
        .ask(&call.signed_in()?.session, &note.unwrap_or_default(), &call.actor()?)
        .await?;
    let back = redirect.and_then(|text| call.site.config.origins.return_url(&text));
    Ok(Reply::see_other(&links::with_query(
        "/account",
        [("redirect", back.as_ref().map(|url| url.as_str()))],
    )))
}

#[server(prefix = "/api/account", endpoint = "end-session", output = Verbatim)]
pub async fn end_own_session(id: i64) -> Result<Reply, Problem> {
    end(Some(id)).await
}

#[server(prefix = "/api/account", endpoint = "end-other-sessions", output = Verbatim)]
pub async fn end_other_sessions() -> Result<Reply, Problem> {
    end(None).await
}

async fn end(id: Option<i64>) -> Result<Reply, Problem> {
    let call = Call::current();
    let ended = call.site.sessions.end_own(&call.signed_in()?.session, id, &call.actor()?).await?;
    Ok(Reply::see_other(&links::after("/account", if ended == 0 { "none-ended" } else { "ended" })))
}
