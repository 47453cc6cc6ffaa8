//! The client for talking to providers: no redirects, a time limit and a size limit.

use std::time::Duration;

use axum::http::{Request, Response, header};
use serde::de::DeserializeOwned;

use super::Failure;
use crate::base::{
    clock::{DAY, HOUR, Millis, SECOND},
    text,
};

const TIMEOUT: Duration = Duration::from_secs(5);
const MAX_BODY: usize = 256 * 1024;

#[derive(Clone)]
pub struct Http(reqwest::Client);

/// A fetched document, and the moment when its cache headers say to fetch it again.
pub struct Fetched<T> {
    pub value: T,
    pub expires: Millis,
}

impl Http {
    pub fn new() -> reqwest::Result<Self> {
        let client = reqwest::Client::builder()
            .redirect(reqwest::redirect::Policy::none())
            .timeout(TIMEOUT)
            .user_agent(concat!("porch/", env!("CARGO_PKG_VERSION")));
        client.build().map(Self)
    }

    pub fn client(&self) -> &reqwest::Client {
        &self.0
    }

    pub(super) async fn send(
        &self,
        request: Request<Vec<u8>>,
    ) -> Result<Response<Vec<u8>>, Failure> {
        let unreachable = |error: reqwest::Error| Failure::Unreachable(text::causes(&error));
        let mut answer =
            self.0.execute(request.try_into().map_err(unreachable)?).await.map_err(unreachable)?;
        let mut response = Response::new(Vec::new());
        *response.status_mut() = answer.status();
        *response.headers_mut() = answer.headers().clone();
        while let Some(chunk) = answer.chunk().await.map_err(unreachable)? {
            if response.body().len() + chunk.len() > MAX_BODY {
                return Err(Failure::Unreachable(format!(
                    "{} sent over {MAX_BODY} bytes",
                    answer.url()
                )));
            }
            response.body_mut().extend(chunk);
        }
        Ok(response)
    }

    pub(super) async fn get_json<T: DeserializeOwned>(
        &self,
        url: &str,
        bearer: Option<&str>,
        now: Millis,
    ) -> Result<Fetched<T>, Failure> {
        let unusable = |why: &dyn std::fmt::Display| Failure::Unreachable(format!("{url}: {why}"));
        let mut request = Request::get(url).header(header::ACCEPT, "application/json");
        if let Some(token) = bearer {
            request = request.header(header::AUTHORIZATION, format!("Bearer {token}"));
        }
        let response =
            self.send(request.body(Vec::new()).map_err(|error| unusable(&error))?).await?;
        if !response.status().is_success() {
            return Err(unusable(&response.status()));
        }
        let value = serde_json::from_slice(response.body())
            .map_err(|error| unusable(&text::one_line(&error.to_string(), 200)))?;
        Ok(Fetched { value, expires: now + freshness(&response) })
    }
}

/// RFC 9111, section 4.2: `max-age` less `Age`. An hour if unsaid, and a day at most.
fn freshness(response: &Response<Vec<u8>>) -> Millis {
    let text = |name| response.headers().get(name).and_then(|value| value.to_str().ok());
    let seconds =
        |text: &str| text.parse::<u32>().ok().map(|seconds| Millis::from(seconds) * SECOND);
    let control = text(header::CACHE_CONTROL).unwrap_or_default().to_ascii_lowercase();
    let limits = control.split(',').filter_map(|directive| match directive.trim() {
        "no-store" | "no-cache" => Some(0),
        other => seconds(other.strip_prefix("max-age=")?),
    });
    let age = text(header::AGE).and_then(seconds).unwrap_or(0);
    limits.min().map_or(HOUR, |max_age| (max_age - age).clamp(0, DAY))
}
