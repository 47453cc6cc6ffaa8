//! Why a request was not served, in words for the person who made it. Causes go to the log.

use std::fmt::Display;

use axum::http::{HeaderName, HeaderValue, Method, header};
use leptos::server_fn::{
    codec::JsonEncoding,
    error::{FromServerFnError, ServerFnErrorErr},
};
use serde::{Deserialize, Serialize};

use super::{Call, links};
use crate::{
    base::{
        clock::{Millis, SECOND},
        text,
    },
    issuer::OAuthError,
    model::Role,
    people::PeopleError,
    policy::{Denial, ReturnUrl},
    session::SessionError,
    site::{Site, Viewer},
    store::StoreError,
};

/// Boxed, so that a `Result` stays small.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Problem(pub Box<Details>);

/// As JSON, it is `{"error": code, "message": text}`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Details {
    #[serde(rename = "error")]
    pub code: String,
    pub message: String,
    #[serde(skip)]
    pub status: u16,
    #[serde(skip)]
    pub title: String,
    /// The ways forward, as label and address. The first is the obvious one.
    #[serde(skip)]
    pub actions: Vec<(String, String)>,
    /// A way forward that changes something, and comes before the others.
    #[serde(skip)]
    pub form: Option<Form>,
    /// Signing in with a passkey is a way forward, and leads to this address.
    #[serde(skip)]
    pub passkey: Option<String>,
    #[serde(skip)]
    pub headers: Vec<(HeaderName, HeaderValue)>,
}

/// A button that posts one field, `request`.
#[derive(Clone, Debug)]
pub struct Form {
    pub label: String,
    pub path: &'static str,
    pub request: String,
}

impl Problem {
    pub fn new(status: u16, code: &str, title: &str, message: impl Into<String>) -> Self {
        let (code, title, message) = (code.into(), title.into(), message.into());
        Self(Box::new(Details { code, message, status, title, ..Default::default() }))
    }

    pub fn action(mut self, label: &str, address: impl Into<String>) -> Self {
        self.0.actions.push((label.into(), address.into()));
        self
    }

    pub fn form(mut self, label: &str, path: &'static str, request: String) -> Self {
        self.0.form = Some(Form { label: label.into(), path, request });
        self
    }

    pub fn header(mut self, name: HeaderName, value: HeaderValue) -> Self {
        self.0.headers.push((name, value));
        self
    }

    pub fn cookies(self, cookies: impl IntoIterator<Item = HeaderValue>) -> Self {
        cookies.into_iter().fold(self, |problem, cookie| problem.header(header::SET_COOKIE, cookie))
    }

    pub fn bad_request(why: impl Display) -> Self {
        let message = format!(
            "{}. Go back, correct it and try again.",
            text::one_line(&why.to_string(), 300)
        );
        Self::new(400, "bad_request", "That did not look right", message)
    }

    pub fn too_many(code: &str, wait: Millis) -> Self {
        Self::new(429, code, "Too many tries", "Wait a minute, and then try again.")
            .header(header::RETRY_AFTER, ((wait + SECOND - 1) / SECOND).into())
    }

    pub fn not_found() -> Self {
        Self::new(
            404,
            "not_found",
            "There is nothing here",
            "The address may be mistyped, or out of date.",
        )
    }

    pub fn address_too_long() -> Self {
        Self::new(
            414,
            "address_too_long",
            "That address is too long",
            "Addresses can have up to 16 KiB.",
        )
    }

    pub fn unavailable(cause: impl Display) -> Self {
        tracing::error!("cannot serve a request: {cause}");
        Self::new(
            503,
            "unavailable",
            "We cannot check just now",
            "Something on our side is not answering. You have not been signed out: try again in a moment.",
        )
    }

    pub fn signed_out() -> Self {
        Self::new(401, "signed_out", "Sign in first", "This is only for people who are signed in.")
    }

