use serde::{Deserialize, Serialize};

/// An app on the front page. The server sends only those that the caller may open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tile {
    pub title: String,
    pub url: String,
    pub text: String,
    /// An address on Porch's own host.
    pub icon: String,
}
