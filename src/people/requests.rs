//! Asking for access, and the answer.

use super::{People, PeopleError, Result, Superuser};
use crate::{
    base::text,
    model::{Email, Role},
    store::{Actor, Change, Kind, PersonRow, RequestRow, SessionRow},
};

pub const MAX_NOTE_CHARS: usize = 500;

impl People {
    /// Opens a request. Asking again while one is open changes nothing.
    pub async fn ask(&self, session: &SessionRow, note: &str, actor: &Actor) -> Result<()> {
        if self.role_of(session) > Role::Public {
            return Err(PeopleError::Refused("You have access already.".into()));
        }
        let note = text::one_line(&note.replace("\r\n", "\n"), MAX_NOTE_CHARS + 1);
        if note.chars().count() > MAX_NOTE_CHARS {
            return Err(PeopleError::Refused(format!(
                "The note is longer than {MAX_NOTE_CHARS} characters. Go back and shorten it."
            )));
        }
        let (mut change, person) = self.change_to(&session.email).await?;
        if person.blocked || change.request(person.id).await?.is_some() {
            return Ok(());
        }
        change.add_request(person.id, session.identity, &note).await?;
        Ok(change.commit(actor.did(Kind::ACCESS_REQUESTED, &session.email, note)).await?)
    }

    pub async fn has_asked(&self, session: &SessionRow) -> Result<bool> {
        Ok(self.store.request(session.person).await?.is_some())
    }

    /// Whitelists the person who asked.
    pub async fn approve(&self, by: &Superuser, email: &Email) -> Result<()> {
        let (mut change, person, request) = self.answer(email).await?;
        // Accepting an identity hands over the email's whole role, so it is never a side effect.
        if !request.accepted {
            return Err(PeopleError::Refused(format!(
                "This request comes from a different account than the one known for {email}. Accept that identity first, if it is theirs."
            )));
        }
        change.set_grant(person.id, person.granted.max(Role::Whitelisted)).await?;
        Ok(change.commit(by.0.did(Kind::REQUEST_APPROVED, email, "")).await?)
    }

    pub async fn decline(&self, by: &Superuser, email: &Email) -> Result<()> {
        let (change, ..) = self.answer(email).await?;
        Ok(change.commit(by.0.did(Kind::REQUEST_DECLINED, email, "")).await?)
    }

    async fn answer(&self, email: &Email) -> Result<(Change<'_>, PersonRow, RequestRow)> {
        let (mut change, person) = self.change_to(email).await?;
        let request = change.request(person.id).await?;
        let request = request
            .ok_or_else(|| PeopleError::NotFound(format!("{email} has no open request.")))?;
        change.close_request(person.id).await?;
        Ok((change, person, request))
    }
}
