//! A client id or an address that is not registered. The page and the log both say what the app
//! sent, since whoever sets it up needs that to mend it.

use crate::{
    app::AppError,
    policy::{App, Catalog},
    util::{text, token::TokenHash},
};

pub fn unknown_client(catalog: &Catalog, given: &str) -> AppError {
    // The page makes no exception for a secret, or it would confirm guesses.
    let hash = Some(TokenHash::of(given));
    let mut clients = catalog.apps().iter().filter_map(|app| catalog.client(&app.id));
    match clients.find(|(_, client)| client.secret == hash) {
        Some((app, _)) => tracing::warn!("an app sent the secret of {} as its client_id", app.id),
        None => tracing::warn!("an app sent the unknown client_id {}", text::quoted(given)),
    }
    let given = text::quoted(given);
    AppError::app_not_set_up(format!("It gave no client_id that this site knows. It sent {given}."))
}

/// `app` is none if the request does not say which app it is from.
pub fn unknown_address(app: Option<&App>, parameter: &str, given: &str) -> AppError {
    let (id, title) = app.map_or(("any app", "any app"), |app| (&app.id, &app.title));
    tracing::warn!("the {parameter} {} is not registered for {id}", text::address_for_log(given));
    AppError::app_not_set_up(format!(
        "Its {parameter} is not one of those that are registered for {title}. It sent {}.",
        text::quoted_address(given)
    ))
}
