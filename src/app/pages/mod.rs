//! The pages of someone who is signed in, and the front page. Each file has a page or one of its
//! cards, with the server functions that it reads and writes through.
//!
//! A function with no `#[middleware]` gets no route, so only a page can call it. Either way the
//! function extracts its own caller, because a page's call skips the middleware.

pub mod account;
pub mod admin;
pub mod credentials;
pub mod device;
pub mod front;
pub mod language;

/// What nearly every page imports.
mod prelude {
    pub use leptos::{prelude::*, server_fn::ServerFn};
    pub use serde::{Deserialize, Serialize};

    pub(crate) use crate::{
        app::{
            AppError,
            components::*,
            encodings::HtmlForm,
            extract::{Proven, Query, app_state, extract},
            links,
            require::require,
            response::done,
        },
        directory::people::Superuser,
        model::{Email, Role},
        state::Viewer,
        util::clock::Millis,
    };
}
