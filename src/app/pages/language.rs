//! The language switch, and the words that other apps' pages need.

use std::collections::BTreeMap;

use leptos::server_fn::codec::GetUrl;

use super::prelude::*;
use crate::{
    app::{
        encodings::Visit,
        extract::{Locale, NoSession, OwnVisit},
        notice::Navigation,
        response::set_cookies,
        sign_in::return_url,
    },
    model::{Labels, labels::IN_ENGLISH},
};

/// A `GET`, so that it also works from a page that the gate shows on an app's host.
#[server(prefix = "/auth", endpoint = "language", input = GetUrl, output = Visit)]
#[middleware(require::<NoSession>())]
pub async fn switch_language(to: String, redirect: Option<String>) -> Result<Navigation, AppError> {
    let (state, OwnVisit(is_own_visit)) = (app_state(), extract().await?);
    let back = return_url(&state, redirect.as_deref(), "/")?;
    let language = state.config.languages.find(&to).ok_or_else(AppError::not_found)?;
    set_cookies(is_own_visit.then(|| language.remembered(&state.config.cookie_scope)));
    Ok(Navigation::Found(back.as_str().into()))
}

#[server(prefix = "/auth", endpoint = "labels", input = GetUrl)]
#[middleware(require::<NoSession>())]
pub async fn widget_labels() -> Result<BTreeMap<String, String>, AppError> {
    let Labels(texts) = extract::<Locale>().await?.language().labels();
    Ok(IN_ENGLISH.iter().map(|(key, _)| key.to_string()).zip(texts).collect())
}
