//! Which stored data belongs to which app.
//!
//! Grants, clients, tokens and guest links are stored under a key. An app's key is usually its id.
//! If an app at another host had that id first, the newcomer gets a key of its own, and the
//! earlier app's data lies dormant.

use foldhash::HashMap;

use super::{App, AppKind};

/// No id or host contains it.
const SEPARATOR: char = ' ';

/// Where the app that owns a key was last seen.
#[derive(Clone, Debug, PartialEq)]
pub struct AppHost {
    pub key: String,
    /// Empty if it is not known.
    pub host: String,
    pub is_stored: bool,
    /// A server has started or reloaded without the app.
    pub has_left: bool,
}

/// The id of the app that a key was made for.
pub fn app_id(key: &str) -> &str {
    key.split_once(SEPARATOR).map_or(key, |(id, _)| id)
}

/// Every recorded host, by its app's id.
pub(super) struct AppHosts<'a>(HashMap<&'a str, Vec<&'a AppHost>>);

impl<'a> AppHosts<'a> {
    pub fn new(app_hosts: &'a [AppHost]) -> Self {
        let mut by_id = HashMap::<_, Vec<_>>::default();
        for app_host in app_hosts {
            by_id.entry(app_id(&app_host.key)).or_default().push(app_host);
        }
        Self(by_id)
    }

    pub fn key_for(&self, app: &App) -> String {
        let (Some(now), Some(app_hosts)) = (app.app_host(), self.0.get(&*app.id)) else {
            return app.id.clone();
        };
        let same_host = app_hosts.iter().filter(|app_host| app_host.host == now.host);
        let never_left = || {
            app_hosts
                .iter()
                .find(|app_host| !app_host.has_left && app_host.is_stored == now.is_stored)
        };
        // Only an app of the file can have left data with no known host.
        let unknown_host =
            || app_hosts.iter().find(|app_host| app_host.host.is_empty() && !now.is_stored);
        let own = same_host.min_by_key(|app_host| app_host.has_left).or_else(never_left);
        if let Some(app_host) = own.or_else(unknown_host) {
            return app_host.key.clone();
        }
        let longer = |key: &String| Some(format!("{key}{SEPARATOR}{}", now.host));
        std::iter::successors(Some(app.id.clone()), longer)
            .find(|key| app_hosts.iter().all(|app_host| app_host.key != *key))
            .expect("only so many keys are taken")
    }
}

impl App {
    /// `None` for a `[[gate]]` or a `[[link]]`, whose id contains its host.
    pub fn app_host(&self) -> Option<AppHost> {
        let url = self.url.as_ref().filter(|_| self.kind != AppKind::Link)?;
        Some(AppHost {
            key: self.key.clone(),
            host: url.host_str()?.into(),
            is_stored: self.kind == AppKind::Stored,
            has_left: false,
        })
    }
}
