//! Who a new session is for.

use serde::{Deserialize, Serialize};

use crate::{
    model::Email,
    store::{Change, PersonRow, Result},
    upstream::VerifiedIdentity,
};

#[derive(Serialize, Deserialize)]
pub struct Entrant {
    way: Way,
    /// These two are empty if there is none.
    pub name: String,
    pub picture: String,
    pub is_limited: bool,
}

#[derive(Serialize, Deserialize)]
enum Way {
    Account { issuer: String, subject: String, email: Option<Email>, unvouched: bool },
    Identity(i64),
}

/// Where an entrant belongs.
pub(super) struct Placed {
    pub person: PersonRow,
    /// With whether it is accepted. None for someone who is blocked.
    pub identity: Option<(i64, bool)>,
}

impl From<&VerifiedIdentity> for Entrant {
    fn from(identity: &VerifiedIdentity) -> Self {
        let VerifiedIdentity { issuer, subject, email, name, picture, unvouched, .. } = identity;
        let way = Way::Account {
            issuer: issuer.clone(),
            subject: subject.clone(),
            email: email.clone().ok(),
            unvouched: *unvouched,
        };
        Self { way, name: name.clone(), picture: picture.clone(), is_limited: false }
    }
}

impl Entrant {
    /// Someone who has just shown that they hold this identity, a passkey.
    pub fn holding(identity: i64) -> Self {
        Self {
            way: Way::Identity(identity),
            name: String::new(),
            picture: String::new(),
            is_limited: false,
        }
    }

    /// A device that someone with this identity has approved.
    pub fn approved_by(identity: i64) -> Self {
        Self { is_limited: true, ..Self::holding(identity) }
    }

    /// None if they are nobody: an identity that is gone, or an account with no email and no bond.
    pub(super) async fn place(&self, change: &mut Change<'_>) -> Result<Option<Placed>> {
        let known = match &self.way {
            Way::Identity(id) => change.identity(*id).await?,
            Way::Account { issuer, subject, .. } => change
                .identities_of_account(issuer, subject)
                .await?
                .into_iter()
                .find(|known| known.is_bound),
        };
        if let Some(known) = known {
            let person = change.person_by_id(known.person).await?;
            return Ok(Some(Placed {
                identity: (!person.blocked).then_some((known.id, known.accepted)),
                person,
            }));
        }
        let Way::Account { issuer, subject, email: Some(email), unvouched } = &self.way else {
            return Ok(None);
        };
        // The spelling is the one that the provider has just given.
        let person = PersonRow {
            email: email.clone(),
            name: String::new(),
            ..change.person_or_new(email).await?
        };
        if person.blocked {
            return Ok(Some(Placed { person, identity: None }));
        }
        // Only an email's first identity is accepted unasked.
        let known = change.identities(person.id).await?;
        let identity = match (
            known.iter().find(|same| same.issuer == *issuer && same.subject == *subject),
            known.is_empty(),
        ) {
            (Some(same), _) => (same.id, same.accepted),
            (None, is_first) => (
                change
                    .add_identity(person.id, issuer, subject, is_first, is_first && *unvouched)
                    .await?,
                is_first,
            ),
        };
        Ok(Some(Placed { person, identity: Some(identity) }))
    }
}
