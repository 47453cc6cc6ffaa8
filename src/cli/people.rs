//! `porch people`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    config::End,
    directory::people::{People, Person, Preview, Superuser, list},
    model::{Email, Role},
    state::AppState,
    util::{clock::rfc3339, text},
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List everyone, with their role and where it comes from
    List {
        /// Only those whose name or email contains this
        #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
        search: String,
        #[command(flatten)]
        format: Format,
    },
    /// Give a role: public, whitelisted or superuser. Works ahead of a first visit
    Set { email: Email, role: Role },
    /// Sign someone out everywhere, and refuse their sign-ins
    Block { email: Email },
    /// Lift a block
    Unblock { email: Email },
    /// Accept a changed identity, which then gets the email's role, or confirm an unvouched one
    Accept {
        email: Email,
        /// Which one, if several are waiting
        #[arg(long)]
        id: Option<i64>,
    },
    /// List someone's passkeys and accounts
    SignInMethods {
        email: Email,
        #[command(flatten)]
        format: Format,
    },
    /// Remove one of those passkeys or accounts, and end its sessions
    RemoveSignInMethod { email: Email, id: i64 },
    /// Delete someone with all their data
    Delete { email: Email },
    /// List the open requests for access
    Requests(Format),
    /// Whitelist someone who has asked for access
    Approve {
        email: Email,
        /// Let them into this app alone, which they have asked for
        #[arg(long, value_name = "ID")]
        app: Option<String>,
        /// With --app: a length of time such as 30d, or a last day such as 2027-01-31
        #[arg(long, value_name = "WHEN", requires = "app")]
        expires: Option<End>,
    },
    /// Close someone's requests without giving anything
    Decline {
        email: Email,
        /// Only the one for this app
        #[arg(long, value_name = "ID")]
        app: Option<String>,
    },
    /// List every app, with whether someone can open it, and why
    Apps {
        email: Email,
        #[command(flatten)]
        format: Format,
    },
    /// Show who a list would whitelist, and with --apply, do it
    Import {
        file: PathBuf,
        /// Make the change
        #[arg(long)]
        apply: bool,
    },
}

impl Command {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List { .. }
            | Self::Requests(_)
            | Self::Apps { .. }
            | Self::SignInMethods { .. }
            | Self::Import { apply: false, .. } => Effect::Reads,
            Self::Set { role: Role::Whitelisted | Role::Superuser, .. } | Self::Import { .. } => {
                Effect::Adds
            }
            _ => Effect::Alters,
        }
    }
}

pub async fn run(command: Command, state: &AppState) -> Outcome {
    let (people, by, effect) = (&*state.people, &Superuser::command_line(), command.effect());
    let report = match command {
        Command::List { search, format } => return list_people(people, by, &search, &format).await,
        Command::Requests(format) => return list_requests(people, by, &format).await,
        Command::Set { email, role } => describe(&people.set_role(by, &email, role).await?, role),
        Command::Block { email } => {
            people.block(by, &email).await.map(|()| format!("{email} is blocked."))?
        }
        Command::Unblock { email } => {
            people.unblock(by, &email).await.map(|()| format!("{email} is unblocked."))?
        }
        Command::Accept { email, id } => people
            .accept_identity(by, &email, id)
            .await
            .map(|()| format!("The new identity of {email} is accepted."))?,
        Command::SignInMethods { email, format } => {
            return list_methods(state, by, &email, &format).await;
        }
        Command::RemoveSignInMethod { email, id } => {
            state.identities.remove(by, &email, id, &state.providers).await?;
            let left = state.identities.of(people.person(by, &email).await?.row.id).await?;
            match left.iter().any(|method| state.identities.works(method, &state.providers)) {
                true => "Removed.".into(),
                false => format!(
                    "Removed. {email} has no way to sign in now: `porch invitations create` makes one."
                ),
            }
        }
        Command::Delete { email } => {
            people.delete(by, &email).await?;
            match people.is_listed(&email) {
                true => format!(
                    "The data of {email} is deleted. The configuration or whitelist_file still lets them in."
                ),
                false => format!("{email} is deleted."),
            }
        }
        Command::Apps { email, format } => return list_apps(state, by, &email, &format).await,
        Command::Approve { email, app: Some(app), expires } => {
            state.apps.approve(by, &email, &app, expires.unwrap_or_default()).await?;
            format!("{email} is approved for {app}.")
        }
        Command::Approve { email, .. } => {
            people.approve(by, &email, None).await.map(|()| format!("{email} is approved."))?
        }
        Command::Decline { email, app } => people
            .decline(by, &email, app.as_deref())
            .await
            .map(|()| format!("{email} is declined."))?,
        Command::Import { file, apply } => import(people, by, &file, apply).await?,
    };
    output::print(&(report + "\n"))?;
    // With no server running, nothing else would.
    if let Some(file) = state.config.emails_file.as_ref().filter(|_| effect != Effect::Reads) {
        if state.store.is_new().await? && file.path.metadata().is_ok_and(|file| file.len() > 0) {
            eprintln!(
                "porch: warning: the database is new, so oauth2_proxy.emails_file was left as it is"
            );
        } else {
            people.write_emails_file(file).await?;
        }
    }
    Ok(())
}

