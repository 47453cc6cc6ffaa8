//! The keys that Porch signs tokens with. They live in the store, so that replicas share them.

mod jwt;
mod seal;

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::SeqCst},
};

use async_trait::async_trait;
pub use jwt::{Signer, Type};
use seal::Seal;
use serde_json::{Value, json};

use crate::{
    config::Config,
    directory::people::Superuser,
    store::{
        self, Change, KeyRow, Kind, Outdated, ServedSetting, Store, StoreError,
        cache::{CacheSync, Follower, Position},
    },
    util::clock::{Clock, DAY, Millis},
};

/// A retired key stays published so long. Apps bring their ID token back when they sign out.
pub const PUBLISHED_FOR: Millis = 90 * DAY;

pub struct Keys {
    store: Arc<Store>,
    clock: Clock,
    seal: Option<Seal>,
    /// Rises whenever the key in use may have changed.
    generation: AtomicU64,
    /// With the generation that it was read in.
    signer: tokio::sync::Mutex<Option<(u64, Arc<Signer>)>>,
}

#[derive(Clone, Copy, Default)]
pub struct Rotation {
    /// Stop publishing the older keys.
    pub drop_old: bool,
    /// The new key may be encrypted otherwise than the old one, or not at all.
    pub change_encryption: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum KeyError {
    #[error(
        "the signing key is encrypted, and keys.encryption_key is not what it was encrypted with: put that back, or make a new key with `porch keys rotate --change-encryption`"
    )]
    Locked,
    #[error("the signing key is damaged: make a new one with `porch keys rotate`")]
    Damaged,
    #[error(
        "{0}. Check that --config names the server's file. If the change is meant, add --change-encryption"
    )]
    OtherEncryption(&'static str),
    #[error("{0}")]
    Store(#[from] StoreError),
}

impl Keys {
    pub fn new(
        store: Arc<Store>,
        cache_sync: &CacheSync,
        clock: Clock,
        config: &Config,
    ) -> Arc<Self> {
        let (seal, (generation, signer)) =
            (config.encryption_key.as_ref().map(Seal::new), Default::default());
        let keys = Arc::new(Self { store, clock, seal, generation, signer });
        cache_sync.add(keys.clone());
        keys
    }

    /// For the key in use, as current as the cache is.
    pub async fn signer(&self) -> Result<Arc<Signer>, KeyError> {
        let mut held = self.signer.lock().await;
        let generation = self.generation();
        if let Some((_, signer)) = held.as_ref().filter(|(read_in, _)| *read_in == generation) {
            return Ok(signer.clone());
        }
        let signer =
            Arc::new(self.open(self.published().await?.first().ok_or(KeyError::Damaged)?)?);
        *held = Some((generation, signer.clone()));
        Ok(signer)
    }

    /// While this stays the same, so does the key in use.
    pub fn generation(&self) -> u64 {
        self.generation.load(SeqCst)
    }

    /// The one in use comes first. Nothing is made.
    pub async fn list(&self) -> Result<Vec<KeyRow>, StoreError> {
        self.store.keys(self.clock.now() - PUBLISHED_FOR).await
    }

    /// Read from the store each time: an app may ask just after another replica has rotated.
    pub async fn key_set(&self) -> Result<Value, StoreError> {
        Ok(
            json!({ "keys": self.published().await?.iter().map(jwt::public_key).collect::<Vec<_>>() }),
        )
    }

    /// The claims of a token of this type that a published key has signed, expired or not.
    pub async fn verify(&self, kind: Type, token: &str) -> Result<Option<Value>, StoreError> {
        Ok(jwt::verify(&self.list().await?, kind, token))
    }

    /// Puts a new key in use, and returns its id. What the older ones signed stays good, unless
    /// they are dropped.
    pub async fn rotate(&self, by: &Superuser, rotation: Rotation) -> Result<String, KeyError> {
        let Rotation { drop_old, change_encryption } = rotation;
        let (key, current) = (self.generate().await, self.list().await?.into_iter().next());
        let mut change = self.store.change(self.clock.now()).await?;
        if !change_encryption {
            let served = change.served(ServedSetting::ENCRYPTION).await?.pop();
            self.require_same_encryption(current.as_ref(), served.as_deref())?;
        }
        change
            .add_key(&key, if drop_old { Millis::MAX } else { change.now - PUBLISHED_FOR })
            .await?;
        let detail = if drop_old { "the older keys are dropped" } else { "" };
        change
            .commit(by.actor().did_to(Kind::KEY_ROTATED, format!("key {}", key.kid), detail))
            .await?;
        Ok(key.kid)
    }

    /// A new key must be as well protected as the old one, and be one that the server can open.
    /// `served` is what [`Self::record_configuration`] stored.
    fn require_same_encryption(
        &self,
        current: Option<&KeyRow>,
        served: Option<&str>,
    ) -> Result<(), KeyError> {
        let sealed_key = current.filter(|key| key.is_sealed).map(|key| &*key.private_key);
        let samples: Vec<&str> = served.into_iter().chain(sealed_key).collect();
        let problem = match &self.seal {
            None if samples.iter().all(|sample| sample.is_empty()) => return Ok(()),
            None => {
                "this file has no keys.encryption_key, so the new key would be stored in the clear"
            }
            Some(_) if samples.is_empty() => return Ok(()),
            Some(seal) if samples.iter().any(|sample| seal.open(sample).is_some()) => return Ok(()),
            Some(_) => {
                "this keys.encryption_key is not the one that the server started with, so the server could not open the new key"
            }
        };
        Err(KeyError::OtherEncryption(problem))
    }

    /// Records, without revealing it, which `keys.encryption_key` this server has.
    pub async fn record_configuration(&self, change: &mut Change) -> store::Result<()> {
        let sample = self.seal.as_ref().map(|seal| seal.close("porch")).unwrap_or_default();
        change.set_served(ServedSetting::ENCRYPTION, &[&sample]).await
    }

    /// Fails if there is a key in use, and it cannot sign. Nothing is changed.
    pub async fn try_current(&self) -> Result<(), KeyError> {
        self.list().await?.first().map_or(Ok(()), |key| self.open(key).map(drop))
    }

    /// Encrypts a key from before `keys.encryption_key` was set, and tries the key in use.
    pub async fn prepare(&self) -> Result<(), KeyError> {
        let Some(key) = self.list().await?.into_iter().next() else { return Ok(()) };
        self.open(&key)?;
        if let Some(seal) = self.seal.as_ref().filter(|_| !key.is_sealed) {
            let mut change = self.store.change(self.clock.now()).await?;
            change.seal_key(&key.kid, &seal.close(&key.private_key)).await?;
            change.commit_all(Vec::new()).await?;
        }
        Ok(())
    }

    /// The first key is made at the first need, so a site that signs nothing holds none.
    async fn published(&self) -> Result<Vec<KeyRow>, StoreError> {
        static MAKING: tokio::sync::Mutex<()> = tokio::sync::Mutex::const_new(());
        let keys = self.list().await?;
        if !keys.is_empty() {
            return Ok(keys);
        }
        let _turn = MAKING.lock().await;
        if self.list().await?.is_empty() {
            let key = self.generate().await;
            let mut change = self.store.change(self.clock.now()).await?;
            if !change.has_key().await? {
                change.add_key(&key, 0).await?;
                change.commit_all(Vec::new()).await?;
            }
        }
        self.list().await
    }

    async fn generate(&self) -> KeyRow {
        let now = self.clock.now();
        let key = tokio::task::spawn_blocking(move || jwt::generate(now))
            .await
            .expect("it does not panic");
        match &self.seal {
            Some(seal) => {
                KeyRow { private_key: seal.close(&key.private_key), is_sealed: true, ..key }
            }
            None => key,
        }
    }

    fn open(&self, key: &KeyRow) -> Result<Signer, KeyError> {
        let private_key = match key.is_sealed {
            true => self
                .seal
                .as_ref()
                .and_then(|seal| seal.open(&key.private_key))
                .ok_or(KeyError::Locked)?,
            false => key.private_key.clone(),
        };
        Signer::new(&key.kid, &private_key).ok_or(KeyError::Damaged)
    }
}

#[async_trait]
impl Follower for Keys {
    async fn follow(&self, _: Position, outdated: &Outdated) -> Result<(), StoreError> {
        self.generation.fetch_add(outdated.catalog.into(), SeqCst);
        Ok(())
    }
}
