//! What a superuser can look up.

use foldhash::HashMap;

use super::{People, PeopleError, Result, Superuser, not_found};
use crate::{
    model::{Email, Role},
    policy::{EmailSet, Roster, Source, Subject},
    store::{AuditFilter, EventRow, IdentityRow, PersonRow, RequestRow},
    util::text,
};

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Person {
    pub row: PersonRow,
    pub role: Role,
    pub source: Source,
}

impl Person {
    pub fn new(row: PersonRow, roster: &Roster) -> Self {
        let (role, source) = roster.role(&row.email, row.granted);
        Self { row, role, source }
    }

    /// As they would be judged if they signed in now.
    pub fn subject(&self) -> Subject<'_> {
        Subject {
            email: &self.row.email,
            role: self.role,
            accepted: true,
            blocked: self.row.blocked,
        }
    }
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

    /// The same with no limit, and with those whom the lists name and no server has stored yet.
    pub async fn search_all(&self, by: &Superuser, text: &str) -> Result<Vec<Person>> {
        let (mut people, roster) = (self.search(by, text, None, i64::MAX).await?, self.roster());
        let mut seen: EmailSet = people.iter().map(|person| person.row.email.clone()).collect();
        let (text, mut named) = (text.trim().to_lowercase(), Vec::new());
        for email in roster.configured().chain(&roster.file) {
            if email.as_str().contains(&text) && seen.insert(email.clone()) {
                named.push(email.clone());
            }
        }
        // Someone may be stored under a spelling that the search misses.
        let stored = self.store.people_among(&named).await?;
        let stored: EmailSet = stored.into_iter().map(|row| row.email).collect();
        let unstored = named.iter().filter(|email| !stored.contains(email));
        people.extend(unstored.map(|email| self.with_role(PersonRow::blank(email))));
        people.sort_by(|a, b| a.row.email.mailbox().cmp(b.row.email.mailbox()));
        Ok(people)
    }

    pub async fn person(&self, _: &Superuser, email: &Email) -> Result<Person> {
        Ok(self.with_role(self.store.person(email).await?.ok_or_else(|| unknown(email))?))
    }

    /// The same, for any address: of one that is not stored, nothing is known but its role.
    pub async fn person_or_blank(&self, _: &Superuser, email: &Email) -> Result<Person> {
        Ok(self
            .with_role(self.store.person(email).await?.unwrap_or_else(|| PersonRow::blank(email))))
    }

    /// Everyone who has a role, and those of `others` besides, in order of address.
    pub async fn with_a_role_or(&self, _: &Superuser, others: Vec<Email>) -> Result<Vec<Person>> {
        let stored = self.store.people_of_note().await?;
        let mut known: HashMap<Email, PersonRow> =
            stored.into_iter().map(|row| (row.email.clone(), row)).collect();
        let roster = self.roster();
        for email in roster.configured().chain(&roster.file).chain(&others) {
            known.entry(email.clone()).or_insert_with(|| PersonRow::blank(email));
        }
        let others: EmailSet = others.into_iter().collect();
        let mut people: Vec<_> = known.into_values().map(|row| self.with_role(row)).collect();
        people.retain(|person| person.role > Role::Public || others.contains(&person.row.email));
        people.sort_by(|a, b| a.row.email.as_str().cmp(b.row.email.as_str()));
        Ok(people)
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
        Person::new(row, &self.roster.read())
    }
}

pub(super) fn unknown(email: &Email) -> PeopleError {
    not_found(format!("Nobody here has the address {email}."))
}
