//! The front page: the apps that this person can open. It follows the session without a reload.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::spawn_local;

use super::auth::{Auth, fetch};
use crate::model::{Role, Tile, User};

#[derive(Clone, Serialize, Deserialize)]
pub struct Front {
    /// The owner's own words.
    pub greeting: Option<String>,
    pub tiles: Vec<Tile>,
}

/// The tiles, and whom they are for. There are none while the right ones are on their way.
type Shown = RwSignal<(Option<User>, Option<Vec<Tile>>)>;

#[component]
pub fn Launcher(auth: Auth, front: Front) -> impl IntoView {
    let Front { greeting, tiles } = front;
    let shown = Shown::new((untrack(|| auth.state().user), Some(tiles)));
    Effect::new(move || follow(auth, shown));
    view! { <main class="page">{move || content(shown.get(), greeting.clone())}</main> }
}

/// Drops the last person's tiles at once, and fetches those of whoever is there now.
fn follow(auth: Auth, shown: Shown) {
    let user = auth.state().user;
    if auth.in_trouble() || shown.with_untracked(|(whose, tiles)| *whose == user && tiles.is_some())
    {
        return;
    }
    shown.set((user.clone(), None));
    spawn_local(async move {
        let fetched = async { fetch::json(&fetch::send("GET", "/api/tiles").await?).await };
        match fetched.await {
            Some(_) if untrack(|| auth.state().user) != user => {}
            Some(tiles) => shown.set((user, Some(tiles))),
            None => auth.report_trouble(),
        }
    });
}

fn content(
    (user, tiles): (Option<User>, Option<Vec<Tile>>),
    greeting: Option<String>,
) -> impl IntoView {
    let has_nothing = user.is_some() && tiles.as_ref().is_some_and(Vec::is_empty);
    let is_stranger = has_nothing && user.as_ref().is_some_and(|user| user.role == Role::Public);
    let text = match &user {
        _ if is_stranger => "You are signed in, but the owner has not let you in yet.".into(),
        Some(_) if has_nothing => greeting.unwrap_or_else(|| "You are signed in.".into()),
        Some(_) => greeting.unwrap_or_else(|| "Choose an app.".into()),
        None => greeting.unwrap_or_else(|| "Sign in to see your apps.".into()),
    };
    let heading = user.map_or("Welcome".into(), |user| ["Welcome, ", &user.name].concat());
    view! {
        <div class="hero">
            <h1>{heading}</h1>
            <p>{text}</p>
            {is_stranger.then(|| view! { <a class="button primary" href="/account">"Ask for access"</a> })}
        </div>
        <div class="apps">{tiles.unwrap_or_default().into_iter().map(tile).collect_view()}</div>
    }
}

fn tile(Tile { title, url, text, icon }: Tile) -> impl IntoView {
    view! { <a class="app" href=url><img src=icon alt="" /><strong>{title}</strong><span>{text}</span></a> }
}
