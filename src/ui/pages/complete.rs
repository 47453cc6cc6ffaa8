//! Where a popup lands after a sign-in. Its script is inline, so that it waits for nothing.

use leptos::{nonce::use_nonce, prelude::*};

use super::Document;

pub fn page() -> AnyView {
    view! {
        <Document title=Some("Signed in") hydrated=false>
            <main class="page narrow">
                <div class="card notice">
                    <h1>"All done"</h1>
                    <p>"You can close this window."</p>
                    <a class="button" href="/">"Go to the front page"</a>
                </div>
            </main>
            <script nonce=use_nonce() inner_html=include_str!("../../../public/js/popup-complete.js")></script>
        </Document>
    }
    .into_any()
}
