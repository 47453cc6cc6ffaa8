//! `porch sessions`.

use serde_json::json;

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    credentials::sessions::device,
    directory::people::Superuser,
    model::Email,
    state::AppState,
    store::Selection,
    util::{clock::rfc3339, text},
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List everyone's sessions, or one person's
    List {
        email: Option<Email>,
        #[command(flatten)]
        format: Format,
    },
    /// End a person's sessions
    Revoke {
        #[arg(required_unless_present = "everyone")]
        email: Option<Email>,
        /// End every session of every person
        #[arg(long, conflicts_with_all = ["email", "id"])]
        everyone: bool,
        /// Only this one
        #[arg(long)]
        id: Option<i64>,
    },
}

impl Command {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List { .. } => Effect::Reads,
            Self::Revoke { .. } => Effect::Alters,
        }
    }
}

pub async fn run(command: Command, state: &AppState) -> Outcome {
    match command {
        Command::List { email, format } => {
            let sessions = state
                .sessions
                .devices(Selection { email: email.as_ref(), ..Default::default() }, i64::MAX)
                .await?;
            let rows = sessions.into_iter().map(|session| {
                json!({
                    "id": session.id, "email": session.email, "browser": device::describe(&session.user_agent).to_string(),
                    "address": session.address, "signed_in": rfc3339(session.created_at), "last_used": rfc3339(session.last_seen),
                })
            });
            format.print(&["id", "email", "browser", "address", "last_used"], rows.collect())
        }
        Command::Revoke { email, id, everyone: _ } => {
            let whose = email.as_ref().map_or("everyone", Email::as_str);
            let which = Selection { email: email.as_ref(), id, ..Default::default() };
            let ended = state.people.end_sessions(&Superuser::command_line(), which).await?;
            output::print(&format!(
                "Ended {} of {whose}.\n",
                text::count(ended, "session", "sessions")
            ))
        }
    }
}
