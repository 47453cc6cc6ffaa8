//! How a page reads through a server function.

use leptos::prelude::*;

use super::NoticeCard;
use crate::app::{AppError, response::set_status};

/// Leptos's `<Await>`, for a function that can fail: an error takes the children's place, and sets
/// the page's status. It makes no `Resource`, so nothing reaches the browser but what is rendered.
#[component]
pub fn Load<T, Data, Content, V>(data: Data, children: Content) -> impl IntoView
where
    Data: Future<Output = Result<T, AppError>> + Send + 'static,
    Content: FnOnce(T) -> V + Send + 'static,
    V: IntoView + 'static,
{
    Suspend::new(async move {
        // Leptos polls every `Suspend` once, and then only the first that is unfinished. One that
        // had begun a query would hold its connection meanwhile, and a few pages would take all.
        tokio::task::yield_now().await;
        match data.await {
            Ok(data) => children(data).into_any(),
            Err(error) => failure(&error),
        }
    })
}

fn failure(error: &AppError) -> AnyView {
    set_status(error.status());
    view! { <NoticeCard notice=error.notice().clone() /> }.into_any()
}
