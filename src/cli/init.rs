//! `porch init`: a few questions, and a configuration that only its owner can read.

use std::{
    collections::HashMap,
    io::{self, Write},
    path::{Path, PathBuf},
};

use url::Url;

use super::{Effect, Outcome, config, invitations, with_state};
use crate::{
    config::{Draft, End, Environment},
    model::Role,
    util::{clock::DAY, files, token},
};

const NONE: &str = "none";

/// What is not given as a flag is asked for.
#[derive(clap::Args)]
pub struct Options {
    /// Where people reach Porch, such as https://auth.example.net
    #[arg(long, value_name = "URL")]
    public_url: Option<String>,
    /// The domain whose subdomains share the sign-in, or "none" [default: that of the address]
    #[arg(long, value_name = "DOMAIN")]
    cookie_domain: Option<String>,
    /// Your own address: with Google, that of your Google account
    #[arg(long, value_name = "EMAIL")]
    superuser: Option<String>,
    /// From Google's console
    #[arg(long, value_name = "ID")]
    client_id: Option<String>,
    /// From Google's console. Others on this computer can see flags: prefer the question
    #[arg(long, value_name = "SECRET")]
    client_secret: Option<String>,
    /// A file that holds the secret, which then stays out of the configuration
    #[arg(long, value_name = "FILE", conflicts_with = "client_secret")]
    client_secret_file: Option<PathBuf>,
    /// Turn passkeys on. With no --client-id they are the only way in, and your invitation is printed
    #[arg(long)]
    passkeys: bool,
}

pub async fn run(options: Options, path: &Path) -> Outcome {
    if path.exists() {
        return Err(format!(
            "{} exists already: edit it, or name another file with --config",
            path.display()
        )
        .into());
    }
    let by_flags = options.public_url.is_some();
    let mut answers = Answers::default();
    let question = "Porch's address, such as https://auth.example.net";
    answers.take("public_url", options.public_url, "public-url", question, None)?;
    let url = Url::parse(&answers.0["public_url"])?;

    let usual = url.domain().and_then(psl::domain_str).unwrap_or(NONE);
    let given = options.cookie_domain.or_else(|| by_flags.then(|| usual.to_owned()));
    let question = "The domain that shares the sign-in, or none";
    answers.take("cookie_domain", given, "cookie-domain", question, Some(usual))?;
    answers.take("superusers", options.superuser, "superuser", "Your own email address", None)?;

    let callback = url.join("/auth/login/google/callback")?;
    let client_id = options.client_id.or(options.passkeys.then(|| NONE.into()));
    if client_id.is_none() {
        eprintln!(
            "\nIn Google's console, make a web client with this redirect address:\n  {callback}\n"
        );
    }
    answers.take(
        "client_id",
        client_id,
        "client-id",
        "Client ID, or none to use passkeys alone",
        None,
    )?;
    let has_google = !answers.is_none("client_id");
    match options.client_secret_file {
        _ if !has_google => {}
        Some(file) => {
            let file = std::path::absolute(file)?.to_string_lossy().into_owned();
            answers.take("client_secret_file", Some(file), "client-secret-file", "", None)?
        }
        None => answers.take(
            "client_secret",
            options.client_secret,
            "client-secret",
            "Client secret",
            None,
        )?,
    }
    if options.passkeys || !has_google {
        answers.take("enabled", Some("true".into()), "passkeys", "", None)?;
    }

    let text = answers.text();
    let written = files::create_private(path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|error| format!("{}: {error}", path.display()))?;

    let serve = format!("porch serve --config {}", path.display());
    println!("Wrote {}.", path.display());
    if has_google {
        println!("Give Google this redirect address: {callback}\nThen run: {serve}");
        return Ok(());
    }
    println!("Now run: {serve}\nThen open your invitation within a week, and make a passkey.");
    let (email, expires) = (answers.0["superusers"].parse()?, End::After(7 * DAY));
    // The configuration gives the role, so that an edit there can take it away.
    let invite =
        invitations::Command::Create { email, role: Role::Public, group: Vec::new(), expires };
    with_state(config(path)?, Effect::Adds, async |state| invitations::run(invite, state).await)
        .await
}

/// The answers so far, by the key that each is written under.
#[derive(Default)]
struct Answers(HashMap<&'static str, String>);

impl Answers {
    /// Takes what the flag gave, or asks until the answer is a good one.
    fn take(
        &mut self,
        key: &'static str,
        given: Option<String>,
        flag: &str,
        question: &str,
        default: Option<&str>,
    ) -> Outcome {
        if let Some(given) = given {
            return Ok(self
                .try_answer(key, given)
                .map_err(|problem| format!("--{flag}: {problem}"))?);
        }
        loop {
            eprint!(
                "{question}{}: ",
                default.map(|default| format!(" [{default}]")).unwrap_or_default()
            );
            let mut line = String::new();
            let has_ended = io::stdin().read_line(&mut line)? == 0;
            let typed = Some(line.trim()).filter(|typed| !typed.is_empty()).or(default);
            match typed.map(|typed| self.try_answer(key, typed.to_owned())) {
                Some(Ok(())) => return Ok(()),
                Some(Err(problem)) => eprintln!("That will not work: {problem}."),
                None => {}
            }
            if has_ended {
                return Err(format!("no answer was given: pass --{flag}").into());
            }
        }
    }

    /// Reads the file as it would then stand, and gives any problem with this key.
    fn try_answer(&mut self, key: &'static str, answer: String) -> Result<(), String> {
        self.0.insert(key, answer);
        let Draft { problems, .. } =
            Draft::parse(&self.text(), Path::new(""), &Environment::default());
        let label = format!("{key}: ");
        match problems.iter().find_map(|problem| problem.split_once(&label)) {
            Some((_, problem)) => Err(problem.to_owned()),
            None => Ok(()),
        }
    }

    fn is_none(&self, key: &str) -> bool {
        self.0.get(key).is_some_and(|answer| answer == NONE)
    }

    fn text(&self) -> String {
        let quoted =
            |key| self.0.get(key).map(|answer| toml::Value::from(answer.as_str()).to_string());
        let line = |key| quoted(key).map(|value| format!("{key} = {value}\n")).unwrap_or_default();
        let google = ["client_id", "client_secret", "client_secret_file"].map(line).concat();
        [
            line("public_url"),
            "listen = \"127.0.0.1:3000\"\n".into(),
            if self.is_none("cookie_domain") { String::new() } else { line("cookie_domain") },
            "database = \"sqlite://porch.db\"\n".into(),
            if self.is_none("client_id") { String::new() } else { format!("\n[providers.google]\n{google}") },
            if self.0.contains_key("enabled") { "\n[passkeys]\nenabled = true\n" } else { "" }.into(),
            "\n[session]\nstrict_console = true\n".into(),
            format!(
                "\n[keys]\n# Encrypts the signing key in the database and its backups.\nencryption_key = \"{}\"\n",
                token::random()
            ),
            format!(
                "\n[access]\nsuperusers = [{}]\nwhitelisted = []\n",
                quoted("superusers").unwrap_or_default()
            ),
        ]
        .concat()
    }
}
