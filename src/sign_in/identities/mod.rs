//! The sign-in methods besides a verified email: invitations, passkeys, and accounts that a person adds.

mod invitations;
mod passkeys;
mod removal;

use std::sync::Arc;

pub use invitations::Invitation;
pub use passkeys::Ceremony;
use serde::{Deserialize, Serialize};
use webauthn_rs::Webauthn;

use crate::{
    config::Config,
    directory::{
        apps::Apps,
        people::{People, PeopleError, not_found, refused},
    },
    i18n::say,
    sign_in::providers::VerifiedIdentity,
    store::{Actor, Change, Event, IdentityRow, InvitationRow, Kind, SessionRow, Store},
    util::{clock::Clock, text},
};

/// The issuer of an identity that is a passkey. Its subject is the credential's id.
const PASSKEY: &str = "passkey";
const MAX_PER_PERSON: usize = 20;
const MAX_NAME_CHARS: usize = 80;

pub struct Identities {
    store: Arc<Store>,
    clock: Clock,
    people: Arc<People>,
    apps: Arc<Apps>,
    own: String,
    /// The host of `public_url`, which passkeys are bound to.
    pub host: String,
    /// None if passkeys are off.
    webauthn: Option<Webauthn>,
}

/// On whose word a new sign-in method is added.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Warrant {
    /// The owner's, by the id of an invitation, which that spends.
    Invitation(i64),
    /// The person's own, by the id of their session.
    Session(i64),
}

/// A sign-in method that its holder has just shown.
struct Proven<'a> {
    issuer: &'a str,
    subject: &'a str,
    /// For the audit log.
    label: &'a str,
}

type Result<T> = std::result::Result<T, PeopleError>;

impl Identities {
    pub fn new(
        store: Arc<Store>,
        clock: Clock,
        people: Arc<People>,
        apps: Arc<Apps>,
        config: &Config,
    ) -> Self {
        let webauthn = config.has_passkeys.then(|| passkeys::relying_party(config));
        let host = config.origins.public_url().host_str().unwrap_or_default().into();
        Self { store, clock, people, apps, own: config.origins.own().into(), host, webauthn }
    }

    /// A person's accepted sign-in methods, oldest first.
    pub async fn of(&self, person: i64) -> Result<Vec<IdentityRow>> {
        Ok(self
            .store
            .identities(person)
            .await?
            .into_iter()
            .filter(|method| method.accepted)
            .collect())
    }

    /// `session` is the caller's, if they have one.
    pub async fn add_account(
        &self,
        warrant: Warrant,
        session: Option<&SessionRow>,
        account: &VerifiedIdentity,
        address: &str,
    ) -> Result<()> {
        let VerifiedIdentity { issuer, subject, .. } = account;
        let label = format!("{subject} at {issuer}");
        let (change, _, event) =
            self.add(warrant, session, Proven { issuer, subject, label: &label }, address).await?;
        Ok(change.commit(event).await?)
    }

    pub async fn rename_own(&self, mine: &SessionRow, id: i64, name: &str) -> Result<()> {
        // A read first, so that made-up ids cannot queue for the write lock.
        self.of(mine.person)
            .await?
            .iter()
            .find(|method| method.id == id)
            .ok_or_else(no_such_method)?;
        let mut change = self.store.change(self.clock.now()).await?;
        let method = change.identity(id).await?.filter(|method| {
            mine.accepted && method.person == mine.person && method.issuer == PASSKEY
        });
        change
            .save_passkey(&IdentityRow {
                name: text::one_line(name, MAX_NAME_CHARS),
                ..method.ok_or_else(no_such_method)?
            })
            .await?;
        Ok(change.commit_all(Vec::new()).await?)
    }

    /// Binds the way to the warrant's person, in a change that the caller commits with the event.
    async fn add(
        &self,
        warrant: Warrant,
        session: Option<&SessionRow>,
        method: Proven<'_>,
        address: &str,
    ) -> Result<(Change, IdentityRow, Event)> {
        let mut change = self.store.change(self.clock.now()).await?;
        let (person, parent, kind) = match warrant {
            Warrant::Invitation(id) => {
                let InvitationRow { person, makers_identity, .. } =
                    self.spend(&mut change, id).await?;
                // Inviting oneself is adding a sign-in method, which must end if the inviter is replaced.
                let own = change.identities(person).await?;
                let inviter = own.iter().find(|own| Some(own.id) == makers_identity);
                let inviter =
                    inviter.filter(|own| method.issuer == PASSKEY || method.issuer != own.issuer);
                (person, inviter.map(|own| own.id), Kind::INVITATION_USED)
            }
            Warrant::Session(id) => {
                let session = session.filter(|session| session.id == id);
                let session = session.ok_or_else(|| refused(say!(refused_session_changed)))?;
                // It may have been replaced a moment ago.
                change.identity(session.identity).await?.ok_or_else(no_such_method)?;
                (session.person, Some(session.identity), Kind::IDENTITY_ADDED)
            }
        };
        let person = change.person_by_id(person).await?;
        let known = change.identities_of_account(method.issuer, method.subject).await?;
        if person.blocked {
            return Err(refused(say!(refused_blocked)));
        } else if known
            .iter()
            .any(|known| known.accepted && (known.person != person.id || method.issuer == PASSKEY))
        {
            return Err(refused(say!(refused_way_taken)));
        } else if change
            .identities(person.id)
            .await?
            .iter()
            .filter(|method| method.accepted)
            .count()
            >= MAX_PER_PERSON
        {
            return Err(refused(say!(refused_many_ways, count = MAX_PER_PERSON)));
        }
        let own = known.iter().find(|known| known.person == person.id);
        let id = match own {
            Some(known) if known.accepted && matches!(warrant, Warrant::Session(_)) => {
                return Err(refused(say!(refused_way_held)));
            }
            Some(known) => known.id,
            None => {
                change.add_identity(person.id, method.issuer, method.subject, true, false).await?
            }
        };
        let identity = change.identity(id).await?.ok_or_else(no_such_method)?;
        let is_new = own.is_none_or(|own| !own.accepted);
        // Another superuser's invitation frees a known account from the identity that added it.
        change
            .bind_identity(&identity, if is_new { parent } else { parent.and(identity.parent) })
            .await?;
        // An invitation puts a new account in the place of a lost one. A known account replaces none.
        if matches!(warrant, Warrant::Invitation(_)) && is_new && method.issuer != PASSKEY {
            change.replace_others(&identity).await?;
        }
        let passkey_host = if method.issuer == PASSKEY { self.host.clone() } else { String::new() };
        let identity = IdentityRow { passkey_host, ..identity };
        let event = Actor::person(&person.email, address).did(kind, &person.email, method.label);
        Ok((change, identity, event))
    }
}

fn no_such_method() -> PeopleError {
    not_found(say!(refused_no_such_way))
}
