//! The whole site on one loopback port, with a provider and three apps of its own.
//!
//! Nothing here is a way around sign-in: the site is an ordinary one, configured for a
//! provider that happens to be close by.

mod expenses;
mod media;
mod picker;
mod provider;
mod recipes;
mod settings;

use std::{collections::HashMap, net::SocketAddr, path::Path, sync::Arc};

use axum::{
    http::header,
    response::{IntoResponse, Response},
};
use futures_util::future::BoxFuture;
use settings::{DOMAIN_HOST, PROVIDER_PATH, RECIPES_HOST, Settings};

use crate::{
    Guard,
    app::notice::Navigation,
    server::{self, Handler, Metrics, gate::Dialect, handler_of},
    state::AppState,
    util::clock::Clock,
};

pub struct Demo {
    pub state: AppState,
    pub handler: Handler,
}

impl Demo {
    /// Browsers do not share a cookie between `localhost` and its subdomains, so they are sent
    /// on to the name that has the apps. Programs, which may not resolve that name, find a
    /// one-host site under `localhost` and the IP address, with the same people and sessions.
    pub fn new(at: SocketAddr, database: &Path) -> Result<Self, Box<dyn std::error::Error>> {
        let settings = Settings::new(at, database);
        let state = AppState::new(settings.config(DOMAIN_HOST)?, Clock::system())?;
        let metrics = Arc::new(Metrics::default());
        let domain = server::handler(state.clone(), metrics.clone());

        let guard = Guard::new(&format!("http://{at}"))?;
        let mut callbacks = vec![settings.callback(DOMAIN_HOST)];
        let mut hosts = HashMap::from([
            (DOMAIN_HOST.to_owned(), domain.clone()),
            ("media.site.localhost".to_owned(), handler_of(media::app(&guard))),
            ("expenses.site.localhost".to_owned(), handler_of(expenses::app(&guard))),
            (RECIPES_HOST.to_owned(), handler_of(recipes::app(&settings, at)?)),
        ]);
        let home = settings.url(DOMAIN_HOST);
        for host in ["localhost".to_owned(), settings.ip_host()] {
            let alias = state.alias(settings.config(&host)?);
            callbacks.push(settings.callback(&host));
            hosts.insert(host, for_programs(server::handler(alias, metrics.clone()), home.clone()));
        }
        let provider = handler_of(provider::app(&settings, callbacks));

        let handler: Handler = Arc::new(move |request, peer| {
            let path = request.uri().path();
            let host = request
                .headers()
                .get(header::HOST)
                .and_then(|host| host.to_str().ok())
                .map(without_port);
            match host.and_then(|host| hosts.get(host)) {
                // Any other name may be an outside site's, pointed at this computer.
                None => redirect(&home),
                Some(_) if path.starts_with(PROVIDER_PATH) => provider(request, peer),
                Some(_) if Dialect::of_path(path).is_some() => domain(request, peer),
                Some(site) => site(request, peer),
            }
        });
        Ok(Self { state, handler })
    }
}

/// Sends a browser's visits to the same path under `home`.
fn for_programs(site: Handler, home: String) -> Handler {
    Arc::new(move |request, peer| {
        let has = |name, mark| {
            let value = request.headers().get(name).and_then(|value| value.to_str().ok());
            value.is_some_and(|value| value.contains(mark))
        };
        let is_visit = has(header::USER_AGENT, "Mozilla/") && has(header::ACCEPT, "text/html");
        match request.uri().path_and_query().filter(|_| is_visit && request.method().is_safe()) {
            Some(path) => redirect(&format!("{home}{path}")),
            None => site(request, peer),
        }
    })
}

fn redirect(address: &str) -> BoxFuture<'static, Response> {
    Box::pin(std::future::ready(Navigation::Found(address.into()).into_response()))
}

fn without_port(host: &str) -> &str {
    host.rsplit_once(':').filter(|(_, port)| !port.contains(']')).map_or(host, |(name, _)| name)
}
