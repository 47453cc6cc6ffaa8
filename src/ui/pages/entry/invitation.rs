//! `/invitation`: the choice of a way in. Opening it spends nothing.

use std::sync::Arc;

use axum::response::Response;
use leptos::{prelude::*, server_fn::ServerFn};
use serde::Deserialize;

use crate::{
    api::{
        Call, Problem,
        invitations::{AcceptInvitation, with_code},
        passkeys::BeginInvited,
    },
    ui::pages::{
        notice::scripted,
        parts::{action, hidden, passkey_form},
    },
};

#[derive(Deserialize)]
struct Query {
    #[serde(default)]
    code: String,
}

pub async fn page(call: Arc<Call>) -> Result<Response, Problem> {
    let (Query { code }, config) = (call.query()?, &call.site.config);
    let (invitation, title) =
        (with_code(&call, &code).await?, format!("You are invited to {}", config.name));
    let passkey = config.has_passkeys.then(|| {
        let fields = view! {
            {hidden(&[("code", &code)])}
            <p>"With a passkey, your face, your fingerprint or this device's code signs you in."</p>
            <label>"Your name"<input name="name" maxlength="100" autocomplete="name" /></label>
        };
        passkey_form(BeginInvited::PATH, "Make a passkey", fields.into_any())
    });
    let accounts = config.providers.iter().map(|provider| {
        let class = if config.has_passkeys { "" } else { "primary" };
        action(
            AcceptInvitation::PATH,
            format!("Continue with {}", provider.label),
            class,
            &[("code", &code), ("provider", &provider.name)],
        )
    });
    let content = view! {
        <div class="card notice">
            <h1>{title.clone()}</h1>
            <p>{format!("This invitation is for {}, and works once. Choose how you will sign in from now on.", invitation.email)}</p>
            {passkey}
            {accounts.collect_view()}
        </div>
    };
    Ok(scripted(title, content.into_any()))
}
