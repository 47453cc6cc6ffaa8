//! A provider's signing keys. openidconnect never fetches them again, and they rotate.

use openidconnect::{JsonWebKeySetUrl, core::CoreJsonWebKeySet};
use tokio::sync::Mutex;

use super::{Failure, Fault, Http, http::Fetched};
use crate::base::clock::{Clock, MINUTE, Millis, SECOND};

/// Ordinary fetches do not count, so a rotation just after one still gets through.
const EARLY_FETCHES_PER_MINUTE: usize = 4;

#[derive(Default)]
pub struct Keys(Mutex<State>);

#[derive(Default)]
struct State {
    latest: Option<Fetched<CoreJsonWebKeySet>>,
    early_fetches: Vec<Millis>,
    /// Shared for a moment, so that those who queued behind a slow failure do not each repeat it.
    failure: Option<Fetched<Failure>>,
}

impl Keys {
    /// With `missing_one`, fetches them before they expire, within the rate limit.
    pub async fn get(
        &self,
        url: &JsonWebKeySetUrl,
        http: &Http,
        clock: &Clock,
        missing_one: bool,
    ) -> Result<CoreJsonWebKeySet, Failure> {
        let mut state = self.0.lock().await;
        let (State { latest, early_fetches, failure }, now) = (&mut *state, clock.now());
        if let Some(fresh) = latest.as_ref().filter(|latest| now < latest.expires) {
            early_fetches.retain(|at| now - at < MINUTE);
            if !missing_one || early_fetches.len() >= EARLY_FETCHES_PER_MINUTE {
                return Ok(fresh.value.clone());
            }
            early_fetches.push(now);
        }
        if let Some(recent) = failure.as_ref().filter(|failure| now < failure.expires) {
            return Err(recent.value.clone());
        }
        match fetch(url, http, now).await {
            Ok(fetched) => Ok(latest.insert(fetched).value.clone()),
            Err(value) => {
                Err(failure.insert(Fetched { value, expires: clock.now() + SECOND }).value.clone())
            }
        }
    }
}

async fn fetch(
    url: &JsonWebKeySetUrl,
    http: &Http,
    now: Millis,
) -> Result<Fetched<CoreJsonWebKeySet>, Failure> {
    let fetched = http.get_json::<CoreJsonWebKeySet>(url.url(), None, now, Fault::NoKeys).await?;
    if fetched.value.keys().is_empty() {
        return Err(Failure::Lasting(Fault::NoKeys, format!("{}: no usable key", url.as_str())));
    }
    Ok(fetched)
}
