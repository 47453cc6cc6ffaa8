//! Announcing requests for access. What is owed is kept in the store, so it survives restarts.

use reqwest::header::CONTENT_TYPE;
use secrecy::ExposeSecret;
use serde_json::json;

use super::People;
use crate::{
    base::{
        clock::{HOUR, SECOND, rfc3339},
        text,
    },
    config::{Webhook, WebhookFormat},
    store::{self, RequestRow},
};

/// With waits that double up to an hour, this is about a day.
const MAX_TRIES: i64 = 35;

impl People {
    /// Tries each announcement that is due. `console` is where a superuser answers.
    pub async fn announce(
        &self,
        webhook: &Webhook,
        client: &reqwest::Client,
        console: &str,
    ) -> store::Result<()> {
        for request in self.store.requests_to_announce(self.clock.now()).await? {
            let wait = (SECOND << (request.announce_tries + 1).min(12)).min(HOUR);
            if !self.store.claim_announcement(&request, self.clock.now() + wait).await? {
                continue;
            }
            let sent = send(webhook, client, &request, console).await;
            if let Err(cause) = &sent {
                tracing::warn!(tries = request.announce_tries + 1, "the webhook failed: {cause}");
            }
            if sent.is_ok() || request.announce_tries + 1 >= MAX_TRIES {
                self.store.finish_announcement(request.id).await?;
            }
        }
        Ok(())
    }
}

async fn send(
    webhook: &Webhook,
    client: &reqwest::Client,
    request: &RequestRow,
    console: &str,
) -> Result<(), String> {
    let RequestRow { email, name, note, .. } = request;
    let (content_type, body) = match webhook.format {
        WebhookFormat::Text => (
            "text/plain; charset=utf-8",
            format!("{name} <{email}> asks for access.\n{note}\n{console}"),
        ),
        WebhookFormat::Json => {
            let at = rfc3339(request.created_at);
            let event = json!({
                "event": "access_requested", "email": email, "name": name, "note": note, "at": at, "url": console,
            });
            ("application/json", event.to_string())
        }
    };
    let post =
        client.post(webhook.url.expose_secret()).header(CONTENT_TYPE, content_type).body(body);
    let response = post.send().await.map_err(|error| text::causes(&error.without_url()))?;
    if response.status().is_success() {
        Ok(())
    } else {
        Err(format!("it answered {}", response.status()))
    }
}
