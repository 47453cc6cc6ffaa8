//! Ending the grants whose access has ended, so that their apps are told.
//!
//! Access can end with no change in the store: a list is edited, or a date passes. So this
//! compares what is stored with what holds now, which also covers the time that Porch was down.

use std::sync::Arc;

use async_trait::async_trait;
use foldhash::HashSet;
use parking_lot::Mutex;

use super::{CODE_LIFETIME, Issuer, LASTING_IDLE, TOKEN_LIFETIME, claims, is_idle};
use crate::{
    model::Email,
    policy::{Catalog, Roster},
    store::{
        Actor, Kind, OAuthGrantRow, OAuthGrants, Outdated, Result,
        cache::{CacheSync, Follower, Position},
    },
    util::{clock::Millis, text},
};

const PAGE: usize = 500;

/// What has changed since the last review.
#[derive(Default)]
pub struct Review {
    people: Mutex<HashSet<i64>>,
    /// What everyone's grants were last reviewed under.
    everyone: Mutex<Option<Grounds>>,
}

/// The number is that of the grants that had run out.
type Grounds = (Arc<Catalog>, Arc<Roster>, usize);

/// A review under way. If it fails or is cancelled, the next one covers everyone.
struct Unfinished<'a>(&'a Review);

impl Drop for Unfinished<'_> {
    fn drop(&mut self) {
        self.0.everyone.lock().take();
    }
}

/// What a review does about one grant.
#[derive(PartialEq)]
enum Outcome {
    Keep,
    /// Its holder's role or groups have changed. If they have lost one, the app's own session may
    /// still hold it, so the app is sent a logout.
    Update {
        standing: String,
        has_lost: bool,
    },
    Expire,
    /// With whether its holder has lost access, as opposed to its session having ended.
    End {
        is_withdrawn: bool,
    },
}

impl Review {
    pub fn following(cache_sync: &CacheSync) -> Arc<Self> {
        let review = Arc::<Self>::default();
        cache_sync.add(review.clone());
        review
    }
}

#[async_trait]
impl Follower for Review {
    async fn follow(&self, _: Position, outdated: &Outdated) -> Result<()> {
        self.people.lock().extend(&outdated.people);
        self.everyone.lock().take_if(|_| outdated.everyone);
        Ok(())
    }
}

impl Issuer {
    /// Reviews the grants that any change since the last call may concern.
    pub async fn review_changes(&self) -> Result<()> {
        self.parts.cache_sync.ensure_current().await?;
        let horizon = self.parts.store.horizon(self.parts.clock.now()).await?;
        let (catalog, roster) = (self.parts.apps.catalog(), self.parts.people.roster());
        let (ended, unfinished) = (catalog.ended(horizon), Unfinished(&self.review));
        let last = self.review.everyone.lock().replace((catalog.clone(), roster.clone(), ended));
        let is_same = last.is_some_and(|last| {
            Arc::ptr_eq(&last.0, &catalog) && Arc::ptr_eq(&last.1, &roster) && last.2 == ended
        });
        let people: Vec<i64> = self.review.people.lock().drain().collect();
        match people.len() {
            0 if is_same => {}
            1..PAGE if is_same => self.review(OAuthGrants::OfPeople(&people), horizon).await?,
            _ => self.review(OAuthGrants::All, horizon).await?,
        }
        std::mem::forget(unfinished);
        Ok(())
    }

    pub async fn sweep(&self, horizon: Millis) -> Result<()> {
        self.parts.store.sweep_access_tokens(horizon - TOKEN_LIFETIME).await?;
        let (unredeemed, unused) = (horizon - CODE_LIFETIME, horizon - LASTING_IDLE);
        self.review(OAuthGrants::Doubtful { unredeemed, unused }, horizon).await
    }

    /// A person's sign-ins to apps: the latest of each `sid`, most recently used first.
    pub async fn oauth_grants_of(&self, email: &Email) -> Result<Vec<OAuthGrantRow>> {
        let mut all =
            self.parts.store.oauth_grants(OAuthGrants::OfPerson(email), 0, i64::MAX).await?;
        let (catalog, mut seen) = (self.parts.apps.catalog(), HashSet::default());
        all.sort_by_key(|oauth_grant| std::cmp::Reverse(oauth_grant.used_at));
        let now = self.parts.clock.now();
        all.retain(|each| {
            // A phone whose tokens have expired may still be signed in to its app.
            let is_current = match each.is_on_device {
                true => self.outlasts(each, now),
                false => self.is_alive(each, now),
            };
            each.used_at.is_some()
                && is_current
                && self.has_access(&catalog, each, now).is_some()
                && seen.insert(each.sid.clone())
        });
        Ok(all)
    }

