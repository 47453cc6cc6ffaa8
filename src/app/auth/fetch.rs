//! Requests from the browser, with cookies and a time limit. Another app's page cannot call Porch's
//! server functions as functions: they are on another origin, and not in its build.

use leptos::prelude::window;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, closure::Closure};
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, RequestCredentials, RequestInit, Response};

use crate::model::WAITING_HEADER;

const TIMEOUT_MS: i32 = 10_000;

/// `None` if there was no answer.
pub async fn send(method: &str, url: &str, body: &str) -> Option<Response> {
    let options = RequestInit::new();
    options.set_method(method);
    if !body.is_empty() {
        options.set_body(&body.into());
    }
    options.set_credentials(RequestCredentials::Include);
    // Not `AbortSignal::timeout`, which Safari 15 lacks.
    let timer = AbortController::new().ok()?;
    options.set_signal(Some(&timer.signal()));
    let abort = Closure::once_into_js(move || timer.abort());
    window()
        .set_timeout_with_callback_and_timeout_and_arguments_0(abort.unchecked_ref(), TIMEOUT_MS)
        .ok()?;
    let response = JsFuture::from(window().fetch_with_str_and_init(url, &options)).await;
    response.ok().map(JsCast::unchecked_into)
}

pub async fn text(response: &Response) -> Option<String> {
    JsFuture::from(response.text().ok()?).await.ok()?.as_string()
}

/// The body of a successful answer.
pub async fn json<T: DeserializeOwned>(response: &Response) -> Option<T> {
    serde_json::from_str(&text(response).await.filter(|_| response.ok())?).ok()
}

/// How many people are waiting for access, as an answer of `/auth/me` says.
pub fn waiting(response: &Response) -> u32 {
    let count = response.headers().get(WAITING_HEADER).ok().flatten();
    count.and_then(|count| count.parse().ok()).unwrap_or(0)
}

pub async fn get<T: DeserializeOwned>(url: &str) -> Option<T> {
    json(&send("GET", url, "").await?).await
}
