//! [`Auth`]: who is signed in, as a page knows it.

use std::{cell::OnceCell, pin::Pin, rc::Rc};

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::{fetch, tabs::Tabs};
use crate::model::AuthState;

thread_local! {
    static TABS: OnceCell<Rc<Tabs>> = const { OnceCell::new() };
}

/// Who is signed in, as a page knows it, and the ways to change that. It has no looks.
///
/// In the browser it reads `/auth/me` at three points only: page load, a sign-in, a logout.
/// Make one for the whole page.
#[derive(Clone, Copy)]
pub struct Auth {
    known: RwSignal<Known>,
    places: StoredValue<Places>,
}

#[derive(Clone, PartialEq)]
struct Known {
    state: AuthState,
    waiting: u32,
    trouble: bool,
}

type Pending<T> = Pin<Box<dyn Future<Output = T>>>;

/// The answer of `/auth/me`, and how many people are waiting for access. `None` is trouble.
type Reading = Option<(AuthState, u32)>;

/// How a page reaches Porch. Each function takes Porch's address.
#[derive(Clone, Copy)]
pub struct Transport {
    pub me: fn(String) -> Pending<Reading>,
    /// Says whether the logout worked.
    pub logout: fn(String) -> Pending<bool>,
}

/// For another app's pages.
const BY_FETCH: Transport = Transport {
    me: |porch| {
        Box::pin(async move {
            let response = fetch::send("GET", &(porch + "/auth/me"), "").await?;
            let is_signed_out = response.status() == 401;
            let state =
                if is_signed_out { AuthState::default() } else { fetch::json(&response).await? };
            Some((state, fetch::waiting(&response)))
        })
    },
    logout: |porch| {
        Box::pin(async move {
            fetch::send("POST", &(porch + "/auth/logout"), "")
                .await
                .is_some_and(|response| response.ok())
        })
    },
};

struct Places {
    transport: Transport,
    api_base: String,
    here: String,
    /// Counts the reads, so that a slow answer cannot overwrite a later one.
    reads: u32,
}

impl Auth {
    /// `api_base` is Porch's `public_url`. `here` is this page's address, to come back to
    /// when JavaScript is off. `initial` is what the server knew while rendering.
    pub fn new(api_base: &str, here: &str, initial: AuthState) -> Self {
        Self::with_transport(BY_FETCH, api_base, here, initial, 0)
    }

    pub(crate) fn with_transport(
        transport: Transport,
        api_base: &str,
        here: &str,
        state: AuthState,
        waiting: u32,
    ) -> Self {
        let (api_base, here) = (api_base.trim_end_matches('/').into(), here.into());
        let places = Places { transport, api_base, here, reads: 0 };
        let auth = Self {
            known: RwSignal::new(Known { state, waiting, trouble: false }),
            places: StoredValue::new(places),
        };
        // Effects run in the browser only.
        Effect::new(move || {
            auth.tabs();
            auth.refresh();
        });
        auth
    }

    /// The last answer of `/auth/me`. Reactive.
    pub fn state(self) -> AuthState {
        self.known.with(|known| known.state.clone())
    }

    /// Whether the last request failed. The state is then the last one known. Reactive.
    pub fn in_trouble(self) -> bool {
        self.known.with(|known| known.trouble)
    }

    /// The `href` of a sign-in link, which works before hydration and without JavaScript.
    pub fn sign_in_url(self) -> String {
        self.returning("/auth/login", &self.places.with_value(|places| places.here.clone()))
    }

    /// The `action` of a logout form, likewise. Its method is `post`.
    pub fn sign_out_url(self) -> String {
        let (is_own, here) =
            self.places.with_value(|places| (places.api_base.is_empty(), places.here.clone()));
        // Porch's other pages are of no use to someone who has just signed out.
        self.returning("/auth/logout", if is_own { "/" } else { &here })
    }

    /// Signs in in a popup, or by redirect if popups are blocked. Call it straight from a
    /// click handler.
    pub fn sign_in(self) {
        let url = self.url("/auth/login?popup=true");
        let popup = window().open_with_url_and_target_and_features(
            &url,
            "_blank",
            "popup,width=480,height=640",
        );
        if !matches!(popup, Ok(Some(_))) {
            let location = window().location();
            location
                .assign(&self.returning("/auth/login", &location.href().unwrap_or_default()))
                .ok();
        }
    }

    /// Ends the session, and tells the other tabs.
    pub fn sign_out(self) {
        spawn_local(async move {
            let request = (self.transport().logout)(self.url(""));
            if self.tabs().log_out(request).await {
                self.refresh();
            } else {
                self.report_trouble();
            }
        });
    }

    /// Reads `/auth/me` again, as after trouble.
    pub fn refresh(self) {
        spawn_local(self.read());
    }

    pub(crate) fn waiting(self) -> u32 {
        self.known.with(|known| known.waiting)
    }

    pub(crate) fn report_trouble(self) {
        self.known.update(|known| known.trouble = true);
    }

    pub(crate) fn url(self, path: &str) -> String {
        self.places.with_value(|places| [&places.api_base, path].concat())
    }

    fn transport(self) -> Transport {
        self.places.with_value(|places| places.transport)
    }

    fn tabs(self) -> Rc<Tabs> {
        TABS.with(|tabs| {
            tabs.get_or_init(|| Tabs::join(&self.url(""), move || self.refresh())).clone()
        })
    }

    async fn read(self) {
        self.places.update_value(|places| places.reads += 1);
        let ticket = || self.places.try_with_value(|places| places.reads);
        let Some(mine) = ticket() else { return };
        let answer = (self.transport().me)(self.url("")).await;
        if ticket() != Some(mine) {
            return;
        }
        let Some((state, waiting)) = answer else { return self.report_trouble() };
        let known = Known { state, waiting, trouble: false };
        if self.known.with_untracked(|before| *before != known) {
            self.known.set(known);
        }
    }

    fn returning(self, path: &str, back: &str) -> String {
        let mut url = self.url(path) + "?redirect=";
        for byte in back.bytes() {
            if byte.is_ascii_alphanumeric() || b"-._/:".contains(&byte) {
                url.push(byte.into());
            } else {
                url.push('%');
                url.extend(
                    [byte >> 4, byte & 15]
                        .map(|digit| b"0123456789ABCDEF"[usize::from(digit)] as char),
                );
            }
        }
        url
    }
}
