//! `porch check`. It creates no SQLite database, and asks no provider unless told to.

mod data;

use url::Url;

use super::{Outcome, explain};
use crate::{
    config::{Config, Database, Draft, Problems},
    directory::{
        apps,
        people::{Person, list},
    },
    model::{Email, Role},
    policy::{Catalog, Stored, Target},
    sign_in::providers::{Http, Provider},
    state::{AppState, OpenError},
    store::{PersonRow, Store, StoreError},
    util::{clock::Clock, files, text},
};

pub const EXPOSED: &str =
    "public_url is plain http, so anyone on the network can take a session: use https";

#[derive(clap::Args)]
pub struct Options {
    /// Print the verdict on this address, and the rule behind it
    #[arg(long, group = "what")]
    url: Option<String>,
    /// The method of the request to that address
    #[arg(long, default_value = "GET", requires = "url")]
    method: String,
    /// The same, for an app by its id
    #[arg(long, value_name = "ID", group = "what")]
    app: Option<String>,
    /// Who asks [default: someone signed out]
    #[arg(long = "as", value_name = "EMAIL", requires = "what")]
    email: Option<Email>,
    /// Also contact each provider, and report what would stop a sign-in
    #[arg(long, conflicts_with = "what")]
    online: bool,
}

#[derive(Default)]
struct Findings {
    problems: Vec<String>,
    remarks: Vec<String>,
}

impl Findings {
    fn warn(&mut self, warning: impl std::fmt::Display) {
        self.remarks.push(format!("Warning: {warning}"));
    }
}

