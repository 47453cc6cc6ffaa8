//! Who has which role, and the changes that a superuser makes to that.

mod changes;
mod directory;
mod emails_file;
mod import;
pub mod list;
mod refusals;
mod requests;
mod strangers;
mod webhook;
mod whitelist;

use std::sync::Arc;

pub use directory::Person;
pub use import::Preview;
use parking_lot::{Mutex, RwLock};
pub use requests::{MAX_NOTE_CHARS, NO_APP};

use crate::{
    config::Config,
    i18n::Message,
    model::{Email, Role},
    policy::{Party, Provenance, Roster, Subject},
    store::{Actor, Change, Holder, SessionRow, Store, StoreError},
    util::clock::Clock,
};

pub struct People {
    store: Arc<Store>,
    clock: Clock,
    roster: RwLock<Arc<Roster>>,
    whitelist: Mutex<whitelist::Progress>,
    refusals: Mutex<refusals::Queue>,
    has_providers: bool,
}

/// Proof that the caller may manage people. Every function that does so asks for it.
#[derive(Clone)]
pub struct Superuser {
    actor: Actor,
    session: Option<Arc<SessionRow>>,
}

impl Superuser {
    /// `None` for any lower role.
    pub fn check(role: Role, actor: Actor, session: &Arc<SessionRow>) -> Option<Self> {
        (role == Role::Superuser).then(|| Self { actor, session: Some(session.clone()) })
    }

    pub fn actor(&self) -> &Actor {
        &self.actor
    }

    /// `None` on the command line.
    pub fn session(&self) -> Option<&SessionRow> {
        self.session.as_deref()
    }

    /// Whoever can read the configuration and the database runs the site.
    pub fn command_line() -> Self {
        Self { actor: Actor::local("command line"), session: None }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum PeopleError {
    #[error("{0}")]
    NotFound(Message),
    /// The sentence says why, and what to do instead.
    #[error("{0}")]
    Refused(Message),
    #[error("the database cannot be used: {0}")]
    Store(#[from] StoreError),
}

/// `why` is from `say!` if anyone but the owner can meet it.
pub fn refused(why: impl Into<Message>) -> PeopleError {
    PeopleError::Refused(why.into())
}

/// For a command whose own file lacks `what`, while the server's has it. Refuses, unless the two
/// files are one, which has then been edited.
pub async fn require_servers_file(change: &mut Change, what: &str) -> Result<()> {
    let Some(file) = change.servers_other_file().await? else { return Ok(()) };
    Err(refused(format!(
        "The server's configuration ({file}) still has the {what}. Take it out there and reload, or give that file to --config."
    )))
}

pub fn not_found(what: impl Into<Message>) -> PeopleError {
    PeopleError::NotFound(what.into())
}

type Result<T, E = PeopleError> = std::result::Result<T, E>;

impl People {
    pub fn new(store: Arc<Store>, clock: Clock, config: &Config) -> Self {
        Self {
            store,
            clock,
            roster: RwLock::new(Arc::new(config.roster.clone())),
            whitelist: whitelist::Progress::of(config.whitelist_file.clone()).into(),
            refusals: Default::default(),
            has_providers: !config.providers.is_empty(),
        }
    }

    /// Worked out at each request, and never kept in the session.
    pub fn role_of(&self, session: &SessionRow) -> Role {
        let &SessionRow { ref email, granted, accepted, is_limited, .. } = session;
        // A blocked person has no session.
        let holder = Some(Party { email, granted, accepted, blocked: false });
        self.strength(Provenance { holder, maker: None, is_limited }).unwrap_or_default()
    }

    /// The holder of a credential that has been found to work, as they stand right now.
    pub fn subject<'a>(&self, holder: &'a Holder) -> Subject<'a> {
        self.limited_subject(holder, false)
    }

    /// The same, for a credential that may come from a session approved on another device.
    pub fn limited_subject<'a>(&self, holder: &'a Holder, is_limited: bool) -> Subject<'a> {
        let provenance = Provenance { holder: Some(holder.party()), maker: None, is_limited };
        let role = self.strength(provenance).unwrap_or_default();
        Subject { email: &holder.email, role, accepted: holder.accepted, blocked: holder.blocked }
    }

    pub fn strength(&self, provenance: Provenance) -> Option<Role> {
        self.roster.read().strength(provenance)
    }

    /// Whether `by` may make, replace or remove the credentials of the person with this email.
    pub fn may_manage(&self, by: &Superuser, email: &Email) -> bool {
        by.session().is_none_or(|caller| self.roster.read().may_manage(&caller.email, email))
    }

    pub fn allow_managing(&self, by: &Superuser, email: &Email) -> Result<()> {
        self.may_manage(by, email).then_some(()).ok_or_else(|| {
            refused(format!(
                "{email} is a superuser in the configuration file. Only they, or the command line, can change their passkeys, accounts, invitations and tokens."
            ))
        })
    }

    /// The owners are the superusers whom the file names. If it names none, every superuser is one.
    pub fn is_owner(&self, by: &Superuser) -> bool {
        let owners = &self.roster.read().superusers;
        by.session().is_none_or(|caller| owners.is_empty() || owners.contains(&caller.email))
    }

    pub fn require_owner(&self, by: &Superuser) -> Result<()> {
        self.is_owner(by).then_some(()).ok_or_else(|| {
            refused(
                "Only a superuser from the configuration file, or the command line, can do that.",
            )
        })
    }

    /// Whether the configuration or `whitelist_file` gives this email a role.
    pub fn is_listed(&self, email: &Email) -> bool {
        self.roster.read().role(email, Role::Public).0 > Role::Public
    }

    /// Replaced, never changed, when `whitelist_file` or the configuration changes.
    pub fn roster(&self) -> Arc<Roster> {
        self.roster.read().clone()
    }
}
