//! Small pieces that several pages use.

use leptos::{prelude::*, server_fn::ServerFn};
use qrcode::{QrCode, render::svg};
use serde::Deserialize;

use crate::{
    api::{Call, passkeys},
    base::{
        clock::{DAY, HOUR, MINUTE, Millis, rfc3339},
        text,
    },
};

pub const PAGE_SIZE: usize = 50;

/// How many rows to ask for: one over shows whether there is another page.
pub const PAGE_QUERY: i64 = PAGE_SIZE as i64 + 1;

/// Trims `rows` to a page, and returns the link to the next one, if there is one.
pub fn next_page<T>(
    rows: &mut Vec<T>,
    label: &'static str,
    after: impl Fn(&T) -> String,
) -> AnyView {
    let address = (rows.len() > PAGE_SIZE).then(|| after(&rows[PAGE_SIZE - 1]));
    rows.truncate(PAGE_SIZE);
    address
        .map(|address| view! { <a class="button more" rel="next" href=address>{label}</a> })
        .into_any()
}

/// A form with one button, which posts `fields` to a server function.
pub fn action(
    path: &'static str,
    label: impl Into<String>,
    class: &'static str,
    fields: &[(&'static str, &dyn ToString)],
) -> AnyView {
    view! {
        <form method="post" action=path>
            {hidden(fields)}
            <button class=["button ", class].concat()>{label.into()}</button>
        </form>
    }
    .into_any()
}

pub fn hidden(fields: &[(&'static str, &dyn ToString)]) -> AnyView {
    let input = |(name, value): &(_, &dyn ToString)| view! { <input type="hidden" name=*name value=value.to_string() /> };
    fields.iter().map(input).collect_view().into_any()
}

/// "3 hours ago", with the exact time on hover.
pub fn ago(moment: Millis, now: Millis) -> AnyView {
    let units = [(DAY, "day", "days"), (HOUR, "hour", "hours"), (MINUTE, "minute", "minutes")];
    let words = match units.into_iter().find(|(unit, ..)| now - moment >= *unit) {
        Some((unit, one, many)) => text::count((now - moment) / unit, one, many) + " ago",
        None => "just now".into(),
    };
    view! { <time datetime=rfc3339(moment) title=rfc3339(moment)>{words}</time> }.into_any()
}

pub fn nothing(text: &'static str) -> AnyView {
    view! { <li class="muted">{text}</li> }.into_any()
}

/// A form that `passkeys.js` takes over. `begin` is the server function that begins its ceremony.
pub fn passkey_form(begin: &'static str, label: &'static str, fields: AnyView) -> AnyView {
    view! {
        <form class="passkey" method="post" action=begin data-passkey=passkeys::Finish::PATH>
            {fields}
            <button class="button primary" disabled>{label}</button>
            <p role="alert">"Passkeys need a browser that has them, with JavaScript on."</p>
        </form>
        <script type="module" src="/js/passkeys.js"></script>
    }
    .into_any()
}

pub fn qr_code(address: &str) -> AnyView {
    let image =
        QrCode::new(address).expect("a host and a secret fit").render::<svg::Color>().build();
    let image = image[image.find("<svg").unwrap_or_default()..].to_owned();
    view! { <div class="qr" role="img" aria-label="The link as a QR code" inner_html=image></div> }
        .into_any()
}

/// For a page that shows a new secret, when it is opened again.
pub fn shown_once() -> AnyView {
    view! { <p class="card">"A secret is shown only once, when it is made. If it is lost, make a new one."</p> }.into_any()
}

/// Word of what a form has just done. The address holds only a code, so that a link cannot
/// put words on the page.
pub fn flash(call: &Call) -> AnyView {
    #[derive(Deserialize)]
    struct Query {
        done: String,
    }
    let text = call.query().ok().and_then(|Query { done }| {
        Some(match done.as_str() {
            "role" => "The role is saved.",
            "role-listed" => "Saved, but the configuration or the whitelist file still gives a higher role. Remove the address there too, or block this person.",
            "blocked" => "Blocked, and signed out everywhere.",
            "unblocked" => "Unblocked.",
            "accepted" => "The identity is accepted.",
            "deleted" => "Deleted, with all their data.",
            "deleted-listed" => "Their data is deleted. The configuration or the whitelist file still lets them in: remove the address there too.",
            "approved" => "Approved. They are in, with no new sign-in.",
            "declined" => "Declined.",
            "app-added" => "The app is added.",
            "app-removed" => "The app is removed, with all access to it.",
            "saved" => "Saved.",
            "allowed" => "They are let in, with no new sign-in.",
            "withdrawn" => "Removed.",
            "member-added" => "Added to the group.",
            "group-removed" => "The group is removed, with all that it was given.",
            "imported" => "The list is imported.",
            "way-added" => "Added. You can sign in with it from now on.",
            "device-approved" => "Approved. The other device goes on by itself in a moment.",
            "revoked" => "Revoked. It no longer works anywhere.",
            "disconnected" => "Disconnected.",
            "ended" => "Signed out.",
            "none-ended" => "There was nothing to sign out.",
            _ => return None,
        })
    });
    text.map(|text| view! { <p class="flash" role="status">{text}</p> }).into_any()
}
