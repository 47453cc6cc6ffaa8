//! The parts of a running site, wired together.

mod upkeep;

use std::{net::IpAddr, sync::Arc};

use axum::http::HeaderMap;

use crate::{
    base::{clock::Clock, rate_limit::RateLimit},
    config::Config,
    model::{AuthState, Role, User},
    oidc::{AttemptCookies, Http, Provider},
    people::People,
    session::{SessionCookie, Sessions},
    store::{self, SessionRow, Store, StoreError},
};

pub struct Site {
    pub config: Config,
    pub clock: Clock,
    pub store: Arc<Store>,
    pub sessions: Arc<Sessions>,
    pub people: Arc<People>,
    pub providers: Vec<Provider>,
    pub session_cookie: SessionCookie,
    pub attempt_cookies: AttemptCookies,
    pub sign_in_limit: RateLimit,
    http: Http,
}

/// Someone who is signed in, with the role that they have right now.
#[derive(Clone)]
pub struct Viewer {
    pub session: Arc<SessionRow>,
    pub role: Role,
}

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("the database ({0}) cannot be used: {1}")]
    Store(String, StoreError),
    #[error("whitelist_file: {0}")]
    Whitelist(String),
    #[error("the HTTP client cannot be set up: {0}")]
    Http(#[from] reqwest::Error),
}

impl Site {
    /// Wires the parts. Nothing is read from the database or the network yet.
    pub fn new(config: Config, clock: Clock) -> Result<Self, OpenError> {
        let store = Store::new(&config.database)
            .map_err(|error| OpenError::Store(config.database.to_string(), error))?;
        let store = Arc::new(store);
        let sessions = Arc::new(Sessions::new(store.clone(), clock.clone(), config.session));
        let people = Arc::new(People::new(store.clone(), clock.clone(), &config));
        Ok(Self::assemble(config, clock, store, sessions, people, Http::new()?))
    }

    /// The same people and sessions under another `public_url`.
    pub fn alias(&self, config: Config) -> Self {
        let Self { clock, store, sessions, people, http, .. } = self;
        Self::assemble(
            config,
            clock.clone(),
            store.clone(),
            sessions.clone(),
            people.clone(),
            http.clone(),
        )
    }

    /// The one answer to "who is this?", for pages, server functions and the gate alike.
    pub async fn identify(&self, headers: &HeaderMap) -> store::Result<Option<Viewer>> {
        let session = self.sessions.of_request(&self.session_cookie, headers).await?;
        Ok(session.map(|session| Viewer { role: self.people.role_of(&session), session }))
    }

    /// The caller's address, read through trusted proxies.
    pub fn client_address(&self, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
        let lines = headers.get_all("x-forwarded-for").into_iter().map(|line| line.as_bytes());
        self.config.trusted_proxies.client(peer, lines)
    }

    fn assemble(
        config: Config,
        clock: Clock,
        store: Arc<Store>,
        sessions: Arc<Sessions>,
        people: Arc<People>,
        http: Http,
    ) -> Self {
        let provider =
            |provider| Provider::new(provider, &config.origins, http.clone(), clock.clone());
        Self {
            providers: config.providers.iter().cloned().map(provider).collect(),
            session_cookie: SessionCookie::new(
                config.cookie_scope.clone(),
                config.session.absolute,
            ),
            attempt_cookies: AttemptCookies::new(config.cookie_scope.secure),
            sign_in_limit: RateLimit::new(config.sign_ins_per_minute),
            config,
            clock,
            store,
            sessions,
            people,
            http,
        }
    }
}

impl Viewer {
    pub fn auth_state(&self) -> AuthState {
        let SessionRow { email, name, picture, .. } = &*self.session;
        let picture = (!picture.is_empty()).then(|| picture.clone());
        User {
            email: email.as_str().to_owned(),
            name: name.as_str().to_owned(),
            role: self.role,
            picture,
        }
        .into()
    }
}
