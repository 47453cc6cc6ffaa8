//! Letting people into groups, and people and groups into apps.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{Apps, DormantKind, Result, dormant::find_dormant, find, keep_app_host};
use crate::{
    config::End,
    directory::people::{PeopleError, Person, Superuser, not_found, refused, require_servers_file},
    model::{Email, Name},
    policy::{App, AppKind, Catalog},
    store::{self, Actor, Change, Event, Kind, Place, ServedSetting},
    util::clock::{DAY, Millis, NEVER, last_day},
};

/// So long, the console can still say that someone's access has ended.
const KEPT_AFTER_END: Millis = 30 * DAY;

/// Who is let into an app.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub enum Grantee {
    Person(Email),
    Group(Name),
}

impl Apps {
    /// Lets someone into one app, whatever their role. A later grant replaces an earlier one.
    pub async fn allow(&self, by: &Superuser, id: &str, whom: &Grantee, end: End) -> Result<()> {
        let (mut change, catalog, _) = self.change().await?;
        let event = grant(&mut change, &catalog, by.actor(), id, whom, end).await?;
        self.commit(change, vec![event]).await
    }

    /// Takes a stored grant away. The role, a group or the configuration may still let them in.
    pub async fn disallow(&self, by: &Superuser, id: &str, whom: &Grantee) -> Result<()> {
        let (mut change, catalog, _) = self.change().await?;
        let App { rule, key, .. } = find(&catalog, id)?;
        let (place, tenure) = match whom {
            Grantee::Person(email) => {
                (Place::PersonInApp(id_of(&mut change, email).await?, key), rule.people.get(email))
            }
            Grantee::Group(group) => (Place::GroupInApp(group, key), rule.groups.get(group)),
        };
        if !change.set_place(place, None).await? {
            return Err(nothing_stored(whom, id, tenure.is_some()));
        }
        self.commit(change, vec![by.actor().did_to(Kind::ACCESS_WITHDRAWN, whom.subject(), id)])
            .await
    }

    /// Makes the group too, if it is new. That never wakes a dormant group of the same name.
    pub async fn add_member(
        &self,
        by: &Superuser,
        group: &Name,
        email: &Email,
        end: End,
    ) -> Result<()> {
        let (mut change, catalog, stored) = self.change().await?;
        let (end, mut events) = (end.moment(change.now).map_err(refused)?, Vec::new());
        match catalog.groups().get(group) {
            Some(true) => change.add_served(ServedSetting::GROUPS, group).await?,
            Some(false) => {}
            // The server's file has the group, and only this command's file lacks it.
            None if change.serves(ServedSetting::GROUPS, group).await?
                && change.servers_other_file().await?.is_some() => {}
            None => match find_dormant(&mut change, &catalog, &stored, DormantKind::Group, group)
                .await
            {
                Ok(_) if change.serves(ServedSetting::GROUPS, group).await? => {}
                Ok(dormant) => {
                    return Err(refused(format!(
                        "There is a dormant {dormant}. Wake it or discard it first, on the Groups page or with `porch dormant`."
                    )));
                }
                Err(PeopleError::NotFound(_)) => {
                    change.add_group(group).await?;
                    events.push(by.actor().did_to(Kind::GROUP_ADDED, format!("group {group}"), ""));
                }
                Err(error) => return Err(error),
            },
        }
        let person = change.person_or_new(email).await?;
        change.set_place(Place::PersonInGroup(person.id, group), Some(end)).await?;
        events.push(by.actor().did(Kind::MEMBER_ADDED, email, until(group, end)));
        self.commit(change, events).await
    }

    pub async fn remove_member(&self, by: &Superuser, group: &Name, email: &Email) -> Result<()> {
        let (mut change, catalog, _) = self.change().await?;
        let person = id_of(&mut change, email).await?;
        if !change.set_place(Place::PersonInGroup(person, group), None).await? {
            let is_configured = catalog.memberships(email).any(|(name, _)| name == group);
            return Err(nothing_stored(email, group, is_configured));
        }
        self.commit(change, vec![by.actor().did(Kind::MEMBER_REMOVED, email, &**group)]).await
    }

