//! What the gate does for one app beyond its rule.

use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    api::apps::SetGateOptions,
    policy::{App, AppKind, GateOptions},
    ui::pages::parts::hidden,
};

/// Nothing for an app of the configuration that has no such thing.
pub fn card(app: &App) -> AnyView {
    let GateOptions { jwt, preflight, basic_auth } = app.options;
    let options = [
        ("basic_auth", basic_auth, "Ask programs for a token, as calendars expect"),
        ("preflight", preflight, "Pass CORS preflights from this site's pages"),
        ("jwt", jwt, "Send the app a signed identity"),
    ];
    let content = if app.kind == AppKind::Stored && app.gate.is_some() {
        let boxes = options.map(|(name, is_on, words)| view! { <label class="check"><input type="checkbox" name=name checked=is_on />{words}</label> });
        view! {
            <form class="stack" method="post" action=SetGateOptions::PATH>
                {hidden(&[("app", &app.id)])}{boxes.collect_view()}
                <button class="button">"Save options"</button>
            </form>
        }
        .into_any()
    } else {
        let paths = app
            .paths
            .iter()
            .map(|path| view! { <li><code>{path.to_string()}</code></li> }.into_any());
        let chosen = options
            .into_iter()
            .filter(|(_, is_on, _)| *is_on)
            .map(|(.., words)| view! { <li>{words}</li> }.into_any());
        let rows: Vec<_> = paths.chain(chosen).collect();
        if rows.is_empty() || app.gate.is_none() {
            return ().into_any();
        }
        view! { <ul class="rows">{rows}</ul> }.into_any()
    };
    view! { <section class="card"><h2>"At the gate"</h2>{content}</section> }.into_any()
}
