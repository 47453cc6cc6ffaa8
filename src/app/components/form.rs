//! Plain forms that post to a server function.
//!
//! A function that succeeds redirects. When one refuses, `server/layers/forms.rs` renders the
//! form's page again with a [`RefusedForm`], from which the fields get back what was typed.

use std::sync::Arc;

use axum::{body::Bytes, http::request::Parts};
use leptos::{context::Provider, prelude::*};
use serde::de::DeserializeOwned;

use crate::app::AppError;

/// The hidden field that names a form's page. `Referer` would be wrong at a second refusal.
pub const PAGE_FIELD: &str = "_page";

pub type Hidden = Vec<(&'static str, String)>;

/// A form's hidden fields: `fields![email = person.email, id = session.id]`.
macro_rules! fields {
    ($($name:ident = $value:expr),* $(,)?) => {
        vec![$((stringify!($name), $value.to_string())),*]
    };
}
pub(crate) use fields;

/// In the context of a page that is shown again because one of its forms was refused.
#[derive(Clone)]
pub struct RefusedForm {
    pub action: String,
    pub values: Arc<[(String, String)]>,
    pub error: AppError,
}

/// In the context of a page that was posted to: the JSON that the form's function returned.
#[derive(Clone)]
pub struct Returned(pub Bytes);

/// In the context of a page that has a `<Heading>`, and so can say why a form was refused.
#[derive(Clone)]
pub(super) struct ShowsRefusals;

/// In the context of a form's fields: what was typed, if this is the form that was refused.
#[derive(Clone)]
struct Typed(Option<Arc<[(String, String)]>>);

#[component]
pub fn Form(
    /// The `PATH` of the server function.
    action: &'static str,
    #[prop(optional)] hidden: Hidden,
    #[prop(optional)] class: Option<&'static str>,
    /// Whether the form sends a file.
    #[prop(optional)]
    upload: bool,
    children: Children,
) -> impl IntoView {
    let typed = Typed(refusal_of(action, &hidden).map(|refused| refused.values));
    let hidden: Hidden =
        hidden.into_iter().chain(own_page().map(|page| (PAGE_FIELD, page))).collect();
    view! {
        <form class=class method="post" action=action enctype=upload.then_some("multipart/form-data")>
            <HiddenFields hidden />
            <Provider value=typed>{children()}</Provider>
        </form>
    }
    .into_any()
}

/// A form of one button.
#[component]
pub fn PostButton(
    action: &'static str,
    #[prop(into)] label: String,
    #[prop(optional)] hidden: Hidden,
    /// `primary` or `danger`.
    #[prop(optional)]
    class: &'static str,
) -> impl IntoView {
    view! { <Form action hidden><button class=["button ", class].concat()>{label}</button></Form> }
}

#[component]
pub fn HiddenFields<Name: ToString>(hidden: Vec<(Name, String)>) -> impl IntoView {
    let input = |(name, value): (Name, _)| view! { <input type="hidden" name=name.to_string() value=value /> };
    hidden.into_iter().map(input).collect_view()
}

/// Inside a `<Form>` that was refused, what was typed in this field.
pub fn typed(name: &str) -> Option<String> {
    typed_values(name)?.pop()
}

/// `None` unless the form was refused. A check box that was not ticked has no value.
pub(super) fn typed_values(name: &str) -> Option<Vec<String>> {
    let values = use_context::<Typed>()?.0?;
    Some(values.iter().filter(|(given, _)| given == name).map(|(_, value)| value.clone()).collect())
}

/// For the `open` of a `<details>` around the form with this action and these hidden fields.
pub fn was_refused(action: &str, hidden: &Hidden) -> bool {
    refusal_of(action, hidden).is_some()
}

/// What the function at the page's own path has just returned. `None` when the page is opened.
pub fn returned<T: DeserializeOwned>() -> Option<T> {
    serde_json::from_slice(&use_context::<Returned>()?.0).ok()
}

/// Hidden fields tell apart the forms of a page that share an action.
fn refusal_of(action: &str, hidden: &Hidden) -> Option<RefusedForm> {
    let refused = use_context::<RefusedForm>().filter(|refused| refused.action == action)?;
    let was_sent = |(name, value): &(&str, String)| {
        refused.values.iter().any(|(given, sent)| given == name && sent == value)
    };
    hidden.iter().all(was_sent).then_some(refused)
}

/// The page's address without `done`, which would repeat word of an earlier form.
fn own_page() -> Option<String> {
    use_context::<ShowsRefusals>()?;
    with_context(|parts: &Parts| {
        let pairs = parts.uri.query().unwrap_or_default().split('&');
        let kept: Vec<_> =
            pairs.filter(|pair| !pair.is_empty() && !pair.starts_with("done=")).collect();
        let mark = if kept.is_empty() { "" } else { "?" };
        format!("{}{mark}{}", parts.uri.path(), kept.join("&"))
    })
}
