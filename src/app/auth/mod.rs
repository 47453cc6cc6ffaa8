//! Sign-in for Leptos pages: the logic in `state`, and one look for it in `widget`.

pub mod fetch;
mod state;
mod tabs;
mod widget;

pub use state::Auth;
pub use widget::AuthWidget;
#[cfg(any(feature = "ssr", feature = "hydrate"))]
pub use {state::Transport, widget::Widget};
