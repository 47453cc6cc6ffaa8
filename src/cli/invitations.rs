//! `porch invitations`.

use serde_json::json;

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    config::End,
    credentials::lifecycle::Issued,
    directory::people::Superuser,
    model::{Email, Name, Role},
    sign_in::identities::Invitation,
    state::AppState,
    store::Invitations,
    util::clock::rfc3339,
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Make a link with which someone chooses their way in. It is the last line printed
    Create {
        email: Email,
        #[arg(long, default_value = "whitelisted")]
        role: Role,
        /// May be repeated
        #[arg(long)]
        group: Vec<Name>,
        /// A length of time, or a last day such as 2027-01-31
        #[arg(long, value_name = "WHEN", default_value = "7d")]
        expires: End,
    },
    /// List the invitations that can still be used
    List(Format),
    /// Withdraw an invitation
    Revoke { id: i64 },
}

impl Command {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List(_) => Effect::Reads,
            Self::Create { .. } => Effect::Adds,
            Self::Revoke { .. } => Effect::Alters,
        }
    }
}

pub async fn run(command: Command, state: &AppState) -> Outcome {
    let (identities, by) = (&state.identities, &Superuser::command_line());
    match command {
        Command::Create { email, role, group, expires } => {
            let Issued { id, secret } = identities
                .invite(by, Invitation { email: &email, role, groups: &group, end: expires })
                .await?;
            let link = secret.expose();
            output::print(&format!(
                "This is invitation {id}, shown only this once. Whoever uses it first signs in as {email}:\n{link}\n"
            ))
        }
        Command::List(format) => {
            let rows = identities.invitations(Invitations::All).await?.into_iter().map(|open| {
                json!({ "id": open.id, "email": open.email, "role": open.role, "groups": open.groups, "expires": rfc3339(open.ends_at) })
            });
            format.print(&["id", "email", "role", "groups", "expires"], rows.collect())
        }
        Command::Revoke { id } => {
            identities.revoke_invitation(by, id).await?;
            output::print(&format!("Withdrew invitation {id}.\n"))
        }
    }
}
