//! What every page has around its content.

use std::sync::Arc;

use axum::http::{HeaderValue, StatusCode, header};
use leptos::{nonce::use_nonce, prelude::*};
use leptos_axum::ResponseOptions;

use super::notice::Notice;
use crate::{
    api::{Call, Problem, auth::waiting_for, launcher::tiles_for},
    config::Config,
    session::device,
    ui::{
        island::{Live, Snapshot},
        launcher::Front,
    },
};

/// Where the style sheet and the browser bundle are.
pub struct Head {
    pub options: LeptosOptions,
    pub stylesheet: String,
    /// False in a build that has no wasm.
    pub has_bundle: bool,
    /// Whether `cargo leptos watch` is running, whose reload socket the page must reach.
    pub is_watched: bool,
}

pub fn call() -> Arc<Call> {
    expect_context()
}

#[component]
pub fn Document(title: Option<&'static str>, hydrated: bool, children: Children) -> impl IntoView {
    let (call, head) = (call(), expect_context::<&'static Head>());
    let config = &call.site.config;
    // Safari 15 does not know the narrower word, and would refuse the wasm.
    let is_old = hydrated && device::is_safari_15(&call.client().user_agent);
    let wasm = if is_old { "unsafe-eval" } else { "wasm-unsafe-eval" };
    let policy = format!(
        "default-src 'none'; script-src 'self' 'nonce-{}' '{wasm}'; style-src 'self'; img-src 'self' https:; \
         connect-src 'self'{}; manifest-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
        use_nonce().expect("every page is given one"),
        if head.is_watched { " ws:" } else { "" },
    );
    let policy = HeaderValue::try_from(policy).expect("a nonce is URL-safe");
    expect_context::<ResponseOptions>().insert_header(header::CONTENT_SECURITY_POLICY, policy);

    let scripts = (hydrated && head.has_bundle).then(|| {
        view! {
            {head.is_watched.then(|| view! { <AutoReload options=head.options.clone() /> })}
            <HydrationScripts options=head.options.clone() islands=true />
        }
    });
    let label = config.is_demo.then(
        || view! { <aside class="demo">"Demo: sample accounts, on this computer only."</aside> },
    );
    view! {
        <!DOCTYPE html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <title>{title.map_or(config.name.clone(), |title| format!("{title} · {}", config.name))}</title>
                <link rel="icon" href=logo(config) />
                <link rel="apple-touch-icon" href=touch_icon(config) />
                <link rel="manifest" href="/manifest.webmanifest" />
                <link rel="stylesheet" href=head.stylesheet.as_str() />
                {scripts}
            </head>
            <body>{label}{children()}</body>
        </html>
    }
}

fn logo(config: &Config) -> String {
    config.logo.as_ref().map_or("/favicon.svg".into(), |logo| format!("/logo?v={}", logo.version))
}

/// iOS puts no SVG on a home screen.
fn touch_icon(config: &Config) -> String {
    let is_bitmap = config.logo.as_ref().is_some_and(|logo| logo.content_type != "image/svg+xml");
    if is_bitmap { logo(config) } else { "/home-screen.png".into() }
}

#[component]
pub fn Masthead(#[prop(optional)] front: bool) -> impl IntoView {
    let call = call();
    let snapshot = Snapshot {
        site_name: call.site.config.name.clone(),
        state: call.viewer.as_ref().map(|viewer| call.site.auth_state(viewer)).unwrap_or_default(),
        waiting: waiting_for(&call),
        logo: logo(&call.site.config),
        front: front.then(|| Front {
            greeting: call.site.config.greeting.clone(),
            tiles: tiles_for(&call),
        }),
    };
    view! { <Live snapshot /> }
}

/// A page whose content is loaded first. A problem takes the content's place, and sets the status.
pub fn loaded<F>(title: &'static str, content: fn(Arc<Call>) -> F) -> AnyView
where
    F: Future<Output = Result<AnyView, Problem>> + Send + 'static,
{
    let content = Box::pin(content(call()));
    framed(title, content)
}

type Content = std::pin::Pin<Box<dyn Future<Output = Result<AnyView, Problem>> + Send>>;

fn framed(title: &'static str, content: Content) -> AnyView {
    let response = expect_context::<ResponseOptions>();
    let content = Suspend::new(async move {
        content.await.unwrap_or_else(|problem| {
            response.set_status(StatusCode::from_u16(problem.0.status).unwrap_or_default());
            view! { <Notice problem /> }.into_any()
        })
    });
    view! {
        <Document title=Some(title) hydrated=true>
            <Masthead />
            <main class="page">{content}</main>
        </Document>
    }
    .into_any()
}