pub async fn run(options: Options, draft: Draft) -> Outcome {
    if options.url.is_some() || options.app.is_some() {
        return verdict(draft.finish()?, options).await;
    }
    let Draft { config, problems } = draft;
    let Some(mut config) = config else { return Err(Problems(problems).into()) };
    let mut findings = Findings { problems, ..Default::default() };
    examine_files(&mut config, &mut findings);
    let (people, stored) = stored(&config, Some(&mut findings)).await.unwrap_or_else(|error| {
        let database = &config.database;
        findings
            .problems
            .push(format!("database: {database} is not writable or not usable: {error}"));
        Default::default()
    });
    examine_rules(&config, &Catalog::new(&config.catalog, &stored), &people, &mut findings);
    for provider in config.providers.iter().filter(|_| options.online) {
        let provider =
            Provider::new(provider.clone(), &config.origins, Http::new()?, Clock::system());
        match try_provider(provider).await {
            Ok(remark) => findings.remarks.push(remark),
            Err(problem) => findings.problems.push(problem),
        }
    }

    let Findings { problems, remarks } = findings;
    if !problems.is_empty() {
        // A variable that sets nothing may be why.
        config.warnings.iter().for_each(|warning| eprintln!("porch: warning: {warning}"));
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

/// The configuration, and the files that it names. The list's people join its roster.
fn examine_files(config: &mut Config, findings: &mut Findings) {
    findings.problems.extend(config.origins.is_exposed().then(|| EXPOSED.to_owned()));
    for warning in config.warnings.iter().chain(&config.languages.remarks) {
        findings.warn(warning);
    }
    if let Some(path) = &config.whitelist_file {
        match list::read_file(path) {
            Ok(list) => {
                let people = text::count(list.emails.len(), "person", "people");
                findings.remarks.push(format!("whitelist_file lets in {people}."));
                findings.remarks.extend(list.remarks());
                config.roster.file = list.emails.into_iter().collect();
            }
            Err(error) => findings
                .problems
                .push(format!("access.whitelist_file: {}: {error}", path.display())),
        }
    }
    if let Some(Err(error)) = config.emails_file.as_ref().map(|file| files::beside(&file.path)) {
        findings
            .problems
            .push(format!("oauth2_proxy.emails_file: its folder is not writable: {error}"));
    }
}

fn examine_rules(
    config: &Config,
    catalog: &Catalog,
    people: &[PersonRow],
    findings: &mut Findings,
) {
    for app in catalog.apps() {
        let groups = app.rules().flat_map(|rule| rule.groups.keys());
        for group in groups.filter(|group| !catalog.groups().contains_key(group)) {
            findings
                .warn(format!("{} lets in the group {group}, which does not exist yet.", app.id));
        }
    }
    if config.encryption_key.is_none()
        && catalog.apps().iter().any(|app| app.client.is_some() || app.options.jwt)
    {
        findings.warn("without keys.encryption_key, the database and its backups hold a key that can sign anyone in to an app.");
    }
    let is_blocked =
        |email: &Email| people.iter().any(|person| person.blocked && person.email == *email);
    for email in config.roster.superusers.iter().filter(|email| is_blocked(email)) {
        findings.warn(format!(
            "the superuser {email} is blocked: lift that with `porch people unblock`."
        ));
    }
    let granted = people
        .iter()
        .filter(|person| person.granted == Role::Superuser)
        .map(|person| &person.email);
    if config.roster.superusers.iter().chain(granted).all(is_blocked) {
        findings
            .problems
            .push("access.superusers: there is no superuser: add your own email".into());
    }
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

/// The people of note, and the stored part of the catalog. Also shows that the database can be
/// written, by starting a change and dropping it. With `findings`, it examines the data too.
async fn stored(
    config: &Config,
    mut findings: Option<&mut Findings>,
) -> Outcome<(Vec<PersonRow>, Stored)> {
    let note_new = |findings: &mut Findings| {
        findings.warn(format!("the database ({}) is new or does not exist yet.", config.database));
    };
    if let Database::Sqlite(path) = &config.database {
        let folder = path.parent().unwrap_or(path);
        files::beside(path)
            .map_err(|error| StoreError::NotWritable(folder.into(), error.kind()))?;
        if Store::is_missing(&config.database) {
            findings.into_iter().for_each(note_new);
            return Ok(Default::default());
        }
    }
    let state = match AppState::new(config.clone(), Clock::system()) {
        Err(OpenError::Store(_, error)) => return Err(error.into()),
        other => other?,
    };
    let read = async {
        drop(state.store.change(0).await?);
        if findings.is_some() {
            state.store.check_integrity().await?;
        }
        let stored = state.store.catalog().await?;
        match (findings.take(), state.store.is_new().await?) {
            (Some(findings), true) => note_new(findings),
            (Some(findings), false) => {
                data::examine(&state, &Catalog::new(&config.catalog, &stored), findings).await?
            }
            (None, _) => {}
        }
        Ok::<_, StoreError>((state.store.people_of_note().await?, stored))
    };
    let found = read.await;
    state.store.close().await;
    Ok(found?)
}

async fn verdict(mut config: Config, options: Options) -> Outcome {
    if let Some(path) = &config.whitelist_file {
        let list = list::read_file(path).map_err(|error| format!("{}: {error}", path.display()))?;
        config.roster.file = list.emails.into_iter().collect();
    }
    let (people, stored) = stored(&config, None).await?;
    let catalog = Catalog::new(&config.catalog, &stored);
    let person = options.email.map(|email| {
        let row = people
            .into_iter()
            .find(|row| row.email == email)
            .unwrap_or_else(|| PersonRow::blank(&email));
        Person::new(PersonRow { email, ..row }, &config.roster)
    });
    let uri = options.url.as_deref().map(explain::uri_of);
    let target = uri.map(|uri| Target::new(&options.method, uri.as_bytes()));
    let app = match options.url.as_deref().map(Url::parse) {
        Some(Ok(url)) if url.has_host() => explain::app_at(&catalog, &url),
        Some(_) => {
            return Err("--url needs a full address, such as https://app.example.net/".into());
        }
        None => Ok(apps::find(&catalog, &options.app.unwrap_or_default())?),
    };
    let explained = app.map(|app| {
        explain::verdict(&catalog, app, target.as_ref(), person.as_ref(), Clock::system().now())
    });
    println!("{}", explained.unwrap_or_else(|refusal| refusal));
    Ok(())
}
