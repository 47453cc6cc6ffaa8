use std::{
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering::Relaxed},
    },
};

use axum::http::Method;
use tempfile::TempDir;

use super::{
    Browser, PORCH, Persona, Script,
    provider::{CLIENT_ID, CLIENT_SECRET, Provider},
};
use crate::{
    config::{Config, Draft, Environment},
    directory::people::Superuser,
    server::{self, Handler, route_table::RouteTable},
    state::AppState,
    store::{AuditFilter, EventRow},
    util::clock::{Clock, Millis},
};

/// A site with its own provider and database, and a clock that moves only when told to.
#[derive(Clone)]
pub struct TestSite {
    pub state: AppState,
    pub handler: Handler,
    pub provider: Arc<Provider>,
    pub folder: Arc<TempDir>,
    now: Arc<AtomicI64>,
}

impl TestSite {
    pub async fn new() -> Self {
        Self::with("").await
    }

    /// `settings` is TOML with dotted keys. The owner and the aunt have their roles unless it
    /// names `access.superusers`.
    pub async fn with(settings: &str) -> Self {
        let (provider, folder) = (Provider::start().await, tempfile::tempdir().unwrap());
        let config = draft(&provider, folder.path(), settings).finish().unwrap();
        let now = Arc::new(AtomicI64::new(1_800_000_000_000));
        let read = now.clone();
        let state = AppState::new(config, Clock::new(move || read.load(Relaxed))).unwrap();
        let handler = server::handler(state.clone(), Default::default());
        Self { state, handler, provider: provider.into(), folder: folder.into(), now }
    }

    /// As at SIGHUP, with these settings in place of the first.
    pub async fn reload(&self, settings: &str) {
        self.state.reload(draft(&self.provider, self.folder.path(), settings)).await;
    }

    /// Another server on the same database: a replica, or this one after a restart.
    pub fn replica(&self) -> Self {
        self.restarted(|_| {})
    }

    pub fn restarted(&self, edit: impl FnOnce(&mut Config)) -> Self {
        let mut config = self.state.config.clone();
        edit(&mut config);
        let state = AppState::new(config, self.state.clock.clone()).unwrap();
        Self { handler: server::handler(state.clone(), Default::default()), state, ..self.clone() }
    }

    /// The method and the pattern of every route.
    pub fn routes(&self) -> Vec<(Method, String)> {
        server::routes::all(&self.state).routes()
    }

    /// This site with more routes, or with others.
    pub fn serving(&self, table: RouteTable) -> Self {
        let handler = server::handler_of(table.into_router(&self.state, Default::default()));
        Self { handler, ..self.clone() }
    }

    pub fn now(&self) -> Millis {
        self.now.load(Relaxed)
    }

    pub fn advance(&self, time: Millis) {
        self.now.fetch_add(time, Relaxed);
    }

    /// Sweeps as if the present time had held for a day, so that a jump does not put it off.
    pub async fn sweep(&self) {
        self.state.store.horizon(self.now() - crate::util::clock::DAY).await.unwrap();
        self.state.sweep().await.unwrap();
    }

    pub fn script(&self, edit: impl FnOnce(&mut Script)) {
        edit(&mut self.provider.script.lock());
    }

    pub fn browser(&self) -> Browser {
        Browser::new(self.clone())
    }

    pub async fn signed_in(&self, who: Persona) -> Browser {
        let browser = self.browser();
        let answer = browser.sign_in(who).await;
        assert_eq!(answer.status, 302, "{}", answer.text);
        browser
    }

    /// Newest first, including what was still to be written.
    pub async fn events(&self, filter: AuditFilter) -> Vec<EventRow> {
        self.state.save_activity().await.unwrap();
        self.state.people.events(&Superuser::command_line(), &filter, 1000).await.unwrap()
    }

    pub async fn event_kinds(&self) -> Vec<String> {
        self.events(Default::default()).await.into_iter().rev().map(|event| event.kind).collect()
    }

    /// All that SQLite has on disk.
    pub fn database_bytes(&self) -> String {
        let files = std::fs::read_dir(self.folder.path())
            .unwrap()
            .map(|file| std::fs::read(file.unwrap().path()).unwrap());
        String::from_utf8_lossy(&files.flatten().collect::<Vec<_>>()).into_owned()
    }
}

fn draft(provider: &Provider, folder: &Path, settings: &str) -> Draft {
    let issuer = &provider.issuer;
    let client = format!(
        r#"{{ issuer = "{issuer}", client_id = "{CLIENT_ID}", client_secret = "{CLIENT_SECRET}" }}"#
    );
    let superusers = if settings.contains("access.superusers") {
        ""
    } else {
        r#"access.superusers = ["owner@example.net"]"#
    };
    let text = format!(
        r#"public_url = "{PORCH}"
            cookie_domain = "example.net"
            providers.google = {client}
            access.whitelisted = ["aunt@example.net"]
            {superusers}
            {}"#,
        settings.replace("CLIENT", &client).replace("ISSUER", issuer)
    );
    Draft::parse(&text, folder, &Environment::default())
}
