//! Telling other tabs that the session has changed. A message carries no identity: it only
//! prompts a fetch of `/auth/me`.

use std::rc::Rc;

use js_sys::{Object, Reflect};
use leptos::prelude::{document, window};
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use web_sys::{
    BroadcastChannel, Event, EventTarget, HtmlIFrameElement, MessageEvent, PageTransitionEvent,
};

/// In `localStorage`; shared with the JavaScript library.
const LAST_ROLE: &str = "porch:role";

pub struct Tabs {
    channel: Option<BroadcastChannel>,
    /// On another origin than Porch's, the frame that reaches Porch's channel, and that origin.
    relay: Option<(HtmlIFrameElement, String)>,
}

impl Tabs {
    /// Calls `changed` on word from another tab, and when the back button revives this page.
    pub fn join(api_base: &str, changed: impl Fn() + 'static) -> Self {
        let changed = Rc::new(changed);
        let on_change = |target: &EventTarget, name, applies: Box<dyn Fn(Event) -> bool>| {
            let changed = changed.clone();
            let listener = Closure::<dyn Fn(Event)>::new(move |event| {
                if applies(event) {
                    changed();
                }
            });
            target
                .add_event_listener_with_callback(name, listener.into_js_value().unchecked_ref())
                .ok();
        };
        on_change(
            &window(),
            "pageshow",
            Box::new(|event| event.unchecked_into::<PageTransitionEvent>().persisted()),
        );

        let channel = BroadcastChannel::new("auth").ok();
        if let Some(channel) = &channel {
            on_change(channel, "message", Box::new(|event| is_about_auth(event.unchecked_ref())));
        }
        let is_elsewhere = !api_base.is_empty() && window().origin() != api_base;
        let relay = is_elsewhere.then(|| relay_frame(api_base)).flatten().map(|frame| {
            let porch = api_base.to_owned();
            let is_relayed = move |event: &MessageEvent| {
                // What this origin sent has reached its tabs by their own channel.
                event.origin() == porch
                    && is_about_auth(event)
                    && field(event, "from") != Some(window().origin())
            };
            on_change(
                &window(),
                "message",
                Box::new(move |event| is_relayed(event.unchecked_ref())),
            );
            (frame, api_base.to_owned())
        });
        Self { channel, relay }
    }

    pub fn announce(&self, signed_in: bool) {
        let message = Object::new();
        let kind = if signed_in { "auth:success" } else { "auth:logout" };
        Reflect::set(&message, &"type".into(), &kind.into()).ok();
        if let Some(channel) = &self.channel {
            channel.post_message(&message).ok();
        }
        if let Some((frame, porch)) = self.relay.clone() {
            let loaded = frame.has_attribute("data-loaded");
            let target = frame.clone();
            let post = move || {
                drop(target.content_window().map(|relay| relay.post_message(&message, &porch)))
            };
            if loaded { post() } else { once_loaded(&frame, post) }
        }
    }
}

/// Notes the role, empty when signed out, and says whether it differs from this origin's last
/// note. After a full-page sign-in or logout, this is how the first page finds that it has news.
pub fn remember(role: &str) -> bool {
    let Ok(Some(storage)) = window().local_storage() else { return false };
    let before = storage.get_item(LAST_ROLE).ok().flatten();
    storage.set_item(LAST_ROLE, role).ok();
    before.is_some_and(|before| before != role)
}

fn relay_frame(api_base: &str) -> Option<HtmlIFrameElement> {
    let frame: HtmlIFrameElement = document().create_element("iframe").ok()?.unchecked_into();
    frame.set_hidden(true);
    frame.set_src(&[api_base, "/auth/relay"].concat());
    let marked = frame.clone();
    once_loaded(&frame, move || drop(marked.set_attribute("data-loaded", "")));
    document().body()?.append_child(&frame).ok()?;
    Some(frame)
}

fn once_loaded(frame: &HtmlIFrameElement, then: impl Fn() + 'static) {
    let listener: JsValue = Closure::<dyn Fn()>::new(then).into_js_value();
    frame.add_event_listener_with_callback("load", listener.unchecked_ref()).ok();
}

fn is_about_auth(event: &MessageEvent) -> bool {
    field(event, "type").is_some_and(|kind| kind.starts_with("auth:"))
}

fn field(event: &MessageEvent, name: &str) -> Option<String> {
    Reflect::get(&event.data(), &name.into()).ok()?.as_string()
}
