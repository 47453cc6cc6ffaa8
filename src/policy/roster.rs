use crate::model::{Email, Role};

pub type EmailSet = foldhash::HashSet<Email>;

/// The roles given by the configuration and by `whitelist_file`.
#[derive(Clone, Debug, Default)]
pub struct Roster {
    pub superusers: EmailSet,
    pub whitelisted: EmailSet,
    pub file: EmailSet,
}

/// Where a role comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Source {
    Configuration,
    File,
    /// Given in the console or on the command line.
    Grant,
    Default,
}

impl Source {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Configuration => "configuration",
            Self::File => "file",
            Self::Grant => "grant",
            Self::Default => "default",
        }
    }
}

impl Roster {
    /// The highest of configuration, file and stored grant. A tie names the source that a
    /// superuser cannot change from the console.
    pub fn role(&self, email: &Email, granted: Role) -> (Role, Source) {
        if self.superusers.contains(email) {
            (Role::Superuser, Source::Configuration)
        } else if granted == Role::Superuser {
            (granted, Source::Grant)
        } else if self.whitelisted.contains(email) {
            (Role::Whitelisted, Source::Configuration)
        } else if self.file.contains(email) {
            (Role::Whitelisted, Source::File)
        } else if granted == Role::Whitelisted {
            (granted, Source::Grant)
        } else {
            (Role::Public, Source::Default)
        }
    }

    /// The role of someone signed in. An email's role goes only to identities accepted for it.
    pub fn role_of_identity(&self, email: &Email, granted: Role, accepted: bool) -> Role {
        if accepted { self.role(email, granted).0 } else { Role::Public }
    }

    pub fn configured(&self) -> impl Iterator<Item = &Email> {
        self.superusers.iter().chain(&self.whitelisted)
    }
}
