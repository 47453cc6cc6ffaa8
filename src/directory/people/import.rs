//! Whitelisting everyone on a list, after a look at what that would do.

use super::{People, Result, Superuser};
use crate::{
    model::{Email, Role},
    policy::EmailSet,
    store::Kind,
};

#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Preview {
    /// Would become whitelisted.
    pub new: Vec<Email>,
    /// Whitelisted or higher as it is.
    pub unchanged: Vec<Email>,
    /// Blocked, and would stay so.
    pub blocked: Vec<Email>,
}

impl People {
    pub async fn preview(&self, _: &Superuser, emails: Vec<Email>) -> Result<Preview> {
        let (mut blocked, mut granted) = (EmailSet::default(), EmailSet::default());
        for person in self.store.people_among(&emails).await? {
            if person.blocked {
                blocked.insert(person.email);
            } else if person.granted > Role::Public {
                granted.insert(person.email);
            }
        }
        let mut preview = Preview::default();
        for email in emails {
            if blocked.contains(&email) {
                preview.blocked.push(email);
            } else if granted.contains(&email) || self.is_listed(&email) {
                preview.unchanged.push(email);
            } else {
                preview.new.push(email);
            }
        }
        Ok(preview)
    }

    /// Whitelists all of `emails` or none, lowers nobody's role, and returns how many changed.
    pub async fn import(&self, by: &Superuser, emails: &[Email]) -> Result<usize> {
        let mut change = self.store.change(self.clock.now()).await?;
        let granted = change.whitelist(emails).await?;
        change.close_answered_requests(&[]).await?;
        let event =
            |email| by.actor().did(Kind::ROLE_CHANGED, email, "public to whitelisted, by import");
        change.commit_all(granted.iter().map(event).collect()).await?;
        Ok(granted.len())
    }
}
