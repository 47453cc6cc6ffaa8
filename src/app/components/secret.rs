//! Handing over a new secret or link.

use leptos::prelude::*;
use qrcode::render::svg;

use super::use_locale;
use crate::i18n::t;

/// One tap selects the whole secret.
#[component]
pub fn ShownSecret(#[prop(into)] advice: String, secret: String) -> impl IntoView {
    view! {
        <p class="flash">{advice}</p>
        <p class="secret" dir="ltr">{secret}</p>
    }
}

/// For a page that shows a new secret, when it is opened again.
#[component]
pub fn ShownOnce() -> impl IntoView {
    view! { <p class="card">{t!(use_locale(), shown_once)}</p> }
}

#[component]
pub fn QrCode(address: String) -> impl IntoView {
    let code = qrcode::QrCode::new(address).expect("a host and a secret fit");
    let image = code.render::<svg::Color>().build();
    let image = image[image.find("<svg").unwrap_or_default()..].to_owned();
    view! { <div class="qr" role="img" aria-label=t!(use_locale(), qr_code) inner_html=image></div> }
}
