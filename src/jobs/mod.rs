//! Starting a site, and the background jobs that run beside its requests.

mod reload;
pub mod supervisor;

use std::{sync::Arc, time::Duration};

use parking_lot::Mutex;
use tokio::task::JoinSet;

use crate::{
    config::Database,
    oidc::keys::KeyError,
    policy::Roster,
    sign_in::providers::ATTEMPT_LIFETIME,
    state::{AppState, OpenError},
    store::{self, StoreError},
    util::files::{self, Stamp},
};

/// Several of these fit in the second within which a change must take effect.
const PROMPTLY: Duration = Duration::from_millis(200);
const SOON: Duration = Duration::from_secs(1);
const EVENTUALLY: Duration = Duration::from_secs(60);
/// For what reads a whole table.
const SELDOM: Duration = Duration::from_secs(3600);

impl AppState {
    /// Prepares the site to serve. Its jobs run until the returned set is dropped.
    pub async fn start(&self) -> Result<JoinSet<()>, OpenError> {
        let mut is_reachable = false;
        match (self.store.prepare().await, &self.config.database) {
            (Ok(()), _) => is_reachable = true,
            (
                Err(error @ (StoreError::Database(_) | StoreError::Unreachable)),
                Database::Postgres(_),
            ) => {
                tracing::error!(
                    "PostgreSQL cannot be used yet, so sessions get 503 until it can: {error}"
                );
            }
            (Err(error), database) => return Err(OpenError::Store(database.to_string(), error)),
        }
        self.people.load_whitelist().await.map_err(OpenError::Whitelist)?;
        if is_reachable {
            // Before the first request. If it fails, a job tries again and logs why.
            self.record_configuration(None).await.ok();
        }

        let mut jobs = JoinSet::new();
        let keys = self.keys.clone();
        jobs.spawn(async move {
            if let Err(error @ (KeyError::Locked | KeyError::Damaged)) = keys.prepare().await {
                tracing::error!("nobody can sign in to an app: {error}");
            }
        });
        jobs.spawn(self.every(PROMPTLY, "following changes", |state| async move {
            state.cache_sync.catch_up().await
        }));
        jobs.spawn(self.every(PROMPTLY, "following whitelist_file", |state| async move {
            state.people.reload_whitelist().await;
            Ok(())
        }));
        jobs.spawn(self.every(PROMPTLY, "storing the lists", |state| async move {
            state.people.copy_roster().await
        }));
        let settled = Arc::new(Mutex::new(None));
        jobs.spawn(
            self.every(PROMPTLY, "settling apps", move |state| state.settle_apps(settled.clone())),
        );
        jobs.spawn(self.every(PROMPTLY, "reviewing sign-ins to apps", |state| async move {
            state.issuer.review_changes().await
        }));
        let idle_at = Arc::new(Mutex::new(None));
        jobs.spawn(self.every(PROMPTLY, "telling apps of logouts", move |state| {
            state.tell_apps(idle_at.clone())
        }));
        let written = Arc::new(Mutex::new(None));
        jobs.spawn(self.every(PROMPTLY, "writing the emails file", move |state| {
            state.refresh_emails_file(written.clone())
        }));
        jobs.spawn(
            self.every(SOON, "saving activity", |state| async move { state.save_activity().await }),
        );
        jobs.spawn(
            self.every(SOON, "announcing requests", |state| async move { state.announce().await }),
        );
        jobs.spawn(
            self.every(
                SOON,
                "checkpointing",
                |state| async move { state.store.checkpoint().await },
            ),
        );
        jobs.spawn(self.every(EVENTUALLY, "sweeping", |state| async move { state.sweep().await }));
        jobs.spawn(self.every(SELDOM, "sweeping strangers", |state| async move {
            state.sweep_strangers().await
        }));
        Ok(jobs)
    }

