//! `porch clients`.

use serde_json::json;

use super::{
    Effect, Outcome,
    output::{self, Format},
};
use crate::{
    config::WebUrl,
    directory::{
        apps::{
            Addresses,
            presets::{self, PRESETS, Preset},
        },
        people::Superuser,
    },
    policy::RedirectUri,
    state::AppState,
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the apps that have a client
    List(Format),
    /// Give an app a client, and print what to enter in the app. The last line is the secret
    Add {
        app: String,
        /// Fills in the addresses of a well-known app
        #[arg(long, value_parser = PRESETS.each_ref().map(|preset| preset.id))]
        preset: Option<String>,
        /// May be repeated
        #[arg(long, value_name = "URI")]
        redirect_uri: Vec<RedirectUri>,
        /// May be repeated
        #[arg(long, value_name = "URI")]
        post_logout_redirect_uri: Vec<RedirectUri>,
        #[arg(long, value_name = "URL")]
        backchannel_logout_uri: Option<WebUrl>,
        /// It has no secret, and must use PKCE
        #[arg(long)]
        public: bool,
        /// A television or a command line may sign in by showing a code (RFC 8628)
        #[arg(long)]
        device_grant: bool,
    },
    /// Replace a client's secret, and print the new one
    Renew { app: String },
    /// Remove a client, and sign everyone out of its app
    Remove { app: String },
}

impl Command {
    pub fn effect(&self) -> Effect {
        match self {
            Self::List(_) => Effect::Reads,
            Self::Add { .. } => Effect::Adds,
            Self::Renew { .. } | Self::Remove { .. } => Effect::Alters,
        }
    }
}

pub async fn run(command: Command, state: &AppState) -> Outcome {
    let (apps, by) = (&state.apps, &Superuser::command_line());
    let report = match command {
        Command::List(format) => return list(state, &format),
        Command::Add {
            app,
            preset,
            redirect_uri,
            post_logout_redirect_uri,
            backchannel_logout_uri,
            public,
            device_grant,
        } => {
            let preset = presets::find(&preset.unwrap_or_default()).expect("clap has checked it");
            let more = Addresses {
                redirect_uris: redirect_uri,
                post_logout_uris: post_logout_redirect_uri,
                logout_uri: backchannel_logout_uri.map(|WebUrl(url)| url),
                device_grant,
            };
            let secret = apps.add_client(by, &app, preset, more, public).await?;
            let lines =
                preset.lines(&state.issuer.url, &app, secret.as_ref().map_or("", |_| "THE-SECRET"));
            let secret = secret.map(|secret| {
                format!("\n\nThe secret, shown only this once:\n{}", secret.expose())
            });
            format!("Enter this in {}:\n\n{lines}{}", preset.place, secret.unwrap_or_default())
        }
        Command::Renew { app } => format!(
            "The new secret, shown only this once:\n{}",
            apps.renew_secret(by, &app, None).await?.expose()
        ),
        Command::Remove { app } => {
            apps.remove_client(by, &app).await.map(|()| format!("{app} has no client now."))?
        }
    };
    output::print(&(report + "\n"))
}

fn list(state: &AppState, format: &Format) -> Outcome {
    let catalog = state.apps.catalog();
    let texts = |uris: &[RedirectUri]| uris.iter().map(ToString::to_string).collect::<Vec<_>>();
    let rows = catalog.apps().iter().filter_map(|app| {
        let client = app.client.as_ref()?;
        Some(json!({
            "app": app.id, "public": client.secret.is_none(), "preset": Some(Preset::of(client).id).filter(|id| !id.is_empty()),
            "source": if client.preset.is_some() { "database" } else { "configuration" },
            "redirect_uris": texts(&client.redirect_uris), "post_logout_redirect_uris": texts(&client.post_logout_uris),
            "device_grant": client.device_grant, "backchannel_logout_uri": client.logout_uri.as_ref().map(|url| url.as_str()),
        }))
    });
    format.print(&["app", "public", "source", "redirect_uris"], rows.collect())
}
