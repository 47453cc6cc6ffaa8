//! The two WebAuthn ceremonies. Passkeys are discoverable, verify their holder, and are for
//! Porch's own origin alone.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use webauthn_rs::prelude::{
    DiscoverableAuthentication, Passkey, PasskeyRegistration, PublicKeyCredential, Webauthn,
    WebauthnBuilder, WebauthnError,
};

use super::{Identities, MAX_NAME_CHARS, PASSKEY, Proven, Result, Warrant};
use crate::{
    config::Config,
    directory::people::{PeopleError, not_found, refused},
    i18n::say,
    model::Email,
    sign_in::providers,
    store::{IdentityRow, SessionRow},
    util::text,
};

/// Where the flags are in authenticator data, and one of them (WebAuthn, section 6.1).
const FLAGS_AT: usize = 32;
const BACKUP_ELIGIBLE: u8 = 1 << 3;

/// What the server remembers between a ceremony's two requests.
#[derive(Serialize, Deserialize)]
pub enum Ceremony {
    SignIn(DiscoverableAuthentication),
    Add {
        state: PasskeyRegistration,
        warrant: Warrant,
        name: String,
        /// What an invited person wants to be called.
        holder_name: String,
    },
}

pub(super) fn relying_party(config: &Config) -> Webauthn {
    let url = config.origins.public_url();
    let built = WebauthnBuilder::new(url.domain().unwrap_or_default(), url)
        .and_then(|builder| builder.rp_name(&config.name).build());
    built.expect("the configuration has checked that the host is a name")
}

impl Identities {
    /// The options for `navigator.credentials.get`.
    pub fn begin_sign_in(&self) -> Result<(Value, Ceremony)> {
        let (options, state) =
            self.webauthn()?.start_discoverable_authentication().map_err(failed)?;
        Ok((json!(options.public_key), Ceremony::SignIn(state)))
    }

    /// The options for `navigator.credentials.create`.
    pub async fn begin_adding(
        &self,
        warrant: Warrant,
        (person, email): (i64, &Email),
        name: &str,
        holder_name: &str,
    ) -> Result<(Value, Ceremony)> {
        let webauthn = self.webauthn()?;
        // A device keeps one passkey for each handle, so a new one takes the place of a lost one.
        let handle = self
            .store
            .oidc_names_or_new(person, email, self.clock.now())
            .await?
            .sub
            .parse()
            .unwrap_or_default();
        let mut held = self.of(person).await?;
        held.retain(|method| method.issuer == PASSKEY && matches!(warrant, Warrant::Session(_)));
        let held = held.iter().filter_map(|method| BASE64.decode(&method.subject).ok()).collect();
        let (options, state) = webauthn
            .start_passkey_registration(handle, email.as_str(), email.as_str(), Some(held))
            .map_err(failed)?;
        // The crate leaves it to the device whether the passkey is discoverable.
        let mut options = json!(options.public_key);
        options["authenticatorSelection"]["residentKey"] = json!("required");
        options["authenticatorSelection"]["requireResidentKey"] = json!(true);
        let (name, holder_name) = (
            text::one_line(name, MAX_NAME_CHARS),
            text::one_line(holder_name, providers::MAX_NAME_CHARS),
        );
        Ok((options, Ceremony::Add { state, warrant, name, holder_name }))
    }

    /// Checks the browser's `answer`, and returns the id of the passkey's identity.
    pub async fn finish(
        &self,
        ceremony: Ceremony,
        answer: &str,
        session: Option<&SessionRow>,
        address: &str,
    ) -> Result<i64> {
        let (state, warrant, name, holder_name) = match ceremony {
            Ceremony::SignIn(state) => return self.finish_sign_in(state, answer).await,
            Ceremony::Add { state, warrant, name, holder_name } => {
                (state, warrant, name, holder_name)
            }
        };
        let passkey = self
            .webauthn()?
            .finish_passkey_registration(&parse(answer)?, &state)
            .map_err(failed)?;
        let method = Proven {
            issuer: PASSKEY,
            subject: &BASE64.encode(passkey.cred_id()),
            label: &format!("the passkey {name}"),
        };
        let (mut change, identity, event) = self.add(warrant, session, method, address).await?;
        let identity = IdentityRow { name, passkey: json!(passkey).to_string(), ..identity };
        change.save_passkey(&identity).await?;
        if !holder_name.is_empty() {
            let person = change.person_by_id(identity.person).await?;
            change.describe_person(person.id, &person.email, &holder_name).await?;
        }
        change.commit(event).await?;
        Ok(identity.id)
    }

    async fn finish_sign_in(&self, state: DiscoverableAuthentication, answer: &str) -> Result<i64> {
        let answer: PublicKeyCredential = parse(answer)?;
        let unknown = || not_found(say!(refused_passkey_unknown));
        let id = self
            .store
            .bound_identity(PASSKEY, &BASE64.encode(&answer.raw_id))
            .await?
            .ok_or_else(unknown)?
            .id;
        // Within a change, so that the counter is compared with the latest.
        let mut change = self.store.change(self.clock.now()).await?;
        let identity = change.identity(id).await?.ok_or_else(unknown)?;
        let mut passkey = with_backup_flag_of(&answer, &identity.passkey)?;
        let result = self
            .webauthn()?
            .finish_discoverable_authentication_v2(&answer, state, &passkey)
            .map_err(failed)?;
        passkey.update_credential(&result);
        change
            .save_passkey(&IdentityRow {
                passkey: json!(passkey).to_string(),
                passkey_host: self.host.clone(),
                used_at: Some(change.now),
                ..identity
            })
            .await?;
        change.commit_all(Vec::new()).await?;
        Ok(id)
    }

    fn webauthn(&self) -> Result<&Webauthn> {
        self.webauthn.as_ref().ok_or_else(|| not_found(say!(refused_passkeys_off)))
    }
}

/// The stored passkey, made to agree with `answer` on whether it can be backed up. The crate
/// refuses a change of that flag, but password managers do change it, and Porch has no rule on it.
fn with_backup_flag_of(answer: &PublicKeyCredential, stored: &str) -> Result<Passkey> {
    let flags = answer.response.authenticator_data.get(FLAGS_AT).copied().unwrap_or_default();
    let mut passkey: Value = parse(stored)?;
    if let Some(flag) = passkey.pointer_mut("/cred/backup_eligible") {
        *flag = json!(flags & BACKUP_ELIGIBLE != 0);
    }
    parse(&passkey.to_string())
}

fn parse<T: serde::de::DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|_| refused(say!(refused_passkey_unreadable)))
}

fn failed(error: WebauthnError) -> PeopleError {
    tracing::warn!("a passkey was refused: {error}");
    refused(say!(refused_passkey_invalid))
}
