use serde::{Deserialize, Serialize};

use super::Role;

/// A part of the landing page. The server sends only those that the caller may see.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Section {
    pub role: Role,
    pub title: String,
    pub text: String,
    pub links: Vec<Link>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub title: String,
    pub url: String,
    pub text: String,
}
