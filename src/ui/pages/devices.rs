//! A session as a row of a list.

use leptos::prelude::*;

use super::parts::ago;
use crate::{api::Call, session::device, store::DeviceRow};

/// `owner` leads the row where a list has several people's sessions.
pub fn row(call: &Call, session: &DeviceRow, owner: AnyView, button: AnyView) -> AnyView {
    let now = call.site.clock.now();
    let tag = is_current(call, session).then(|| view! { <span class="tag">"this device"</span> });
    view! {
        <li>
            <div class="grow">
                {owner}
                <strong>{device::describe(&session.user_agent)}</strong>" "{tag}
                {session.is_limited.then(|| view! { " "<span class="tag">"approved by code"</span> })}
                <p class="muted">
                    {session.address.clone()}" · last used "{ago(session.last_seen, now)}
                    " · signed in "{ago(session.created_at, now)}
                </p>
            </div>
            {button}
        </li>
    }
    .into_any()
}

pub fn is_current(call: &Call, session: &DeviceRow) -> bool {
    call.viewer.as_ref().is_some_and(|viewer| viewer.session.id == session.id)
}
