//! A [`Notice`] as a card.

use leptos::prelude::*;

use super::{HiddenFields, PasskeyForm, fields, use_locale};
use crate::{
    app::{links::SIGN_IN_WITH_PASSKEY, notice::Notice},
    i18n::t,
};

pub(super) const FORM_POST_SCRIPT: &str = include_str!("../../../public/js/form-post.js");

#[component]
pub fn NoticeCard(notice: Notice) -> impl IntoView {
    let Notice { message, advice, actions, form, passkey } = notice;
    let locale = use_locale();
    let language = locale.language();
    let is_automatic = form.as_ref().is_some_and(|form| form.is_automatic);
    let has_form = form.is_some() || passkey.is_some();
    let form = form.map(|form| {
        view! {
            <form method="post" action=form.address>
                <HiddenFields hidden=form.fields />
                <button class="button primary">{language.text(&form.label)}</button>
            </form>
        }
    });
    if is_automatic {
        return view! {
            <div class="card notice"><h1>{language.title(&message)}</h1>{form}</div>
            <script inner_html=FORM_POST_SCRIPT></script>
        }
        .into_any();
    }
    let passkey = passkey.map(|back| {
        let (label, hidden) = (t!(locale, use_passkey), fields![redirect = back]);
        view! { <PasskeyForm begin=SIGN_IN_WITH_PASSKEY label hidden class="primary" /> }
    });
    let links = actions.into_iter().enumerate().map(|(index, (label, address))| {
        let class = if index == 0 && !has_form { "button primary" } else { "button" };
        view! { <a class=class href=address>{language.text(&label)}</a> }
    });
    view! {
        <div class="card notice">
            <h1>{language.title(&message)}</h1>
            <p>{language.text(&message)}</p>
            {advice.map(|advice| view! { <p>{language.text(&advice)}</p> })}
            {form}
            {passkey}
            {links.collect_view()}
        </div>
    }
    .into_any()
}