    /// Its members and its grants go too, also if it is dormant.
    pub async fn remove_group(&self, by: &Superuser, group: &Name) -> Result<()> {
        let (mut change, catalog, stored) = self.change().await?;
        let dormant =
            match find_dormant(&mut change, &catalog, &stored, DormantKind::Group, group).await {
                Err(PeopleError::NotFound(_)) => None,
                found => Some(found?),
            };
        if let Some(dormant) = dormant {
            self.allow_deciding(by, &mut change, &stored, &dormant).await?;
        } else if is_configured(&catalog, group)? {
            let why = format!(
                "{group} is in the configuration file, and only an edit there can remove it."
            );
            return Err(refused(why));
        } else if change.serves(ServedSetting::GROUPS, group).await? {
            require_servers_file(&mut change, &format!("group {group}")).await?;
        }
        change.delete_group(group).await?;
        self.commit(
            change,
            vec![by.actor().did_to(Kind::GROUP_REMOVED, format!("group {group}"), "")],
        )
        .await
    }

    /// Everyone known who can open the app right now, in order of address.
    pub async fn audience(
        &self,
        by: &Superuser,
        catalog: &Catalog,
        app: &App,
    ) -> Result<Vec<Person>> {
        let members = app.rule.groups.keys().flat_map(|group| catalog.members(group));
        let named = members.chain(app.rule.named()).map(|(email, _)| email.clone()).collect();
        let mut people = self.people.with_a_role_or(by, named).await?;
        people.retain(|person| {
            catalog.judge(app, Some(person.subject()), self.clock.now()).lets_in()
        });
        Ok(people)
    }

    /// Deletes the grants that ended long ago.
    pub async fn sweep(&self, horizon: Millis) -> store::Result<()> {
        let long_ago = horizon - KEPT_AFTER_END;
        if self.catalog().ended(long_ago) == 0 {
            return Ok(());
        }
        let mut change = self.store.change(self.clock.now()).await?;
        change.sweep_places(long_ago).await?;
        change.commit_all(Vec::new()).await
    }
}

pub(super) async fn grant(
    change: &mut Change,
    catalog: &Catalog,
    by: &Actor,
    id: &str,
    whom: &Grantee,
    end: End,
) -> Result<Event> {
    let app = find(catalog, id)?;
    if app.kind == AppKind::Link {
        return Err(refused("That is only a link, and protects nothing. Make it an app first."));
    }
    let end = end.moment(change.now).map_err(refused)?;
    let place = match whom {
        Grantee::Person(email) => {
            Place::PersonInApp(change.person_or_new(email).await?.id, &app.key)
        }
        Grantee::Group(group) => {
            is_configured(catalog, group).map(|_| Place::GroupInApp(group, &app.key))?
        }
    };
    keep_app_host(change, app).await?;
    change.set_place(place, Some(end)).await?;
    Ok(by.did_to(Kind::ACCESS_GIVEN, whom.subject(), until(id, end)))
}

/// Fails if there is no such group at all.
fn is_configured(catalog: &Catalog, group: &Name) -> Result<bool> {
    let found = catalog.groups().get(group).copied();
    found.ok_or_else(|| {
        not_found(format!("There is no group named {group}. Adding its first member makes one."))
    })
}

/// One that matches no row, for someone who is not stored.
async fn id_of(change: &mut Change, email: &Email) -> Result<i64> {
    Ok(change.person(email).await?.map_or(0, |person| person.id))
}

fn nothing_stored(whom: impl fmt::Display, place: &str, is_configured: bool) -> PeopleError {
    match is_configured {
        true => refused(format!(
            "The configuration file gives {whom} a place in {place}, and only an edit there can change that."
        )),
        false => not_found(format!("{whom} has not been given a place in {place}.")),
    }
}

fn until(place: &str, end: Millis) -> String {
    if end == NEVER { place.into() } else { format!("{place} until {}", last_day(end)) }
}

impl Grantee {
    fn subject(&self) -> String {
        match self {
            Self::Person(email) => email.mailbox().into(),
            Self::Group(group) => format!("group {group}"),
        }
    }
}

impl FromStr for Grantee {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        if text.contains(['@', '.']) {
            text.parse().map(Self::Person)
        } else {
            text.parse().map(Self::Group)
        }
    }
}

impl TryFrom<String> for Grantee {
    type Error = String;

    fn try_from(text: String) -> std::result::Result<Self, String> {
        text.parse()
    }
}

impl fmt::Display for Grantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Person(email) => email.fmt(f),
            Self::Group(group) => group.fmt(f),
        }
    }
}
