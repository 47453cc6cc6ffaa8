use std::{borrow::Cow, fmt};

use serde::{Deserialize, Serialize};

use super::Language;
use crate::model::Email;

/// Something to say. It displays in English, as logs and the command line want it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Message {
    /// Made by `say!`, so that a test can hold every use against the catalogue.
    Listed { id: Cow<'static, str>, values: Vec<(Cow<'static, str>, Value)> },
    /// For what only the owner or a program reads.
    English(String),
}

/// What fills a variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Value {
    Text(String),
    /// It chooses the plural.
    Count(i64),
    Message(Message),
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Language::english().text(self))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self::English(text)
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        Self::English(text.into())
    }
}

macro_rules! text_from {
    ($($source:ty),*) => {$(
        impl From<$source> for Value {
            fn from(text: $source) -> Self {
                Self::Text(text.to_string())
            }
        }
    )*};
}

text_from!(String, &String, &str, char, &Email);

impl From<i64> for Value {
    fn from(count: i64) -> Self {
        Self::Count(count)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Count(count as i64)
    }
}

impl From<Message> for Value {
    fn from(message: Message) -> Self {
        Self::Message(message)
    }
}
