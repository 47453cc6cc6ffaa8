//! Where a popup lands after a sign-in. Its script is inline, so that it waits for nothing.

use leptos::{nonce::use_nonce, prelude::*};

use crate::{
    app::components::{Document, PageTitle, use_locale},
    i18n::t,
};

const SCRIPT: &str = include_str!("../../../public/js/popup-complete.js");

#[component]
pub fn PopupCompletePage() -> impl IntoView {
    let locale = use_locale();
    view! {
        <Document hydrated=false>
            <PageTitle text=t!(locale, popup_title) />
            <main class="page narrow">
                <div class="card notice">
                    <h1>{t!(locale, popup_heading)}</h1>
                    <p>{t!(locale, popup_text)}</p>
                    <a class="button" href="/">{t!(locale, go_to_front_page)}</a>
                </div>
            </main>
            <script nonce=use_nonce() inner_html=SCRIPT></script>
        </Document>
    }
}
