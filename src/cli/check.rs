//! `porch check`. It creates no SQLite database, and asks no provider unless told to.

use url::Url;

use super::Outcome;
use crate::{
    base::{clock::Clock, files, text},
    config::{Config, Database, Draft, Problems},
    model::{Email, Role},
    oidc::{Http, Provider},
    people::list,
    policy::Ruling,
    store::{self, PersonRow, Store},
};

pub const EXPOSED: &str =
    "public_url is plain http, so anyone on the network can take a session: use https";

#[derive(clap::Args)]
pub struct Options {
    /// Print the gate's verdict on this address, and the rule behind it
    #[arg(long)]
    url: Option<Url>,
    /// Who asks for the address [default: someone signed out]
    #[arg(long = "as", value_name = "EMAIL", requires = "url")]
    email: Option<Email>,
    /// Also contact each provider, and report what would stop a sign-in
    #[arg(long, conflicts_with = "url")]
    online: bool,
}

pub async fn run(options: Options, draft: Draft) -> Outcome {
    if let Some(url) = &options.url {
        return verdict(draft.finish()?, url, options.email.as_ref()).await;
    }
    let Draft { config, mut problems } = draft;
    let Some(config) = config else { return Err(Problems(problems).into()) };

    problems.extend(config.origins.is_exposed().then(|| EXPOSED.to_owned()));
    let mut remarks = Vec::new();
    if let Some(path) = &config.whitelist_file {
        match list::read_file(path) {
            Ok(list) => {
                let people = text::count(list.emails.len(), "person", "people");
                remarks.push(format!("whitelist_file lets in {people}."));
                remarks.extend(list.remarks());
            }
            Err(error) => {
                problems.push(format!("access.whitelist_file: {}: {error}", path.display()))
            }
        }
    }
    for provider in config.providers.iter().filter(|_| options.online) {
        let provider =
            Provider::new(provider.clone(), &config.origins, Http::new()?, Clock::system());
        match try_provider(provider).await {
            Ok(remark) => remarks.push(remark),
            Err(problem) => problems.push(problem),
        }
    }
    if let Some(file) = &config.emails_file {
        let unwritable = files::beside(&file.path).err();
        problems.extend(
            unwritable.map(|error| {
                format!("oauth2_proxy.emails_file: its folder is not writable: {error}")
            }),
        );
    }
    let stored = stored_people(&config.database).await.unwrap_or_else(|error| {
        problems
            .push(format!("database: {} is not writable or not usable: {error}", config.database));
        Vec::new()
    });
    let is_blocked =
        |email: &Email| stored.iter().any(|person| person.blocked && person.email == *email);
    let granted = stored
        .iter()
        .filter(|person| person.granted == Role::Superuser)
        .map(|person| &person.email);
    if config.roster.superusers.iter().chain(granted).all(is_blocked) {
        problems.push("access.superusers: there is no superuser: add your own email".into());
    }
    if !problems.is_empty() {
        return Err(Problems(problems).into());
    }

    println!("The configuration is good.");
    for provider in &config.providers {
        println!(
            "{} must have this redirect address: {}",
            provider.label,
            provider.callback_url(&config.origins)
        );
    }
    remarks.iter().for_each(|remark| println!("{remark}"));
    Ok(())
}

/// What to say of a provider that works, or what is wrong with it.
async fn try_provider(provider: Provider) -> Result<String, String> {
    let key = format!("providers.{}", provider.config.name);
    let unlisted = provider.try_out().await.map_err(|failure| format!("{key}: {failure}"))?;
    let works = format!("{key}: it answers, publishes keys, and does not refuse the client.");
    Ok(match unlisted.join(" or ") {
        claims if claims.is_empty() => works,
        claims => format!(
            "{works} Warning: it does not list the claim {claims}. Unless it sends that anyway, nobody can sign in."
        ),
    })
}

/// Also shows that the database can be written, by starting a change and dropping it.
async fn stored_people(database: &Database) -> store::Result<Vec<PersonRow>> {
    if let Database::Sqlite(path) = database {
        files::beside(path)?;
        if !path.exists() {
            return Ok(Vec::new());
        }
    }
    let store = Store::new(database)?;
    drop(store.change(0).await?);
    let people = store.people_of_note().await;
    store.close().await;
    people
}

async fn verdict(mut config: Config, url: &Url, email: Option<&Email>) -> Outcome {
    let host = url
        .host_str()
        .ok_or("--url needs a full address, such as https://app.example.net/")?
        .trim_end_matches('.');
    let Some(rule) = config.gate.find(host) else {
        println!("refused: there is no [[gate]] rule for {host}");
        return Ok(());
    };
    let Some(email) = email else {
        println!("refused: signed out, and sent to sign in\nrule: {rule}");
        return Ok(());
    };

    if let Some(path) = &config.whitelist_file {
        config.roster.file = list::read_file(path)
            .map_err(|error| format!("{}: {error}", path.display()))?
            .emails
            .into_iter()
            .collect();
    }
    let stored =
        stored_people(&config.database).await?.into_iter().find(|person| person.email == *email);
    let (role, source) =
        config.roster.role(email, stored.as_ref().map_or(Role::Public, |person| person.granted));
    let standing = format!("{email} is {role} ({})", source.as_str());
    let verdict = match rule.judge(email, role, true) {
        _ if stored.is_some_and(|person| person.blocked) => format!("refused: {email} is blocked"),
        Ruling::HasRole => format!("allowed: {standing}"),
        Ruling::IsNamed => format!("allowed: {standing}, and the rule names them"),
        Ruling::RoleTooLow | Ruling::IdentityNotAccepted => {
            format!("refused: {standing}, and the rule needs {}", rule.role)
        }
    };
    println!("{verdict}\nrule: {rule}");
    Ok(())
}
