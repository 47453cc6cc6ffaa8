//! [`AppState`]: the parts of a running site, wired together.

use std::{net::IpAddr, ops::Deref, sync::Arc};

use axum::http::HeaderMap;
use parking_lot::Mutex;

use crate::{
    config::Config,
    credentials::{
        gate_tokens::GateTokens,
        sessions::{SessionCookie, Sessions},
    },
    directory::{apps::Apps, people::People},
    model::{AuthState, Email, Role, User},
    oidc::{self, Issuer, keys::Keys},
    policy::{App, Catalog, ReturnUrl, Subject, Verdict},
    sign_in::{
        device_codes::Devices,
        identities::Identities,
        providers::{AttemptCookies, Http, Provider},
    },
    store::{self, SessionRow, Store, StoreError, cache::CacheSync},
    util::{
        clock::{Clock, Millis},
        rate_limit::{Caller, RateLimit},
    },
};

/// Cheap to clone. Handlers get it as axum's `State`, and server functions from Leptos's context.
#[derive(Clone)]
pub struct AppState(Arc<Services>);

#[derive(Clone)]
pub struct Services {
    pub config: Config,
    pub clock: Clock,
    pub store: Arc<Store>,
    pub cache_sync: Arc<CacheSync>,
    pub sessions: Arc<Sessions>,
    pub people: Arc<People>,
    pub apps: Arc<Apps>,
    pub gate_tokens: Arc<GateTokens>,
    pub identities: Arc<Identities>,
    pub devices: Arc<Devices>,
    pub keys: Arc<Keys>,
    pub issuer: Arc<Issuer>,
    pub providers: Arc<[Provider]>,
    pub session_cookie: SessionCookie,
    pub attempt_cookies: AttemptCookies,
    pub sign_in_limit: Arc<RateLimit>,
    /// Counts the wrong secrets that clients send.
    pub guess_limit: Arc<RateLimit>,
    pub http: Http,
    /// Which of [`Apps::configurations`] the store has been told of.
    pub recorded_configuration: Arc<Mutex<Option<u64>>>,
}

impl Deref for AppState {
    type Target = Services;

    fn deref(&self) -> &Services {
        &self.0
    }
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

impl AppState {
    /// Wires the parts. Nothing is read from the database or the network yet.
    pub fn new(config: Config, clock: Clock) -> Result<Self, OpenError> {
        let store = Store::new(&config.database)
            .map_err(|error| OpenError::Store(config.database.to_string(), error))?;
        let store = Arc::new(store.configured_by(&config.file));
        let cache_sync = Arc::new(CacheSync::new(store.clone(), clock.clone()));
        let people = Arc::new(People::new(store.clone(), clock.clone(), &config));
        // The catalog follows first, so that a session that is current never meets an older one.
        let apps =
            Arc::new(Apps::new(store.clone(), &cache_sync, people.clone(), clock.clone(), &config));
        let keys = Keys::new(store.clone(), &cache_sync, clock.clone(), &config);
        let sessions = Arc::new(Sessions::new(
            store.clone(),
            cache_sync.clone(),
            clock.clone(),
            config.session,
        ));
        let gate_tokens = GateTokens::new(
            store.clone(),
            cache_sync.clone(),
            clock.clone(),
            people.clone(),
            apps.clone(),
            config.origins.clone(),
        );
        let identities =
            Identities::new(store.clone(), clock.clone(), people.clone(), apps.clone(), &config);
        let devices = Arc::new(Devices::new(store.clone(), clock.clone()));
        let parts = oidc::Parts {
            store: store.clone(),
            cache_sync: cache_sync.clone(),
            clock: clock.clone(),
            sessions: sessions.clone(),
            people: people.clone(),
            apps: apps.clone(),
            keys: keys.clone(),
            devices: devices.clone(),
        };
        let http = Http::new()?;
        Ok(Self(Arc::new(Services {
            issuer: Arc::new(Issuer::new(config.origins.own(), parts)),
            gate_tokens: Arc::new(gate_tokens),
            identities: Arc::new(identities),
            devices,
            guess_limit: Arc::new(RateLimit::new(config.sign_ins_per_minute)),
            providers: providers(&config, &http, &clock),
            session_cookie: SessionCookie::new(
                config.cookie_scope.clone(),
                config.session.absolute,
            ),
            attempt_cookies: AttemptCookies::new(config.cookie_scope.secure),
            sign_in_limit: Arc::new(RateLimit::new(config.sign_ins_per_minute)),
            config,
            clock,
            store,
            cache_sync,
            sessions,
            people,
            apps,
            keys,
            http,
            recorded_configuration: Default::default(),
        })))
    }

