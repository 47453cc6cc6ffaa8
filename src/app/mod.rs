//! The Leptos app. Pages are rendered on the server, and their islands are hydrated in the browser.

// Other Leptos apps use this too.
pub mod auth;

cfg_if::cfg_if! {
    if #[cfg(any(feature = "ssr", feature = "hydrate"))] {
        pub mod client;
        pub mod islands;
        pub mod session;
        pub mod tiles;
    }
}

cfg_if::cfg_if! {
    if #[cfg(feature = "ssr")] {
        pub mod components;
        pub mod encodings;
        mod error;
        pub mod extract;
        pub mod links;
        pub mod notice;
        pub mod pages;
        pub mod require;
        mod response;
        pub mod routes;
        pub mod sign_in;

        pub use error::AppError;
    } else if #[cfg(feature = "hydrate")] {
        pub use client::AppError;
    }
}
