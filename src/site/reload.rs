//! Taking up a changed configuration while serving.

use super::Site;
use crate::{
    config::Draft,
    store::{self, Actor, Kind},
};

impl Site {
    /// Puts the draft's apps, groups and `[access]` in force, or nothing if it has any problem.
    /// The log says which.
    pub async fn reload(&self, draft: Draft) {
        let taken = async {
            let new = draft.finish().map_err(|problems| problems.to_string())?;
            self.people.configure(new.roster.clone(), new.whitelist_file.clone()).await?;
            self.apps.configure(new.catalog.clone());
            Ok::<_, String>(new)
        };
        let new = match taken.await {
            Ok(new) => new,
            Err(problem) => return tracing::error!("nothing was reloaded: {problem}"),
        };
        if let Err(error) = self.record_reload().await {
            tracing::error!("the reload is not in the audit log: {error}");
        }
        for key in self.config.needing_restart(&new) {
            tracing::warn!("{key} has changed, and needs a restart to take effect");
        }
        tracing::info!("reloaded apps, groups and [access]");
    }

    async fn record_reload(&self) -> store::Result<()> {
        // Here as well as by the chore, or two quick reloads could hide that an app had gone.
        self.apps.forget_departed().await?;
        let event =
            Actor::local("configuration").did_to(Kind::CONFIGURATION_RELOADED, "configuration", "");
        self.store.change(self.clock.now()).await?.commit(event).await
    }
}
