//! The errors for someone who is not let in, each with its way forward.

use axum::http::{HeaderMap, header};

use super::AppError;
use crate::{
    app::links::{self, SignIn},
    i18n::{Value, say},
    model::Role,
    policy::ReturnUrl,
    state::{AppState, Viewer},
};

impl AppError {
    /// The session will not do for this: it is too old, was approved from another device, or its
    /// cookie was taken from a sibling.
    pub fn unproven(state: &AppState, here: Option<ReturnUrl>, headers: &HeaderMap) -> Self {
        let referer = || state.return_url(headers.get(header::REFERER)?.to_str().ok()?);
        Self::sign_in_again().with_sign_in(state, here.or_else(referer).as_ref())
    }

    pub fn with_sign_in(self, state: &AppState, back: Option<&ReturnUrl>) -> Self {
        self.action(say!(sign_in), SignIn { back, ..Default::default() }.on(state))
    }

    /// Names the account, and offers another. `place` is what it cannot open, and `app` the id
    /// under which that can be asked for.
    pub fn wrong_account(
        state: &AppState,
        viewer: &Viewer,
        place: impl Into<Value>,
        app: Option<&str>,
        back: Option<&ReturnUrl>,
    ) -> Self {
        let mut error = match viewer.session.accepted {
            true => Self::no_access(&viewer.session.email, place),
            false => Self::not_accepted(&viewer.session.email, place),
        };
        if viewer.role == Role::Public || app.is_some() {
            let account = format!("{}/account", state.config.origins.own());
            let query = [("app", app), ("redirect", back.map(ReturnUrl::as_str))];
            error = error.action(say!(ask_for_access), links::with_query(&account, query));
        }
        let switch = SignIn { back, switch: true, ..Default::default() };
        error.action(say!(switch_account), switch.on(state))
    }
}
