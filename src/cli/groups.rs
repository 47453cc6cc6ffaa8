//! `porch groups`.

use serde_json::json;

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    config::End,
    directory::people::Superuser,
    model::{Email, Name},
    state::AppState,
    util::clock::{NEVER, rfc3339},
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List every group, with its members and the apps that it opens
    List(Format),
    /// Add someone to a group, which is made if it is new
    Add {
        group: Name,
        email: Email,
        /// A length of time such as 30d, or a last day such as 2027-01-31
        #[arg(long, value_name = "WHEN", default_value = "never")]
        expires: End,
    },
    /// Take someone out of a group
    Remove { group: Name, email: Email },
    /// Remove a whole group, with all that it was given
    Delete { group: Name },
}

impl Command {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List(_) => Effect::Reads,
            Self::Add { .. } => Effect::Adds,
            Self::Remove { .. } | Self::Delete { .. } => Effect::Alters,
        }
    }
}

pub async fn run(command: Command, state: &AppState) -> Outcome {
    let (apps, by) = (&state.apps, &Superuser::command_line());
    let report = match command {
        Command::List(format) => return list(state, &format),
        Command::Add { group, email, expires } => {
            apps.add_member(by, &group, &email, expires).await?;
            match state.current_catalog().await?.groups().contains_key(&group) {
                true => format!("{email} is in {group}."),
                false => format!(
                    "{email} is in {group}. This configuration lacks that group, so it is dormant wherever this file is served."
                ),
            }
        }
        Command::Remove { group, email } => {
            apps.remove_member(by, &group, &email).await?;
            match apps
                .catalog()
                .memberships(&email)
                .any(|(name, tenure)| *name == group && tenure.configured)
            {
                true => format!(
                    "{email} is still in {group}, by the configuration: remove the address there too."
                ),
                false => format!("{email} is no longer in {group}."),
            }
        }
        Command::Delete { group } => {
            apps.remove_group(by, &group).await.map(|()| format!("Removed {group}."))?
        }
    };
    output::print(&(report + "\n"))
}

fn list(state: &AppState, format: &Format) -> Outcome {
    let (catalog, now) = (state.apps.catalog(), state.clock.now());
    let rows = catalog.groups().iter().map(|(group, is_configured)| {
        let members: Vec<_> = catalog.members(group).into_iter().filter(|(_, tenure)| tenure.holds_at(now)).collect();
        let ending = members.iter().filter(|(_, tenure)| tenure.end() != NEVER);
        let apps = catalog.apps().iter().filter(|app| app.rule.groups.get(group).is_some_and(|tenure| tenure.holds_at(now)));
        json!({
            "name": group, "source": if *is_configured { "configuration" } else { "database" },
            "members": members.iter().map(|(email, _)| email).collect::<Vec<_>>(),
            "expires": ending.map(|(email, tenure)| (email.to_string(), json!(rfc3339(tenure.end())))).collect::<serde_json::Map<_, _>>(),
            "apps": apps.map(|app| &app.id).collect::<Vec<_>>(),
        })
    });
    format.print(&["name", "source", "apps", "members"], rows.collect())
}
