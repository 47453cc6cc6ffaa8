//! An invitation binds whatever sign-in method its holder chooses to one email, on the owner's word.

use super::{Identities, Result};
use crate::{
    config::End,
    credentials::lifecycle::{self, Credential, Filter, Issued, NewCredential},
    directory::people::{Superuser, not_found, refused},
    i18n::say,
    model::{Email, Name, Role},
    policy::{Party, Provenance},
    store::{
        self, Actor, Change, Event, Holder, InvitationRow, Invitations, Kind, NewInvitation, Place,
        Store,
    },
    util::{
        clock::{NEVER, last_day},
        token::TokenHash,
    },
};

pub struct Invitation<'a> {
    pub email: &'a Email,
    pub role: Role,
    pub groups: &'a [Name],
    pub end: End,
}

impl Identities {
    pub const INVITATION_PATH: &str = "/invitation";

    /// Makes a link. Nothing is given until it is used.
    pub async fn invite(&self, by: &Superuser, wanted: Invitation<'_>) -> Result<Issued> {
        let Invitation { email, role, groups, end } = wanted;
        self.people.allow_managing(by, email)?;
        let (mut change, catalog, _) = self.apps.change().await?;
        let (end, person) =
            (end.moment(change.now).map_err(refused)?, change.person_or_new(email).await?);
        if let Some(group) = groups.iter().find(|group| !catalog.groups().contains_key(group)) {
            return Err(not_found(format!("There is no group named {group}.")));
        } else if person.blocked {
            return Err(refused("This person is blocked. Unblock them first."));
        } else if end == NEVER {
            return Err(refused("An invitation needs an end."));
        }
        let maker = by.session().map(|own| (own.person, own.identity));
        let new = NewInvitation { person: person.id, maker, role, groups, ends_at: end };
        let issued = lifecycle::issue(change, by.actor(), "", new).await?;
        Ok(issued.into_link(&format!("{}{}?code=", self.own, Self::INVITATION_PATH)))
    }

    /// Those that can still be used. Looking spends nothing.
    pub async fn invitations(&self, which: Invitations) -> store::Result<Vec<InvitationRow>> {
        let mut found = which.list(&self.store).await?;
        found.retain(|invitation| self.stands(invitation));
        Ok(found)
    }

    pub async fn revoke_invitation(&self, by: &Superuser, id: i64) -> Result<()> {
        let allow = |invitation: &InvitationRow| self.people.allow_managing(by, &invitation.email);
        let (now, which) = (self.clock.now(), Invitations::One(id));
        match lifecycle::revoke(&self.store, now, by.actor(), which, allow).await? {
            true => Ok(()),
            false => Err(not_found(format!("There is no open invitation with the id {id}."))),
        }
    }

    /// Gives what it promises, and returns it. It lowers nobody's role.
    pub(super) async fn spend(&self, change: &mut Change, id: i64) -> Result<InvitationRow> {
        let taken = change
            .take_invitations(Invitations::One(id))
            .await?
            .pop()
            .filter(|taken| self.stands(taken));
        let taken = taken.ok_or_else(|| refused(say!(refused_invitation_ended)))?;
        let person = change.person_by_id(taken.person).await?;
        change.set_grant(person.id, person.granted.max(taken.role)).await?;
        // A dormant group gets its member too, for when it returns.
        for group in &taken.groups {
            change.set_place(Place::PersonInGroup(person.id, group), Some(NEVER)).await?;
        }
        change.close_answered_requests(&[]).await?;
        Ok(taken)
    }

    fn stands(&self, invitation: &InvitationRow) -> bool {
        // A block deletes a person's invitations.
        let InvitationRow { email, granted, maker, ends_at, .. } = invitation;
        let holder = Some(Party { email, granted: *granted, accepted: true, blocked: false });
        let provenance =
            Provenance { holder, maker: maker.as_ref().map(Holder::party), is_limited: false };
        self.clock.now() < *ends_at && self.people.strength(provenance).is_some()
    }
}

impl Credential for InvitationRow {
    fn id(&self) -> i64 {
        self.id
    }

    fn issued(&self, by: &Actor) -> Event {
        let terms = format!("until {}, as {}", last_day(self.ends_at), self.role);
        let detail = self.groups.iter().fold(terms, |text, group| format!("{text}, in {group}"));
        by.did(Kind::INVITATION_CREATED, &self.email, detail)
    }

    fn revoked(&self, by: &Actor) -> Event {
        by.did(Kind::INVITATION_REVOKED, &self.email, "")
    }
}

impl NewCredential for NewInvitation<'_> {
    type Stored = InvitationRow;

    async fn insert(self, change: &mut Change, hash: TokenHash) -> store::Result<InvitationRow> {
        change.add_invitation(hash, self).await
    }
}

impl Filter for Invitations {
    type Stored = InvitationRow;

    async fn list(self, store: &Store) -> store::Result<Vec<InvitationRow>> {
        store.invitations(self).await
    }

    async fn delete(self, change: &mut Change) -> store::Result<Vec<InvitationRow>> {
        change.take_invitations(self).await
    }
}
