//! Sign-in for a whole personal domain.
//!
//! Most of this crate is the `porch` program. Other apps use it with
//! `default-features = false`, for three things:
//!
//! - [`AuthState`], the answer of `/auth/me`;
//! - [`Auth`] and [`AuthWidget`], the sign-in logic and its default look, for Leptos;
//! - `Guard`, which requires a role or an app on axum routes (feature `guard`).

#![recursion_limit = "256"]
#![warn(missing_docs)]
// Other apps use a part of the code that the server and its island share.
#![cfg_attr(not(any(feature = "ssr", feature = "hydrate")), allow(dead_code))]

mod app;
mod model;

pub use app::auth::{Auth, AuthWidget};
pub use model::{AuthState, Role, User};

cfg_if::cfg_if! {
    if #[cfg(feature = "guard")] {
        mod guard;

        pub use guard::{Guard, GuardError};
    }
}

cfg_if::cfg_if! {
    if #[cfg(feature = "ssr")] {
        mod cli;
        mod config;
        mod credentials;
        mod demo;
        mod directory;
        #[cfg(any(test, fuzzing))]
        pub mod fuzzing;
        mod i18n;
        mod jobs;
        mod oidc;
        mod policy;
        mod server;
        mod sign_in;
        mod state;
        mod store;
        #[cfg(test)]
        mod tests;
        mod util;

        #[doc(hidden)]
        pub use cli::main;
    }
}

/// The browser bundle's entry point.
#[cfg(feature = "hydrate")]
#[doc(hidden)]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
}
