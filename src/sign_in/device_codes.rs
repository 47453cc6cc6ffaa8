//! A device shows a short code, and someone who is signed in elsewhere approves it. The device is
//! a browser, or an app that uses RFC 8628's grant.

use std::sync::Arc;

use sha2::{Digest, Sha256};

use crate::{
    credentials::sessions::{Client, device},
    store::{Actor, Change, DeviceCodeRow, Event, Kind, Result, SessionRow, Store},
    util::{
        clock::{Clock, MINUTE, Millis},
        rate_limit::RateLimit,
        secret::Secret,
        token::TokenHash,
    },
};

pub const LIFETIME: Millis = 10 * MINUTE;
/// Where a code is entered.
pub const APPROVAL_PATH: &str = "/device";

/// No vowels, so no words, and no digits that look like letters: RFC 8628, section 6.1.
const LETTERS: &[u8; 20] = b"BCDFGHJKLMNPQRSTVWXZ";
const WRONG_CODES_PER_MINUTE: u32 = 10;

pub struct Devices {
    store: Arc<Store>,
    clock: Clock,
    pub guesses: RateLimit,
}

/// The code that the device with this secret shows, such as `WDJB-MJHT`.
pub fn shown(secret: &str) -> String {
    let digest = Sha256::digest(format!("shown:{secret}"));
    let mut number = u64::from_le_bytes(*digest.first_chunk().expect("a digest is longer"));
    let mut code: String = std::iter::repeat_with(|| {
        number /= 20;
        char::from(LETTERS[(number % 20) as usize])
    })
    .take(8)
    .collect();
    code.insert(4, '-');
    code
}

/// Whatever its case, and whatever stands between its letters.
fn hash_of_typed(code: &str) -> TokenHash {
    TokenHash::of(code.replace(|c: char| !c.is_alphanumeric(), "").to_uppercase())
}

impl Devices {
    pub fn new(store: Arc<Store>, clock: Clock) -> Self {
        Self { store, clock, guesses: RateLimit::new(WRONG_CODES_PER_MINUTE) }
    }

    /// Returns the device's secret.
    pub async fn begin(&self, app: Option<&str>, wish: &str, client: Client) -> Result<Secret> {
        loop {
            let secret = Secret::random();
            let row = DeviceCodeRow {
                id: 0,
                hash: secret.hash(),
                app: app.map(Into::into),
                wish: wish.into(),
                user_agent: client.user_agent.clone(),
                address: client.address.to_string(),
                created_at: self.clock.now(),
                polled_at: 0,
                is_approved: None,
            };
            if self.store.add_device_code(&row, hash_of_typed(&shown(secret.expose()))).await? {
                return Ok(secret);
            }
        }
    }

    /// Expired or not.
    pub async fn with_secret(&self, secret: &str) -> Result<Option<DeviceCodeRow>> {
        self.store.device_code(TokenHash::of(secret)).await
    }

    /// The device that shows this code and still waits.
    pub async fn showing(&self, typed: &str) -> Result<Option<DeviceCodeRow>> {
        let found = self.store.device_showing(hash_of_typed(typed)).await?;
        Ok(found.filter(|device| device.is_approved.is_none() && !self.has_expired(device)))
    }

    pub fn has_expired(&self, device: &DeviceCodeRow) -> bool {
        self.clock.now() >= device.created_at + LIFETIME
    }

    /// A change that holds the answer, and its event. None if someone else was first.
    pub async fn answer(
        &self,
        device: &DeviceCodeRow,
        session: &SessionRow,
        by: &Actor,
        approves: bool,
    ) -> Result<Option<(Change, Event)>> {
        let mut change = self.store.change(self.clock.now()).await?;
        let what =
            device.app.clone().unwrap_or_else(|| device::describe(&device.user_agent).to_string());
        let kind = if approves { Kind::DEVICE_APPROVED } else { Kind::DEVICE_DECLINED };
        let event = by.did(kind, &session.email, format!("{what}, at {}", device.address));
        Ok(change
            .answer_device_code(device.id, session.id, approves)
            .await?
            .then_some((change, event)))
    }

    /// An expired code is kept a while, so that its app is told as much.
    pub async fn sweep(&self, horizon: Millis) -> Result<()> {
        self.store.sweep_device_codes(horizon - 2 * LIFETIME).await.map(drop)
    }
}
