//! Taking up a changed configuration while serving.

use crate::{
    config::Draft,
    state::AppState,
    store::{self, Actor, Event, Kind},
};

impl AppState {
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
        let event =
            Actor::local("configuration").did_to(Kind::CONFIGURATION_RELOADED, "configuration", "");
        // Here as well as by the job, or two quick reloads could hide that an app had left.
        if let Err(error) = self.record_configuration(Some(event)).await {
            tracing::error!("the reload is not in the audit log: {error}");
        }
        for key in self.config.needing_restart(&new) {
            tracing::warn!("{key} has changed, and needs a restart to take effect");
        }
        tracing::info!("reloaded apps, groups and [access]");
    }

    /// Stores what commands and later servers need to know of this configuration, and logs what it
    /// leaves dormant.
    pub async fn record_configuration(&self, event: Option<Event>) -> store::Result<()> {
        let version = self.apps.configurations();
        let mut change = self.store.change(self.clock.now()).await?;
        change.set_served_file().await?;
        self.people.record_configuration(&mut change).await?;
        self.apps.record_configuration(&mut change).await?;
        self.keys.record_configuration(&mut change).await?;
        change.assume_passkey_host(&self.identities.host).await?;
        change.commit_all(event.into_iter().collect()).await?;
        *self.recorded_configuration.lock() = Some(version);
        for dormant in self.apps.dormant().await? {
            tracing::warn!("dormant, and opening nothing: {dormant}. See `porch dormant`");
        }
        Ok(())
    }
}
