//! The form that `public/js/passkeys.js` takes over.

use leptos::prelude::*;

use super::{Hidden, HiddenFields, use_locale};
use crate::{app::links::FINISH_PASSKEY, i18n::t};

#[component]
pub fn PasskeyForm(
    /// The `PATH` of the server function that begins the ceremony.
    begin: &'static str,
    label: String,
    #[prop(optional)] hidden: Hidden,
    #[prop(optional)] class: &'static str,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let locale = use_locale();
    view! {
        <form
            class="passkey"
            method="post"
            action=begin
            data-passkey=FINISH_PASSKEY
            data-held-already=t!(locale, passkey_held_already)
            data-not-used=t!(locale, passkey_not_used)
            data-broken-off=t!(locale, passkey_broken_off)
        >
            <HiddenFields hidden />
            {children.map(|children| children())}
            <button class=["button ", class].concat() disabled>{label}</button>
            <p role="alert">{t!(locale, passkey_unsupported)}</p>
        </form>
        <script type="module" src="/js/passkeys.js"></script>
    }
    .into_any()
}
