//! An app, and the one rule that says who may open it.

use std::{collections::BTreeMap, fmt};

use foldhash::HashMap;
use url::Url;

use super::{Client, HostPattern, PathRule};
use crate::{
    model::{Email, Name, Role},
    util::{
        clock::{Millis, NEVER},
        image::Image,
    },
};

#[derive(Clone, Debug)]
pub struct App {
    /// A [`Name`], except for the two older kinds, whose ids no name can collide with.
    pub id: String,
    /// What its grants, client and tokens are stored under. The catalog sets it: see [`super::AppHost`].
    pub key: String,
    pub kind: AppKind,
    /// Where its tile leads. A `[[gate]]` has none.
    pub url: Option<Url>,
    pub title: String,
    pub text: String,
    pub icon: Option<Icon>,
    /// The hosts at which the gate asks this rule.
    pub gate: Option<HostPattern>,
    pub options: GateOptions,
    pub rule: Rule,
    /// At the gate, these take the rule's place where they apply.
    pub paths: Vec<PathRule>,
    /// With one, it can sign people in through Porch.
    pub client: Option<Client>,
}

#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct GateOptions {
    /// The app is sent a signed identity.
    pub jwt: bool,
    /// CORS preflights from our origins pass.
    pub preflight: bool,
    /// A program that brings no token is challenged for one.
    pub basic_auth: bool,
}

/// Where an app is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum AppKind {
    /// `[apps.ID]`
    Configured,
    /// Made in the console or on the command line.
    Stored,
    /// `[[gate]]`: a rule with no tile. Its id is its host.
    Gate,
    /// `[[link]]`: a tile that protects nothing.
    Link,
}

#[derive(Clone, Debug)]
pub enum Icon {
    Configured(Image),
    /// By its version. The file stays in the store.
    Stored(String),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The lowest role let in.
    pub role: Role,
    /// These two are let in whatever their role.
    pub groups: BTreeMap<Name, Tenure>,
    pub people: HashMap<Email, Tenure>,
}

/// How a place in a rule or a group is held. The two sources add up.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Tenure {
    pub configured: bool,
    /// The end of a stored grant, which may have passed.
    pub stored: Option<Millis>,
}

impl Tenure {
    pub const CONFIGURED: Self = Self { configured: true, stored: None };

    pub fn holds_at(self, now: Millis) -> bool {
        now < self.end()
    }

    pub fn end(self) -> Millis {
        if self.configured { NEVER } else { self.stored.unwrap_or_default() }
    }
}

impl App {
    /// One that the owner has named, with no title, text or icon yet.
    pub fn named(id: &Name, kind: AppKind, url: Url, rule: Rule) -> Self {
        Self { url: Some(url), ..Self::bare(id.to_string(), kind, rule) }
    }

    pub fn gate(host: HostPattern, rule: Rule) -> Self {
        Self { gate: Some(host.clone()), ..Self::bare(host.to_string(), AppKind::Gate, rule) }
    }

    pub fn link(url: Url, title: String, text: String, role: Role) -> Self {
        let bare = Self::bare(format!("link:{url}"), AppKind::Link, Rule::new(role, [], []));
        Self { url: Some(url), title, text, ..bare }
    }

    /// Its own rule, and those of its paths.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.paths.iter().flat_map(|path| &path.rule).chain([&self.rule])
    }

    fn bare(id: String, kind: AppKind, rule: Rule) -> Self {
        let (url, text, icon, gate, options, paths, client) = Default::default();
        Self {
            title: id.clone(),
            key: id.clone(),
            id,
            kind,
            url,
            text,
            icon,
            gate,
            options,
            rule,
            paths,
            client,
        }
    }
}

impl AppKind {
    /// As for a role, where it comes from.
    pub fn source(self) -> &'static str {
        if self == Self::Stored { "database" } else { "configuration" }
    }
}

impl Rule {
    /// A rule of the configuration.
    pub fn new(
        role: Role,
        groups: impl IntoIterator<Item = Name>,
        people: impl IntoIterator<Item = Email>,
    ) -> Self {
        Self {
            role,
            groups: groups.into_iter().map(|group| (group, Tenure::CONFIGURED)).collect(),
            people: people.into_iter().map(|email| (email, Tenure::CONFIGURED)).collect(),
        }
    }

    /// In order of address.
    pub fn named(&self) -> Vec<(&Email, Tenure)> {
        let mut people: Vec<_> =
            self.people.iter().map(|(email, tenure)| (email, *tenure)).collect();
        people.sort_unstable_by_key(|(email, _)| email.as_str());
        people
    }
}

/// In the words of the configuration.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "role = \"{}\"", self.role)?;
        let groups: Vec<&str> = self.groups.keys().map(|group| &**group).collect();
        let people: Vec<&str> = self.named().into_iter().map(|(email, _)| email.as_str()).collect();
        [("groups", groups), ("people", people)]
            .into_iter()
            .filter(|(_, names)| !names.is_empty())
            .try_for_each(|(key, names)| write!(f, ", {key} = {names:?}"))
    }
}
