//! How an API token or a guest link is stored and audited.

use crate::{
    credentials::lifecycle::{Credential, Filter, NewCredential},
    policy::app_id,
    store::{
        Actor, Change, Event, GateTokenFilter, GateTokenRow, Kind, NewGateToken, Result, Store,
    },
    util::token::TokenHash,
};

impl Credential for GateTokenRow {
    fn id(&self) -> i64 {
        self.id
    }

    fn issued(&self, by: &Actor) -> Event {
        let verb = if self.can_write { "change" } else { "read" };
        let reach = format!(", to {verb} {}", self.path);
        event(self, by, [Kind::TOKEN_CREATED, Kind::GUEST_LINK_CREATED], &reach)
    }

    fn revoked(&self, by: &Actor) -> Event {
        event(self, by, [Kind::TOKEN_REVOKED, Kind::GUEST_LINK_REVOKED], "")
    }
}

/// An API token's event is about its holder, and a guest link's about its app.
fn event(token: &GateTokenRow, by: &Actor, [of_token, of_link]: [Kind; 2], reach: &str) -> Event {
    let (id, app) = (token.id, app_id(&token.app));
    match &token.holder {
        Some(holder) => by.did(of_token, &holder.email, format!("token {id}, for {app}")),
        None => by.did_to(of_link, format!("app {app}"), format!("link {id}{reach}")),
    }
}

impl NewCredential for NewGateToken<'_> {
    type Stored = GateTokenRow;

    async fn insert(self, change: &mut Change, hash: TokenHash) -> Result<GateTokenRow> {
        change.add_gate_token(hash, self).await
    }
}

impl Filter for GateTokenFilter<'_> {
    type Stored = GateTokenRow;

    async fn list(self, store: &Store) -> Result<Vec<GateTokenRow>> {
        store.gate_tokens(self).await
    }

    async fn delete(self, change: &mut Change) -> Result<Vec<GateTokenRow>> {
        change.end_gate_tokens(self).await
    }
}
