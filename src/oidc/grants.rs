//! The token endpoint: redeeming a code, and refreshing.

use std::net::IpAddr;

use serde_json::{Value, json};

use super::{
    Credentials, Issuer, OAuthError, Parameters, Result, TOKEN_LIFETIME,
    authorization::known_scope, claims, device_grant, has_word, invalid_request,
};
use crate::{
    oidc::keys::{Signer, Type},
    store::{Actor, Change, CodeTerms, Event, Kind, OAuthGrantRow, OAuthGrants, Refresh},
    util::{
        clock::{MINUTE, Millis, SECOND},
        secret::Secret,
        token::{self, TokenHash},
    },
};

/// So long after a rotation, the token that it replaced gets the same successor again.
const RETRY_TIME: Millis = 5 * MINUTE;

pub(super) const UNKNOWN: OAuthError =
    OAuthError::Refused("invalid_grant", "This is unknown, has expired, or has been revoked.");

/// A refresh token. The family finds its grant, so even one from many rotations ago is
/// known for what it is.
pub(super) struct RefreshToken {
    family: Secret,
    secret: Secret,
}

/// What one answer hands out.
struct Issue<'a> {
    refresh_token: RefreshToken,
    refresh: Refresh,
    scope: &'a str,
    nonce: &'a str,
    events: Vec<Event>,
}

impl Issuer {
    /// `address` is the caller's, for the audit log.
    pub async fn exchange(
        &self,
        by: &Credentials<'_>,
        form: &Parameters,
        address: IpAddr,
    ) -> Result<Value> {
        match form.get("grant_type") {
            Some("authorization_code") => self.redeem(by, form, address).await,
            Some("refresh_token") => self.refresh(by, form, address).await,
            Some(device_grant::GRANT_TYPE) => self.poll(by, form, address).await,
            Some(_) => Err(OAuthError::Refused(
                "unsupported_grant_type",
                "Discovery lists the grant types.",
            )),
            None => Err(invalid_request("The grant_type is missing.")),
        }
    }

    async fn redeem(
        &self,
        by: &Credentials<'_>,
        form: &Parameters,
        address: IpAddr,
    ) -> Result<Value> {
        let code = form.get("code").ok_or(invalid_request("The code is missing."))?;
        let found = self.parts.store.oauth_grant_by_code(TokenHash::of(code)).await?;
        let (found, terms) = found.filter(|(found, _)| found.app == by.app.id).ok_or(UNKNOWN)?;
        // Before the replay, so that someone who has only seen a code cannot end what it gave.
        check_terms(by, &terms, form)?;
        self.spend_code(by, found.id, &terms.nonce, address).await
    }

    pub(super) async fn spend_code(
        &self,
        by: &Credentials<'_>,
        oauth_grant: i64,
        nonce: &str,
        address: IpAddr,
    ) -> Result<Value> {
        let signer = self.parts.keys.signer().await?;
        let mut change = self.parts.store.change(self.parts.clock.now()).await?;
        let (oauth_grant, _) = change.oauth_grant(oauth_grant).await?.ok_or(UNKNOWN)?;
        if oauth_grant.used_at.is_some() {
            return Err(stolen(change, &oauth_grant, address, "its code was used twice").await);
        }
        let refresh_token = RefreshToken { family: Secret::random(), secret: Secret::random() };
        let issue = Issue {
            refresh: Refresh { current: refresh_token.hash(), ..Default::default() },
            refresh_token,
            scope: &oauth_grant.scope,
            nonce,
            events: event(&oauth_grant, address, Kind::APP_SIGN_IN, &oauth_grant.app),
        };
        self.issue(change, by, &oauth_grant, issue, &signer).await
    }

    async fn refresh(
        &self,
        by: &Credentials<'_>,
        form: &Parameters,
        address: IpAddr,
    ) -> Result<Value> {
        let text =
            form.get("refresh_token").ok_or(invalid_request("The refresh_token is missing."))?;
        let (given, found, _) = self.find_refresh_token(by, text).await?.ok_or(UNKNOWN)?;
        let scope = known_scope(form.get("scope").unwrap_or(&found.scope));
        if !scope.split_whitespace().all(|wanted| has_word(&found.scope, wanted)) {
            return Err(OAuthError::Refused(
                "invalid_scope",
                "The scope is wider than the one granted.",
            ));
        }

        let signer = self.parts.keys.signer().await?;
        let mut change = self.parts.store.change(self.parts.clock.now()).await?;
        let (oauth_grant, held) = change.oauth_grant(found.id).await?.ok_or(UNKNOWN)?;
        let (refresh_token, refresh) = match given.hash() {
            hash if hash == held.current && by.client.secret.is_some() => (given, held),
            hash if hash == held.current => {
                let salt = token::random();
                let next = given.successor(&salt);
                let refresh =
                    Refresh { current: next.hash(), previous: hash, salt, rotated_at: change.now };
                (next, refresh)
            }
            hash if hash == held.previous && change.now < held.rotated_at + RETRY_TIME => {
                (given.successor(&held.salt), held)
            }
            _ => {
                return Err(
                    stolen(change, &oauth_grant, address, "an old refresh token was used").await
                );
            }
        };
        let issue = Issue { refresh_token, refresh, scope: &scope, nonce: "", events: Vec::new() };
        self.issue(change, by, &oauth_grant, issue, &signer).await
    }

