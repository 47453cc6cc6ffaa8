use serde::{Deserialize, Serialize};

use super::Role;

/// The answer of `/auth/me`. The default is an anonymous visitor.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AuthState {
    /// Someone is signed in. That can be any stranger with an account.
    pub authenticated: bool,
    /// The role is `whitelisted` or `superuser`; or, if an app was asked about, they may open it.
    pub is_authorized: bool,
    /// Who is signed in.
    pub user: Option<User>,
    /// The caller's role; `public` when nobody is signed in.
    pub role: Role,
}

/// A signed-in person.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct User {
    /// Verified by the provider, in lower case.
    pub email: String,
    /// Chosen by the person: show it, but decide nothing by it.
    pub name: String,
    /// The role at the time of asking.
    pub role: Role,
    /// The names of their groups at the time of asking, in order.
    #[serde(default)]
    pub groups: Vec<String>,
    /// An https address, if the provider gave one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub picture: Option<String>,
}

impl From<User> for AuthState {
    fn from(user: User) -> Self {
        Self {
            authenticated: true,
            is_authorized: user.role >= Role::Whitelisted,
            role: user.role,
            user: Some(user),
        }
    }
}
