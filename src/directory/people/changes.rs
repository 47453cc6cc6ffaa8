//! What a superuser can change about a person.

use super::{
    People, Person, Result, Superuser, directory::unknown, not_found, refused, require_servers_file,
};
use crate::{
    model::{Email, Role},
    store::{
        self, Change, GateTokenFilter, Invitations, Kind, OAuthGrants, PersonRow, Selection,
        ServedSetting,
    },
};

impl People {
    /// Stores a grant, adding the person if they are new. The configuration or the file may
    /// still give a higher role, which the result shows.
    pub async fn set_role(&self, by: &Superuser, email: &Email, role: Role) -> Result<Person> {
        let mut change = self.store.change(self.clock.now()).await?;
        let person = change.person_or_new(email).await?;
        if role < Role::Superuser {
            self.allow_demotion(by, &mut change, &person).await?;
        }
        change.set_grant(person.id, role).await?;
        change.close_answered_requests(&[]).await?;
        change
            .commit(by.actor().did(
                Kind::ROLE_CHANGED,
                email,
                format!("{} to {role}", person.granted),
            ))
            .await?;
        Ok(self.with_role(PersonRow { granted: role, ..person }))
    }

    /// Ends every credential of the person's, and refuses new ones.
    pub async fn block(&self, by: &Superuser, email: &Email) -> Result<()> {
        let mut change = self.store.change(self.clock.now()).await?;
        let person = change.person_or_new(email).await?;
        self.allow_demotion(by, &mut change, &person).await?;
        change.set_blocked(person.id, true).await?;
        change.close_requests_of(person.id).await?;
        change.end_oauth_grants(OAuthGrants::OfPerson(email)).await?;
        change.take_invitations(Invitations::OfPerson(person.id)).await?;
        change
            .end_gate_tokens(GateTokenFilter { email: Some(email), ..Default::default() })
            .await?;
        change
            .end_gate_tokens(GateTokenFilter { maker: Some(person.id), ..Default::default() })
            .await?;
        change.end_sessions(Selection { email: Some(email), ..Default::default() }, 0).await?;
        Ok(change.commit(by.actor().did(Kind::BLOCKED, email, "")).await?)
    }

    pub async fn unblock(&self, by: &Superuser, email: &Email) -> Result<()> {
        let (mut change, person) = self.change_to(email).await?;
        change.set_blocked(person.id, false).await?;
        Ok(change.commit(by.actor().did(Kind::UNBLOCKED, email, "")).await?)
    }

    /// Gives an identity its email's role in place of the others from its provider, or only
    /// confirms one that was not vouched for. `id` may be left out when only one is waiting.
    pub async fn accept_identity(
        &self,
        by: &Superuser,
        email: &Email,
        id: Option<i64>,
    ) -> Result<()> {
        let (mut change, person) = self.change_to(email).await?;
        let mut waiting = change.identities(person.id).await?;
        waiting.retain(|identity| match id {
            Some(id) => id == identity.id && (!identity.accepted || identity.unvouched),
            None if person.identity_changed => !identity.accepted,
            None => identity.unvouched,
        });
        let identity = match &waiting[..] {
            [identity] => identity,
            [] => {
                return Err(not_found(format!("No such identity is waiting for {email}.")));
            }
            several => {
                let choices =
                    several.iter().map(|i| format!("{} ({} at {})", i.id, i.subject, i.issuer));
                let choices = choices.collect::<Vec<_>>().join(", ");
                return Err(refused(format!(
                    "Several identities are waiting. Choose one: {choices}."
                )));
            }
        };
        if !identity.accepted {
            self.allow_managing(by, email)?;
            change.replace_others(identity).await?;
        }
        change.confirm_identity(identity).await?;
        let is_listed = self.is_listed(email);
        change
            .close_answered_requests(if is_listed { std::slice::from_ref(email) } else { &[] })
            .await?;
        let detail = format!("{} at {}", identity.subject, identity.issuer);
        Ok(change.commit(by.actor().did(Kind::IDENTITY_ACCEPTED, email, detail)).await?)
    }

    /// Deletes all that is stored about a person. Their events stay, without their name.
    pub async fn delete(&self, by: &Superuser, email: &Email) -> Result<()> {
        let (mut change, person) = self.change_to(email).await?;
        self.allow_demotion(by, &mut change, &person).await?;
        self.forget_refusals(email);
        let alias = format!("deleted person {}", person.id);
        change.delete_person(person.id).await?;
        change.anonymise_events(email, &alias).await?;
        let mut event = by.actor().did(Kind::PERSON_DELETED, email, "");
        if event.actor.name == event.subject {
            event.actor = crate::store::Actor::local(&alias);
        }
        event.subject = alias;

        // Someone whom a list still names keeps their role, and so their place in the console.
        if self.is_listed(email) {
            change.add_people(std::slice::from_ref(email)).await?;
            change
                .set_listed(std::slice::from_ref(email), self.roster().file.contains(email))
                .await?;
        }
        Ok(change.commit(event).await?)
    }

    /// Returns how many sessions there were.
    pub async fn end_sessions(&self, by: &Superuser, which: Selection<'_>) -> Result<usize> {
        Ok(self.store.end_sessions(which, by.actor(), self.clock.now()).await?)
    }

    pub(super) async fn change_to(&self, email: &Email) -> Result<(Change, PersonRow)> {
        let mut change = self.store.change(self.clock.now()).await?;
        let person = change.person(email).await?.ok_or_else(|| unknown(email))?;
        Ok((change, person))
    }

    /// Every superuser who is not blocked. One whom the file names may not be stored yet.
    pub async fn superusers(&self, change: &mut Change) -> store::Result<Vec<PersonRow>> {
        let mut superusers = change.granted_superusers().await?;
        for email in &self.roster().superusers {
            superusers.push(change.person(email).await?.unwrap_or_else(|| PersonRow::blank(email)));
        }
        superusers.retain(|superuser| !superuser.blocked);
        Ok(superusers)
    }

    /// Records whom this server's file names as superusers.
    pub async fn record_configuration(&self, change: &mut Change) -> store::Result<()> {
        let roster = self.roster();
        let named: Vec<_> = roster.superusers.iter().map(Email::mailbox).collect();
        change.set_served(ServedSetting::SUPERUSERS, &named).await
    }

    /// With an identity that they have, or by a first sign-in at a provider.
    async fn can_sign_in(&self, change: &mut Change, person: i64) -> store::Result<bool> {
        Ok(change.identities(person).await?.iter().any(|identity| identity.accepted)
            || self.has_providers && !change.is_pinned(person).await?)
    }

    /// Runs inside the change, so that two superusers cannot demote each other at once.
    async fn allow_demotion(
        &self,
        by: &Superuser,
        change: &mut Change,
        person: &PersonRow,
    ) -> Result<()> {
        let (roster, email) = (self.roster(), &person.email);
        if roster.superusers.contains(email) {
            return Err(refused(format!(
                "{email} is a superuser in the configuration file, and only an edit there can change that."
            )));
        }
        if change.serves(ServedSetting::SUPERUSERS, email.mailbox()).await? {
            require_servers_file(change, &format!("superuser {email}")).await?;
        }
        if person.granted < Role::Superuser || person.blocked {
            return Ok(());
        }
        for other in self.superusers(change).await?.iter().filter(|other| other.email != *email) {
            // The command line can always make an invitation afterwards.
            if by.session().is_none() || self.can_sign_in(change, other.id).await? {
                return Ok(());
            }
        }
        Err(refused(format!(
            "{email} is the last superuser who can sign in. Make someone else a superuser first."
        )))
    }
}
