//! What can be done with a token once it is issued: UserInfo, introspection and revocation.

use std::{net::IpAddr, sync::Arc};

use serde_json::{Value, json};

use super::{
    Credentials, Issuer, OAuthError, Parameters, Result, TOKEN_LIFETIME, claims, grants::event,
    invalid_request,
};
use crate::{
    store::{
        self, AccessRow, Kind, Store,
        cache::{Cached, Entry},
    },
    util::{
        clock::{Millis, SECOND},
        token::TokenHash,
    },
};

impl Cached for AccessRow {
    async fn load(store: &Store, hashes: &[TokenHash]) -> store::Result<Vec<(TokenHash, Self)>> {
        store.access_tokens(hashes).await
    }

    fn person(&self) -> i64 {
        self.oauth_grant.holder.as_ref().map_or(0, |holder| holder.person)
    }

    fn last_seen(&self) -> Millis {
        self.created_at
    }
}

impl Issuer {
    /// As JSON.
    pub async fn user_info(&self, token: &str) -> Result<Vec<u8>> {
        let (token, catalog) = (self.find_access_token(token).await?, self.parts.apps.catalog());
        let about = |token: Arc<AccessRow>| {
            let AccessRow { oauth_grant, scope, .. } = &*token;
            let admitted = self.admit(&catalog, oauth_grant)?;
            serde_json::to_vec(&claims::About { oauth_grant, admitted, scope }).ok()
        };
        token.and_then(about).ok_or(OAuthError::Refused(
            "invalid_token",
            "The token is unknown, has expired, or has been revoked.",
        ))
    }

    /// RFC 7662. A client learns only of its own tokens.
    pub async fn introspect(&self, by: &Credentials<'_>, form: &Parameters) -> Result<Value> {
        if by.client.secret.is_none() {
            return Err(OAuthError::Refused(
                "invalid_client",
                "A public client cannot introspect.",
            ));
        }
        let text = token_of(form)?;
        let found = match (
            self.find_access_token(text).await?,
            self.find_refresh_token(by, text).await?,
        ) {
            (Some(token), _) => {
                let (issued, ends) =
                    (token.created_at / SECOND, (token.created_at + TOKEN_LIFETIME) / SECOND);
                Some((
                    token.oauth_grant.clone(),
                    json!({ "scope": token.scope, "token_type": "Bearer", "iat": issued, "exp": ends }),
                ))
            }
            (_, Some((token, oauth_grant, held))) if token.hash() == held.current => {
                let answer = json!({ "scope": oauth_grant.scope });
                Some((oauth_grant, answer))
            }
            _ => None,
        };
        let is_active = |oauth_grant| self.admit(by.catalog, oauth_grant).is_some();
        let Some((oauth_grant, answer)) =
            found.as_ref().filter(|(found, _)| found.app == by.app.id && is_active(found))
        else {
            return Ok(json!({ "active": false }));
        };
        let mut answer = answer.clone();
        (answer["active"], answer["iss"]) = (json!(true), json!(self.url));
        (answer["client_id"], answer["aud"]) = (json!(oauth_grant.app), json!(oauth_grant.app));
        answer["sub"] = json!(oauth_grant.oidc_names.sub);
        Ok(answer)
    }

    /// RFC 7009. A refresh token takes its whole grant with it. Any other text, another
    /// client's token included, changes nothing.
    pub async fn revoke(
        &self,
        by: &Credentials<'_>,
        form: &Parameters,
        address: IpAddr,
    ) -> Result<()> {
        let (text, store, now) = (token_of(form)?, &self.parts.store, self.parts.clock.now());
        if let Some((_, oauth_grant, _)) = self.find_refresh_token(by, text).await? {
            let mut change = store.change(now).await?;
            change.drop_oauth_grant(&oauth_grant).await?;
            change
                .commit_all(event(&oauth_grant, address, Kind::APP_DISCONNECTED, &oauth_grant.app))
                .await?;
        } else if let Some(token) =
            self.find_access_token(text).await?.filter(|token| token.oauth_grant.app == by.app.id)
        {
            let mut change = store.change(now).await?;
            change.drop_access_token(TokenHash::of(text), &token.oauth_grant).await?;
            change.commit_all(Vec::new()).await?;
        }
        Ok(())
    }

    async fn find_access_token(&self, text: &str) -> store::Result<Option<Arc<AccessRow>>> {
        let hash = TokenHash::of(text);
        let is_alive = |Entry { row, .. }: &Entry<AccessRow>, now| {
            now < row.created_at + TOKEN_LIFETIME && self.is_alive(&row.oauth_grant, now)
        };
        self.access_tokens.find(&self.parts.cache_sync, hash, is_alive).await
    }
}

fn token_of(form: &Parameters) -> Result<&str> {
    form.get("token").ok_or(invalid_request("The token is missing."))
}
