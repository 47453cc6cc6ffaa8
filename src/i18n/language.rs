use std::sync::{Arc, LazyLock};

use fluent_bundle::{FluentArgs, FluentValue};

use super::{File, Message, Value, say};
use crate::model::{Labels, Role};

/// The owner's names for the roles, lowest first. They hold in every language.
pub type RoleNames = [Option<String>; 3];

pub struct Language {
    pub tag: String,
    pub name: String,
    /// `ltr` or `rtl`.
    pub direction: &'static str,
    /// A text comes from the first of these that has it.
    files: Vec<Arc<File>>,
    role_names: RoleNames,
}

impl Language {
    /// The first of `files` says which language it is.
    pub(super) fn new(files: Vec<Arc<File>>, role_names: RoleNames) -> Self {
        let first = &files[0];
        let own = files.iter().filter(|file| file.tag == first.tag);
        let name = own.filter_map(|file| file.name.clone()).next();
        Self {
            tag: first.tag.to_string(),
            name: name.unwrap_or_else(|| first.tag.to_string()),
            direction: if first.is_right_to_left() { "rtl" } else { "ltr" },
            files,
            role_names,
        }
    }

    /// As it is shipped.
    pub fn english() -> &'static Arc<Self> {
        static ENGLISH: LazyLock<Arc<Language>> = LazyLock::new(|| {
            Language::new(vec![File::english().clone()], Default::default()).into()
        });
        &ENGLISH
    }

    /// So that `t!` takes a language as it takes a page's `Locale`.
    pub fn language(&self) -> &Self {
        self
    }

    pub fn text(&self, message: &Message) -> String {
        self.format(message, None)
    }

    /// The heading of an error or a notice.
    pub fn title(&self, message: &Message) -> String {
        self.format(message, Some("title"))
    }

    pub fn role(&self, role: Role) -> String {
        self.role_names[role as usize].clone().unwrap_or_else(|| {
            self.text(&match role {
                Role::Public => say!(role_public),
                Role::Whitelisted => say!(role_whitelisted),
                Role::Superuser => say!(role_superuser),
            })
        })
    }

    /// The widget's, in the order of `Label`.
    pub fn labels(&self) -> Labels {
        let said = [
            say!(sign_in),
            say!(sign_out),
            say!(try_again),
            say!(not_answering),
            say!(your_account),
            say!(admin),
            say!(ask_for_access),
            say!(waiting_for_access),
        ];
        let mut labels = vec![self.tag.clone(), self.direction.into()];
        labels.extend(said.iter().map(|message| self.text(message)));
        labels.extend(Role::ALL.map(|role| self.role(role)));
        Labels(labels)
    }

    fn format(&self, message: &Message, attribute: Option<&str>) -> String {
        let (id, values) = match message {
            Message::Listed { id, values } => (&**id, values),
            Message::English(text) => return text.clone(),
        };
        let values: FluentArgs =
            values.iter().map(|(name, value)| (&**name, self.fill(value))).collect();
        let text = self.files.iter().find_map(|file| file.format(id, attribute, &values));
        text.unwrap_or_else(|| id.into())
    }

    fn fill<'a>(&self, value: &'a Value) -> FluentValue<'a> {
        match value {
            Value::Text(text) => text.into(),
            Value::Count(count) => count.into(),
            Value::Message(message) => self.text(message).into(),
        }
    }
}
