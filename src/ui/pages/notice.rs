//! A plain page with a cause and a way forward. It needs no other request, so that it also
//! works on a gated host.

use std::sync::LazyLock;

use axum::{
    http::{HeaderValue, header},
    response::{Html, IntoResponse, Response},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use leptos::{prelude::*, server_fn::ServerFn};
use sha2::{Digest, Sha256};

use super::parts::{action, hidden, passkey_form};
use crate::api::{Problem, passkeys::BeginSignIn};

const STYLE: &str = include_str!("../../../style/base.css");

#[component]
pub fn Notice(problem: Problem) -> impl IntoView {
    let details = *problem.0;
    let has_form = details.form.is_some() || details.passkey.is_some();
    let passkey = details.passkey.map(|back| {
        passkey_form(BeginSignIn::PATH, "Use a passkey", hidden(&[("redirect", &back)]))
    });
    let form = details
        .form
        .map(|form| action(form.path, form.label, "primary", &[("request", &form.request)]));
    let actions = details.actions.into_iter().enumerate().map(|(index, (label, address))| {
        view! { <a class=if index == 0 && !has_form { "button primary" } else { "button" } href=address>{label}</a> }
    });
    view! {
        <div class="card notice">
            <h1>{details.title}</h1>
            <p>{details.message}</p>
            {form}
            {passkey}
            {actions.collect_view()}
        </div>
    }
}

/// A whole document around `content`, with its style inline and no script.
pub fn standalone(title: String, content: AnyView) -> Response {
    document(title, content, "")
}

/// The same for a page of Porch's own host that has a form for a passkey.
pub fn scripted(title: String, content: AnyView) -> Response {
    document(title, content, " script-src 'self'; connect-src 'self';")
}

fn document(title: String, content: AnyView, scripts: &str) -> Response {
    static STYLE_HASH: LazyLock<String> =
        LazyLock::new(|| BASE64_STANDARD.encode(Sha256::digest(STYLE)));
    let style = &*STYLE_HASH;
    let policy = format!(
        "default-src 'none';{scripts} style-src 'sha256-{style}'; img-src data:; base-uri 'none'; frame-ancestors 'none'"
    );
    let policy = HeaderValue::try_from(policy).expect("base64 is a valid header");
    let document = view! {
        <!DOCTYPE html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <title>{title}</title>
                <link rel="icon" href="data:," />
                <style inner_html=STYLE></style>
            </head>
            <body><main class="page narrow">{content}</main></body>
        </html>
    };
    ([(header::CONTENT_SECURITY_POLICY, policy)], Html(document.to_html())).into_response()
}

pub fn page(problem: Problem) -> Response {
    let frame = if problem.0.passkey.is_some() { scripted } else { standalone };
    frame(problem.0.title.clone(), view! { <Notice problem /> }.into_any())
}
