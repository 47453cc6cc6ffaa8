//! A page's heading, and word of what its last form did.

use leptos::prelude::*;
use leptos_router::hooks::use_location;

use super::{RefusedForm, use_locale};
use crate::{app::extract::Locale, i18n::t};

#[component]
pub fn Heading(#[prop(into)] text: String) -> impl IntoView {
    let location = use_location();
    let is_admin = location.pathname.with_untracked(|path| path.starts_with("/admin"));
    // The address holds only a code, so that a link cannot put words on the page.
    let done = location.query.with_untracked(|query| query.get("done")).and_then(|code| {
        done(&use_locale(), &code).or(done_in_admin(&code).filter(|_| is_admin).map(Into::into))
    });
    view! {
        <h1>{text}</h1>
        {done.map(|text| view! { <p class="flash" role="status">{text}</p> })}
        <Refusal />
    }
}

/// Why the form that this page answers was refused.
#[component]
fn Refusal() -> impl IntoView {
    let (refused, locale) = (use_context::<RefusedForm>()?, use_locale());
    let (notice, language) = (refused.error.notice(), locale.language());
    let links = notice.actions.iter().map(|(label, address)| {
        view! { <p><a href=address.clone()>{language.text(label)}</a></p> }
    });
    Some(view! {
        <section class="card refusal" role="alert">
            <h2>{language.title(&notice.message)}</h2>
            <p>{language.text(&notice.message)}</p>
            {links.collect_view()}
        </section>
    })
}

fn done(locale: &Locale, code: &str) -> Option<String> {
    Some(match code {
        "saved" => t!(locale, done_saved),
        "withdrawn" => t!(locale, done_removed),
        "declined" => t!(locale, done_declined),
        "way-added" => t!(locale, done_way_added),
        "device-approved" => t!(locale, done_device_approved),
        "revoked" => t!(locale, done_revoked),
        "disconnected" => t!(locale, done_disconnected),
        "ended" => t!(locale, done_ended),
        "none-ended" => t!(locale, done_none_ended),
        _ => return None,
    })
}

fn done_in_admin(code: &str) -> Option<&'static str> {
    Some(match code {
        "role" => "The role is saved.",
        "role-listed" => {
            "Saved, but the configuration or the whitelist file still gives a higher role. Remove the address there too, or block this person."
        }
        "blocked" => "Blocked, and signed out everywhere.",
        "unblocked" => "Unblocked.",
        "accepted" => "The identity is accepted.",
        "deleted" => "Deleted, with all their data.",
        "deleted-listed" => {
            "Their data is deleted. The configuration or the whitelist file still lets them in: remove the address there too."
        }
        "approved" => "Approved. They are in, with no new sign-in.",
        "app-added" => "The app is added.",
        "app-removed" => "The app is removed, with all access to it.",
        "allowed" => "They are let in, with no new sign-in.",
        "member-added" => "Added to the group.",
        "group-removed" => "The group is removed, with all that it was given.",
        "discarded" => "Discarded for good.",
        "woken" => "Woken. Anything that could not be moved is still listed as dormant.",
        "imported" => "The list is imported.",
        _ => return None,
    })
}
