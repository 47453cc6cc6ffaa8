//! Opening the site for a command. A running server learns of changes from the database.

use super::Outcome;
use crate::{
    config::{Config, Database},
    state::{AppState, OpenError},
    store::Store,
    util::clock::Clock,
};

/// What a command does to the database, and so what it does if there is none. A mistyped
/// `database` must not let a withdrawal look done.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    /// It answers from the configuration alone, and makes no database.
    Reads,
    /// It makes one, and says so.
    Adds,
    /// It withdraws or changes something, and fails.
    Alters,
}

pub async fn with_state(
    mut config: Config,
    effect: Effect,
    command: impl AsyncFnOnce(&AppState) -> Outcome,
) -> Outcome {
    let database = config.database.to_string();
    let is_missing = Store::is_missing(&config.database);
    let _stand_in = match effect {
        Effect::Alters if is_missing => return Err(no_database(&database).into()),
        Effect::Reads if is_missing => {
            let folder = tempfile::tempdir()?;
            config.database = Database::Sqlite(folder.path().join("porch.db"));
            Some(folder)
        }
        _ => None,
    };
    let state = AppState::new(config, Clock::system())?;
    let outcome = async {
        let is_new = state.store.is_new().await;
        match effect {
            _ if !is_new.map_err(|error| OpenError::Store(database.clone(), error))? => {}
            Effect::Alters => return Err(no_database(&database).into()),
            Effect::Adds => eprintln!("porch: this makes a new database ({database})"),
            Effect::Reads => eprintln!(
                "porch: warning: the database ({database}) is new or does not exist, so this is what the configuration alone says"
            ),
        }
        // A bad list must not stop an owner from getting back in.
        state.people.load_whitelist().await.ok();
        if let Some(problem) = state.people.whitelist_problem() {
            eprintln!("porch: warning: whitelist_file: {problem}");
        }
        state.cache_sync.catch_up().await?;
        command(&state).await
    };
    let outcome = outcome.await;
    state.store.close().await;
    outcome
}

fn no_database(database: &str) -> String {
    format!(
        "the database ({database}) does not exist or is new, so nothing was changed. Check the setting `database`, and that --config names the server's file"
    )
}
