//! The front page: the apps that this person can open. It follows the session without a reload.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::{
    app::{auth::Auth, tiles::get_tiles},
    model::{Label, Labels, Role, SLOT, Tile, User},
};

/// The tiles, and whom they are for. There are none while the right ones are on their way.
type Shown = RwSignal<(Option<User>, Option<Vec<Tile>>)>;

#[component]
pub fn Launcher(auth: Auth, tiles: Vec<Tile>, labels: Labels) -> impl IntoView {
    let shown = Shown::new((untrack(|| auth.state().user), Some(tiles)));
    Effect::new(move || follow(auth, shown));
    view! { <main class="page">{move || content(shown.get(), &labels)}</main> }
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
        match get_tiles().await.ok() {
            Some(_) if untrack(|| auth.state().user) != user => {}
            Some(tiles) => shown.set((user, Some(tiles))),
            None => auth.report_trouble(),
        }
    });
}

fn content(
    (user, tiles): (Option<User>, Option<Vec<Tile>>),
    labels: &Labels,
) -> impl IntoView + use<> {
    let has_nothing = user.is_some() && tiles.as_ref().is_some_and(Vec::is_empty);
    let is_stranger = has_nothing && user.as_ref().is_some_and(|user| user.role == Role::Public);
    let text = match &user {
        _ if is_stranger => Label::NotLetIn,
        Some(_) if has_nothing => Label::NoApps,
        Some(_) => Label::ChooseAnApp,
        None => Label::SignedOut,
    };
    let mut heading =
        labels.get(if user.is_some() { Label::WelcomeByName } else { Label::Welcome });
    if let Some((user, (before, after))) = user.zip(heading.split_once(SLOT)) {
        heading = [before, &user.name, after].concat();
    }
    view! {
        <div class="hero">
            <h1>{heading}</h1>
            <p>{labels.get(text)}</p>
            {is_stranger.then(|| view! { <a class="button primary" href="/account">{labels.get(Label::AskForAccess)}</a> })}
        </div>
        <div class="apps">{tiles.unwrap_or_default().into_iter().map(tile).collect_view()}</div>
    }
}

fn tile(Tile { title, url, text, icon }: Tile) -> impl IntoView {
    view! { <a class="app" href=url><img src=icon alt="" /><strong>{title}</strong><span>{text}</span></a> }
}
