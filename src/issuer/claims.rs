//! What an app is told about a person. The ID token and UserInfo say the same.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{Admitted, Issuer, TOKEN_LIFETIME, has_word};
use crate::{base::clock::SECOND, model::Role, store::ConnectionRow};

pub fn about(connection: &ConnectionRow, admitted: &Admitted, scope: &str) -> Value {
    let Admitted { who, client, groups } = admitted;
    let mut claims = json!({ "sub": connection.handle.sub });
    if has_word(scope, "email") {
        (claims["email"], claims["email_verified"]) = (json!(who.email), json!(true));
    }
    if has_word(scope, "profile") {
        claims["name"] = json!(connection.name);
        claims["preferred_username"] = json!(connection.handle.username);
        claims["role"] = json!(who.role);
        if !connection.picture.is_empty() {
            claims["picture"] = json!(connection.picture);
        }
    }
    if has_word(scope, "groups") {
        (claims["role"], claims["groups"]) = (json!(who.role), json!(groups));
    }
    for (claim, value) in client.claims_for(who.role) {
        claims[claim] = value.clone();
    }
    claims
}

impl Issuer {
    /// `about` with the protocol's own claims. `nonce` may be empty.
    pub(super) fn id_token(
        &self,
        mut about: Value,
        connection: &ConnectionRow,
        access_token: &str,
        nonce: &str,
    ) -> Value {
        let now = self.parts.clock.now();
        about["iss"] = json!(self.url);
        about["aud"] = json!(connection.app);
        about["sid"] = json!(connection.sid);
        about["iat"] = json!(now / SECOND);
        about["exp"] = json!((now + TOKEN_LIFETIME) / SECOND);
        about["auth_time"] = json!(connection.auth_time / SECOND);
        about["at_hash"] =
            json!(BASE64_URL_SAFE_NO_PAD.encode(&Sha256::digest(access_token)[..16]));
        if !nonce.is_empty() {
            about["nonce"] = json!(nonce);
        }
        about
    }
}

/// A role and groups, as a connection remembers them.
pub fn standing<'a>(role: Role, groups: impl IntoIterator<Item = &'a str>) -> String {
    groups.into_iter().fold(role.to_string(), |text, group| text + " " + group)
}

/// Whether any of a remembered standing is no longer held.
pub fn has_lost(told: &str, now: &Admitted) -> bool {
    let mut words = told.split(' ');
    let role = words.next().and_then(|role| role.parse::<Role>().ok());
    role > Some(now.who.role) || words.any(|group| !now.groups.contains(&group))
}
