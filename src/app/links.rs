//! Addresses within Porch that carry parameters.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{
    model::Email,
    policy::{App, Icon, ReturnUrl},
    state::AppState,
    util::image::Image,
};

/// The paths of routes that code below them links to.
pub const SWITCH_LANGUAGE: &str = "/auth/language";
pub const FINISH_PASSKEY: &str = "/auth/passkey/finish";
pub const SIGN_IN_WITH_PASSKEY: &str = "/auth/passkey/sign-in";
/// Short, since it is typed with a remote control.
pub const TELEVISION: &str = "/tv";

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `path` with those parameters that have a value.
pub fn with_query<'a>(
    path: &str,
    parameters: impl IntoIterator<Item = (&'a str, Option<&'a str>)>,
) -> String {
    let mut address = path.to_owned();
    for (name, value) in parameters {
        if let Some(value) = value.filter(|value| !value.is_empty()) {
            address += if address.contains('?') { "&" } else { "?" };
            address += &format!("{name}={}", utf8_percent_encode(value, ESCAPED));
        }
    }
    address
}

/// A page, with word of what has just been done.
pub fn after(path: &str, done: &str) -> String {
    with_query(path, [("done", Some(done))])
}

pub fn person(email: &Email) -> String {
    with_query("/admin/person", [("email", Some(email.as_str()))])
}

pub fn app(id: &str) -> String {
    with_query("/admin/app", [("id", Some(id))])
}

/// With the image's version in it, so that browsers can keep it.
pub fn icon(app: &App) -> String {
    let version = match &app.icon {
        Some(Icon::Configured(Image { version, .. }) | Icon::Stored(version)) => {
            Some(version.as_str())
        }
        None => None,
    };
    with_query("/icon", [("app", Some(app.id.as_str())), ("v", version)])
}

/// Where a sign-in starts.
#[derive(Clone, Copy, Default)]
pub struct SignIn<'a> {
    /// If none is given and the site has several sign-in methods, the person chooses.
    pub provider: Option<&'a str>,
    pub back: Option<&'a ReturnUrl>,
    pub popup: bool,
    pub switch: bool,
}

impl SignIn<'_> {
    /// Absolute, since a proxy may show it on another host.
    pub fn on(self, state: &AppState) -> String {
        let own = state.config.origins.own();
        let path = match (self.provider, &state.config.providers[..]) {
            (Some(name), _) => format!("{own}/auth/login/{name}"),
            (None, [only]) if !state.config.has_passkeys => {
                format!("{own}/auth/login/{}", only.name)
            }
            (None, _) => format!("{own}/auth/login"),
        };
        let parameters = [
            ("popup", self.popup.then_some("true")),
            ("switch", self.switch.then_some("true")),
            ("redirect", self.back.map(ReturnUrl::as_str)),
        ];
        with_query(&path, parameters)
    }
}
