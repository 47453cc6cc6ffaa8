//! A secret that Porch has made: a token, a code, or a cookie's value.

use secrecy::{ExposeSecret, SecretString};

use super::token::{self, TokenHash};

/// It has no `Display` or `Serialize`, and its `Debug` is redacted. So it leaves the process only
/// where the code calls [`Secret::expose`].
#[derive(Clone, Debug)]
pub struct Secret(SecretString);

impl Secret {
    /// 256 random bits, safe in a URL or a cookie.
    pub fn random() -> Self {
        Self(token::random().into())
    }

    /// This secret with `start` before it, as in a link.
    pub fn after(&self, start: &str) -> Self {
        Self([start, self.expose()].concat().into())
    }

    pub fn hash(&self) -> TokenHash {
        TokenHash::of(self.expose())
    }

    pub fn expose(&self) -> &str {
        self.0.expose_secret()
    }
}

/// For a secret that a request has brought back.
impl From<&str> for Secret {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}
