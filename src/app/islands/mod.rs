//! The components that are hydrated in the browser. Any page can use one.
//!
//! This folder is all that the browser bundle has of the pages, so it holds no text or data that a
//! role may not see: the server passes those as props.

mod launcher;
pub mod masthead;
