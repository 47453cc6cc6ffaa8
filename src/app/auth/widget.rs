//! The default look: a badge when signed out, a pill when signed in. The markup is that of
//! `public/js/auth/defaultUI.js`, and both are styled by `defaultUI.css`.

use std::collections::BTreeMap;

use leptos::{
    either::Either,
    ev,
    html::{Details, Div},
    prelude::*,
};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, HtmlElement};

use super::{Auth, fetch};
use crate::model::{Label, Labels, Role, User, labels::IN_ENGLISH};

/// The badge or the pill, and word of any trouble. Style it with Porch's
/// `/js/auth/defaultUI.css`, or write your own component on [`Auth`].
///
/// It is rendered in English, and takes the reader's language from Porch once it is hydrated.
#[component]
pub fn AuthWidget(
    /// The page's sign-in state.
    auth: Auth,
) -> impl IntoView {
    let labels = RwSignal::new(labels_among(&BTreeMap::new()));
    Effect::new(move || {
        let url = auth.url("/auth/labels");
        spawn_local(async move {
            let Some(theirs) = fetch::get(&url).await.as_ref().map(labels_among) else { return };
            if labels.try_with_untracked(|shown| *shown != theirs) == Some(true) {
                labels.set(theirs);
            }
        });
    });
    move || view! { <Widget auth labels=labels.get() /> }
}

fn labels_among(known: &BTreeMap<String, String>) -> Labels {
    Labels(
        IN_ENGLISH.map(|(key, english)| known.get(key).map_or(english, |text| text).into()).into(),
    )
}

#[component]
pub fn Widget(auth: Auth, labels: Labels) -> impl IntoView {
    let user = Memo::new(move |_| auth.state().user);
    let widget = NodeRef::<Div>::new();
    let (lang, dir, for_trouble) =
        (labels.get(Label::Lang), labels.get(Label::Dir), labels.clone());
    view! {
        <div class="porch-auth" lang=lang dir=dir node_ref=widget>
            {move || {
                keep_focus(widget);
                match user.get() {
                    Some(user) => Either::Left(view! { <Pill auth user labels=labels.clone() /> }),
                    None => Either::Right(view! { <Badge auth label=labels.get(Label::SignIn) /> }),
                }
            }}
            {move || auth.in_trouble().then(|| view! { <Trouble auth labels=for_trouble.clone() /> })}
        </div>
    }
}

#[component]
fn Trouble(auth: Auth, labels: Labels) -> impl IntoView {
    view! {
        <p class="porch-trouble" role="alert">
            {labels.get(Label::NotAnswering)}" "
            <button type="button" on:click=move |_| auth.refresh()>{labels.get(Label::TryAgain)}</button>
        </p>
    }
}

/// Call it before the badge and the pill change places: the one that comes gets the focus, if
/// the one that goes had it.
fn keep_focus(widget: NodeRef<Div>) {
    // Only a browser has the element.
    if let Some(widget) = widget
        .get_untracked()
        .filter(|widget| widget.contains(document().active_element().as_deref()))
    {
        spawn_local(async move { focus_control(&widget) });
    }
}

fn focus_control(within: &Element) {
    if let Ok(Some(control)) = within.query_selector(".porch-badge, summary") {
        control.unchecked_into::<HtmlElement>().focus().ok();
    }
}

/// A plain link, which works before hydration. Afterwards it opens the popup.
#[component]
fn Badge(auth: Auth, label: String) -> impl IntoView {
    let sign_in = move |event: ev::MouseEvent| {
        event.prevent_default();
        auth.sign_in();
    };
    view! { <a class="porch-badge" rel="external" href=auth.sign_in_url() on:click=sign_in>{label}</a> }
}

/// A `details` element, so that the menu opens by keyboard and without JavaScript.
#[component]
fn Pill(auth: Auth, user: User, labels: Labels) -> impl IntoView {
    let pill = NodeRef::<Details>::new();
    let close = move || {
        if let Some(pill) = pill.get_untracked().filter(|pill| pill.open()) {
            pill.set_open(false);
            focus_control(&pill);
        }
    };
    let close_on_escape = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            close();
        }
    };
    let sign_out = move |event: ev::SubmitEvent| {
        event.prevent_default();
        // Or it would hide the word of a failure.
        close();
        auth.sign_out();
    };
    let what_waits = [" ", &labels.get(Label::WaitingForAccess)].concat();
    let count = move || {
        let waiting = Some(auth.waiting()).filter(|waiting| *waiting > 0)?;
        Some(view! {
            <span class="porch-count">
                {waiting.to_string()}<span class="porch-hidden">{what_waits.clone()}</span>
            </span>
        })
    };
    let picture =
        user.picture.map(|src| view! { <img src=src alt="" referrerpolicy="no-referrer" /> });
    let console = (user.role == Role::Superuser).then(
        || view! { <a rel="external" href=auth.url("/admin")>{labels.get(Label::Admin)}</a> },
    );
    view! {
        <details class="porch-pill" node_ref=pill on:keydown=close_on_escape>
            <summary>
                <span class="porch-avatar" aria-hidden="true">{initials(&user.name)}{picture}</span>
                <span class="porch-name" dir="auto">{user.name.clone()}</span>
                <span class="porch-role">{labels.role(user.role)}</span>
                {count}
            </summary>
            <div class="porch-menu">
                <p class="porch-email">{user.email}</p>
                <a rel="external" href=auth.url("/account")>{labels.get(Label::YourAccount)}</a>
                {console}
                <form method="post" action=auth.sign_out_url() on:submit=sign_out>
                    <button>{labels.get(Label::SignOut)}</button>
                </form>
            </div>
        </details>
    }
}

/// The first character of the first and the last word. The style sheet makes them capitals.
fn initials(name: &str) -> String {
    let mut firsts = name.split(' ').filter_map(|word| word.chars().next());
    firsts.next().into_iter().chain(firsts.next_back()).collect()
}
