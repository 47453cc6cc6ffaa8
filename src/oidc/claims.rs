//! What an app is told about a person. The ID token and UserInfo say the same.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{Admitted, Issuer, TOKEN_LIFETIME, has_word};
use crate::{model::Role, store::OAuthGrantRow, util::clock::SECOND};

pub struct About<'a> {
    pub oauth_grant: &'a OAuthGrantRow,
    pub admitted: Admitted<'a>,
    pub scope: &'a str,
}

impl Serialize for About<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { oauth_grant, admitted: Admitted { who, client, groups }, scope } = self;
        let [has_email, has_profile, has_groups] =
            ["email", "profile", "groups"].map(|word| has_word(scope, word));
        let mut claims = serializer.serialize_map(None)?;
        claims.serialize_entry("sub", &oauth_grant.oidc_names.sub)?;
        if has_email {
            claims.serialize_entry("email", who.email.as_str())?;
            claims.serialize_entry("email_verified", &true)?;
        }
        if has_profile {
            claims.serialize_entry("name", &oauth_grant.name)?;
            claims.serialize_entry("preferred_username", &oauth_grant.oidc_names.username)?;
        }
        if has_profile && !oauth_grant.picture.is_empty() {
            claims.serialize_entry("picture", &oauth_grant.picture)?;
        }
        if has_groups {
            claims.serialize_entry("groups", groups)?;
        }
        // A client may have its own values for this one.
        if (has_profile || has_groups)
            && client.claims_for(who.role).all(|(claim, _)| claim != "role")
        {
            claims.serialize_entry("role", &who.role)?;
        }
        client
            .claims_for(who.role)
            .try_for_each(|(claim, value)| claims.serialize_entry(claim, value))?;
        claims.end()
    }
}

impl Issuer {
    /// `about` with the protocol's own claims. `nonce` may be empty.
    pub(super) fn id_token(
        &self,
        mut about: Value,
        oauth_grant: &OAuthGrantRow,
        access_token: &str,
        nonce: &str,
    ) -> Value {
        let now = self.parts.clock.now();
        about["iss"] = json!(self.url);
        about["aud"] = json!(oauth_grant.app);
        about["sid"] = json!(oauth_grant.sid);
        about["iat"] = json!(now / SECOND);
        about["exp"] = json!((now + TOKEN_LIFETIME) / SECOND);
        about["auth_time"] = json!(oauth_grant.auth_time / SECOND);
        about["at_hash"] =
            json!(BASE64_URL_SAFE_NO_PAD.encode(&Sha256::digest(access_token)[..16]));
        if !nonce.is_empty() {
            about["nonce"] = json!(nonce);
        }
        about
    }
}

/// A role and groups, as a grant remembers them.
pub fn standing<'a>(role: Role, groups: impl IntoIterator<Item = &'a str>) -> String {
    groups.into_iter().fold(role.to_string(), |text, group| text + " " + group)
}

/// Whether any of a remembered standing is no longer held.
pub fn has_lost(told: &str, now: &Admitted) -> bool {
    let mut words = told.split(' ');
    let role = words.next().and_then(|role| role.parse::<Role>().ok());
    role > Some(now.who.role) || words.any(|group| !now.groups.contains(&group))
}
