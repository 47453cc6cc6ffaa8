//! `porch tokens` and `porch guests`.

use serde_json::{Value, json};

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    config::End,
    credentials::{
        gate_tokens::{Maker, Wanted},
        lifecycle::Issued,
    },
    directory::people::Superuser,
    model::Email,
    policy::{Prefix, app_id},
    state::AppState,
    store::{GateTokenFilter, GateTokenKind, GateTokenRow},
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
    let kind = GateTokenKind::ApiToken;
    match command {
        Tokens::Create { email, app, name, expires } => {
            let (by, wanted) =
                (Superuser::command_line(), Wanted { app: &app, name: &name, end: expires });
            let made = state.gate_tokens.make_token(Maker::Superuser(&by, &email), wanted).await?;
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
                .gate_tokens
                .list(GateTokenFilter {
                    kind: Some(kind),
                    email: email.as_ref(),
                    ..Default::default()
                })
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
    let kind = GateTokenKind::GuestLink;
    match command {
        Guests::Create { app, path, name, write, expires } => {
            let wanted = Wanted { app: &app, name: &name.unwrap_or_default(), end: expires };
            show(
                kind,
                state
                    .gate_tokens
                    .make_guest_link(&Superuser::command_line(), wanted, path, write)
                    .await?,
            )
        }
        Guests::List(format) => {
            let rows = state
                .gate_tokens
                .list(GateTokenFilter { kind: Some(kind), ..Default::default() })
                .await?;
            format.print(
                &["id", "app", "path", "write", "name", "expires", "uses", "last_used", "stopped"],
                rows.iter().map(|link| describe(state, link)).collect(),
            )
        }
        Guests::Revoke { id } => revoke(state, kind, id).await,
    }
}

fn show(kind: GateTokenKind, Issued { id, secret }: Issued) -> Outcome {
    let secret = secret.expose();
    output::print(&format!("This is {} {id}, shown only this once:\n{secret}\n", kind.as_str()))
}

async fn revoke(state: &AppState, kind: GateTokenKind, id: i64) -> Outcome {
    state.gate_tokens.revoke(Superuser::command_line().actor(), kind, id, None).await?;
    output::print(&format!("Revoked {} {id}.\n", kind.as_str()))
}

fn describe(state: &AppState, token: &GateTokenRow) -> Value {
    let mut row = json!({
        "id": token.id, "app": app_id(&token.app), "name": token.name, "created": rfc3339(token.created_at),
        "expires": (token.ends_at != NEVER).then(|| rfc3339(token.ends_at)), "last_used": token.used_at.map(rfc3339),
        "made_by": token.maker.as_ref().map(|maker| &maker.email), "stopped": !state.gate_tokens.works(token),
    });
    if token.kind == GateTokenKind::ApiToken {
        row["email"] = json!(token.holder.as_ref().map(|holder| &holder.email));
    } else {
        row["path"] = json!(token.path.to_string());
        (row["write"], row["uses"]) = (json!(token.can_write), json!(token.uses));
    }
    row
}