    /// Writes what the read path has only noted.
    pub async fn save_activity(&self) -> store::Result<()> {
        self.sessions.save_use().await?;
        self.gate_tokens.save_use().await?;
        self.people.save_refusals().await
    }

    pub async fn sweep(&self) -> store::Result<()> {
        let horizon = self.store.horizon(self.clock.now()).await?;
        self.cache_sync.ensure_current().await?;
        self.sessions.sweep(horizon).await?;
        self.issuer.sweep(horizon).await?;
        self.gate_tokens.sweep(horizon).await?;
        self.devices.sweep(horizon).await?;
        self.store.sweep_invitations(horizon).await?;
        self.apps.sweep(horizon).await?;
        // An expired attempt is kept a while, so that its retry can lead to the same address.
        self.store.sweep_attempts(horizon - 3 * ATTEMPT_LIFETIME).await?;
        self.store.sweep_events(horizon - self.config.audit_retention).await?;
        self.store.sweep_invalidations().await.map(drop)
    }

    pub async fn sweep_strangers(&self) -> store::Result<()> {
        let catalog = self.current_catalog().await?;
        self.people.sweep_strangers(self.config.max_strangers.into(), &catalog).await
    }

    async fn announce(&self) -> store::Result<()> {
        match &self.config.webhook {
            Some(webhook) if self.cache_sync.position().open_requests > 0 => {
                let console = format!("{}/admin", self.config.origins.own());
                self.people
                    .announce(webhook, self.http.client(), &self.apps.catalog(), &console)
                    .await
            }
            _ => Ok(()),
        }
    }

    /// `idle_at` is the revision at which no logout was owed.
    async fn tell_apps(self, idle_at: Arc<Mutex<Option<i64>>>) -> store::Result<()> {
        self.cache_sync.ensure_current().await?;
        let revision = self.cache_sync.position().revision;
        if *idle_at.lock() != revision && !self.issuer.deliver_logouts(self.http.client()).await? {
            *idle_at.lock() = revision;
        }
        Ok(())
    }

    /// Records the configuration after it has changed, and closes requests that other
    /// changes have answered. `settled` is what that was last done under.
    async fn settle_apps(self, settled: Arc<Mutex<Option<Settled>>>) -> store::Result<()> {
        self.cache_sync.ensure_current().await?;
        let (position, last) = (self.cache_sync.position(), *settled.lock());
        let now = (self.apps.configurations(), position.revision);
        if *self.recorded_configuration.lock() != Some(now.0) {
            self.record_configuration(None).await?;
        }
        if last != Some(now) {
            self.apps.reclaim_app_hosts().await?;
        }
        if last != Some(now) && position.open_requests > 0 {
            self.apps.close_answered_requests().await?;
        }
        *settled.lock() = Some(now);
        Ok(())
    }

    /// `written` is what the file was last compared under. Its stamp is there so that anyone
    /// else's write is put right.
    async fn refresh_emails_file(self, written: Arc<Mutex<Option<Inputs>>>) -> store::Result<()> {
        let Some(file) = &self.config.emails_file else { return Ok(()) };
        let now =
            (self.cache_sync.position().revision, files::stamp(&file.path), self.people.roster());
        let unchanged = written
            .lock()
            .as_ref()
            .is_some_and(|last| (last.0, last.1) == (now.0, now.1) && Arc::ptr_eq(&last.2, &now.2));
        if !unchanged {
            self.people.write_emails_file(file).await?;
            *written.lock() = Some(now);
        }
        Ok(())
    }

    fn every<F, Done>(
        &self,
        pause: Duration,
        name: &'static str,
        job: F,
    ) -> impl Future<Output = ()> + use<F, Done>
    where
        F: Fn(Self) -> Done,
        Done: Future<Output = store::Result<()>>,
    {
        let state = self.clone();
        supervisor::repeat(pause, name, move || job(state.clone()))
    }
}

type Settled = (u64, Option<i64>);
type Inputs = (Option<i64>, Stamp, Arc<Roster>);
