//! Following `whitelist_file`.
//!
//! The list in memory decides roles. The store keeps a copy, from which the console pages,
//! and which stands in after a restart if the file has gone bad meanwhile.

use std::{os::unix::fs::MetadataExt, path::Path, sync::Arc};

use super::{People, list};
use crate::{
    base::text,
    model::Email,
    policy::{EmailSet, Roster},
    store::{self, Actor, Event, Kind},
};

#[derive(Default)]
pub struct Progress {
    seen: Stamp,
    read: Option<Stamp>,
    problem: Option<String>,
    /// The roster that the store has a copy of.
    copied: Option<Arc<Roster>>,
}

/// Differs after any write, rename or removal.
type Stamp = Option<(u64, u64, i64, i64)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| (file.ino(), file.len(), file.ctime(), file.ctime_nsec()))
}

impl People {
    /// Reads the file for the first time. Fails if it is bad and no good list is remembered.
    pub async fn load_whitelist(&self) -> Result<(), String> {
        let Some(path) = &self.whitelist_file else { return Ok(()) };
        let Err(problem) = self.read_whitelist(path).await else { return Ok(()) };
        match self.store.listed().await {
            Ok(remembered) if !remembered.is_empty() => {
                self.set_file(remembered);
                Ok(())
            }
            _ => Err(problem),
        }
    }

    /// Reads the file again once it has changed and then held still between two calls, so
    /// that a save in progress is not taken for a shorter list.
    pub async fn reload_whitelist(&self) {
        let Some(path) = &self.whitelist_file else { return };
        let now = stamp(path);
        let due = {
            let mut progress = self.whitelist.lock();
            std::mem::replace(&mut progress.seen, now) == now && progress.read != Some(now)
        };
        if due {
            // A problem is logged and kept for the console.
            self.read_whitelist(path).await.ok();
        }
    }

    /// Why the file as it stands is not in force.
    pub fn whitelist_problem(&self) -> Option<String> {
        self.whitelist.lock().problem.clone()
    }

    /// Makes the store know everyone whom the roster names, if it does not yet.
    pub async fn copy_roster(&self) -> store::Result<()> {
        let roster = self.roster();
        if self.whitelist.lock().copied.as_ref().is_some_and(|copied| Arc::ptr_eq(copied, &roster))
        {
            return Ok(());
        }
        let before: EmailSet = self.store.listed().await?.into_iter().collect();
        let added: Vec<Email> = roster.file.difference(&before).cloned().collect();
        let removed: Vec<Email> = before.difference(&roster.file).cloned().collect();

        let mut change = self.store.change(self.clock.now()).await?;
        change.add_people(&added).await?;
        change.set_listed(&added, true).await?;
        change.set_listed(&removed, false).await?;
        change.forget_if_blank(&removed).await?;
        change.add_people(&roster.configured().cloned().collect::<Vec<_>>()).await?;
        change.close_answered_requests().await?;
        change
            .commit_all([events(&added, "added to"), events(&removed, "removed from")].concat())
            .await?;
        self.whitelist.lock().copied = Some(roster);
        Ok(())
    }

    async fn read_whitelist(&self, path: &Path) -> Result<(), String> {
        let (before, owned) = (stamp(path), path.to_owned());
        let emails = tokio::task::spawn_blocking(move || list::read_file(&owned)).await;
        let emails = emails
            .map_err(|error| error.to_string())
            .and_then(|read| read.map_err(|error| error.to_string()));
        let outcome = match emails {
            Ok(emails) => {
                tracing::info!(
                    "whitelist_file has {}",
                    text::count(emails.len(), "address", "addresses")
                );
                self.set_file(emails);
                Ok(())
            }
            Err(problem) => {
                let problem = format!("{}: {problem}", path.display());
                tracing::error!(
                    "whitelist_file is not usable, and the last good list stays in force: {problem}"
                );
                Err(problem)
            }
        };
        let mut progress = self.whitelist.lock();
        progress.read = Some(before);
        progress.problem = outcome.clone().err();
        outcome
    }

    fn set_file(&self, emails: Vec<Email>) {
        let old = self.roster();
        let (superusers, whitelisted) = (old.superusers.clone(), old.whitelisted.clone());
        let new = Arc::new(Roster { superusers, whitelisted, file: emails.into_iter().collect() });
        *self.roster.write() = new;
    }
}

fn events(emails: &[Email], what: &str) -> Vec<Event> {
    let file = Actor::local("whitelist_file");
    emails
        .iter()
        .map(|email| file.did(Kind::LIST_CHANGED, email, format!("{what} the list")))
        .collect()
}