fn describe(Person { row, role, source }: &Person, granted: Role) -> String {
    let email = &row.email;
    if row.blocked {
        format!("{email} is {role}, but blocked: lift that with `porch people unblock`.")
    } else if *role != granted {
        format!(
            "{email} is still {role}, by the {}: remove the address there too.",
            source.as_str()
        )
    } else if row.identity_changed {
        format!(
            "{email} is {role}. A changed identity of theirs has no role until `porch people accept`."
        )
    } else {
        format!("{email} is {role}.")
    }
}

async fn list_people(people: &People, by: &Superuser, search: &str, format: &Format) -> Outcome {
    let everyone = people.search_all(by, search).await?;
    let rows = everyone.into_iter().map(|Person { row, role, source }| {
        json!({
            "email": row.email, "name": row.name, "role": role, "source": source.as_str(), "blocked": row.blocked,
            "identity_changed": row.identity_changed, "unvouched": row.unvouched, "last_seen": row.last_seen.map(rfc3339),
        })
    });
    format.print(
        &["email", "role", "source", "blocked", "identity_changed", "last_seen", "name"],
        rows.collect(),
    )
}

async fn list_methods(state: &AppState, by: &Superuser, email: &Email, format: &Format) -> Outcome {
    let person = state.people.person_or_blank(by, email).await?;
    let rows = state.people.identities(by, &person).await?.into_iter().map(|method| {
        let is_passkey = !method.passkey.is_empty();
        json!({
            "id": method.id, "kind": if is_passkey { "passkey" } else { "account" },
            "name": if is_passkey { method.name.clone() } else { text::one_line(&method.subject, 255) },
            "at": if is_passkey { &method.passkey_host } else { &method.issuer },
            "accepted": method.accepted, "works": state.identities.works(&method, &state.providers),
            "added": rfc3339(method.created_at), "last_used": method.used_at.map(rfc3339),
        })
    });
    format.print(&["id", "kind", "name", "at", "accepted", "works", "added"], rows.collect())
}

async fn list_requests(people: &People, by: &Superuser, format: &Format) -> Outcome {
    let rows = people.requests(by, i64::MAX).await?.into_iter().map(|request| {
        json!({ "email": request.email, "name": request.name, "app": request.app, "note": request.note, "asked": rfc3339(request.created_at) })
    });
    format.print(&["email", "asked", "name", "note", "app"], rows.collect())
}

async fn list_apps(state: &AppState, by: &Superuser, email: &Email, format: &Format) -> Outcome {
    let (person, catalog) = (state.people.person_or_blank(by, email).await?, state.apps.catalog());
    let rows = catalog.apps().iter().map(|app| {
        let verdict = catalog.judge(app, Some(person.subject()), state.clock.now());
        json!({ "app": app.id, "allowed": verdict.lets_in(), "why": verdict.to_string() })
    });
    format.print(&["app", "allowed", "why"], rows.collect())
}

async fn import(people: &People, by: &Superuser, file: &Path, apply: bool) -> Outcome<String> {
    let list = list::read_file(file).map_err(|error| format!("{}: {error}", file.display()))?;
    let remarks = list.remarks().into_iter().map(|remark| remark + "\n");
    let Preview { new, unchanged, blocked } = people.preview(by, list.emails).await?;
    let groups = [("new", &new), ("unchanged", &unchanged), ("blocked", &blocked)];
    let lines: String = groups
        .iter()
        .flat_map(|(what, emails)| emails.iter().map(move |email| format!("{what:10}{email}\n")))
        .chain(remarks)
        .collect();
    Ok(if apply {
        format!(
            "{lines}Whitelisted {}.",
            text::count(people.import(by, &new).await?, "person", "people")
        )
    } else {
        format!(
            "{lines}Nothing has changed. Add --apply to whitelist {}.",
            text::count(new.len(), "person", "people")
        )
    })
}
