//! `porch keys`.

use serde_json::json;

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    directory::people::Superuser,
    oidc::keys::{PUBLISHED_FOR, Rotation},
    state::AppState,
    util::clock::rfc3339,
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the published keys, the one in use first
    List(Format),
    /// Sign with a new key from now on. What the old one signed stays good
    Rotate {
        /// Stop publishing the older keys, as after a leak
        #[arg(long)]
        drop_old: bool,
        /// Go on though keys.encryption_key is missing, or is not the server's
        #[arg(long)]
        change_encryption: bool,
    },
}

impl Command {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List(_) => Effect::Reads,
            Self::Rotate { drop_old: false, .. } => Effect::Adds,
            Self::Rotate { .. } => Effect::Alters,
        }
    }
}

pub async fn run(command: Command, state: &AppState) -> Outcome {
    match command {
        Command::List(format) => {
            let rows = state.keys.list().await?.into_iter().map(|key| {
                json!({
                    "kid": key.kid, "created": rfc3339(key.created_at), "in_use": key.retired_at.is_none(),
                    "encrypted": key.retired_at.is_none().then_some(key.is_sealed),
                    "published_until": key.retired_at.map(|retired| rfc3339(retired + PUBLISHED_FOR)),
                })
            });
            format.print(
                &["kid", "created", "in_use", "encrypted", "published_until"],
                rows.collect(),
            )
        }
        Command::Rotate { drop_old, change_encryption } => {
            let rotation = Rotation { drop_old, change_encryption };
            let kid = state.keys.rotate(&Superuser::command_line(), rotation).await?;
            output::print(&format!("The key in use is now {kid}.\n"))
        }
    }
}
