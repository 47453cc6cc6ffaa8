//! What is stored for an app or a group that has left the configuration. It opens nothing, and is
//! kept until the app or group returns, or the owner discards it.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Serialize};

use super::{Apps, Result, find, subject};
use crate::{
    directory::people::{Superuser, not_found, refused, require_servers_file},
    model::Name,
    policy::{App, AppHost, Catalog, Stored, app_id},
    store::{self, Change, Holding, Kind, ServedSetting},
    util::text,
};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum DormantKind {
    App,
    Group,
}

pub struct Dormant {
    pub kind: DormantKind,
    /// An app's key, or a group's name.
    pub key: String,
    /// Where an app last was, if that is known.
    pub host: Option<String>,
    /// It is a stored app, and the file has an app of the same id at another host.
    pub is_hidden: bool,
    /// Such as "2 guest links".
    pub holds: Vec<String>,
}

impl Dormant {
    pub fn id(&self) -> &str {
        app_id(&self.key)
    }

    /// The app at another host that has this one's id now.
    pub fn namesake<'a>(&self, catalog: &'a Catalog) -> Option<&'a App> {
        catalog.app(self.id()).filter(|_| self.kind == DormantKind::App)
    }

    fn subject(&self) -> String {
        match self.kind {
            DormantKind::App => subject(self.id()),
            DormantKind::Group => format!("group {}", self.key),
        }
    }
}

/// "app wiki at wiki.example.net (2 grants, 1 token)"
impl fmt::Display for Dormant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.host.as_ref().map(|host| format!(" at {host}")).unwrap_or_default();
        write!(f, "{}{place} ({})", self.subject(), self.holds.join(", "))
    }
}

impl Apps {
    pub async fn dormant(&self) -> store::Result<Vec<Dormant>> {
        let (holdings, stored) = (self.store.holdings().await?, self.store.catalog().await?);
        Ok(dormant(&self.with_configuration(&stored), &stored, holdings))
    }

    /// Deletes it for good. The app is sent a logout for each of its sign-ins.
    pub async fn discard(&self, by: &Superuser, kind: DormantKind, key: &str) -> Result<()> {
        let (mut change, catalog, stored) = self.change().await?;
        let found = find_dormant(&mut change, &catalog, &stored, kind, key).await?;
        self.allow_deciding(by, &mut change, &stored, &found).await?;
        let event = match kind {
            DormantKind::App => {
                change.delete_app_data(key).await?;
                if found.is_hidden {
                    change.delete_app(found.id()).await?;
                } else if found.namesake(&catalog).is_none() {
                    change.close_requests_for(found.id()).await?;
                }
                Kind::APP_REMOVED
            }
            DormantKind::Group => {
                change.delete_group(&group_name(key)?).await?;
                Kind::GROUP_REMOVED
            }
        };
        let detail = format!("dormant: {}", found.holds.join(", "));
        Ok(change.commit(by.actor().did_to(event, found.subject(), detail)).await?)
    }

    /// Gives an app's data to the app with the id `heir`, by default its namesake. A group becomes
    /// a stored one.
    pub async fn wake(
        &self,
        by: &Superuser,
        kind: DormantKind,
        key: &str,
        heir: Option<&str>,
    ) -> Result<()> {
        let (mut change, catalog, stored) = self.change().await?;
        let found = find_dormant(&mut change, &catalog, &stored, kind, key).await?;
        self.allow_deciding(by, &mut change, &stored, &found).await?;
        let detail = match (kind, heir) {
            (DormantKind::App, _) => {
                let heir = find(&catalog, heir.unwrap_or(found.id()))?;
                keep_app_host(&mut change, heir).await?;
                change.move_app_data(key, &heir.key).await?;
                format!("for {}", heir.id)
            }
            (DormantKind::Group, None) => {
                change.add_group(&group_name(key)?).await.map(|()| String::new())?
            }
            (DormantKind::Group, Some(_)) => {
                return Err(refused("A group wakes under its own name."));
            }
        };
        let event = by.actor().did_to(Kind::DORMANT_WOKEN, found.subject(), detail);
        self.commit(change, vec![event]).await
    }

    /// Only the owner decides what becomes of dormant data. Also refuses what only looks dormant,
    /// because a command was given another file than the server's.
    pub(super) async fn allow_deciding(
        &self,
        by: &Superuser,
        change: &mut Change,
        stored: &Stored,
        dormant: &Dormant,
    ) -> Result<()> {
        self.people.require_owner(by)?;
        let is_served = match dormant.kind {
            DormantKind::App => {
                match stored.app_hosts.iter().find(|app_host| app_host.key == dormant.key) {
                    Some(app_host) => !app_host.has_left,
                    None => change.serves(ServedSetting::GATES, &dormant.key).await?,
                }
            }
            DormantKind::Group => change.serves(ServedSetting::GROUPS, &dormant.key).await?,
        };
        if is_served { require_servers_file(change, &dormant.subject()).await } else { Ok(()) }
    }

