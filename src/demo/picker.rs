//! The demo provider's one page.

use axum::response::Response;
use leptos::prelude::*;

use super::settings::ACCOUNTS;
use crate::app::{
    components::{Standalone, standalone_page},
    extract::Locale,
};

/// The form posts to this page's own address, which holds the authorization request.
pub fn page() -> Response {
    let accounts = ACCOUNTS.map(|account| {
        view! {
            <button class="tile" name="email" value=account.email>
                <strong>{account.name}</strong>
                <span>{format!("{} · {}", account.email, account.about)}</span>
            </button>
        }
    });
    let form = view! {
        <form class="card notice" method="post">
            <h1>"Choose a sample account"</h1>
            <p>"This demo provider stands in for Google. It asks for no password."</p>
            {accounts.collect_view()}
            <label class="check">
                <input type="checkbox" name="recreated" />
                "Pretend the account was deleted and made again"
            </label>
            <button class="button">"Cancel"</button>
        </form>
    };
    standalone_page(
        Locale::english(),
        || view! { <Standalone title="Demo sign-in">{form}</Standalone> },
    )
}
