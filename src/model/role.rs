use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// What a person may do. Each role includes those before it.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// Anyone, signed in or not.
    #[default]
    Public,
    /// Family and friends.
    Whitelisted,
    /// Runs the site.
    Superuser,
}

impl Role {
    pub(crate) const ALL: [Self; 3] = [Self::Public, Self::Whitelisted, Self::Superuser];

    /// The name used in JSON, headers and configuration.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Public => "public",
            Self::Whitelisted => "whitelisted",
            Self::Superuser => "superuser",
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl FromStr for Role {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL
            .into_iter()
            .find(|role| role.as_str() == name)
            .ok_or_else(|| format!("{name:?} is not a role: use public, whitelisted or superuser"))
    }
}
