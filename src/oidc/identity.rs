use openidconnect::{
    IssuerUrl, StandardClaims,
    core::{CoreGenderClaim, CoreIdTokenClaims},
};
use url::Url;

use super::Failure;
use crate::{base::text, model::Email};

const MAX_NAME_CHARS: usize = 100;
const MAX_PICTURE_BYTES: usize = 2048;

pub type UserInfo = StandardClaims<CoreGenderClaim>;

/// Someone whom a provider has vouched for. Only this module can make one.
#[derive(Debug)]
pub struct VerifiedIdentity {
    pub issuer: String,
    pub subject: String,
    pub email: Email,
    pub name: String,
    /// Empty if there is none.
    pub picture: String,
    _verified: (),
}

impl VerifiedIdentity {
    /// `claims` must have passed every check. `user_info` stands in for claims with no email.
    pub(super) fn new(
        issuer: &IssuerUrl,
        claims: &CoreIdTokenClaims,
        user_info: Option<&UserInfo>,
    ) -> Result<Self, Failure> {
        let (email, verified, name, picture) = match user_info {
            // Core, section 5.3.2.
            Some(info) if info.subject() != claims.subject() => {
                return Err(Failure::Invalid("UserInfo is about another subject".into()));
            }
            Some(info) => (info.email(), info.email_verified(), info.name(), info.picture()),
            None => (claims.email(), claims.email_verified(), claims.name(), claims.picture()),
        };
        let email: Email = match (email.and_then(|email| email.parse().ok()), verified) {
            (Some(email), Some(true)) => email,
            (email, _) => return Err(Failure::Unverified(email)),
        };

        let name = name
            .and_then(|name| name.get(None))
            .map(|name| text::one_line(name, MAX_NAME_CHARS))
            .filter(|name| !name.is_empty());
        let picture = picture
            .and_then(|picture| Url::parse(picture.get(None)?).ok())
            .filter(|url| url.scheme() == "https" && url.as_str().len() <= MAX_PICTURE_BYTES);
        Ok(Self {
            issuer: issuer.to_string(),
            subject: claims.subject().to_string(),
            name: name.unwrap_or_else(|| email.to_string()),
            picture: picture.map(Into::into).unwrap_or_default(),
            email,
            _verified: (),
        })
    }
}
