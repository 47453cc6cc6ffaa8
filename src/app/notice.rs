//! A page of one card: a message, and the ways forward. An error is shown as one, and so is a
//! question such as "Continue to this app?". It is put into words when it is sent.

use axum::{
    Extension,
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use serde::{Deserialize, Serialize};

use crate::i18n::{Message, say};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Notice {
    /// The message's entry in `locales/` has a title too.
    pub message: Message,
    /// A way forward that no link can offer.
    pub advice: Option<Message>,
    /// Links, as label and address. The first is the obvious one.
    pub actions: Vec<(Message, String)>,
    /// A way forward that changes something, and comes before the links.
    pub form: Option<NoticeForm>,
    /// If set, the page offers sign-in with a passkey, which leads to this address.
    pub passkey: Option<String>,
}

/// A button that posts hidden fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NoticeForm {
    pub label: Message,
    pub address: String,
    pub fields: Vec<(String, String)>,
    /// The page posts the form as soon as it has loaded, and shows nothing else.
    pub is_automatic: bool,
    /// The one origin that may frame the page of an automatic form.
    pub framed_by: Option<String>,
}

impl Notice {
    pub fn new(message: Message) -> Self {
        Self { message, advice: None, actions: Vec::new(), form: None, passkey: None }
    }

    /// The page that a browser passes on its way to a provider or an app.
    pub fn onward(to: &str) -> Self {
        Self::new(say!(problem_onward, provider = to))
    }

    pub fn action(mut self, label: Message, address: impl Into<String>) -> Self {
        self.actions.push((label, address.into()));
        self
    }

    pub fn form(self, form: NoticeForm) -> Self {
        Self { form: Some(form), ..self }
    }
}

impl NoticeForm {
    /// A button that posts one field, `request`.
    pub fn confirming(label: Message, address: impl Into<String>, request: String) -> Self {
        let (address, fields) = (address.into(), vec![("request".into(), request)]);
        Self { label, address, fields, is_automatic: false, framed_by: None }
    }
}

/// Where a step of a sign-in or a logout leaves the browser. Addresses are percent-encoded.
pub enum Navigation {
    /// A 302.
    Found(String),
    /// A 303, as after a form.
    SeeOther(String),
    Page(Box<Notice>),
}

impl From<Notice> for Navigation {
    fn from(notice: Notice) -> Self {
        Self::Page(Box::new(notice))
    }
}

/// The layer in `server/layers/notices.rs` renders a notice, in the reader's language.
impl IntoResponse for Navigation {
    fn into_response(self) -> Response {
        match self {
            Self::Found(to) => (StatusCode::FOUND, [(header::LOCATION, to)]).into_response(),
            Self::SeeOther(to) => (StatusCode::SEE_OTHER, [(header::LOCATION, to)]).into_response(),
            Self::Page(notice) => Extension(*notice).into_response(),
        }
    }
}
