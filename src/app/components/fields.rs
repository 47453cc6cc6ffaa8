//! Fields of a `<Form>` that come back as they were sent. An `<input>` needs only `value=typed(…)`.

use leptos::prelude::*;

use super::form::{typed, typed_values};
use crate::util::text;

#[component]
pub fn Select(
    name: &'static str,
    /// Each as its value and its label.
    options: Vec<(String, String)>,
    #[prop(optional, into)] selected: String,
    #[prop(optional)] required: bool,
) -> impl IntoView {
    let selected = typed(name).unwrap_or(selected);
    let option = |(value, label): (String, String)| {
        let is_selected = value == selected;
        view! { <option value=value selected=is_selected>{label}</option> }
    };
    view! { <select name=name required=required>{options.into_iter().map(option).collect_view()}</select> }
}

#[component]
pub fn Checkbox(
    name: &'static str,
    #[prop(into)] label: String,
    #[prop(optional)] checked: bool,
    /// For several boxes of one name.
    #[prop(optional)]
    value: Option<String>,
) -> impl IntoView {
    let was_ticked =
        |sent: Vec<String>| value.as_ref().map_or(!sent.is_empty(), |own| sent.contains(own));
    let checked = typed_values(name).map_or(checked, was_ticked);
    view! { <label class="check"><input type="checkbox" name=name value=value checked=checked />{label}</label> }
}

#[component]
pub fn TextArea(
    name: &'static str,
    #[prop(optional)] value: String,
    #[prop(default = 3)] rows: u8,
) -> impl IntoView {
    // Leptos does not escape what a text area holds.
    let content = text::escape_html(&typed(name).unwrap_or(value));
    view! { <textarea name=name rows=rows inner_html=content></textarea> }
}
