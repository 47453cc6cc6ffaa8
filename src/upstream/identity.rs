use openidconnect::{
    EndUserEmail, IssuerUrl, StandardClaims,
    core::{CoreGenderClaim, CoreIdTokenClaims},
};
use url::Url;

use super::{Failure, Fault};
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
    /// The provider checked the address once, perhaps with a former holder.
    pub unvouched: bool,
    _verified: (),
}

impl VerifiedIdentity {
    /// `claims` must have passed every check. `user_info` supplies what they lack.
    pub(super) fn new(
        issuer: &IssuerUrl,
        claims: &CoreIdTokenClaims,
        user_info: Option<&UserInfo>,
    ) -> Result<Self, Failure> {
        // Core, section 5.3.2.
        if user_info.is_some_and(|info| info.subject() != claims.subject()) {
            return Err(Failure::Invalid("UserInfo is about another subject".into()));
        }
        let email = verified_email(claims, user_info)?;
        let name = user_info.and_then(UserInfo::name).or(claims.name());
        let picture = user_info.and_then(UserInfo::picture).or(claims.picture());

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
            unvouched: false,
            _verified: (),
        })
    }
}

fn verified_email(
    claims: &CoreIdTokenClaims,
    user_info: Option<&UserInfo>,
) -> Result<Email, Failure> {
    let lacking = |fault| Failure::Lasting(fault, "neither in the ID token nor at UserInfo".into());
    let parse = |email: &EndUserEmail| email.parse::<Email>().ok();
    let (in_token, in_info) =
        (claims.email().map(parse), user_info.and_then(UserInfo::email).map(parse));
    if in_token.is_some() && in_info.is_some() && in_token != in_info {
        return Err(Failure::Invalid("UserInfo gives another email than the ID token".into()));
    }
    // The token's claim counts only for the token's own address.
    let verified = claims.email().and(claims.email_verified());
    let email = in_token.or(in_info).flatten().ok_or_else(|| lacking(Fault::NoEmail))?;
    match verified.or(user_info.and_then(UserInfo::email_verified)) {
        Some(true) => Ok(email),
        Some(false) => Err(Failure::Unverified(email)),
        None => Err(lacking(Fault::NoVerifiedClaim)),
    }
}
