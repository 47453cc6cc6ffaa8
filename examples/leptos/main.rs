//! A Leptos and axum app that reuses Porch's guard and its badge and pill.
//!
//! `PORCH_URL` is Porch's `public_url`, `PORCH_INTERNAL_URL` is where this server reaches it,
//! and `PORT` is where to listen.

mod app;

use std::{env, error::Error};

use app::{Home, Start};
use axum::{
    Extension, Router,
    extract::State,
    http::{
        HeaderMap,
        header::{CONTENT_TYPE, HOST},
    },
    response::Html,
    routing::{MethodRouter, get},
};
use leptos::prelude::*;
use porch::{AuthState, Guard, GuardError, Role};

#[derive(Clone)]
struct App {
    porch_url: String,
    guard: Guard,
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let guard = Guard::new(&env::var("PORCH_INTERNAL_URL")?)?;
    let routes = Router::new()
        .route("/", get(home))
        .route("/app.js", built("leptos_app_browser.js", "text/javascript")?)
        .route(
            "/leptos_app_browser_bg.wasm",
            built("leptos_app_browser_bg.wasm", "application/wasm")?,
        )
        .merge(guard.require(Role::Whitelisted, Router::new().route("/family", get(family))))
        .with_state(App { porch_url: env::var("PORCH_URL")?, guard });
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", env::var("PORT")?.parse()?)).await?;
    Ok(axum::serve(listener, routes).await?)
}

/// Loads for everyone, and asks who is calling.
async fn home(State(app): State<App>, headers: HeaderMap) -> Result<Html<String>, GuardError> {
    let state = app.guard.who(&headers).await?;
    let scheme = app.porch_url.split(':').next().unwrap_or("https");
    let host = headers.get(HOST).and_then(|host| host.to_str().ok()).unwrap_or_default();
    let stylesheet = format!("{}/js/auth/defaultUI.css", app.porch_url);
    let start =
        Start { here: format!("{scheme}://{host}/"), porch_url: app.porch_url.clone(), state };
    let start_json = serde_json::to_string(&start).ok();
    let page = || {
        view! {
            <!DOCTYPE html>
            <html lang="en">
                <head>
                    <meta charset="utf-8" />
                    <title>"Family tree"</title>
                    <link rel="icon" href="data:," />
                    <link rel="stylesheet" href=stylesheet />
                    <script type="module">"import start from '/app.js'; start();"</script>
                </head>
                <body data-start=start_json><Home start /></body>
            </html>
        }
    };
    Ok(Html(Owner::new().with(|| page().to_html())))
}

/// Only reached with the role.
async fn family(Extension(state): Extension<AuthState>) -> String {
    format!("Hello, {}.", state.user.map(|user| user.name).unwrap_or_default())
}

/// A file that `examples/leptos/build` has put beside this program.
fn built(name: &str, content_type: &'static str) -> std::io::Result<MethodRouter<App>> {
    let bytes = std::fs::read(env::current_exe()?.with_file_name(name))?;
    Ok(get(async move || ([(CONTENT_TYPE, content_type)], bytes)))
}
