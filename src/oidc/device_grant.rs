//! RFC 8628: an app with no browser signs in by showing a code.

use std::net::IpAddr;

use serde_json::{Value, json};

use super::{
    Credentials, Issuer, OAuthError, Parameters, Result, authorization::known_scope,
    grants::UNKNOWN, has_word, invalid_request,
};
use crate::{
    credentials::sessions,
    policy::{App, Client, Subject},
    sign_in::device_codes::{self, APPROVAL_PATH},
    store::{self, Change, DeviceCodeRow, NewOAuthGrant, SessionRow},
    util::{
        clock::{Millis, SECOND},
        token::TokenHash,
    },
};

pub const GRANT_TYPE: &str = "urn:ietf:params:oauth:grant-type:device_code";

const INTERVAL: Millis = 5 * SECOND;
const NOT_ALLOWED: OAuthError =
    OAuthError::Refused("unauthorized_client", "This client may not use the device grant.");

impl Issuer {
    pub async fn begin_for_device(
        &self,
        by: &Credentials<'_>,
        form: &Parameters,
        device: sessions::Client,
    ) -> Result<Value> {
        if !by.client.device_grant {
            return Err(NOT_ALLOWED);
        }
        let scope = form.get("scope").unwrap_or("openid");
        if !has_word(scope, "openid") {
            return Err(OAuthError::Refused("invalid_scope", "The scope must include openid."));
        }
        let secret =
            self.parts.devices.begin(Some(&by.app.id), &known_scope(scope), device).await?;
        let (code, address) = (device_codes::shown(secret.expose()), self.address(APPROVAL_PATH));
        Ok(json!({
            "device_code": secret.expose(), "user_code": code, "verification_uri": address,
            "verification_uri_complete": format!("{address}?code={code}"),
            "expires_in": device_codes::LIFETIME / SECOND, "interval": INTERVAL / SECOND,
        }))
    }

    /// Within the change that approves the device. Its secret becomes the grant's code.
    pub async fn connect_device(
        &self,
        change: &mut Change,
        device: &DeviceCodeRow,
        (app, client): (&App, &Client),
        session: &SessionRow,
        who: Subject<'_>,
    ) -> store::Result<()> {
        let new = NewOAuthGrant {
            app: &app.key,
            session,
            scope: &device.wish,
            is_lasting: has_word(&device.wish, "offline_access"),
            is_on_device: true,
            told: &self.standing(who),
            logout_uri: client.logout_uri.as_ref().map_or("", |url| url.as_str()),
            code: device.hash,
            terms: &Default::default(),
            device: Some(&device.user_agent),
        };
        change.add_oauth_grant(new).await.map(drop)
    }

    pub(super) async fn poll(
        &self,
        by: &Credentials<'_>,
        form: &Parameters,
        address: IpAddr,
    ) -> Result<Value> {
        let parts = &self.parts;
        let secret =
            form.get("device_code").ok_or(invalid_request("The device_code is missing."))?;
        let device = parts.devices.with_secret(secret).await?;
        let device =
            device.filter(|device| device.app.as_ref() == Some(&by.app.id)).ok_or(UNKNOWN)?;
        let refuse = |code, why| Err(OAuthError::Refused(code, why));
        match device.is_approved {
            _ if !by.client.device_grant => Err(NOT_ALLOWED),
            Some(true) => {
                let (found, _) =
                    parts.store.oauth_grant_by_code(TokenHash::of(secret)).await?.ok_or(UNKNOWN)?;
                self.spend_code(by, found.id, "", address).await
            }
            Some(false) => refuse("access_denied", "The person has declined."),
            None if parts.devices.has_expired(&device) => {
                refuse("expired_token", "The code has expired.")
            }
            // A second is allowed for the network.
            None if parts.clock.now() < device.polled_at + INTERVAL - SECOND => {
                refuse("slow_down", "Ask less often.")
            }
            None => {
                parts.store.note_poll(device.id, parts.clock.now()).await?;
                refuse("authorization_pending", "The person has not answered yet.")
            }
        }
    }
}
