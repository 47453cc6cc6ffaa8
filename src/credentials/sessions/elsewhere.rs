//! A session on a host of another domain, which the session cookie never reaches.
//!
//! The host gets a cookie of its own, by a one-time code. That cookie only stands for the
//! session, so whatever ends the session ends it too.

use std::sync::Arc;

use super::Sessions;
use crate::{
    store::{HostSessionRow, Result, SessionRow, Store, cache::Cached},
    util::{
        clock::{MINUTE, Millis},
        secret::Secret,
        token::TokenHash,
    },
};

const CODE_LIFETIME: Millis = MINUTE;

impl Cached for HostSessionRow {
    async fn load(store: &Store, hashes: &[TokenHash]) -> Result<Vec<(TokenHash, Self)>> {
        store.host_sessions(hashes).await
    }

    fn person(&self) -> i64 {
        self.person
    }

    fn last_seen(&self) -> Millis {
        0
    }
}

impl Sessions {
    /// `binder` is the hash of a cookie that the browser was given at `host` when it set out.
    pub async fn code_for_host(
        &self,
        session: &SessionRow,
        binder: TokenHash,
        host: &str,
        return_url: &str,
    ) -> Result<Secret> {
        let (code, mut change) = (Secret::random(), self.store.change(self.clock.now()).await?);
        change.add_host_code(code.hash(), session.id, binder, host, return_url).await?;
        change.commit_all(Vec::new()).await.map(|()| code)
    }

    /// The host's cookie, and the address that the browser was on its way to.
    pub async fn redeem_at_host(
        &self,
        code: &str,
        binder: &[u8],
        host: &str,
    ) -> Result<Option<(Secret, String)>> {
        let (cookie, made_after) = (Secret::random(), self.clock.now() - CODE_LIFETIME);
        let (code, binder) = (TokenHash::of(code), TokenHash::of(binder));
        let onward =
            self.store.redeem_host_code(code, binder, host, made_after, cookie.hash()).await?;
        Ok(onward.map(|onward| (cookie, onward)))
    }

    pub async fn at_host(&self, cookie: &[u8], host: &str) -> Result<Option<Arc<SessionRow>>> {
        let hash = TokenHash::of(cookie);
        match self.elsewhere.find(&self.cache_sync, hash, |_, _| true).await? {
            Some(stand_in) if stand_in.host == host => self.find(stand_in.session).await,
            _ => Ok(None),
        }
    }
}
