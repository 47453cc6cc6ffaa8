//! A Leptos and axum app that reuses Porch's guard and its badge and pill.
//!
//! `PORCH_URL` is Porch's `public_url`, `PORCH_INTERNAL_URL` is where this server reaches it,
//! and `PORT` is where to listen. The pages are rendered on the server only, so sign-in goes by
//! redirect; in an app that hydrates, the same component opens the popup.

use std::{env, error::Error};

use axum::{
    Extension, Router,
    extract::State,
    http::{HeaderMap, header::HOST},
    response::Html,
    routing::get,
};
use leptos::prelude::*;
use porch::{Auth, AuthState, AuthWidget, Guard, GuardError, Role};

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
    let here = format!("{scheme}://{host}/");
    Ok(Html(Owner::new().with(|| view! { <Home porch_url=app.porch_url here state /> }.to_html())))
}

/// Only reached with the role.
async fn family(Extension(state): Extension<AuthState>) -> String {
    format!("Hello, {}.", state.user.map(|user| user.name).unwrap_or_default())
}

#[component]
fn Home(porch_url: String, here: String, state: AuthState) -> impl IntoView {
    let auth = Auth::new(&porch_url, &here, state);
    view! {
        <!DOCTYPE html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <title>"Family tree"</title>
                <link rel="stylesheet" href=format!("{porch_url}/js/auth/defaultUI.css") />
            </head>
            <body>
                <header style="text-align: end"><AuthWidget auth /></header>
                <main>
                    <h1>"Family tree"</h1>
                    <Show when=move || auth.state().is_authorized>
                        <a href="/family">"For family"</a>
                    </Show>
                </main>
            </body>
        </html>
    }
}
