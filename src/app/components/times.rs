//! Moments on a page. They are written in UTC, and `times.js` puts them into the reader's zone.

use leptos::prelude::*;

use super::{Filled, use_locale};
use crate::{
    app::extract::app_state,
    i18n::t,
    model::SLOT,
    util::clock::{DAY, HOUR, MINUTE, Millis, rfc3339},
};

pub(super) const SCRIPT: &str = include_str!("../../../public/js/times.js");

/// "3 hours ago", with the exact time on hover.
#[component]
pub fn Ago(moment: Millis) -> impl IntoView {
    let locale = use_locale();
    let words = match app_state().clock.now() - moment {
        ..MINUTE => t!(locale, just_now),
        span @ ..HOUR => t!(locale, minutes_ago, count = span / MINUTE),
        span @ ..DAY => t!(locale, hours_ago, count = span / HOUR),
        span => t!(locale, days_ago, count = span / DAY),
    };
    view! { <time datetime=rfc3339(moment) title=in_utc(moment, 16)>{words}</time> }
}

#[component]
pub fn LastUsed(moment: Option<Millis>) -> impl IntoView {
    let locale = use_locale();
    match moment {
        Some(moment) => {
            view! { <Filled text=t!(locale, last_used, when = SLOT)><Ago moment /></Filled> }
                .into_any()
        }
        None => t!(locale, never_used).into_any(),
    }
}

/// The last minute of something that ends at `end`.
#[component]
pub fn LastMinute(end: Millis) -> impl IntoView {
    view! { <time datetime=rfc3339(end - 1) dir="auto">{in_utc(end - 1, 16)}</time> }
}

#[component]
pub fn ToTheSecond(moment: Millis) -> impl IntoView {
    view! { <time datetime=rfc3339(moment) data-style="medium">{in_utc(moment, 19)}</time> }
}

/// The first `length` characters of `2026-12-20 08:30:00`, and the zone.
fn in_utc(moment: Millis, length: usize) -> String {
    format!("{:.length$} UTC", rfc3339(moment).replace('T', " "))
}