    /// The same people, sessions and apps under another `public_url`.
    pub fn alias(&self, config: Config) -> Self {
        Self(Arc::new(Services {
            providers: providers(&config, &self.http, &self.clock),
            session_cookie: SessionCookie::new(
                config.cookie_scope.clone(),
                config.session.absolute,
            ),
            config,
            ..Services::clone(self)
        }))
    }

    /// Who is calling the gate, which has no session layer. Both read [`Sessions::only_living`].
    pub async fn identify(&self, headers: &HeaderMap) -> store::Result<Option<Viewer>> {
        let session = self.sessions.only_living(self.session_cookie.ids(headers)).await?;
        Ok(session.map(|session| self.viewer(session)))
    }

    pub fn viewer(&self, session: Arc<SessionRow>) -> Viewer {
        Viewer { role: self.people.role_of(&session), session }
    }

    /// Whether the request has the session's proof, and so comes from the browser that signed in.
    pub async fn is_proven(&self, viewer: &Viewer, headers: &HeaderMap) -> store::Result<bool> {
        self.sessions.is_proven(&viewer.session, &self.session_cookie, headers).await
    }

    /// The catalog, brought up to date. Finding a session does that too.
    pub async fn current_catalog(&self) -> store::Result<Arc<Catalog>> {
        self.cache_sync.ensure_current().await.map(|()| self.apps.catalog())
    }

    /// The caller's address, read through trusted proxies.
    pub fn client_address(&self, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
        let lines = headers.get_all("x-forwarded-for").into_iter().map(|line| line.as_bytes());
        self.config.trusted_proxies.client(peer, lines)
    }

    /// Whether `viewer` may open `app` right now, and why.
    pub fn judge<'a>(
        &self,
        catalog: &'a Catalog,
        app: &'a App,
        viewer: Option<&Viewer>,
    ) -> Verdict<'a> {
        catalog.judge(app, viewer.map(Viewer::subject), self.clock.now())
    }

    /// `text` as an address of ours that a browser may be sent to.
    pub fn return_url(&self, text: &str) -> Option<ReturnUrl> {
        self.config.origins.return_url(text, &self.apps.catalog())
    }

    /// How many requests for access `viewer` could answer.
    pub fn waiting_for(&self, viewer: &Viewer) -> u32 {
        if viewer.role == Role::Superuser {
            self.cache_sync.position().open_requests as u32
        } else {
            0
        }
    }

    /// Counts something that a stranger can start, and that is stored. `Err` is how long to wait.
    pub fn count_sign_in(&self, caller: impl Into<Caller>) -> Result<(), Millis> {
        self.sign_in_limit.admit(caller.into(), self.clock.now())
    }

    pub fn auth_state(&self, viewer: &Viewer) -> AuthState {
        self.user(viewer).into()
    }

    pub fn user(&self, viewer: &Viewer) -> User {
        let (SessionRow { email, name, picture, .. }, catalog) =
            (&*viewer.session, self.apps.catalog());
        User {
            email: email.as_str().to_owned(),
            name: name.as_str().to_owned(),
            role: viewer.role,
            groups: catalog
                .groups_of(viewer.subject(), self.clock.now())
                .map(|group| group.to_string())
                .collect(),
            picture: (!picture.is_empty()).then(|| picture.clone()),
        }
    }
}

fn providers(config: &Config, http: &Http, clock: &Clock) -> Arc<[Provider]> {
    let provider = |provider| Provider::new(provider, &config.origins, http.clone(), clock.clone());
    config.providers.iter().cloned().map(provider).collect()
}

impl Viewer {
    /// The email whose credentials the viewer may see and end. An identity that is not accepted
    /// shares the address, and nothing else. A television has no say over other devices.
    pub fn own_email(&self) -> Option<&Email> {
        let SessionRow { accepted, is_limited, email, .. } = &*self.session;
        (*accepted && !is_limited).then_some(email)
    }

    /// A blocked person has no session.
    pub fn subject(&self) -> Subject<'_> {
        Subject {
            email: &self.session.email,
            role: self.role,
            accepted: self.session.accepted,
            blocked: false,
        }
    }
}