    pub fn denied(denial: Denial, call: &Call) -> Self {
        let here = call.uri.path_and_query().filter(|_| call.method == Method::GET);
        let back = here.and_then(|here| call.site.return_url(here.as_str()));
        match (denial, &call.viewer) {
            (Denial::RoleTooLow, Some(viewer)) => {
                Self::wrong_account(&call.site, viewer, "this page", None, back.as_ref())
            }
            _ => Self::signed_out().action(
                "Sign in",
                links::SignIn { back: back.as_ref(), ..Default::default() }.on(&call.site),
            ),
        }
    }

    /// The session will not do for this: it is too old, was approved from another device, or its
    /// cookie was taken from a sibling.
    pub fn unproven(call: &Call) -> Self {
        let referer = call.headers.get(header::REFERER).and_then(|referer| referer.to_str().ok());
        let here = call
            .uri
            .path_and_query()
            .filter(|_| call.method == Method::GET)
            .map(|here| here.as_str());
        let back = here.or(referer).and_then(|text| call.site.return_url(text));
        Self::new(
            401,
            "sign_in_again",
            "Sign in once more",
            "For this, we need to see that it is really you in this browser. Nothing was changed.",
        )
        .action(
            "Sign in",
            links::SignIn { back: back.as_ref(), ..Default::default() }.on(&call.site),
        )
    }

    /// Names the account, and offers another. `place` is what it cannot open, and `app` the id
    /// under which that can be asked for.
    pub fn wrong_account(
        site: &Site,
        viewer: &Viewer,
        place: &str,
        app: Option<&str>,
        back: Option<&ReturnUrl>,
    ) -> Self {
        let email = &viewer.session.email;
        let message = match viewer.session.accepted {
            true => format!("You are signed in as {email}, and that account cannot open {place}."),
            false => format!(
                "You are signed in as {email}, but not with the account that this site knows for that address. The owner must accept the new one before it can open {place}."
            ),
        };
        let mut problem = Self::new(403, "forbidden", "This account has no access", message);
        if viewer.role == Role::Public || app.is_some() {
            let account = links::with_query(
                "/account",
                [("app", app), ("redirect", back.map(ReturnUrl::as_str))],
            );
            problem =
                problem.action("Ask for access", format!("{}{account}", site.config.origins.own()));
        }
        problem.action(
            "Switch account",
            links::SignIn { back, switch: true, ..Default::default() }.on(site),
        )
    }
}

impl From<StoreError> for Problem {
    fn from(error: StoreError) -> Self {
        Self::unavailable(error)
    }
}

impl From<SessionError> for Problem {
    fn from(error: SessionError) -> Self {
        match error {
            SessionError::Blocked(email) => Self::new(
                403,
                "blocked",
                "This account is blocked",
                format!("The owner of this site has blocked {email}."),
            ),
            SessionError::Nobody => Self::new(
                403,
                "unknown_identity",
                "That no longer signs in here",
                "It has just been removed.",
            ),
            other => Self::unavailable(other),
        }
    }
}

impl From<OAuthError> for Problem {
    fn from(error: OAuthError) -> Self {
        let OAuthError::Refused(code, why) = error else { return Self::unavailable(error) };
        let challenge = match code {
            "invalid_client" => r#"Basic realm="porch""#,
            "invalid_token" => r#"Bearer realm="porch", error="invalid_token""#,
            _ => return Self::new(400, code, "", why),
        };
        Self::new(401, code, "", why)
            .header(header::WWW_AUTHENTICATE, HeaderValue::from_static(challenge))
    }
}

impl From<PeopleError> for Problem {
    fn from(error: PeopleError) -> Self {
        match error {
            PeopleError::NotFound(message) => {
                Self::new(404, "not_found", "Nothing was changed", message)
            }
            PeopleError::Refused(message) => {
                Self::new(409, "refused", "Nothing was changed", message)
            }
            PeopleError::Store(error) => error.into(),
        }
    }
}

impl FromServerFnError for Problem {
    type Encoder = JsonEncoding;

    fn from_server_fn_error(error: ServerFnErrorErr) -> Self {
        match error {
            ServerFnErrorErr::Args(why) => Self::bad_request(why),
            other => Self::bad_request(other),
        }
    }
}
