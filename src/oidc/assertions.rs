//! The signed identity that the gate hands an app.

use axum::http::HeaderValue;
use foldhash::HashMap;
use parking_lot::RwLock;
use serde_json::json;

use super::Issuer;
use crate::{
    model::Email,
    oidc::keys::{KeyError, Type},
    util::clock::{MINUTE, Millis, SECOND},
};

const LIFETIME: Millis = 5 * MINUTE;
/// One is handed out again for this long, so that it always has a minute left.
const REUSED_FOR: Millis = 4 * MINUTE;
const MAX_HELD: usize = 10_000;

/// By all that it states, each token and when it was signed. Someone whose role or groups have
/// changed therefore finds none.
pub type Held = RwLock<HashMap<Vec<u8>, (HeaderValue, Millis)>>;

/// Who is let in.
pub struct Identity<'a> {
    /// A person's id and email. None for a guest.
    pub person: Option<(i64, &'a Email)>,
    pub user: &'a str,
    pub name: &'a str,
    pub role: &'static str,
    pub groups: Vec<&'a str>,
}

impl Issuer {
    pub async fn assertion(&self, app: &str, who: &Identity<'_>) -> Result<HeaderValue, KeyError> {
        let (now, person) = (self.parts.clock.now(), who.person.map_or(0, |(id, _)| id));
        let mut stated = Vec::with_capacity(128);
        stated.extend(self.parts.keys.generation().to_le_bytes());
        stated.extend(person.to_le_bytes());
        for word in [app, who.user, who.role].iter().chain(&who.groups) {
            stated.extend(word.as_bytes());
            stated.push(b' ');
        }
        let is_fresh = |signed: Millis| (0..REUSED_FOR).contains(&(now - signed));
        if let Some((token, _)) =
            self.assertions.read().get(&stated).filter(|(_, signed)| is_fresh(*signed))
        {
            return Ok(token.clone());
        }
        // Boxed, so that the common case does not carry the queries' state.
        let token = Box::pin(self.sign(app, who, now)).await?;
        let mut held = self.assertions.write();
        if held.len() >= MAX_HELD {
            held.clear();
        }
        held.insert(stated, (token.clone(), now));
        Ok(token)
    }

    async fn sign(
        &self,
        app: &str,
        who: &Identity<'_>,
        now: Millis,
    ) -> Result<HeaderValue, KeyError> {
        let mut claims = json!({
            "iss": self.url, "aud": app, "sub": who.user, "role": who.role, "groups": who.groups,
            "iat": now / SECOND, "exp": (now + LIFETIME) / SECOND,
        });
        if let Some((person, email)) = who.person {
            (claims["sub"], claims["email"]) = (
                json!(self.parts.store.oidc_names_or_new(person, email, now).await?.sub),
                json!(email),
            );
        }
        let token = self.parts.keys.signer().await?.sign(Type::GATE, &claims);
        Ok(HeaderValue::try_from(token).expect("base64 is a valid header"))
    }
}
