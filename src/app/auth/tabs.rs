//! Learning that the session has changed in another tab, and telling of a logout in this one.
//! Neither a message nor the marker cookie carries an identity: they only prompt a fetch of
//! `/auth/me`. `public/js/auth/authClient.js` does the same for plain pages.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use js_sys::{Object, Reflect};
use leptos::prelude::{document, window};
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use web_sys::{BroadcastChannel, EventTarget, HtmlIFrameElement};

use crate::model::MARKER_COOKIE;

pub struct Tabs {
    changed: Box<dyn Fn()>,
    channel: Option<BroadcastChannel>,
    /// On another origin than Porch's, the frame that reaches Porch's channel, and that origin.
    relay: Option<(HtmlIFrameElement, String)>,
    /// The marker as it was when the page last knew the state.
    seen: RefCell<String>,
    /// The marker has brought news, which a message may be about to repeat.
    is_message_due: Cell<bool>,
    is_logging_out: Cell<bool>,
}

impl Tabs {
    /// Calls `changed` on news from elsewhere, and when the back button revives this page.
    pub fn join(api_base: &str, changed: impl Fn() + 'static) -> Rc<Self> {
        let is_elsewhere = !api_base.is_empty() && window().origin() != api_base;
        let relay = is_elsewhere.then(|| relay_frame(api_base)).flatten();
        let tabs = Rc::new(Self {
            changed: Box::new(changed),
            channel: BroadcastChannel::new("auth").ok(),
            relay: relay.map(|frame| (frame, api_base.to_owned())),
            seen: marker().into(),
            is_message_due: false.into(),
            is_logging_out: false.into(),
        });

        let on = |target: &JsValue, name, handle: fn(&Self, &JsValue)| {
            let tabs = tabs.clone();
            let listener = Closure::<dyn Fn(JsValue)>::new(move |event| handle(&tabs, &event));
            if target.is_object() {
                let (target, listener) =
                    (target.unchecked_ref::<EventTarget>(), listener.into_js_value());
                target.add_event_listener_with_callback(name, listener.unchecked_ref()).ok();
            }
        };
        on(&window(), "focus", Self::look);
        on(&window(), "visibilitychange", Self::look);
        on(&member(&window(), "cookieStore"), "change", Self::look);
        on(&tabs.channel.clone().into(), "message", Self::hear);
        on(&window(), "message", Self::hear_relay);
        on(&window(), "pageshow", |tabs, event| {
            if member(event, "persisted").is_truthy() {
                tabs.report();
            }
        });
        tabs
    }

    /// Runs a logout, which says whether it worked, and tells the other tabs if it did.
    pub async fn log_out(&self, request: impl Future<Output = bool>) -> bool {
        self.is_logging_out.set(true);
        let is_done = request.await;
        self.is_logging_out.set(false);
        if is_done {
            self.seen.replace(marker());
            let message = Object::new();
            Reflect::set(&message, &"type".into(), &"auth:logout".into()).ok();
            if let Some(channel) = &self.channel {
                channel.post_message(&message).ok();
            }
            if let Some((frame, porch)) = &self.relay {
                frame.content_window().map(|relay| relay.post_message(&message, porch));
            }
        }
        is_done
    }

    /// The marker is all that reaches another subdomain in Safari.
    fn look(&self, _: &JsValue) {
        if !self.is_logging_out.get() && self.has_news() {
            self.is_message_due.set(true);
            self.report();
        }
    }

    fn hear(&self, event: &JsValue) {
        let kind = member(&member(event, "data"), "type").as_string();
        if kind.is_some_and(|kind| kind.starts_with("auth:"))
            && (!self.is_message_due.take() || self.has_news())
        {
            self.report();
        }
    }

    fn hear_relay(&self, event: &JsValue) {
        let is_relayed =
            self.relay.as_ref().is_some_and(|(_, porch)| member(event, "origin") == *porch);
        // What this origin sent has reached its tabs by their own channel.
        if is_relayed && member(&member(event, "data"), "from") != window().origin() {
            self.hear(event);
        }
    }

    fn has_news(&self) -> bool {
        let marker = marker();
        !marker.is_empty() && *self.seen.borrow() != marker
    }

    fn report(&self) {
        self.seen.replace(marker());
        (self.changed)();
    }
}

fn marker() -> String {
    let cookies = member(&document(), "cookie").as_string().unwrap_or_default();
    cookies
        .split(' ')
        .filter(|pair| pair.starts_with(MARKER_COOKIE))
        .map(|pair| pair.strip_suffix(';').unwrap_or(pair))
        .collect()
}

fn relay_frame(api_base: &str) -> Option<HtmlIFrameElement> {
    let frame: HtmlIFrameElement = document().create_element("iframe").ok()?.unchecked_into();
    frame.set_hidden(true);
    frame.set_src(&[api_base, "/auth/relay"].concat());
    document().body()?.append_child(&frame).ok()?;
    Some(frame)
}

fn member(of: &JsValue, name: &str) -> JsValue {
    Reflect::get(of, &name.into()).unwrap_or_default()
}
