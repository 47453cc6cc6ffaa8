//! `/account`: my role and my devices.

use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};
use serde::Deserialize;

use super::{
    devices,
    document::loaded,
    parts::{action, flash},
};
use crate::{
    api::{
        Call, Problem,
        account::{AskForAccess, EndOtherSessions, EndOwnSession},
    },
    model::Role,
    people::MAX_NOTE_CHARS,
    session,
    site::Viewer,
};

const MAX_DEVICES: i64 = 1000;

#[derive(Deserialize)]
struct Query {
    /// The address that the person was refused.
    redirect: Option<String>,
}

pub fn page() -> AnyView {
    loaded("Your account", content)
}

async fn content(call: Arc<Call>) -> Result<AnyView, Problem> {
    let viewer = call.signed_in()?;
    let back =
        call.query::<Query>()?.redirect.and_then(|text| call.site.config.origins.return_url(&text));
    let back = back.map(|url| url.as_str().to_owned());
    let has_asked = call.site.people.has_asked(&viewer.session).await?;
    let sessions = call.site.sessions.devices(session::own(&viewer.session), MAX_DEVICES).await?;

    let rows = sessions.iter().map(|session| {
        let button = (!devices::is_current(&call, session))
            .then(|| action(EndOwnSession::PATH, "Sign out", "", &[("id", &session.id)]));
        devices::row(&call, session, ().into_any(), button.into_any())
    });
    let end_others = (sessions.len() > 1)
        .then(|| action(EndOtherSessions::PATH, "Sign out all other devices", "", &[]));
    Ok(view! {
        <h1>"Your account"</h1>
        {flash(&call)}
        <section class="card">
            <h2 dir="auto">{viewer.session.name.to_string()}</h2>
            <p>{viewer.session.email.to_string()}" "<span class="tag">{viewer.role.as_str()}</span></p>
            <p class="muted">{meaning(viewer)}</p>
            {back.clone().map(|back| view! { <a class="button" href=back>"Try the page again"</a> })}
        </section>
        {(viewer.role == Role::Public).then(|| ask(has_asked, back))}
        <section class="card">
            <h2>"Your devices"</h2>
            <ul class="rows">{rows.collect_view()}</ul>
            {end_others}
        </section>
    }
    .into_any())
}

fn meaning(viewer: &Viewer) -> &'static str {
    match viewer.role {
        _ if !viewer.session.accepted => {
            "This address was first used here with a different account. Until the owner accepts this one, you see what any visitor sees."
        }
        Role::Public => "You see what any visitor sees.",
        Role::Whitelisted => "You can use the family's apps.",
        Role::Superuser => "You can use everything, and decide who else can.",
    }
}

fn ask(has_asked: bool, back: Option<String>) -> AnyView {
    if has_asked {
        return view! {
            <section class="card">
                <h2>"You have asked for access"</h2>
                <p role="status">"The owner has your request. Once it is approved, you are in, with no new sign-in."</p>
            </section>
        }
        .into_any();
    }
    view! {
        <form class="card stack" method="post" action=AskForAccess::PATH>
            <h2>"Ask for access"</h2>
            <label>
                "Say who you are (optional)"
                <textarea name="note" rows="3" maxlength=MAX_NOTE_CHARS></textarea>
            </label>
            {back.map(|back| view! { <input type="hidden" name="redirect" value=back /> })}
            <button class="button primary">"Send request"</button>
        </form>
    }
    .into_any()
}
