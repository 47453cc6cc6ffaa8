//! What a superuser can look up.

use super::{People, PeopleError, Result, Superuser};
use crate::{
    base::text,
    model::{Email, Role},
    policy::Source,
    store::{AuditFilter, EventRow, IdentityRow, PersonRow, RequestRow},
};

#[derive(Clone, Debug)]
pub struct Person {
    pub row: PersonRow,
    pub role: Role,
    pub source: Source,
}

impl People {
    pub async fn search(
        &self,
        _: &Superuser,
        text: &str,
        after: Option<&Email>,
        limit: i64,
    ) -> Result<Vec<Person>> {
        let rows = self.store.people(&text::one_line(text, 254), after, limit).await?;
        Ok(rows.into_iter().map(|row| self.with_role(row)).collect())
    }

    pub async fn person(&self, _: &Superuser, email: &Email) -> Result<Person> {
        Ok(self.with_role(self.store.person(email).await?.ok_or_else(|| unknown(email))?))
    }

    pub async fn identities(&self, _: &Superuser, person: &Person) -> Result<Vec<IdentityRow>> {
        Ok(self.store.identities(person.row.id).await?)
    }

    pub async fn requests(&self, _: &Superuser, limit: i64) -> Result<Vec<RequestRow>> {
        Ok(self.store.requests(limit).await?)
    }

    pub async fn events(
        &self,
        _: &Superuser,
        filter: &AuditFilter,
        limit: i64,
    ) -> Result<Vec<EventRow>> {
        Ok(self.store.events(filter, limit).await?)
    }

    pub(super) fn with_role(&self, row: PersonRow) -> Person {
        let (role, source) = self.roster.read().role(&row.email, row.granted);
        Person { row, role, source }
    }
}

pub(super) fn unknown(email: &Email) -> PeopleError {
    PeopleError::NotFound(format!("Nobody here has the address {email}."))
}
