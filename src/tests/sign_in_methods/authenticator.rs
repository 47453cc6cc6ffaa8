//! A passkey in software, with the browser's part around it.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use ring::{
    rand::SystemRandom,
    signature::{ECDSA_P256_SHA256_ASN1_SIGNING as ES256, EcdsaKeyPair, KeyPair},
};
use sha2::{Digest, Sha256};

use super::*;

pub struct Authenticator {
    key: EcdsaKeyPair,
    id: [u8; 16],
    pub origin: &'static str,
    pub verifies_user: bool,
    pub counter: u32,
    /// Whether the passkey can be backed up, and whether it is.
    pub backup: (bool, bool),
}

impl Authenticator {
    pub fn new() -> Self {
        let random = SystemRandom::new();
        let key = EcdsaKeyPair::from_pkcs8(
            &ES256,
            EcdsaKeyPair::generate_pkcs8(&ES256, &random).unwrap().as_ref(),
            &random,
        )
        .unwrap();
        let (id, backup) = (rand::random(), (false, false));
        Self { key, id, origin: PORCH, verifies_user: true, counter: 0, backup }
    }

    /// The form that finishes the ceremony which `begun` is the start of.
    pub fn answer(&self, begun: &Answer) -> [(&'static str, String); 2] {
        begun.assert(200, "challenge");
        let (begun, id) = (begun.json(), BASE64.encode(self.id));
        let is_new = begun["options"]["user"].is_object();
        let kind = if is_new { "webauthn.create" } else { "webauthn.get" };
        let client = json!({ "type": kind, "challenge": begun["options"]["challenge"], "origin": self.origin }).to_string();
        let flags = 0x01 | u8::from(self.verifies_user) << 2 | u8::from(is_new) << 6;
        let flags = flags | u8::from(self.backup.0) << 3 | u8::from(self.backup.1) << 4;
        let mut data =
            [&Sha256::digest("auth.example.net")[..], &[flags], &self.counter.to_be_bytes()]
                .concat();
        let mut response = json!({ "clientDataJSON": BASE64.encode(&client) });
        if is_new {
            // CBOR: the COSE key {kty: EC2, alg: ES256, crv: P-256, x, y}, in an attestation of format "none".
            let (x, y) = self.key.public_key().as_ref()[1..].split_at(32);
            data.extend(
                [
                    &[0; 16],
                    &[0, 16][..],
                    &self.id,
                    b"\xa5\x01\x02\x03\x26\x20\x01\x21\x58\x20",
                    x,
                    b"\x22\x58\x20",
                    y,
                ]
                .concat(),
            );
            let object = [
                &b"\xa3\x63fmt\x64none\x67attStmt\xa0\x68authData\x58"[..],
                &[data.len() as u8],
                &data,
            ]
            .concat();
            response["attestationObject"] = json!(BASE64.encode(object));
        } else {
            let signature = self
                .key
                .sign(&SystemRandom::new(), &[&data, &Sha256::digest(&client)[..]].concat())
                .unwrap();
            (response["authenticatorData"], response["signature"]) =
                (json!(BASE64.encode(data)), json!(BASE64.encode(signature)));
        }
        let answer = json!({ "id": id, "rawId": id, "type": "public-key", "response": response });
        [("state", begun["state"].as_str().unwrap().into()), ("answer", answer.to_string())]
    }

    pub async fn finish(browser: &Browser, form: &[(&str, String); 2]) -> Answer {
        browser
            .post(
                "/auth/passkey/finish",
                &form.each_ref().map(|(name, value)| (*name, value.as_str())),
            )
            .await
    }

    pub async fn run(&self, browser: &Browser, begin: &str, form: Fields<'_>) -> Answer {
        Self::finish(browser, &self.answer(&browser.post(begin, form).await)).await
    }

    pub async fn sign_in(&self, browser: &Browser) -> Answer {
        self.run(browser, "/auth/passkey/sign-in", &[]).await
    }

    /// A new one, made by someone who is signed in.
    pub async fn added_by(browser: &Browser) -> Self {
        let new = Self::new();
        new.run(browser, "/api/account/add-passkey", &[]).await.assert(200, "way-added");
        new
    }
}
