//! `porch tokens` and `porch guests`.

use serde_json::{Value, json};

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    config::End,
    credentials::passes::{Made, Maker, Wanted},
    directory::people::Superuser,
    model::Email,
    policy::{Prefix, app_id},
    state::AppState,
    store::{PassKind, PassRow, PassesOf},
    util::clock::{NEVER, rfc3339},
};

#[derive(clap::Subcommand)]
pub enum Tokens {
    /// Make a token with which a person's program opens one app. It is the last line printed
    Create {
        email: Email,
        #[arg(long, value_name = "ID")]
        app: String,
        /// What it is for
        #[arg(long, value_name = "TEXT")]
        name: String,
        /// A length of time, a last day such as 2027-01-31, or never
        #[arg(long, value_name = "WHEN", default_value = "90d")]
        expires: End,
    },
    /// List everyone's tokens, or one person's
    List {
        email: Option<Email>,
        #[command(flatten)]
        format: Format,
    },
    /// End a token
    Revoke { id: i64 },
}

impl Tokens {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List { .. } => Effect::Reads,
            Self::Create { .. } => Effect::Adds,
            Self::Revoke { .. } => Effect::Alters,
        }
    }
}

#[derive(clap::Subcommand)]
pub enum Guests {
    /// Make a link that opens one app with no account. It is the last line printed
    Create {
        #[arg(long, value_name = "ID")]
        app: String,
        /// Only this path, and what lies under it
        #[arg(long, default_value = "/")]
        path: Prefix,
        /// Who it is for
        #[arg(long, value_name = "TEXT")]
        name: Option<String>,
        /// The guest may also change things
        #[arg(long)]
        write: bool,
        /// A length of time, a last day such as 2027-01-31, or never
        #[arg(long, value_name = "WHEN", default_value = "7d")]
        expires: End,
    },
    /// List the guest links, with their uses
    List(Format),
    /// End a guest link
    Revoke { id: i64 },
}

impl Guests {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List(_) => Effect::Reads,
            Self::Create { .. } => Effect::Adds,
            Self::Revoke { .. } => Effect::Alters,
        }
    }
}

pub async fn tokens(command: Tokens, state: &AppState) -> Outcome {
    let kind = PassKind::Token;
    match command {
        Tokens::Create { email, app, name, expires } => {
            let (by, wanted) =
                (Superuser::command_line(), Wanted { app: &app, name: &name, end: expires });
            let made = state.passes.make_token(Maker::Superuser(&by, &email), wanted).await?;
            let (person, catalog) = (state.people.person(&by, &email).await?, state.apps.catalog());
            let verdict = catalog
                .app(&app)
                .map(|app| catalog.judge(app, Some(person.subject()), state.clock.now()));
            if let Some(verdict) = verdict.filter(|verdict| !verdict.lets_in()) {
                eprintln!("porch: warning: {email} cannot open {app} now, as {verdict}");
            }
            show(kind, made)
        }
        Tokens::List { email, format } => {
            let rows = state
                .passes
                .list(PassesOf { kind: Some(kind), email: email.as_ref(), ..Default::default() })
                .await?;
            format.print(
                &["id", "email", "app", "name", "expires", "last_used", "stopped"],
                rows.iter().map(|token| describe(state, token)).collect(),
            )
        }
        Tokens::Revoke { id } => revoke(state, kind, id).await,
    }
}

pub async fn guests(command: Guests, state: &AppState) -> Outcome {
    let kind = PassKind::GuestLink;
    match command {
        Guests::Create { app, path, name, write, expires } => {
            let wanted = Wanted { app: &app, name: &name.unwrap_or_default(), end: expires };
            show(
                kind,
                state
                    .passes
                    .make_guest_link(&Superuser::command_line(), wanted, path, write)
                    .await?,
            )
        }
        Guests::List(format) => {
            let rows =
                state.passes.list(PassesOf { kind: Some(kind), ..Default::default() }).await?;
            format.print(
                &["id", "app", "path", "write", "name", "expires", "uses", "last_used", "stopped"],
                rows.iter().map(|link| describe(state, link)).collect(),
            )
        }
        Guests::Revoke { id } => revoke(state, kind, id).await,
    }
}

fn show(kind: PassKind, Made { id, secret }: Made) -> Outcome {
    output::print(&format!("This is {} {id}, shown only this once:\n{secret}\n", kind.as_str()))
}

async fn revoke(state: &AppState, kind: PassKind, id: i64) -> Outcome {
    state.passes.revoke(Superuser::command_line().actor(), kind, id, None).await?;
    output::print(&format!("Revoked {} {id}.\n", kind.as_str()))
}

fn describe(state: &AppState, pass: &PassRow) -> Value {
    let mut row = json!({
        "id": pass.id, "app": app_id(&pass.app), "name": pass.name, "created": rfc3339(pass.created_at),
        "expires": (pass.ends_at != NEVER).then(|| rfc3339(pass.ends_at)), "last_used": pass.used_at.map(rfc3339),
        "made_by": pass.maker.as_ref().map(|maker| &maker.email), "stopped": !state.passes.works(pass),
    });
    if pass.kind == PassKind::Token {
        row["email"] = json!(pass.holder.as_ref().map(|holder| &holder.email));
    } else {
        row["path"] = json!(pass.path.to_string());
        (row["write"], row["uses"]) = (json!(pass.can_write), json!(pass.uses));
    }
    row
}
