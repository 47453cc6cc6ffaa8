//! The two permanent names that apps know a person by.

use sqlx::FromRow;

use super::{
    Change, Result, Store,
    sql::{Sql, sql},
};
use crate::{
    model::Email,
    util::{
        clock::Millis,
        token::{self, TokenHash},
    },
};

#[derive(Clone, Debug, Default, FromRow)]
pub struct OidcNames {
    pub sub: String,
    pub username: String,
}

fn of_person(person: i64) -> Sql {
    sql!("SELECT sub, username FROM handles WHERE person_id = ?", person)
}

impl Store {
    pub async fn oidc_names(&self, person: i64) -> Result<Option<OidcNames>> {
        of_person(person).optional(self.reader().await?).await
    }

    pub async fn oidc_names_or_new(
        &self,
        person: i64,
        email: &Email,
        now: Millis,
    ) -> Result<OidcNames> {
        if let Some(oidc_names) = self.oidc_names(person).await? {
            return Ok(oidc_names);
        }
        let mut change = self.change(now).await?;
        let oidc_names = change.oidc_names(person, email).await?;
        change.commit_all(Vec::new()).await.map(|()| oidc_names)
    }
}

impl Change {
    /// Makes one at the first need.
    pub async fn oidc_names(&mut self, person: i64, email: &Email) -> Result<OidcNames> {
        loop {
            if let Some(oidc_names) = of_person(person).optional(self.db()).await? {
                return Ok(oidc_names);
            }
            let username = username(email);
            sql!(
                "INSERT INTO handles (person_id, sub, username, username_hash) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
                person,
                &*token::identifier(),
                &*username,
                TokenHash::of(&username),
            )
            .run(self.db())
            .await?;
        }
    }

    pub(super) async fn retire_oidc_names(&mut self, person: i64) -> Result<()> {
        sql!("UPDATE handles SET sub = '', username = '' WHERE person_id = ?", person)
            .run(self.db())
            .await
            .map(drop)
    }
}

/// "kim-3f9a1c" for kim@example.net. Some apps match their own accounts by this name, and anyone
/// can have an address that starts with "admin", so its end is random.
fn username(email: &Email) -> String {
    let local = email.as_str().chars().take_while(|c| !"@+".contains(*c));
    let letters = local.filter(char::is_ascii_alphanumeric).skip_while(char::is_ascii_digit);
    let stem: String = letters.take(20).collect();
    format!("{}-{:.6}", if stem.is_empty() { "user" } else { &stem }, token::identifier())
}
