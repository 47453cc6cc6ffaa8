//! `/tv`: a code, until it is approved. It reloads itself, since a television may run no script.

use std::sync::Arc;

use axum::{
    http::{HeaderValue, header},
    response::Response,
};
use leptos::prelude::*;

use crate::{
    api::{
        Call, Problem,
        devices::{Waiting, wait},
    },
    devices::APPROVAL_PATH,
    ui::pages::{notice::standalone, parts::qr_code},
};

pub async fn page(call: Arc<Call>) -> Result<Response, Problem> {
    let (code, cookie) = match wait(&call).await? {
        Waiting::SignedIn(onward) => return Ok(onward.into()),
        Waiting::Code(code, cookie) => (code, cookie),
    };
    let address = format!("{}{APPROVAL_PATH}", call.site.config.origins.own());
    let content = view! {
        <div class="card notice">
            <h1>"Sign in with your phone"</h1>
            {qr_code(&format!("{address}?code={code}"))}
            <p>"Scan this, or open "<strong>{address.trim_start_matches("https://").to_owned()}</strong>" and enter:"</p>
            <div class="code">{code}</div>
        </div>
    };
    let mut response = standalone("Sign in with your phone".into(), content.into_any());
    response.headers_mut().insert(header::REFRESH, HeaderValue::from(3));
    response.headers_mut().extend(cookie.map(|cookie| (header::SET_COOKIE, cookie)));
    Ok(response)
}
