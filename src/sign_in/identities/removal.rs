//! Removing a passkey or an account, without locking anyone out by a slip.

use super::{Identities, PASSKEY, Result, no_such_method};
use crate::{
    directory::people::{Superuser, refused},
    i18n::say,
    model::Email,
    sign_in::providers::Provider,
    store::{Actor, Change, IdentityRow, Kind, PersonRow, SessionRow},
};

impl Identities {
    /// Whether someone could sign in with it on this site as it is configured now.
    pub fn works(&self, method: &IdentityRow, providers: &[Provider]) -> bool {
        method.accepted
            && match method.issuer == PASSKEY {
                true => {
                    self.webauthn.is_some() && ["", &self.host].contains(&&*method.passkey_host)
                }
                false => providers.iter().any(|provider| provider.issues(&method.issuer)),
            }
    }

    /// Refuses to remove the last that works with these `providers`.
    pub async fn remove_own(
        &self,
        mine: &SessionRow,
        id: i64,
        providers: &[Provider],
        by: &Actor,
    ) -> Result<()> {
        let mut change = self.store.change(self.clock.now()).await?;
        let mut methods = change.identities(mine.person).await?;
        methods.retain(|method| method.accepted && mine.accepted);
        let method = methods.iter().find(|method| method.id == id).ok_or_else(no_such_method)?;
        if !methods.iter().any(|other| other.id != id && self.works(other, providers)) {
            return Err(refused(say!(refused_last_way)));
        }
        remove(change, method, &mine.email, by).await
    }

    /// The command line can remove any. The console removes only a passkey or an added account,
    /// and never the caller's last sign-in method or the last that any superuser has.
    pub async fn remove(
        &self,
        by: &Superuser,
        email: &Email,
        id: i64,
        providers: &[Provider],
    ) -> Result<()> {
        self.people.allow_managing(by, email)?;
        let mut change = self.store.change(self.clock.now()).await?;
        let person = change.person(email).await?.ok_or_else(no_such_method)?;
        let methods = change.identities(person.id).await?;
        let method = methods
            .iter()
            .find(|method| method.id == id && (method.is_bound || by.session().is_none()));
        let method = method.ok_or_else(no_such_method)?;

        let is_last = !methods.iter().any(|other| other.id != id && self.works(other, providers));
        if let Some(caller) = by.session().filter(|_| is_last) {
            if caller.person == person.id {
                return Err(refused(say!(refused_last_way)));
            } else if self.is_last_superuser_with_a_method(&mut change, &person, providers).await? {
                return Err(refused(format!(
                    "That is the last way in which any superuser can sign in. Let {email} add another first."
                )));
            }
        }
        remove(change, method, email, by.actor()).await
    }

    /// Runs inside the change, so that two superusers cannot lock each other out at once.
    async fn is_last_superuser_with_a_method(
        &self,
        change: &mut Change,
        person: &PersonRow,
        providers: &[Provider],
    ) -> Result<bool> {
        let superusers = self.people.superusers(change).await?;
        for other in superusers.iter().filter(|other| other.email != person.email) {
            if change.identities(other.id).await?.iter().any(|method| self.works(method, providers))
            {
                return Ok(false);
            }
        }
        Ok(superusers.iter().any(|superuser| superuser.email == person.email))
    }
}

async fn remove(mut change: Change, method: &IdentityRow, email: &Email, by: &Actor) -> Result<()> {
    change.remove_identity(method).await?;
    let label = if method.issuer == PASSKEY {
        format!("the passkey {}", method.name)
    } else {
        format!("{} at {}", method.subject, method.issuer)
    };
    Ok(change.commit(by.did(Kind::IDENTITY_REMOVED, email, label)).await?)
}
