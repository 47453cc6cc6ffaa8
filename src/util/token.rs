//! Random values, and the hashes that are stored in place of secrets.

use std::{fmt, str::FromStr};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use sha2::{Digest, Sha256};

/// 256 random bits, safe in a URL or a cookie. For a credential, use `Secret::random`.
pub fn random() -> String {
    BASE64_URL_SAFE_NO_PAD.encode(rand::random::<[u8; 32]>())
}

/// 128 random bits that are no secret. Hexadecimal, as some apps ignore the case of an id.
pub fn identifier() -> String {
    format!("{:032x}", rand::random::<u128>())
}

/// The SHA-256 of a secret. The store takes only this type, never the secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TokenHash([u8; 32]);

impl TokenHash {
    pub fn of(secret: impl AsRef<[u8]>) -> Self {
        Self(Sha256::digest(secret).into())
    }
}

impl fmt::Display for TokenHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&BASE64_URL_SAFE_NO_PAD.encode(self.0))
    }
}

impl FromStr for TokenHash {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(text).ok();
        bytes.and_then(|bytes| bytes.try_into().ok()).map(Self).ok_or("this is not a SHA-256 hash")
    }
}

/// Ties a response to its log lines.
pub fn request_id() -> String {
    format!("{:016x}", rand::random::<u64>())
}
