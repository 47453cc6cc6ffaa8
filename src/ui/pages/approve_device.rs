//! `/device`: entering the code that another device shows, and answering it.

use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};
use serde::Deserialize;

use super::{
    document::loaded,
    parts::{action, ago},
};
use crate::{
    api::{
        Call, Problem,
        devices::{AnswerDevice, SHOW_CODE, to_approve},
    },
    devices::APPROVAL_PATH,
    session::device,
};

#[derive(Deserialize)]
struct Query {
    code: Option<String>,
}

pub fn page() -> AnyView {
    loaded("Sign in another device", content)
}

async fn content(call: Arc<Call>) -> Result<AnyView, Problem> {
    let Some(code) = call.query::<Query>()?.code else { return Ok(code_form(&call)) };
    let (waiting, catalog) = (to_approve(&call, &code).await?, call.site.apps.catalog());
    let (what, gets) = match waiting.app.as_ref().and_then(|id| catalog.app(id)) {
        Some(app) => {
            (format!("{} on another device", app.title), "It can then use that app as you.")
        }
        None => (
            device::describe(&waiting.user_agent),
            "It can then open your apps, but not the console or the owner's tools.",
        ),
    };
    let network = if waiting.address == call.address().to_string() {
        "from your own network"
    } else {
        "from another network than yours"
    };
    let answer = |label, class, approve: bool| {
        action(AnswerDevice::PATH, label, class, &[("code", &code), ("approve", &approve)])
    };
    Ok(view! {
        <h1>"Sign in "{what}"?"</h1>
        <section class="card attention stack">
            <p><strong>"Approve only a code that you see on a screen in front of you. If someone sent you this link or code, decline: they would get in as you."</strong></p>
            <p>{format!("It will be signed in as {}. {gets}", call.signed_in()?.session.email)}</p>
            <p class="muted">"It asked "{ago(waiting.created_at, call.site.clock.now())}{format!(", {network} ({}).", waiting.address)}</p>
            <div class="buttons">{answer("Approve", "primary", true)}{answer("Decline", "", false)}</div>
        </section>
    }
    .into_any())
}

fn code_form(call: &Call) -> AnyView {
    let own = call.site.config.origins.own().trim_start_matches("https://");
    let hint = call.site.config.has_devices.then(|| view! { <p class="muted">"To get a code on a television or a borrowed computer, open "<strong>{format!("{own}{SHOW_CODE}")}</strong>" there."</p> });
    view! {
        <h1>"Sign in another device"</h1>
        <form class="card stack" action=APPROVAL_PATH>
            <label>"The code that it shows"<input name="code" required maxlength="20" autocomplete="off" autocapitalize="characters" spellcheck="false" /></label>
            <button class="button primary">"Continue"</button>
            {hint}
        </form>
    }
    .into_any()
}
