//! Long lists, a page at a time.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

const PAGE_SIZE: usize = 50;

/// How many rows to ask for: one over shows whether there is another page.
pub const PAGE_QUERY: i64 = PAGE_SIZE as i64 + 1;

#[derive(Serialize, Deserialize)]
pub struct Paged<T> {
    pub rows: Vec<T>,
    /// The address of the next page, if there is one.
    pub next: Option<String>,
}

impl<T> Paged<T> {
    /// `after` gives the address of the page that follows a row.
    pub fn new(mut rows: Vec<T>, after: impl FnOnce(&T) -> String) -> Self {
        let next = (rows.len() > PAGE_SIZE).then(|| after(&rows[PAGE_SIZE - 1]));
        rows.truncate(PAGE_SIZE);
        Self { rows, next }
    }
}

#[component]
pub fn NextPage(next: Option<String>, label: &'static str) -> impl IntoView {
    next.map(|address| view! { <a class="button more" rel="next" href=address>{label}</a> })
}
