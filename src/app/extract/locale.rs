//! The language that an answer is in, and the switch to another.

use std::{convert::Infallible, sync::Arc};

use axum::{extract::FromRequestParts, http::request::Parts};

use super::{Here, InAdmin, state_of};
use crate::{
    app::links::SWITCH_LANGUAGE,
    i18n::{Language, Languages},
    oidc::Parameters,
    policy::ReturnUrl,
    state::AppState,
};

/// Components get it from `use_locale`, and give it to `t!`.
#[derive(Clone)]
pub struct Locale {
    pub language: Arc<Language>,
    /// `None` in Admin, and where no link leads back to the page, as after a form.
    pub switch: Option<Arc<LanguageSwitch>>,
}

pub struct LanguageSwitch {
    pub languages: Arc<Languages>,
    /// The address of the switch's form.
    pub action: String,
    /// The page's own address.
    pub back: ReturnUrl,
}

impl Locale {
    pub fn of(parts: &Parts) -> Self {
        let state = state_of(parts);
        let languages = &state.config.languages;
        if parts.extensions.get::<InAdmin>().is_some() {
            return Self { language: languages.english().clone(), switch: None };
        }
        let query = Parameters::parse(parts.uri.query().unwrap_or_default().as_bytes());
        let language = languages.choose(&parts.headers, query.get("ui_locales"));
        Self::new(state, language, Here::of(parts).0.map(|back| (SWITCH_LANGUAGE.into(), back)))
    }

    /// `switch` is the address of the switch's form, and the page's own.
    pub fn new(
        state: &AppState,
        language: &Arc<Language>,
        switch: Option<(String, ReturnUrl)>,
    ) -> Self {
        let languages = state.config.languages.clone();
        let switch = switch.map(|(action, back)| LanguageSwitch { languages, action, back });
        Self { language: language.clone(), switch: switch.map(Arc::new) }
    }

    /// For the demo's stand-ins for other programs.
    pub fn english() -> Self {
        Self { language: Language::english().clone(), switch: None }
    }

    pub fn language(&self) -> &Language {
        &self.language
    }
}

impl<S: Sync> FromRequestParts<S> for Locale {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self::of(parts))
    }
}
