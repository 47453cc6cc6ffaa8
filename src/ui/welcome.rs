//! The landing page's content, which follows the session without a reload.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::auth::{Auth, fetch};
use crate::model::{
    Role,
    section::{Link, Section},
};

#[component]
pub fn Welcome(auth: Auth, sections: Vec<Section>) -> impl IntoView {
    let sections = RwSignal::new(sections);
    Effect::new(move || follow_role(auth, sections));
    view! {
        <main class="page">
            {move || greeting(auth)}
            {move || sections.get().into_iter().map(section).collect_view()}
        </main>
    }
}

/// Drops what the role may no longer see at once, and fetches what it newly may.
fn follow_role(auth: Auth, sections: RwSignal<Vec<Section>>) {
    let role = auth.state().role;
    let shown = sections.with_untracked(|shown| shown.last().map(|section| section.role));
    if shown > Some(role) {
        sections.update(|shown| shown.retain(|section| section.role <= role));
    } else if shown < Some(role) && !auth.in_trouble() {
        spawn_local(async move {
            let fetched = async { fetch::json(&fetch::send("GET", "/api/sections").await?).await };
            match fetched.await {
                Some(_) if untrack(|| auth.state().role) != role => {}
                Some(fetched) => sections.set(fetched),
                None => auth.report_trouble(),
            }
        });
    }
}

fn greeting(auth: Auth) -> impl IntoView {
    let state = auth.state();
    let is_stranger = state.authenticated && state.role == Role::Public;
    let text = match (state.authenticated, is_stranger) {
        (false, _) => "Sign in once, and every app in the house knows you.",
        (true, false) => "You are signed in to every app in the house.",
        (true, true) => "You are signed in, but the owner has not let you in yet.",
    };
    let heading = state.user.map_or("Welcome".into(), |user| ["Welcome, ", &user.name].concat());
    view! {
        <div class="hero">
            <h1>{heading}</h1>
            <p>{text}</p>
            {is_stranger.then(|| view! { <a class="button primary" href="/account">"Ask for access"</a> })}
        </div>
    }
}

fn section(section: Section) -> impl IntoView {
    let link = |Link { title, url, text }| {
        view! { <a class="tile" href=url><strong>{title}</strong><span>{text}</span></a> }
    };
    view! {
        <section class="card room" data-role=section.role.as_str()>
            <h2>{section.title}</h2>
            <p>{section.text}</p>
            <div class="tiles">{section.links.into_iter().map(link).collect_view()}</div>
        </section>
    }
}
