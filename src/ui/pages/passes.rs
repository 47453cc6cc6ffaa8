//! What the lists and forms of tokens and guest links share.

use leptos::prelude::*;

use super::parts::ago;
use crate::{
    api::Call,
    base::clock::{NEVER, last_day},
    store::PassRow,
};

pub fn row(call: &Call, pass: &PassRow, title: String, about: String, button: AnyView) -> AnyView {
    let now = call.site.clock.now();
    let end = match pass.ends_at {
        end if end <= now => format!("ended on {}", last_day(end)),
        _ if !call.site.passes.stands(pass) => {
            "stopped, as its maker is no longer a superuser".into()
        }
        NEVER => "has no end".into(),
        end => format!("until {}", last_day(end)),
    };
    let used = pass
        .used_at
        .map_or("never used".into_any(), |used| view! { "last used "{ago(used, now)} }.into_any());
    view! {
        <li>
            <div class="grow"><strong dir="auto">{title}</strong><p class="muted">{about}" · "{end}" · "{used}</p></div>
            {button}
        </li>
    }
    .into_any()
}

pub fn lifetime_field(usual: &str) -> AnyView {
    let spans = [
        ("1d", "a day"),
        ("7d", "a week"),
        ("30d", "a month"),
        ("90d", "three months"),
        ("365d", "a year"),
        ("1826d", "five years"),
    ];
    let options = spans
        .map(|(span, words)| view! { <option value=span selected=span == usual>{words}</option> });
    view! { <label>"It lasts"<select name="expires">{options.collect_view()}</select></label> }
        .into_any()
}

/// One tap selects it all.
pub fn secret(what: &str, secret: String) -> AnyView {
    view! {
        <p class="flash">{format!("Copy the {what} now. It is shown only this once.")}</p>
        <p class="secret">{secret}</p>
    }
    .into_any()
}