    /// Records which apps and groups this server has, after its start or a reload.
    pub async fn record_configuration(&self, change: &mut Change) -> store::Result<()> {
        let stored = change.catalog().await?;
        let catalog = self.with_configuration(&stored);
        let known: BTreeMap<_, _> =
            stored.app_hosts.iter().map(|app_host| (&app_host.key, app_host)).collect();
        let present = catalog.apps().iter().filter_map(App::app_host);
        let gone = stored
            .app_hosts
            .iter()
            .filter(|app_host| catalog.app_with_key(&app_host.key).is_none());
        let gone = gone.map(|app_host| AppHost { has_left: true, ..app_host.clone() });
        let app_hosts: Vec<AppHost> = present.chain(gone).collect();
        for app_host in app_hosts {
            if known.get(&app_host.key) != Some(&&app_host) {
                change.save_app_host(&app_host).await?;
            }
        }
        let groups = catalog.groups().iter().filter(|(_, is_configured)| **is_configured);
        let groups: Vec<&str> = groups.map(|(group, _)| &**group).collect();
        change.set_served(ServedSetting::GROUPS, &groups).await?;
        let gates = catalog.apps().iter().filter(|app| app.app_host().is_none());
        let gates: Vec<&str> = gates.map(|app| &*app.id).collect();
        change.set_served(ServedSetting::GATES, &gates).await
    }

    /// A replica with an older file records that an app has left. It has not while this server
    /// still has it, and so a later edit of its address must keep its data.
    pub async fn reclaim_app_hosts(&self) -> store::Result<()> {
        let mistaken = |catalog: &Catalog, stored: &Stored| -> Vec<AppHost> {
            let left = stored.app_hosts.iter().filter(|app_host| app_host.has_left);
            left.filter_map(|app_host| catalog.app_with_key(&app_host.key)?.app_host()).collect()
        };
        if mistaken(&self.catalog(), &self.current.sources.lock().1).is_empty() {
            return Ok(());
        }
        let (mut change, catalog, stored) = self.change().await?;
        for app_host in mistaken(&catalog, &stored) {
            change.save_app_host(&app_host).await?;
        }
        change.commit_all(Vec::new()).await
    }
}

/// Comes before storing anything under the app's key, so that no app at another host inherits it.
pub async fn keep_app_host(change: &mut Change, app: &App) -> store::Result<()> {
    let Some(app_host) = app.app_host() else { return Ok(()) };
    // The server has recorded its own apps, so one that only a draft of the file has is not there.
    let has_left = !app_host.is_stored && change.servers_other_file().await?.is_some();
    change.add_app_host(&AppHost { has_left, ..app_host }).await
}

pub(super) async fn find_dormant(
    change: &mut Change,
    catalog: &Catalog,
    stored: &Stored,
    kind: DormantKind,
    key: &str,
) -> Result<Dormant> {
    let all = dormant(catalog, stored, change.holdings().await?);
    let found = all.into_iter().find(|each| each.kind == kind && each.key == key);
    found.ok_or_else(|| not_found(format!("Nothing is dormant under {}.", text::quoted(key))))
}

fn dormant(catalog: &Catalog, stored: &Stored, holdings: Vec<Holding>) -> Vec<Dormant> {
    let mut holds = BTreeMap::<_, Vec<_>>::new();
    let hides_stored_app = |app_host: &&AppHost| {
        app_host.is_stored && stored.apps.iter().any(|app| app.id == app_id(&app_host.key))
    };
    let unclaimed =
        stored.app_hosts.iter().filter(|app_host| catalog.app_with_key(&app_host.key).is_none());
    let hidden: Vec<&str> =
        unclaimed.filter(hides_stored_app).map(|app_host| &*app_host.key).collect();
    for key in &hidden {
        holds.insert((DormantKind::App, (*key).to_owned()), vec!["its settings".to_owned()]);
    }
    for Holding { is_group, owner, what, count } in holdings {
        let (kind, is_awake) = match is_group {
            true => (DormantKind::Group, catalog.groups().keys().any(|group| **group == owner)),
            false => (DormantKind::App, catalog.app_with_key(&owner).is_some()),
        };
        if !is_awake {
            let counted = text::count(count, &what, &format!("{what}s"));
            holds.entry((kind, owner)).or_default().push(counted);
        }
    }
    let describe = |((kind, key), holds): ((DormantKind, String), _)| {
        let is_app = kind == DormantKind::App;
        let app_host = stored.app_hosts.iter().find(|app_host| is_app && app_host.key == key);
        let host = app_host.map(|app_host| app_host.host.clone()).filter(|host| !host.is_empty());
        Dormant { kind, is_hidden: is_app && hidden.contains(&&*key), key, host, holds }
    };
    holds.into_iter().map(describe).collect()
}

fn group_name(key: &str) -> Result<Name> {
    key.parse().map_err(|why: String| refused(why))
}
