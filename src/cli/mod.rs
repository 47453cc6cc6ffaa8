//! The commands.

mod apps;
mod check;
mod clients;
mod database;
mod doctor;
mod dormant;
pub mod explain;
mod gate_tokens;
mod groups;
mod init;
mod invitations;
mod keys;
mod logging;
mod output;
mod people;
mod serve;
mod sessions;
mod state;

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::{CommandFactory, Parser, Subcommand};

use self::state::{Effect, with_state};
use crate::config::{Config, Database, Draft, Environment};

/// Sign-in for a whole personal domain.
#[derive(Parser)]
#[command(name = "porch", version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// The configuration file
    #[arg(
        long,
        global = true,
        value_name = "FILE",
        env = "PORCH_CONFIG",
        default_value = "porch.toml"
    )]
    config: PathBuf,
}

#[derive(Subcommand)]
enum Command {
    /// Run the whole site with sample accounts, on this computer only
    Demo(serve::DemoOptions),
    /// Write a configuration
    Init(init::Options),
    /// Report every problem in the configuration, or who may open an address or app
    Check(check::Options),
    /// Visit the running site and its gated apps as a stranger would, and report what is wrong
    Doctor,
    /// Serve the site. SIGHUP reloads apps, groups and [access]
    Serve,
    /// List people, and change their roles, passkeys and accounts
    #[command(subcommand)]
    People(people::Command),
    /// Invite people who have no Google account, or who have lost their passkey
    #[command(subcommand)]
    Invitations(invitations::Command),
    /// List, add and remove apps, and let people into them
    #[command(subcommand)]
    Apps(apps::Command),
    /// List groups, and change who is in them
    #[command(subcommand)]
    Groups(groups::Command),
    /// List, wake and discard what is kept for apps and groups that have left the configuration
    Dormant {
        #[command(subcommand)]
        command: Option<dormant::Command>,
    },
    /// Make, list and revoke the tokens with which programs pass the gate
    #[command(subcommand)]
    Tokens(gate_tokens::Tokens),
    /// Make, list and revoke links for people who have no account
    #[command(subcommand)]
    Guests(gate_tokens::Guests),
    /// Let apps sign people in through Porch, by OpenID Connect
    #[command(subcommand)]
    Clients(clients::Command),
    /// List and rotate the keys that tokens are signed with
    #[command(subcommand)]
    Keys(keys::Command),
    /// List and end sessions
    #[command(subcommand)]
    Sessions(sessions::Command),
    /// Write a consistent copy of the database to a new file; safe while serving
    Backup { file: PathBuf },
    /// Fill the configured database, which must be unused, from a backup
    Restore {
        file: PathBuf,
        /// Let the backup's open invitations work again, even those that have been used since
        #[arg(long)]
        keep_invitations: bool,
    },
    /// Copy the site, sessions and all, into another database, which must be unused
    CopyTo {
        /// postgres://… or sqlite://…
        #[arg(env = "PORCH_COPY_TO", hide_env_values = true)]
        destination: String,
    },
    /// Print the script with which a shell completes these commands
    Completions { shell: clap_complete::Shell },
}

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The `porch` program.
pub fn main() -> ExitCode {
    let Arguments { command, config } = Arguments::parse();
    let command = match command {
        Some(command) => command,
        // `cargo leptos serve` passes no arguments.
        None if std::env::var_os("LEPTOS_SITE_ROOT").is_some() && config.exists() => Command::Serve,
        None if std::env::var_os("LEPTOS_SITE_ROOT").is_some() => Command::Demo(Default::default()),
        None => {
            eprint!("{}", Arguments::command().render_help());
            return ExitCode::from(2);
        }
    };
    let runtime = tokio::runtime::Runtime::new();
    match runtime.map_err(Into::into).and_then(|runtime| runtime.block_on(run(command, &config))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("porch: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn run(command: Command, path: &Path) -> Outcome {
    match command {
        Command::Demo(options) => serve::demo(options).await,
        Command::Init(options) => init::run(options, path).await,
        Command::Check(options) => check::run(options, draft(path)?).await,
        Command::Serve => {
            draft(path)?;
            let path = path.to_owned();
            serve::site(move || {
                draft(&path).unwrap_or_else(|why| Draft::unreadable(why.to_string()))
            })
            .await
        }
        Command::Apps(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                apps::run(command, state).await
            })
            .await
        }
        Command::Groups(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                groups::run(command, state).await
            })
            .await
        }
        Command::Dormant { command } => {
            let command = command.unwrap_or_default();
            with_state(config(path)?, command.effect(), async |state| {
                dormant::run(command, state).await
            })
            .await
        }
        Command::Invitations(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                invitations::run(command, state).await
            })
            .await
        }
        Command::Doctor => with_state(config(path)?, Effect::Reads, doctor::run).await,
        Command::Tokens(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                gate_tokens::tokens(command, state).await
            })
            .await
        }
        Command::Guests(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                gate_tokens::guests(command, state).await
            })
            .await
        }
        Command::Clients(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                clients::run(command, state).await
            })
            .await
        }
        Command::Keys(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                keys::run(command, state).await
            })
            .await
        }
        Command::People(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                people::run(command, state).await
            })
            .await
        }
        Command::Sessions(command) => {
            with_state(config(path)?, command.effect(), async |state| {
                sessions::run(command, state).await
            })
            .await
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "porch", &mut script);
            output::print(&String::from_utf8(script)?)
        }
        Command::Backup { file } => database::backup(&config(path)?.database, &file).await,
        Command::Restore { file, keep_invitations } => {
            database::restore(&file, &config(path)?.database, keep_invitations).await
        }
        Command::CopyTo { destination } => {
            let destination: Database =
                destination.parse().map_err(|why| format!("the destination {why}"))?;
            database::copy(&config(path)?.database, &destination).await
        }
    }
}

fn draft(path: &Path) -> Outcome<Draft> {
    let environment = Environment::of_process();
    if path.exists() {
        Ok(Draft::load(path, &environment))
    } else if std::env::var_os("PORCH_PUBLIC_URL").is_some() && path == Path::new("porch.toml") {
        Ok(Draft::parse("", Path::new(""), &environment))
    } else {
        let path = path.display();
        Err(format!("there is no configuration at {path}. Write one with `porch init`, name yours with --config FILE, or try `porch demo`.").into())
    }
}

fn config(path: &Path) -> Outcome<Config> {
    let config = draft(path)?.finish()?;
    for warning in &config.warnings {
        eprintln!("porch: warning: {warning}");
    }
    Ok(config)
}
