//! `porch init`: a few questions, and a configuration that only its owner can read.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use url::Url;

use super::Outcome;
use crate::{
    base::files,
    config::{Draft, Environment},
};

/// What is not given as a flag is asked for.
#[derive(clap::Args)]
pub struct Options {
    /// Where people reach Porch, such as https://auth.example.net
    #[arg(long, value_name = "URL")]
    public_url: Option<String>,
    /// The domain whose subdomains share the sign-in, or "none" [default: that of the address]
    #[arg(long, value_name = "DOMAIN")]
    cookie_domain: Option<String>,
    /// Your own Google address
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
}

pub fn run(options: Options, path: &Path) -> Outcome {
    if path.exists() {
        return Err(format!(
            "{} exists already: edit it, or name another file with --config",
            path.display()
        )
        .into());
    }
    let by_flags = options.public_url.is_some();
    let public_url = answer(
        options.public_url,
        "public-url",
        "Porch's address, such as https://auth.example.net",
        None,
    )?;
    let url = Url::parse(&public_url).ok().filter(Url::has_host);
    let url = url.ok_or("the address must be a full one, such as https://auth.example.net")?;
    let usual = url.domain().and_then(psl::domain_str).unwrap_or("none");
    let cookie_domain = options.cookie_domain.or_else(|| by_flags.then(|| usual.to_owned()));
    let cookie_domain = answer(
        cookie_domain,
        "cookie-domain",
        "The domain that shares the sign-in, or none",
        Some(usual),
    )?;
    let superuser = answer(options.superuser, "superuser", "Your own Google address", None)?;

    let callback = url.join("/auth/login/google/callback")?;
    if options.client_id.is_none() {
        eprintln!(
            "\nIn Google's console, make a web client with this redirect address:\n  {callback}\n"
        );
    }
    let client_id = answer(options.client_id, "client-id", "Client ID", None)?;
    let secret = match options.client_secret_file {
        Some(file) => setting("client_secret_file", &std::path::absolute(file)?.to_string_lossy()),
        None => setting(
            "client_secret",
            &answer(options.client_secret, "client-secret", "Client secret", None)?,
        ),
    };

    let text = [
        setting("public_url", &public_url),
        setting("listen", "127.0.0.1:3000"),
        if cookie_domain == "none" {
            String::new()
        } else {
            setting("cookie_domain", &cookie_domain)
        },
        setting("database", "sqlite://porch.db"),
        format!("\n[providers.google]\n{}{secret}", setting("client_id", &client_id)),
        format!("\n[access]\nsuperusers = [{}]\nwhitelisted = []\n", toml::Value::from(superuser)),
    ]
    .concat();
    Draft::parse(&text, Path::new(""), &Environment::default()).finish()?;
    let written = files::create_private(path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|error| format!("{}: {error}", path.display()))?;

    let path = path.display();
    println!(
        "Wrote {path}.\nGive Google this redirect address: {callback}\nThen run: porch serve --config {path}"
    );
    Ok(())
}

fn setting(key: &str, value: &str) -> String {
    format!("{key} = {}\n", toml::Value::from(value))
}

fn answer(
    given: Option<String>,
    flag: &str,
    question: &str,
    default: Option<&str>,
) -> Outcome<String> {
    if let Some(given) = given {
        return Ok(given);
    }
    loop {
        eprint!(
            "{question}{}: ",
            default.map(|default| format!(" [{default}]")).unwrap_or_default()
        );
        let mut line = String::new();
        let has_ended = io::stdin().read_line(&mut line)? == 0;
        match (line.trim(), default) {
            ("", Some(default)) => return Ok(default.to_owned()),
            ("", None) if has_ended => {
                return Err(format!("no answer was given: pass --{flag}").into());
            }
            ("", None) => {}
            (typed, _) => return Ok(typed.to_owned()),
        }
    }
}
