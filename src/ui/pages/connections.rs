//! The apps that someone has signed in to through Porch.

use leptos::prelude::*;

use super::parts::{action, ago};
use crate::{
    api::{Call, Problem},
    model::Email,
    session::device,
    store::ConnectionRow,
};

/// Nothing if there is none. `disconnect` is the server function that ends one.
pub async fn card(
    call: &Call,
    email: &Email,
    disconnect: &'static str,
) -> Result<AnyView, Problem> {
    let connections = call.site.issuer.connections_of(email).await?;
    let (catalog, now) = (call.site.apps.catalog(), call.site.clock.now());
    let row = |each: &ConnectionRow| {
        let title = catalog.app(&each.app).map_or(&each.app, |app| &app.title);
        view! {
            <li>
                <div class="grow">
                    <strong>{title.clone()}</strong>" "{each.is_lasting.then(|| view! { <span class="tag">"stays signed in"</span> })}
                    <p class="muted">{device::describe(&each.user_agent)}" · last used "{each.used_at.map(|used| ago(used, now))}</p>
                </div>
                {action(disconnect, "Disconnect", "", &[("email", email), ("sid", &each.sid)])}
            </li>
        }
    };
    let rows = connections.iter().map(row).collect_view();
    let card = view! { <section class="card"><h2>"Connected apps"</h2><ul class="rows">{rows}</ul></section> };
    Ok((!connections.is_empty()).then_some(card).into_any())
}
