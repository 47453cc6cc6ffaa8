use std::fmt;

use foldhash::HashMap;

use super::{EmailSet, HostPattern};
use crate::model::{Email, Role};

/// One `[[gate]]` table.
#[derive(Clone, Debug)]
pub struct GateRule {
    pub host: HostPattern,
    pub role: Role,
    /// Let in whatever their role.
    pub people: EmailSet,
}

/// What a rule says of someone who is signed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    HasRole,
    IsNamed,
    RoleTooLow,
    /// The app would be told an email that belongs to another identity.
    IdentityNotAccepted,
}

impl Ruling {
    pub fn lets_in(self) -> bool {
        matches!(self, Self::HasRole | Self::IsNamed)
    }
}

impl GateRule {
    pub fn judge(&self, email: &Email, role: Role, accepted: bool) -> Ruling {
        if !accepted {
            Ruling::IdentityNotAccepted
        } else if role >= self.role {
            Ruling::HasRole
        } else if self.people.contains(email) {
            Ruling::IsNamed
        } else {
            Ruling::RoleTooLow
        }
    }
}

impl fmt::Display for GateRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "host = \"{}\", role = \"{}\"", self.host, self.role)?;
        let mut people: Vec<_> = self.people.iter().map(Email::as_str).collect();
        people.sort_unstable();
        if people.is_empty() { Ok(()) } else { write!(f, ", people = {people:?}") }
    }
}

/// Rules by host. A look-up costs one probe a label, however many rules there are.
#[derive(Clone, Debug, Default)]
pub struct GateRules {
    exact: HashMap<String, GateRule>,
    wildcard: HashMap<String, GateRule>,
}

impl GateRules {
    /// Returns false if the host had a rule already.
    pub fn add(&mut self, rule: GateRule) -> bool {
        let rules = if rule.host.wildcard { &mut self.wildcard } else { &mut self.exact };
        rules.insert(rule.host.name.clone(), rule).is_none()
    }

    /// The most specific rule: the host's own, or else the longest wildcard above it.
    pub fn find(&self, host: &str) -> Option<&GateRule> {
        self.exact.get(host).or_else(|| {
            host.match_indices('.').find_map(|(dot, _)| self.wildcard.get(&host[dot + 1..]))
        })
    }

    pub fn hosts(&self) -> impl Iterator<Item = &HostPattern> {
        self.exact.values().chain(self.wildcard.values()).map(|rule| &rule.host)
    }
}
