//! `porch dormant`.

use serde_json::json;

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    directory::{
        apps::{Dormant, DormantKind},
        people::Superuser,
    },
    state::AppState,
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List what is kept for apps and groups that have left the configuration
    List(Format),
    /// Give an app's data to the app that has its id now, or make a group a stored one
    Wake {
        #[command(flatten)]
        which: Which,
        /// Give the data to this app, as after renaming one
        #[arg(long, value_name = "ID")]
        into: Option<String>,
    },
    /// Delete it for good
    Discard(Which),
}

#[derive(clap::Args)]
pub struct Which {
    /// The app's id, or the group's name
    id: String,
    /// Needed if both an app and a group have that name
    #[arg(long)]
    kind: Option<DormantKind>,
    /// Needed if apps at several hosts have had that id
    #[arg(long)]
    host: Option<String>,
}

impl Default for Command {
    fn default() -> Self {
        Self::List(Format::default())
    }
}

impl Command {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List(_) => Effect::Reads,
            Self::Wake { .. } | Self::Discard(_) => Effect::Alters,
        }
    }
}

pub async fn run(command: Command, state: &AppState) -> Outcome {
    let (all, by) = (state.apps.dormant().await?, &Superuser::command_line());
    let report = match command {
        Command::List(format) => {
            let rows = all.iter().map(|each| {
                json!({ "id": each.id(), "kind": each.kind, "host": each.host, "holds": each.holds })
            });
            return format.print(&["id", "kind", "host", "holds"], rows.collect());
        }
        Command::Discard(which) => {
            let found = which.among(&all)?;
            state.apps.discard(by, found.kind, &found.key).await?;
            format!("Discarded the {found}.")
        }
        Command::Wake { which, into } => {
            let found = which.among(&all)?;
            state.apps.wake(by, found.kind, &found.key, into.as_deref()).await?;
            let left = state.apps.dormant().await?;
            match left.iter().find(|each| (each.kind, &each.key) == (found.kind, &found.key)) {
                Some(left) => format!("Woke what could be moved. Still dormant: the {left}."),
                None => format!("Woke the {found}."),
            }
        }
    };
    output::print(&(report + "\n"))
}

impl Which {
    fn among<'a>(&self, all: &'a [Dormant]) -> Result<&'a Dormant, String> {
        let is_meant = |each: &&Dormant| {
            each.id() == self.id
                && self.kind.is_none_or(|kind| kind == each.kind)
                && self.host.as_ref().is_none_or(|host| host == each.host.as_deref().unwrap_or(""))
        };
        match &all.iter().filter(is_meant).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            [] => Err(format!("nothing is dormant under {:?}: see `porch dormant list`", self.id)),
            several => {
                let choices: Vec<_> = several.iter().map(ToString::to_string).collect();
                Err(format!("choose one with --kind or --host: {}", choices.join("; ")))
            }
        }
    }
}
