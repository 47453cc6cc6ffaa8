//! The `<html>` around a page of the site, and its content security policy.

use axum::http::{HeaderValue, header, request::Parts};
use leptos::{nonce::use_nonce, prelude::*};
use leptos_meta::{MetaTags, Title, provide_meta_context};

use super::{language::LanguageFooter, use_locale};
use crate::{
    app::{extract::app_state, response::set_header},
    config::Config,
    credentials::sessions::device,
    i18n::t,
    util::text,
};

/// Where the style sheet and the browser bundle are. The server provides it as context.
pub struct Bundle {
    pub options: LeptosOptions,
    pub stylesheet: String,
    /// False in a build that has no wasm.
    pub has_wasm: bool,
    /// Whether `cargo leptos watch` is running, whose reload socket the page must reach.
    pub is_watched: bool,
}

#[component]
pub fn Document(
    /// Whether the page loads the bundle, which its islands need.
    hydrated: bool,
    children: Children,
) -> impl IntoView {
    provide_meta_context();
    let (state, locale, bundle) = (app_state(), use_locale(), expect_context::<&'static Bundle>());
    let (config, language) = (&state.config, locale.language());
    set_header(header::CONTENT_SECURITY_POLICY, policy(hydrated, bundle));
    let scripts = (hydrated && bundle.has_wasm).then(|| {
        view! {
            {bundle.is_watched.then(|| view! { <AutoReload options=bundle.options.clone() /> })}
            <HydrationScripts options=bundle.options.clone() islands=true />
        }
    });
    let label =
        config.is_demo.then(|| view! { <aside class="demo">{t!(locale, demo_label)}</aside> });
    view! {
        <!DOCTYPE html>
        <html lang=language.tag.clone() dir=language.direction>
            <head>
                <HeadBasics />
                <MetaTags />
                <Title text=text::escape_html(&config.name) />
                <link rel="icon" href=logo(config) />
                <link rel="apple-touch-icon" href=touch_icon(config) />
                <link rel="manifest" href="/manifest.webmanifest" />
                <link rel="stylesheet" href=bundle.stylesheet.as_str() />
                // A page that is drawn while it is still being read would shift as the rest comes.
                <link rel="expect" href="#end" blocking="render" />
                {scripts}
            </head>
            <body>
                {label}
                {children()}
                {hydrated.then(|| view! { <LanguageFooter /> })}
                <div id="end"></div>
            </body>
        </html>
    }
}

/// Names the page in the browser's tab, before the site's name.
#[component]
pub fn PageTitle(#[prop(into)] text: String) -> impl IntoView {
    // leptos_meta writes a title into the page unescaped.
    let title = text::escape_html(&format!("{text} · {}", app_state().config.name));
    view! { <Title text=title /> }
}

#[component]
pub fn HeadBasics() -> impl IntoView {
    view! {
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        // This tag outranks a proxy's `no-referrer`, under which forms post with `Origin: null`.
        <meta name="referrer" content="same-origin" />
    }
}

fn policy(hydrated: bool, bundle: &Bundle) -> HeaderValue {
    let is_safari_15 = |parts: &Parts| {
        let user_agent = parts.headers.get(header::USER_AGENT).map(|value| value.as_bytes());
        device::is_safari_15(&String::from_utf8_lossy(user_agent.unwrap_or_default()))
    };
    // Safari 15 does not know the narrower word, and would refuse the wasm.
    let is_old = hydrated && with_context(is_safari_15) == Some(true);
    let wasm = if is_old { "unsafe-eval" } else { "wasm-unsafe-eval" };
    let policy = format!(
        "default-src 'none'; script-src 'self' 'nonce-{}' '{wasm}'; style-src 'self'; img-src 'self' https:; \
         connect-src 'self'{}; manifest-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
        use_nonce().expect("every page is given one"),
        if bundle.is_watched { " ws:" } else { "" },
    );
    HeaderValue::try_from(policy).expect("a nonce is URL-safe")
}

pub fn logo(config: &Config) -> String {
    config.logo.as_ref().map_or("/favicon.svg".into(), |logo| format!("/logo?v={}", logo.version))
}

/// iOS puts no SVG on a home screen.
fn touch_icon(config: &Config) -> String {
    let is_bitmap = config.logo.as_ref().is_some_and(|logo| logo.content_type != "image/svg+xml");
    if is_bitmap { logo(config) } else { "/home-screen.png".into() }
}
