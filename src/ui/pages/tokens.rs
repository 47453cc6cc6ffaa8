//! A person's tokens: the card that lists them, and `/account/token`, which shows a new one.

use std::sync::Arc;

use axum::http::Method;
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    document::loaded,
    parts::{action, hidden, shown_once},
    passes,
};
use crate::{
    api::{
        Call, Problem, links,
        passes::{Form, RevokeOwnToken, RevokeToken},
    },
    policy::{App, Subject},
    store::{PassKind, PassRow, PassesOf},
};

const PATH: &str = "/account/token";

pub fn page() -> AnyView {
    loaded("New token", content)
}

async fn content(call: Arc<Call>) -> Result<AnyView, Problem> {
    if call.method != Method::POST {
        return Ok(view! { <h1>"New token"</h1>{shown_once()} }.into_any());
    }
    let form: Form = call.form()?;
    let made = form.make_token(&call).await?;
    Ok(view! {
        <h1>"New token"</h1>
        <section class="card">
            {passes::secret("token", made.secret)}
            <p>"Where the program asks for a password, enter the token. A script can send it as "<code>"Authorization: Bearer"</code>" or as "<code>"X-Porch-Token"</code>"."</p>
            <a class="button" href=form.email.as_ref().map_or("/account".into(), links::person)>"Done"</a>
        </section>
    }
    .into_any())
}

/// Nothing for someone who has no token and no use for one. `is_own` is false in the console.
pub async fn card(call: &Call, who: Subject<'_>, is_own: bool) -> Result<AnyView, Problem> {
    let which =
        PassesOf { kind: Some(PassKind::Token), email: Some(who.email), ..Default::default() };
    let (tokens, catalog) = (call.site.passes.list(which).await?, call.site.apps.catalog());
    let can_open = |app: &&App| {
        app.gate.is_some() && catalog.judge(app, Some(who), call.site.clock.now()).lets_in()
    };
    let apps: Vec<_> = catalog
        .apps()
        .iter()
        .filter(can_open)
        .map(|app| view! { <option value=app.id.clone()>{app.title.clone()}</option> })
        .collect();
    if apps.is_empty() && tokens.is_empty() {
        return Ok(().into_any());
    }
    let row = |token: &PassRow| {
        let revoke = if is_own { RevokeOwnToken::PATH } else { RevokeToken::PATH };
        let app = catalog.app(&token.app).map_or(&token.app, |app| &app.title);
        passes::row(
            call,
            token,
            token.name.clone(),
            app.clone(),
            action(revoke, "Revoke", "", &[("email", who.email), ("id", &token.id)]),
        )
    };
    let form = (!apps.is_empty()).then(|| view! {
        <details>
            <summary>"Make a token"</summary>
            <form class="stack" method="post" action=PATH>
                {(!is_own).then(|| hidden(&[("email", who.email)]))}
                <label>"What is it for?"<input name="name" required maxlength="80" placeholder="Calendar on the phone" /></label>
                <div class="fields"><label class="grow">"It opens"<select name="app">{apps}</select></label>{passes::lifetime_field("90d")}</div>
                <button class="button primary">"Make the token"</button>
            </form>
        </details>
    });
    Ok(view! {
        <section class="card">
            <h2>"Tokens"</h2>
            <p class="muted">"A token lets a program, such as a calendar or a script, into one app."</p>
            <ul class="rows">{tokens.iter().map(row).collect_view()}</ul>
            {form}
        </section>
    }
    .into_any())
}
