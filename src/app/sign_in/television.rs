//! `/tv`: a code, until it is approved at `/device`. The page reloads itself, since a television
//! may run no script. Each reload is a step of the sign-in, so a handler answers it.

use axum::{
    extract::State,
    http::{HeaderMap, HeaderValue, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use leptos::prelude::*;
use serde::Deserialize;

use super::return_url;
use crate::{
    app::{
        AppError,
        components::{Filled, QrCode, Standalone, standalone_page, use_locale},
        extract::{AuthSession, Locale, OwnVisit, Query},
        links::{TELEVISION, with_query},
        notice::Navigation,
    },
    credentials::sessions::Client,
    i18n::{say, t},
    model::SLOT,
    sign_in::{
        ProvenIdentity,
        device_codes::{self, APPROVAL_PATH},
    },
    state::AppState,
    util::cookies::{self, Scope},
};

#[derive(Deserialize)]
pub struct Afterwards {
    redirect: Option<String>,
}

/// Answers one reload by the waiting browser, which has the device's secret in a cookie.
pub async fn poll(
    State(state): State<AppState>,
    query: Result<Query<Afterwards>, AppError>,
    (locale, client, OwnVisit(is_own_visit)): (Locale, Client, OwnVisit),
    auth: AuthSession,
    headers: HeaderMap,
) -> Result<Response, AppError> {
    if !state.config.has_devices {
        return Err(AppError::not_found());
    }
    let scope = Scope { secure: state.config.cookie_scope.secure, domain: None };
    let name = scope.name("porch_device");
    let back = return_url(&state, query?.0.redirect.as_deref(), "/")?;
    let Some(secret) = cookies::text(&headers, &name) else {
        state.count_sign_in(client.address).map_err(AppError::rate_limited)?;
        let secret = state.devices.begin(None, back.as_str(), client).await?;
        // The cookie outlasts the code, so that a page left open says so and asks for no more.
        let cookie = scope.set(&name, secret.expose(), 2 * device_codes::LIFETIME);
        return Ok(with_cookie(cookie, code_page(&state, locale, secret.expose())));
    };
    let ended = |error: AppError| {
        let again = with_query(TELEVISION, [("redirect", Some(back.as_str()))]);
        Ok(with_cookie(scope.remove(&name), error.action(say!(show_new_code), again)))
    };
    let device = state.devices.with_secret(secret).await?;
    let device = device.filter(|device| device.app.is_none() && !state.devices.has_expired(device));
    let Some(device) = device else { return ended(AppError::code_expired()) };
    match device.is_approved {
        Some(false) => ended(AppError::code_declined()),
        Some(true) if is_own_visit => {
            let onward = return_url(&state, Some(&device.wish), "/")?;
            let Some(identity) = state.store.take_device_code(device.id).await? else {
                return ended(AppError::code_expired());
            };
            auth.sign_in(ProvenIdentity::approved_by(identity)).await?;
            Ok(with_cookie(scope.remove(&name), Navigation::Found(onward.as_str().into())))
        }
        _ => Ok(code_page(&state, locale, secret)),
    }
}

fn with_cookie(cookie: HeaderValue, answer: impl IntoResponse) -> Response {
    (AppendHeaders([(header::SET_COOKIE, cookie)]), answer).into_response()
}

fn code_page(state: &AppState, locale: Locale, secret: &str) -> Response {
    let address = format!("{}{APPROVAL_PATH}", state.config.origins.own());
    let code = device_codes::shown(secret);
    let page = standalone_page(locale, || view! { <CodePage address code /> });
    ([(header::REFRESH, "3")], page).into_response()
}

#[component]
fn CodePage(address: String, code: String) -> impl IntoView {
    let (locale, typed) = (use_locale(), address.trim_start_matches("https://").to_owned());
    view! {
        <Standalone title=t!(locale, tv_heading) open_switch=true>
            <div class="card notice">
                <h1>{t!(locale, tv_heading)}</h1>
                <QrCode address=format!("{address}?code={code}") />
                <p><Filled text=t!(locale, tv_text, address = SLOT)><strong dir="ltr">{typed}</strong></Filled></p>
                <div class="code">{code}</div>
            </div>
        </Standalone>
    }
}
