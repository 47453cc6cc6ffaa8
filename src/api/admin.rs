//! The console's forms. Each ends by sending the browser to a page that shows the result.

use leptos::server;

use super::{Call, Problem, Reply, Verbatim, links};
use crate::{
    model::{Email, Role},
    store::Selection,
};

#[server(prefix = "/api/admin", endpoint = "set-role", output = Verbatim)]
pub async fn set_role(email: Email, role: Role) -> Result<Reply, Problem> {
    let call = Call::current();
    let person = call.site.people.set_role(&call.superuser()?, &email, role).await?;
    done(&links::person(&email), if person.role == role { "role" } else { "role-listed" })
}

#[server(prefix = "/api/admin", endpoint = "block", output = Verbatim)]
pub async fn block(email: Email) -> Result<Reply, Problem> {
    let call = Call::current();
    call.site.people.block(&call.superuser()?, &email).await?;
    done(&links::person(&email), "blocked")
}

#[server(prefix = "/api/admin", endpoint = "unblock", output = Verbatim)]
pub async fn unblock(email: Email) -> Result<Reply, Problem> {
    let call = Call::current();
    call.site.people.unblock(&call.superuser()?, &email).await?;
    done(&links::person(&email), "unblocked")
}

#[server(prefix = "/api/admin", endpoint = "accept-identity", output = Verbatim)]
pub async fn accept_identity(email: Email, id: i64) -> Result<Reply, Problem> {
    let call = Call::current();
    call.site.people.accept_identity(&call.superuser()?, &email, Some(id)).await?;
    done(&links::person(&email), "accepted")
}

#[server(prefix = "/api/admin", endpoint = "delete", output = Verbatim)]
pub async fn delete_person(email: Email) -> Result<Reply, Problem> {
    let call = Call::current();
    call.site.people.delete(&call.superuser()?, &email).await?;
    done("/admin", if call.site.people.is_listed(&email) { "deleted-listed" } else { "deleted" })
}

/// Gives the family role. `request` is the id of the app that was asked for, or `-` for the
/// request that names none. Without it, all the person's requests are answered.
#[server(prefix = "/api/admin", endpoint = "approve", output = Verbatim)]
pub async fn approve(email: Email, request: Option<String>) -> Result<Reply, Problem> {
    let call = Call::current();
    call.site.people.approve(&call.superuser()?, &email, request.as_deref()).await?;
    call.site.apps.close_answered_requests().await?;
    done("/admin", "approved")
}

#[server(prefix = "/api/admin", endpoint = "decline", output = Verbatim)]
pub async fn decline(email: Email, request: Option<String>) -> Result<Reply, Problem> {
    let call = Call::current();
    call.site.people.decline(&call.superuser()?, &email, request.as_deref()).await?;
    done("/admin", "declined")
}

/// Ends one of a person's sessions, or with no `id`, all of them.
#[server(prefix = "/api/admin", endpoint = "end-sessions", output = Verbatim)]
pub async fn end_sessions(email: Email, id: Option<i64>) -> Result<Reply, Problem> {
    let call = Call::current();
    let which = Selection { email: Some(&email), id, ..Default::default() };
    let ended = call.site.people.end_sessions(&call.superuser()?, which).await?;
    done(&links::person(&email), if ended == 0 { "none-ended" } else { "ended" })
}

pub(super) fn done(page: &str, what: &str) -> Result<Reply, Problem> {
    Ok(Reply::see_other(&links::after(page, what)))
}
