//! A document that needs no other request, so that it also works on a gated host.

use std::sync::LazyLock;

use axum::{
    http::{HeaderValue, header},
    response::{Html, IntoResponse, Response},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use leptos::prelude::*;
use leptos_axum::ResponseOptions;
use sha2::{Digest, Sha256};

use super::{
    NoticeCard, document::HeadBasics, language::LanguageFooter, notice::FORM_POST_SCRIPT,
    use_locale,
};
use crate::app::{extract::Locale, notice::Notice, response::set_header};

const STYLE: &str = include_str!("../../../style/base.css");

/// What a standalone page may run.
#[derive(Default)]
pub enum Scripts {
    #[default]
    None,
    /// The script of a passkey's form, which only Porch's own host serves.
    Passkeys,
    /// The script that posts an answer to an app, whose origin may be allowed to frame the page.
    FormPost { framed_by: Option<String> },
}

#[component]
pub fn Standalone(
    #[prop(into)] title: String,
    #[prop(optional)] scripts: Scripts,
    /// For a page that reloads itself, which would close the language switch.
    #[prop(optional)]
    open_switch: bool,
    children: Children,
) -> impl IntoView {
    set_header(header::CONTENT_SECURITY_POLICY, policy(scripts));
    let Locale { language, .. } = use_locale();
    view! {
        <!DOCTYPE html>
        <html lang=language.tag.clone() dir=language.direction>
            <head>
                <HeadBasics />
                <title>{title}</title>
                <link rel="icon" href="data:," />
                <style inner_html=STYLE></style>
            </head>
            <body><main class="page narrow">{children()}</main><LanguageFooter open=open_switch /></body>
        </html>
    }
}

#[component]
pub fn NoticePage(notice: Notice) -> impl IntoView {
    let scripts = match &notice.form {
        Some(form) if form.is_automatic => Scripts::FormPost { framed_by: form.framed_by.clone() },
        _ if notice.passkey.is_some() => Scripts::Passkeys,
        _ => Scripts::None,
    };
    let title = use_locale().language().title(&notice.message);
    view! { <Standalone title scripts><NoticeCard notice /></Standalone> }
}

pub fn notice_page(locale: Locale, notice: Notice) -> Response {
    standalone_page(locale, || view! { <NoticePage notice /> })
}

/// Renders a `<Standalone>` for a handler or a layer, where no Leptos route is running.
pub fn standalone_page<V: IntoView>(locale: Locale, page: impl FnOnce() -> V) -> Response {
    let (owner, options) = (Owner::new_root(None), ResponseOptions::default());
    let html = owner.with(|| {
        provide_context(locale);
        provide_context(options.clone());
        page().into_view().to_html()
    });
    owner.unset_with_forced_cleanup();
    let headers = std::mem::take(&mut options.0.write().expect("rendering did not panic").headers);
    (headers, Html(html)).into_response()
}

/// The policy has no `form-action`, which browsers would also apply to an app's own redirects.
fn policy(scripts: Scripts) -> HeaderValue {
    static STYLE_HASH: LazyLock<String> = LazyLock::new(|| hash(STYLE));
    let (scripts, framed_by) = match scripts {
        Scripts::None => (String::new(), None),
        Scripts::Passkeys => (" script-src 'self'; connect-src 'self';".into(), None),
        Scripts::FormPost { framed_by } => {
            (format!(" script-src 'sha256-{}';", hash(FORM_POST_SCRIPT)), framed_by)
        }
    };
    let (style, framed_by) = (&*STYLE_HASH, framed_by.as_deref().unwrap_or("'none'"));
    let policy = format!(
        "default-src 'none';{scripts} style-src 'sha256-{style}'; img-src data:; base-uri 'none'; frame-ancestors {framed_by}"
    );
    HeaderValue::try_from(policy).expect("base64 and origins are ASCII")
}

fn hash(text: &str) -> String {
    BASE64_STANDARD.encode(Sha256::digest(text))
}
