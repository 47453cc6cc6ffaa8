//! An app's request to sign someone in, and the code that answers it.

use serde_json::Value;

use super::{Issuer, OAuthError, Parameters, Result, has_word, invalid_request};
use crate::{
    oidc::keys::Type,
    policy::{App, Client, RedirectUri, Subject},
    store::{self, CodeTerms, NewOAuthGrant, SessionRow},
    util::{
        clock::{Millis, SECOND},
        secret::Secret,
        token::TokenHash,
    },
};

pub const SCOPES: [&str; 5] = ["openid", "email", "profile", "groups", "offline_access"];

const MAX_NONCE_BYTES: usize = 1024;

/// Where a request may be answered. Until that is known, no fault is a redirect.
pub struct Return<'a> {
    pub app: &'a App,
    pub client: &'a Client,
    pub uri: RedirectUri,
    /// The app asked for `response_mode=form_post`, at an address that a form can be posted to.
    pub is_form_post: bool,
    state: Option<&'a str>,
}

pub struct Authorization {
    /// Those asked for that Porch knows.
    scope: String,
    terms: CodeTerms,
    pub prompt: Prompt,
    pub max_age: Option<Millis>,
    /// The `sub` of the person whom the app expects.
    pub expected: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Prompt {
    pub none: bool,
    pub login: bool,
    pub consent: bool,
}

impl<'a> Return<'a> {
    pub fn new(
        app: &'a App,
        client: &'a Client,
        uri: RedirectUri,
        parameters: &'a Parameters,
    ) -> Self {
        let is_form_post =
            parameters.get("response_mode") == Some("form_post") && uri.web_origin().is_some();
        Self { app, client, uri, is_form_post, state: parameters.get("state") }
    }
}

impl Issuer {
    pub async fn read_authorization(
        &self,
        to: &Return<'_>,
        parameters: &Parameters,
    ) -> Result<Authorization> {
        parameters.check()?;
        let get = |name| parameters.get(name);
        let refuse = |code, why| Err(OAuthError::Refused(code, why));
        let (scope, nonce) = (get("scope").unwrap_or_default(), get("nonce").unwrap_or_default());
        match get("response_type") {
            _ if get("request").is_some() => {
                refuse("request_not_supported", "Send plain parameters.")
            }
            _ if get("request_uri").is_some() => {
                refuse("request_uri_not_supported", "Send plain parameters.")
            }
            _ if get("registration").is_some() => {
                refuse("registration_not_supported", "The owner adds clients.")
            }
            None => Err(invalid_request("The response_type is missing.")),
            Some(other) if other != "code" => {
                refuse("unsupported_response_type", "Only code is supported.")
            }
            _ if get("response_mode").is_some_and(|mode| mode != "query") && !to.is_form_post => {
                Err(invalid_request("The response_mode is query, or form_post for a web address."))
            }
            _ if !has_word(scope, "openid") => {
                refuse("invalid_scope", "The scope must include openid.")
            }
            _ if nonce.len() > MAX_NONCE_BYTES || nonce.contains(char::is_control) => {
                Err(invalid_request("The nonce is too long, or not text."))
            }
            _ => Ok(()),
        }?;
        let max_age = get("max_age").map(|text| text.parse::<u32>()).transpose();
        let max_age =
            max_age.map_err(|_| invalid_request("The max_age must be a number of seconds."))?;
        Ok(Authorization {
            scope: known_scope(scope),
            terms: CodeTerms {
                redirect_uri: to.uri.to_string(),
                nonce: nonce.into(),
                challenge: challenge(to.client, parameters)?,
            },
            prompt: prompt(get("prompt").unwrap_or_default())?,
            max_age: max_age.map(|seconds| Millis::from(seconds) * SECOND),
            expected: match get("id_token_hint") {
                Some(hint) => Some(
                    self.hinted(hint)
                        .await?
                        .ok_or(invalid_request("This site did not issue the id_token_hint."))?
                        .1,
                ),
                None => None,
            },
        })
    }

    /// The app and the `sub` of an ID token that this site issued, expired or not.
    pub async fn hinted(&self, token: &str) -> store::Result<Option<(String, String)>> {
        let claims = self.parts.keys.verify(Type::ID_TOKEN, token).await?;
        let read =
            |claims: Value| Some((claims["aud"].as_str()?.into(), claims["sub"].as_str()?.into()));
        Ok(claims.filter(|claims| claims["iss"] == self.url).and_then(read))
    }

    /// Whether apps know the holder of `session` as `sub`.
    pub async fn is_known_as(&self, session: &SessionRow, sub: &str) -> store::Result<bool> {
        Ok(session.accepted
            && self
                .parts
                .store
                .oidc_names(session.person)
                .await?
                .is_some_and(|oidc_names| oidc_names.sub == sub))
    }

    /// The parameters that hand the app a new code, or none if the session has just ended.
    pub async fn grant(
        &self,
        to: &Return<'_>,
        request: &Authorization,
        session: &SessionRow,
        who: Subject<'_>,
    ) -> store::Result<Option<Vec<(&'static str, String)>>> {
        let (code, now) = (Secret::random(), self.parts.clock.now());
        // Nothing outlives a session that was approved from another device.
        let scope = if session.is_limited {
            request.scope.replace(" offline_access", "")
        } else {
            request.scope.clone()
        };
        let new = NewOAuthGrant {
            app: &to.app.key,
            session,
            scope: &scope,
            is_lasting: has_word(&scope, "offline_access"),
            is_on_device: to.uri.is_on_device(),
            told: &self.standing(who),
            logout_uri: to.client.logout_uri.as_ref().map_or("", |url| url.as_str()),
            code: code.hash(),
            terms: &request.terms,
            device: None,
        };
        let mut change = self.parts.store.change(now).await?;
        if !change.add_oauth_grant(new).await? {
            return Ok(None);
        }
        change.commit_all(Vec::new()).await?;
        Ok(Some(self.response(to, &[("code", code.expose())])))
    }

    /// The parameters that tell the app why not.
    pub fn refusal(&self, to: &Return, code: &str, why: &str) -> Vec<(&'static str, String)> {
        self.response(to, &[("error", code), ("error_description", why)])
    }

    fn response(&self, to: &Return, own: &[(&'static str, &str)]) -> Vec<(&'static str, String)> {
        let common =
            to.state.map(|state| ("state", state)).into_iter().chain([("iss", &*self.url)]);
        own.iter().copied().chain(common).map(|(name, value)| (name, value.into())).collect()
    }
}

/// Those of the words that Porch knows, in the order of `SCOPES`.
pub fn known_scope(asked: &str) -> String {
    SCOPES.into_iter().filter(|known| has_word(asked, known)).collect::<Vec<_>>().join(" ")
}

/// Empty if a client with a secret sent none.
fn challenge(client: &Client, parameters: &Parameters) -> Result<String> {
    match (parameters.get("code_challenge"), parameters.get("code_challenge_method")) {
        (Some(challenge), Some("S256")) if challenge.parse::<TokenHash>().is_ok() => {
            Ok(challenge.into())
        }
        (Some(_), _) => Err(invalid_request("The code_challenge must be made with S256.")),
        (None, None) if client.secret.is_some() => Ok(String::new()),
        (None, _) => Err(invalid_request("A code_challenge is required.")),
    }
}

fn prompt(words: &str) -> Result<Prompt> {
    let has = |word| has_word(words, word);
    if has("none") && words.trim() != "none" {
        return Err(invalid_request("The prompt none goes with no other."));
    }
    Ok(Prompt {
        none: has("none"),
        login: has("login") || has("select_account"),
        consent: has("consent"),
    })
}
