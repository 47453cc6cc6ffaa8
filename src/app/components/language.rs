//! The reader's language, in components.

use std::sync::Arc;

use leptos::prelude::*;

use crate::{
    app::extract::Locale,
    i18n::{Language, t},
    model::SLOT,
};

const GLOBE: &str = "M12 3a9 9 0 1 0 0 18a9 9 0 1 0 0-18c-5 5-5 13 0 18c5-5 5-13 0-18M3 12h18";

pub fn use_locale() -> Locale {
    expect_context()
}

/// A translated text that has a `SLOT`, with the children in the slot's place.
#[component]
pub fn Filled(text: String, children: Children) -> impl IntoView {
    match text.split_once(SLOT) {
        Some((before, after)) => {
            view! { {before.to_owned()}{children()}{after.replace(SLOT, "")} }.into_any()
        }
        None => text.into_any(),
    }
}

/// The switch to another language, if the page has one.
#[component]
pub fn LanguageFooter(#[prop(optional)] open: bool) -> impl IntoView {
    let locale = use_locale();
    let switch = locale.switch.as_ref()?;
    let choice = |language: &Arc<Language>| {
        let Language { tag, name, .. } = &**language;
        let is_current = (*tag == locale.language.tag).then_some("true");
        view! { <button name="to" value=tag.clone() lang=tag.clone() aria-current=is_current>{name.clone()}</button> }
    };
    Some(view! {
        <footer class="languages">
            <details open=open>
                <summary>
                    <svg viewBox="0 0 24 24" role="img" aria-label=t!(locale, language)><path d=GLOBE /></svg>
                    {locale.language.name.clone()}
                </summary>
                <form action=switch.action.clone()>
                    <input type="hidden" name="redirect" value=switch.back.as_str().to_owned() />
                    {switch.languages.all().iter().map(choice).collect_view()}
                </form>
            </details>
        </footer>
    })
}
