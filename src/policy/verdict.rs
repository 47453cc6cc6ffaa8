//! May this person open this app? Everything that needs to know asks here.

use std::fmt;

use super::{App, AppKind, Catalog, Rule, Target};
use crate::{
    model::{Email, Name, Role},
    util::clock::{Millis, NEVER, last_day},
};

/// Someone who is signed in, or of whom the owner asks what would happen if they were.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub email: &'a Email,
    pub role: Role,
    /// Their identity is one that is accepted for the email.
    pub accepted: bool,
    pub blocked: bool,
}

/// As text, it gives the reason.
#[derive(Clone, Copy, Debug)]
pub enum Verdict<'a> {
    /// It needs no sign-in.
    ForAnyone,
    HasRole(Role),
    Granted(Grant<'a>),
    SignedOut,
    Blocked,
    /// The app would be told an email that belongs to another identity.
    NotAccepted,
    Ended(Grant<'a>),
    Lacks(&'a Rule),
}

/// What lets someone in besides their role.
#[derive(Clone, Copy, Debug)]
pub struct Grant<'a> {
    /// None if the rule names the person.
    pub group: Option<&'a Name>,
    pub end: Millis,
}

impl Verdict<'_> {
    pub fn lets_in(self) -> bool {
        matches!(self, Self::ForAnyone | Self::HasRole(_) | Self::Granted(_))
    }

    /// In words, and the end that they lead up to, if there is one.
    pub fn reason(self) -> (String, Option<Millis>) {
        let words = match self {
            Self::ForAnyone => "it needs no sign-in".into(),
            Self::HasRole(lowest) => format!("the rule lets in the role {lowest}"),
            Self::Granted(Grant { group, end }) => {
                let words = group.map_or("the rule names them".into(), |group| {
                    format!("they are in the group {group}")
                });
                return if end == NEVER { (words, None) } else { (words + " until ", Some(end)) };
            }
            Self::SignedOut => "they are signed out".into(),
            Self::Blocked => "they are blocked".into(),
            Self::NotAccepted => "their identity is not accepted".into(),
            Self::Ended(Grant { group, end }) => {
                let through = group.map(|group| format!(" through the group {group}"));
                return (
                    format!("their access{} ended on ", through.unwrap_or_default()),
                    Some(end),
                );
            }
            Self::Lacks(rule) => {
                let groups = rule.groups.keys().map(|group| format!(" or the group {group}"));
                format!("the rule needs {}{}", rule.role, groups.collect::<String>())
            }
        };
        (words, None)
    }
}

impl Catalog {
    pub fn judge<'a>(&'a self, app: &'a App, who: Option<Subject>, now: Millis) -> Verdict<'a> {
        match (app.kind, app.rule.role) {
            (AppKind::Link, Role::Public) => Verdict::ForAnyone,
            _ => self.by_rule(&app.rule, who, now),
        }
    }

    /// The same for one request at the gate, where the app's path rules count.
    pub fn judge_at<'a>(
        &'a self,
        app: &'a App,
        target: &Target,
        who: Option<Subject>,
        now: Millis,
    ) -> Verdict<'a> {
        let (paths, with_own) = app.path_rules(target);
        let rules = with_own
            .then_some(&app.rule)
            .into_iter()
            .chain(paths.into_iter().flat_map(|path| &path.rule));
        let verdicts = rules.map(|rule| self.by_rule(rule, who, now));
        verdicts.min_by_key(|verdict| verdict.lets_in()).unwrap_or(Verdict::ForAnyone)
    }

    fn by_rule<'a>(&'a self, rule: &'a Rule, who: Option<Subject>, now: Millis) -> Verdict<'a> {
        let who = match who {
            None => return Verdict::SignedOut,
            Some(who) if who.blocked => return Verdict::Blocked,
            Some(who) if !who.accepted => return Verdict::NotAccepted,
            Some(who) if who.role >= rule.role => return Verdict::HasRole(rule.role),
            Some(who) => who,
        };
        let by_group = self.memberships(who.email).filter_map(|(group, membership)| {
            Some(Grant {
                group: Some(group),
                end: rule.groups.get(group)?.end().min(membership.end()),
            })
        });
        let by_name =
            rule.people.get(who.email).map(|tenure| Grant { group: None, end: tenure.end() });
        match by_group.chain(by_name).max_by_key(|grant| grant.end) {
            Some(grant) if now < grant.end => Verdict::Granted(grant),
            Some(grant) => Verdict::Ended(grant),
            None => Verdict::Lacks(rule),
        }
    }
}

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (words, end) = self.reason();
        write!(f, "{words}{}", end.map(last_day).unwrap_or_default())
    }
}
