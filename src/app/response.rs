//! How a server function or a page sets its status and headers.

use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use leptos::prelude::expect_context;
use leptos_axum::ResponseOptions;

use super::{AppError, links};

pub fn set_status(status: StatusCode) {
    expect_context::<ResponseOptions>().set_status(status);
}

pub fn set_header(name: HeaderName, value: HeaderValue) {
    expect_context::<ResponseOptions>().insert_header(name, value);
}

/// The cookies are sent whether the function then succeeds or fails.
pub fn set_cookies(cookies: impl IntoIterator<Item = HeaderValue>) {
    let response = expect_context::<ResponseOptions>();
    for cookie in cookies {
        response.append_header(header::SET_COOKIE, cookie);
    }
}

/// Answers 303. `leptos_axum::redirect` gives a browser 302, and any other caller 200.
pub fn see_other(address: &str) -> Result<(), AppError> {
    set_header(header::LOCATION, address.try_into().map_err(AppError::unavailable)?);
    set_status(StatusCode::SEE_OTHER);
    Ok(())
}

/// Ends a form's function: sends the browser to `page`, whose `<Heading>` says what was done.
pub fn done(page: &str, what: &str) -> Result<(), AppError> {
    see_other(&links::after(page, what))
}