    /// The grant of this client that a refresh token belongs to, current or not.
    pub(super) async fn find_refresh_token(
        &self,
        by: &Credentials<'_>,
        text: &str,
    ) -> Result<Option<(RefreshToken, OAuthGrantRow, Refresh)>> {
        let Some((family, secret)) = text.split_once('.') else { return Ok(None) };
        let found = self.parts.store.oauth_grant_by_family(TokenHash::of(family)).await?;
        let token = RefreshToken { family: family.into(), secret: secret.into() };
        Ok(found
            .filter(|(found, _)| found.app == by.app.id)
            .map(|(found, held)| (token, found, held)))
    }

    async fn issue(
        &self,
        mut change: Change,
        by: &Credentials<'_>,
        oauth_grant: &OAuthGrantRow,
        issue: Issue<'_>,
        signer: &Signer,
    ) -> Result<Value> {
        let Issue { refresh_token: RefreshToken { family, secret }, scope, .. } = issue;
        let admitted = self.admit(by.catalog, oauth_grant).ok_or(UNKNOWN)?;
        let about = json!(claims::About { oauth_grant, admitted, scope });
        let access_token = Secret::random();
        change.use_oauth_grant(oauth_grant.id, family.hash(), &issue.refresh).await?;
        change.add_access_token(access_token.hash(), oauth_grant, scope).await?;
        change.commit_all(issue.events).await?;
        let access_token = access_token.expose();
        Ok(json!({
            "id_token": signer.sign(Type::ID_TOKEN, &self.id_token(about, oauth_grant, access_token, issue.nonce)),
            "access_token": access_token,
            "token_type": "Bearer",
            "expires_in": TOKEN_LIFETIME / SECOND,
            "refresh_token": format!("{}.{}", family.expose(), secret.expose()),
            "scope": scope,
        }))
    }
}

impl RefreshToken {
    pub(super) fn hash(&self) -> String {
        self.secret.hash().to_string()
    }

    /// It takes this token and the stored salt to work out, so a retry can get it again though
    /// only its hash is kept.
    fn successor(self, salt: &str) -> Self {
        let key = ring::hmac::Key::new(ring::hmac::HMAC_SHA256, salt.as_bytes());
        let next = TokenHash::of(ring::hmac::sign(&key, self.secret.expose().as_bytes()));
        Self { secret: next.to_string().as_str().into(), ..self }
    }
}

fn check_terms(by: &Credentials, terms: &CodeTerms, form: &Parameters) -> Result<()> {
    let refuse = |why| Err(OAuthError::Refused("invalid_grant", why));
    if form.get("redirect_uri") != Some(&terms.redirect_uri) {
        return refuse("The redirect_uri is not the one that the code was sent to.");
    }
    match form.get("code_verifier") {
        None if terms.challenge.is_empty() && by.client.secret.is_some() => Ok(()),
        Some(verifier)
            if (43..=128).contains(&verifier.len())
                && TokenHash::of(verifier).to_string() == terms.challenge =>
        {
            Ok(())
        }
        _ => refuse("The code_verifier does not match the code_challenge."),
    }
}

/// Ends a grant whose secret two parties hold.
async fn stolen(
    mut change: Change,
    oauth_grant: &OAuthGrantRow,
    address: IpAddr,
    how: &str,
) -> OAuthError {
    let events =
        event(oauth_grant, address, Kind::APP_DISCONNECTED, &format!("{}: {how}", oauth_grant.app));
    let ended = async {
        change.end_oauth_grants(OAuthGrants::One(oauth_grant.id)).await?;
        change.commit_all(events).await
    };
    ended.await.map_or_else(Into::into, |()| UNKNOWN)
}

/// Of something that the app did about the grant's holder.
pub(super) fn event(
    oauth_grant: &OAuthGrantRow,
    address: IpAddr,
    kind: Kind,
    detail: &str,
) -> Vec<Event> {
    let actor = Actor { name: format!("app {}", oauth_grant.app), address: address.to_string() };
    oauth_grant.holder.iter().map(|holder| actor.did(kind, &holder.email, detail)).collect()
}
