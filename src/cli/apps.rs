//! `porch apps`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    config::{End, WebUrl},
    directory::{
        apps::{self, Grantee, Settings, recipes},
        people::Superuser,
    },
    model::{Name, Role},
    policy::App,
    state::AppState,
    util::{clock::Millis, image::Image},
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List every app, with its rule and where it comes from
    List(Format),
    /// Add an app. Only superusers can open it, unless --role says otherwise
    Add {
        id: Name,
        /// Where people reach it
        #[arg(long)]
        url: WebUrl,
        /// Put its host behind the gate
        #[arg(long)]
        gate: bool,
        #[command(flatten)]
        details: Details,
    },
    /// Change an app that was added here or in the console
    Set {
        id: String,
        #[arg(long)]
        url: Option<WebUrl>,
        /// Whether its host is behind the gate
        #[arg(long, value_name = "true|false")]
        gate: Option<bool>,
        #[command(flatten)]
        details: Details,
    },
    /// Give an app an icon of up to 256 KiB, or with no file, take it away
    Icon { id: String, file: Option<PathBuf> },
    /// Remove an app, with all access to it
    Remove { id: String },
    /// Let a person or a group into an app, whatever their role
    Allow {
        id: String,
        #[arg(value_name = "EMAIL|GROUP")]
        who: Grantee,
        /// A length of time such as 30d, or a last day such as 2027-01-31
        #[arg(long, value_name = "WHEN", default_value = "never")]
        expires: End,
    },
    /// Take that back
    Disallow {
        id: String,
        #[arg(value_name = "EMAIL|GROUP")]
        who: Grantee,
    },
    /// List who can open an app, and why
    Who {
        id: String,
        #[command(flatten)]
        format: Format,
    },
    /// Print the lines that put an app behind the gate in Traefik, nginx or Caddy
    Lines { id: String },
}

impl Command {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List(_) | Self::Who { .. } | Self::Lines { .. } => Effect::Reads,
            Self::Add { .. } | Self::Allow { .. } | Self::Icon { file: Some(_), .. } => {
                Effect::Adds
            }
            Self::Set { .. } | Self::Icon { .. } | Self::Remove { .. } | Self::Disallow { .. } => {
                Effect::Alters
            }
        }
    }
}

#[derive(clap::Args)]
pub struct Details {
    /// What people call it [default: its id]
    #[arg(long)]
    title: Option<String>,
    /// A line for its tile
    #[arg(long)]
    text: Option<String>,
    /// The lowest role let in
    #[arg(long)]
    role: Option<Role>,
    /// Whether the gate sends it a signed identity
    #[arg(long, value_name = "true|false")]
    jwt: Option<bool>,
    /// Whether CORS preflights from our origins pass the gate
    #[arg(long, value_name = "true|false")]
    preflight: Option<bool>,
    /// Whether the gate asks programs for a token by a Basic challenge
    #[arg(long, value_name = "true|false")]
    basic_auth: Option<bool>,
}

impl Details {
    fn with(self, url: Option<WebUrl>, gate: Option<bool>) -> Settings {
        Settings {
            url: url.map(|WebUrl(url)| url),
            title: self.title,
            text: self.text,
            role: self.role,
            gate,
            jwt: self.jwt,
            preflight: self.preflight,
            basic_auth: self.basic_auth,
        }
    }
}

pub async fn run(command: Command, state: &AppState) -> Outcome {
    let (apps, by) = (&state.apps, &Superuser::command_line());
    let (catalog, now) = (apps.catalog(), state.clock.now());
    let report = match command {
        Command::List(format) => {
            let rows = catalog.apps().iter().map(|app| describe(app, now));
            return format.print(
                &["id", "url", "gate", "role", "groups", "people", "source"],
                rows.collect(),
            );
        }
        Command::Who { id, format } => {
            let app = apps::find(&catalog, &id)?;
            let rows = apps.audience(by, &catalog, app).await?.into_iter().map(|person| {
                let why = catalog.judge(app, Some(person.subject()), now).to_string();
                json!({ "email": person.row.email, "role": person.role, "why": why })
            });
            return format.print(&["email", "role", "why"], rows.collect());
        }
        Command::Add { id, url: WebUrl(url), gate, details } => {
            let app = apps.add(by, Some(id), url, details.with(None, Some(gate))).await?;
            format!(
                "Added {}.{}",
                app.id,
                lines(&app).map(|lines| format!("\n\n{lines}")).unwrap_or_default()
            )
        }
        Command::Set { id, url, gate, details } => {
            apps.edit(by, &id, details.with(url, gate)).await.map(|()| format!("Changed {id}."))?
        }
        Command::Icon { id, file } => {
            let icon = file.as_deref().map(Image::read).transpose()?;
            apps.set_icon(by, &id, icon.as_ref()).await.map(|()| format!("Changed {id}."))?
        }
        Command::Remove { id } => apps.remove(by, &id).await.map(|()| format!("Removed {id}."))?,
        Command::Allow { id, who, expires } => {
            apps.allow(by, &id, &who, expires).await.map(|()| format!("{who} is let into {id}."))?
        }
        Command::Disallow { id, who } => {
            apps.disallow(by, &id, &who).await?;
            format!(
                "{who} has no grant to {id} now. `porch apps who {id}` shows who can still open it."
            )
        }
        Command::Lines { id } => lines(apps::find(&catalog, &id)?)
            .ok_or("that app is not behind the gate at one host")?,
    };
    output::print(&(report + "\n"))
}

fn describe(app: &App, now: Millis) -> Value {
    let groups = app.rule.groups.iter().filter(|(_, tenure)| tenure.holds_at(now));
    let people = app.rule.named().into_iter().filter(|(_, tenure)| tenure.holds_at(now));
    json!({
        "id": app.id, "title": app.title, "text": app.text, "url": app.url.as_ref().map(|url| url.as_str()),
        "gate": app.gate.is_some(), "role": app.rule.role, "source": app.kind.source(),
        "jwt": app.options.jwt, "preflight": app.options.preflight, "basic_auth": app.options.basic_auth,
        "groups": groups.map(|(group, _)| group).collect::<Vec<_>>(),
        "people": people.map(|(email, _)| email).collect::<Vec<_>>(),
    })
}

fn lines(app: &App) -> Option<String> {
    let recipes = recipes::for_app(app)?
        .map(|recipe| format!("# For {}, in {}:\n{}", recipe.proxy, recipe.place, recipe.lines));
    Some(format!(
        "{}\n# Put the app's own address in place of {}.",
        recipes.join("\n"),
        recipes::APP_ADDRESS
    ))
}