    /// Says whether the person had any under that `sid`.
    pub async fn disconnect(&self, by: &Actor, email: &Email, sid: &str) -> Result<bool> {
        let sid = text::one_line(sid, 64);
        let (store, which) = (&self.parts.store, OAuthGrants::OfDevice(email, &sid));
        let Some(found) = store.oauth_grants(which, 0, 1).await?.pop() else { return Ok(false) };
        let mut change = store.change(self.parts.clock.now()).await?;
        change.end_oauth_grants(which).await?;
        change.commit(by.did(Kind::APP_DISCONNECTED, email, found.app)).await.map(|()| true)
    }

    /// Judges by `horizon` and not by the clock, so that a wrong clock deletes nothing.
    fn outcome(&self, catalog: &Catalog, oauth_grant: &OAuthGrantRow, horizon: Millis) -> Outcome {
        // What had run out when the grant was last used must not count as held since.
        let horizon = horizon.max(oauth_grant.used_at.unwrap_or(oauth_grant.created_at));
        let has_holder = oauth_grant.holder.as_ref().is_some_and(|holder| !holder.blocked);
        if !has_holder || !self.outlasts(oauth_grant, horizon) {
            return Outcome::End { is_withdrawn: false };
        }
        let is_dormant = catalog.app_with_key(&oauth_grant.app_key).is_none();
        match self.has_access(catalog, oauth_grant, horizon) {
            None if !is_dormant => Outcome::End { is_withdrawn: oauth_grant.used_at.is_some() },
            Some(now) if claims::standing(now.who.role, now.groups.clone()) != oauth_grant.told => {
                let has_lost = claims::has_lost(&oauth_grant.told, &now);
                Outcome::Update { standing: claims::standing(now.who.role, now.groups), has_lost }
            }
            _ if is_idle(oauth_grant, horizon) && !oauth_grant.is_retired => Outcome::Expire,
            _ => Outcome::Keep,
        }
    }

    async fn review(&self, which: OAuthGrants<'_>, horizon: Millis) -> Result<()> {
        let mut after = 0;
        loop {
            let page = self.parts.store.oauth_grants(which, after, PAGE as i64).await?;
            let catalog = self.parts.apps.catalog();
            let due =
                page.iter().filter(|each| self.outcome(&catalog, each, horizon) != Outcome::Keep);
            self.settle(due.map(|each| each.id).collect(), horizon).await?;
            match page.last() {
                Some(last) if page.len() == PAGE => after = last.id,
                _ => return Ok(()),
            }
        }
    }

    /// Judges again within a change, by a catalog that is no older than the grants.
    async fn settle(&self, ids: Vec<i64>, horizon: Millis) -> Result<()> {
        if ids.is_empty() {
            return Ok(());
        }
        let (mut change, catalog, _) = self.parts.apps.change().await?;
        let mut events = Vec::new();
        for id in ids {
            let Some((oauth_grant, _)) = change.oauth_grant(id).await? else { continue };
            match self.outcome(&catalog, &oauth_grant, horizon) {
                Outcome::Keep => {}
                Outcome::Update { standing, has_lost } => {
                    if has_lost {
                        change.owe_logout(id).await?;
                    }
                    change.set_told(id, &standing).await?;
                }
                Outcome::Expire => change.expire_oauth_grants(&[id]).await?,
                Outcome::End { is_withdrawn } => {
                    change.end_oauth_grants(OAuthGrants::One(id)).await?;
                    events.extend(oauth_grant.holder.iter().filter(|_| is_withdrawn).map(
                        |holder| {
                            let detail = format!("{}: access has ended", oauth_grant.app);
                            Actor::local("porch").did(Kind::APP_DISCONNECTED, &holder.email, detail)
                        },
                    ));
                }
            }
        }
        change.commit_all(events).await
    }
}
