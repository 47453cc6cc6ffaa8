//! Small components that several of Admin's pages use.

use crate::{app::pages::prelude::*, directory::people::Person, policy::Source};

pub const COPY_THE_LINK: &str = "Copy the link now. It is shown only this once.";

#[component]
pub fn PersonLink(email: Email) -> impl IntoView {
    view! { <a href=links::person(&email)>{email.to_string()}</a> }
}

/// A person's role with its source, and anything that needs the owner's eye.
#[component]
pub fn RoleTags(person: Person) -> impl IntoView {
    let source = match person.source {
        Source::Configuration => " from the configuration",
        Source::File => " from the whitelist file",
        Source::Grant => " given by a superuser",
        Source::Default => " by default",
    };
    let warn = |text: &'static str| view! { " "<span class="tag warning">{text}</span> };
    view! {
        <span class="tag">{person.role.as_str()}</span>
        <span class="muted">{source}</span>
        {person.row.blocked.then(|| warn("blocked"))}
        {person.row.identity_changed.then(|| warn("changed identity"))}
        {person.row.unvouched.then(|| warn("address not vouched for"))}
    }
}

/// The one row of a list that has no other.
#[component]
pub fn IfEmpty(when: bool, text: &'static str) -> impl IntoView {
    when.then(|| view! { <li class="muted">{text}</li> })
}

/// Which columns of a list of addresses were read, and which rows were left out.
#[component]
pub fn ListRemarks(remarks: Vec<String>) -> impl IntoView {
    let line = |remark| view! { <p class="muted">{remark}</p> };
    (!remarks.is_empty())
        .then(|| view! { <div>{remarks.into_iter().map(line).collect_view()}</div> })
}

#[component]
pub fn RoleField(label: &'static str, selected: Role) -> impl IntoView {
    let options = Role::ALL.map(|role| (role.to_string(), role.to_string())).to_vec();
    view! { <label>{label}<Select name="role" options selected=selected.as_str() /></label> }
}

#[component]
pub fn UntilField() -> impl IntoView {
    view! { <label>"Last day, in UTC (optional)"<input type="date" name="until" value=typed("until") /></label> }
}

/// Suggestions for an `<input list="groups">`.
#[component]
pub fn GroupSuggestions(groups: Vec<String>) -> impl IntoView {
    let options = groups.into_iter().map(|group| view! { <option value=group></option> });
    view! { <datalist id="groups">{options.collect_view()}</datalist> }
}

/// A button that destroys something, behind the words that say what.
#[component]
pub fn Removal(
    summary: &'static str,
    loss: &'static str,
    action: &'static str,
    label: &'static str,
    hidden: Hidden,
) -> impl IntoView {
    view! {
        <details class="removal">
            <summary>{summary}</summary>
            <p>{loss}</p>
            <PostButton action label hidden class="danger" />
        </details>
    }
}
