//! What Porch says to people, in their own language. The texts are in `locales/`.

mod choice;
mod file;
mod language;
mod message;

pub use choice::{APP_COOKIE, Languages, SWITCH_COOKIE};
pub use file::File;
pub use language::{Language, RoleNames};
pub use message::{Message, Value};

/// A [`Message`] of the catalogue, in no language yet: `say!(welcome_by_name, name = "Kim")`.
macro_rules! say {
    ($id:ident $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::i18n::Message::Listed {
            id: stringify!($id).into(),
            values: vec![$((stringify!($name).into(), $crate::i18n::Value::from($value))),*],
        }
    };
}

/// The same as text, in a [`Language`] or in the language of a page's `Locale`.
macro_rules! t {
    ($reader:expr, $($message:tt)+) => {
        $reader.language().text(&$crate::i18n::say!($($message)+))
    };
}

pub(crate) use say;
pub(crate) use t;
