//! Every app and group at one moment: those of the configuration and the store, added up.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{
    App, AppHost, AppKind, Client, HostMap, Icon, Subject, Tenure, app_hosts::AppHosts, app_id,
};
use crate::{
    model::{Email, Name},
    util::clock::Millis,
};

/// What the configuration says.
#[derive(Clone, Debug, Default)]
pub struct Configured {
    pub apps: Vec<App>,
    pub groups: Vec<(Name, Vec<Email>)>,
}

/// What the store holds. Each grant has its end, and names its app by the app's key.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    pub apps: Vec<App>,
    pub app_hosts: Vec<AppHost>,
    /// By app, the icon's version.
    pub icons: Vec<(String, String)>,
    pub clients: Vec<(String, Client)>,
    pub groups: Vec<Name>,
    pub memberships: Vec<(Name, Email, Millis)>,
    pub person_grants: Vec<(String, Email, Millis)>,
    pub group_grants: Vec<(String, Name, Millis)>,
}

impl Stored {
    fn ends(&self) -> impl Iterator<Item = Millis> {
        let members = self.memberships.iter().map(|(.., end)| *end);
        let people = self.person_grants.iter().map(|(.., end)| *end);
        members.chain(people).chain(self.group_grants.iter().map(|(.., end)| *end))
    }
}

#[derive(Default)]
pub struct Catalog {
    apps: Vec<App>,
    by_id: HashMap<String, usize>,
    by_host: HostMap<usize>,
    /// With whether the configuration has each.
    groups: BTreeMap<Name, bool>,
    memberships: HashMap<Email, BTreeMap<Name, Tenure>>,
    /// Of all stored grants, in order.
    ends: Vec<Millis>,
}

impl Catalog {
    /// If the file and the database define the same app id or gate the same host, the file's app
    /// is used. What is stored for an app or a group that neither defines is dormant, and left out.
    pub fn new(configured: &Configured, stored: &Stored) -> Self {
        let (mut catalog, app_hosts) = (Self::default(), AppHosts::new(&stored.app_hosts));
        for app in configured.apps.iter().chain(&stored.apps) {
            catalog.add(App { key: app_hosts.key_for(app), ..app.clone() });
        }
        catalog.groups.extend(stored.groups.iter().map(|group| (group.clone(), false)));
        for (group, members) in &configured.groups {
            catalog.groups.insert(group.clone(), true);
            for email in members {
                catalog.membership(group, email).configured = true;
            }
        }

        for (group, email, end) in &stored.memberships {
            if catalog.groups.contains_key(group) {
                catalog.membership(group, email).stored = Some(*end);
            }
        }
        for (key, email, end) in &stored.person_grants {
            if let Some(app) = catalog.app_mut(key) {
                app.rule.people.entry(email.clone()).or_default().stored = Some(*end);
            }
        }
        for (key, group, end) in &stored.group_grants {
            if catalog.groups.contains_key(group)
                && let Some(app) = catalog.app_mut(key)
            {
                app.rule.groups.entry(group.clone()).or_default().stored = Some(*end);
            }
        }
        for (key, version) in &stored.icons {
            if let Some(app) = catalog.app_mut(key) {
                app.icon.get_or_insert(Icon::Stored(version.clone()));
            }
        }
        for (key, client) in &stored.clients {
            if let Some(app) = catalog.app_mut(key) {
                app.client.get_or_insert(client.clone());
            }
        }
        catalog.ends = stored.ends().collect();
        catalog.ends.sort_unstable();
        catalog
    }

    /// How many grants have run out. Until that changes, so does no verdict.
    pub fn ended(&self, now: Millis) -> usize {
        self.ends.partition_point(|end| *end <= now)
    }

    /// The app with this `client_id`, and its client.
    pub fn client(&self, id: &str) -> Option<(&App, &Client)> {
        self.app(id).and_then(|app| Some((app, app.client.as_ref()?)))
    }

    /// In the order of the configuration, and then as they were added.
    pub fn apps(&self) -> &[App] {
        &self.apps
    }

    pub fn app(&self, id: &str) -> Option<&App> {
        self.by_id.get(id).map(|at| &self.apps[*at])
    }

    /// The app that owns what is stored under `key`. `None` while that is dormant.
    pub fn app_with_key(&self, key: &str) -> Option<&App> {
        self.app(app_id(key)).filter(|app| app.key == key)
    }

    /// The app whose rule the gate asks for this host.
    pub fn gated(&self, host: &str) -> Option<&App> {
        self.by_host.find(host).map(|at| &self.apps[*at])
    }

    /// Each group, with whether the configuration has it.
    pub fn groups(&self) -> &BTreeMap<Name, bool> {
        &self.groups
    }

    /// In order of address, including those whose time has run out.
    pub fn members(&self, group: &Name) -> Vec<(&Email, Tenure)> {
        let held = self.memberships.iter();
        let mut members: Vec<_> =
            held.filter_map(|(email, groups)| Some((email, *groups.get(group)?))).collect();
        members.sort_unstable_by_key(|(email, _)| email.as_str());
        members
    }

    /// In order of name, including those that have run out.
    pub fn memberships<'a>(
        &'a self,
        email: &Email,
    ) -> impl Iterator<Item = (&'a Name, Tenure)> + use<'a> {
        self.memberships.get(email).into_iter().flatten().map(|(group, tenure)| (group, *tenure))
    }

    /// The groups that someone is in right now.
    pub fn groups_of<'a>(
        &'a self,
        who: Subject,
        now: Millis,
    ) -> impl Iterator<Item = &'a Name> + use<'a> {
        let counts = who.accepted && !who.blocked;
        self.memberships(who.email)
            .filter(move |(_, tenure)| counts && tenure.holds_at(now))
            .map(|(group, _)| group)
    }

    /// Whether any group or rule names this address.
    pub fn names(&self, email: &Email) -> bool {
        let mut rules = self.apps.iter().flat_map(App::rules);
        self.memberships.contains_key(email) || rules.any(|rule| rule.people.contains_key(email))
    }

    fn add(&mut self, mut app: App) {
        // Two links may lead to one address.
        if self.by_id.contains_key(&app.id) && app.kind != AppKind::Link {
            return;
        }
        let at = self.apps.len();
        app.gate.take_if(|host| !self.by_host.add(host, at));
        self.by_id.entry(app.id.clone()).or_insert(at);
        self.apps.push(app);
    }

    fn app_mut(&mut self, key: &str) -> Option<&mut App> {
        self.by_id.get(app_id(key)).map(|at| &mut self.apps[*at]).filter(|app| app.key == key)
    }

    fn membership(&mut self, group: &Name, email: &Email) -> &mut Tenure {
        self.memberships.entry(email.clone()).or_default().entry(group.clone()).or_default()
    }
}
