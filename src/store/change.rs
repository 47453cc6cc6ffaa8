//! Transactions, and the table `changes`, from which every process learns what its cache must drop.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use foldhash::HashSet;
use sqlx::{Any, AnyConnection, Transaction};

use super::{
    Event, Result, Store,
    sql::{in_time, sql},
};
use crate::util::clock::Millis;

// These stand in that table in place of a person's id.
const EVERYONE: i64 = 0;
const CATALOG: i64 = -1;

/// How many revisions that table keeps. A process further behind drops its whole cache.
const KEPT_REVISIONS: i64 = 10_000;

/// A transaction. Changes run one at a time across all processes, so what one has read
/// still holds when it commits. Dropping it undoes it.
pub struct Change {
    commits: Arc<AtomicU64>,
    pub(super) config_file: Arc<str>,
    transaction: Transaction<'static, Any>,
    revision: i64,
    /// Whether it alters something that a process holds in memory.
    is_news: bool,
    pub now: Millis,
}

/// What some changes have made untrue of what a process holds in memory.
#[derive(Default)]
pub struct Outdated {
    pub everyone: bool,
    /// The ids of those whose credentials must be read again.
    pub people: HashSet<i64>,
    /// The apps, groups, grants and signing keys.
    pub catalog: bool,
}

impl Outdated {
    pub fn everything() -> Self {
        Self { everyone: true, catalog: true, ..Default::default() }
    }
}

impl Store {
    pub async fn change(&self, now: Millis) -> Result<Change> {
        let mut transaction = self.begin().await?;
        // Writing first takes the lock: the file's in SQLite, this row's in PostgreSQL.
        let raise = sql!("UPDATE site SET revision = revision + 1 RETURNING revision");
        let revision = raise.number(&mut *transaction).await?;
        let (commits, config_file) = (self.commits.clone(), self.config_file.clone());
        Ok(Change { commits, config_file, transaction, revision, is_news: false, now })
    }

    /// For writes that outdate nothing. It takes the lock that every change takes, so that the
    /// two cannot deadlock.
    pub(super) async fn begin_in_turn(&self) -> Result<Transaction<'static, Any>> {
        let mut transaction = self.begin().await?;
        sql!("UPDATE site SET revision = revision").run(&mut *transaction).await?;
        Ok(transaction)
    }

    /// How many changes this process has made to what it holds in memory. It rises before such a
    /// change is acknowledged.
    pub fn commits(&self) -> u64 {
        self.commits.load(Ordering::Acquire)
    }

    pub async fn revision(&self) -> Result<i64> {
        // Every cache depends on this reading, so none outlasts a file that has been replaced.
        self.verify_file()?;
        sql!("SELECT revision FROM site").number(self.reader().await?).await
    }

    /// What the revisions after `known`, up to `current`, have outdated.
    pub async fn outdated(&self, known: i64, current: i64) -> Result<Outdated> {
        // A revision that has gone backwards means a restored backup.
        if !(0..KEPT_REVISIONS / 2).contains(&(current - known)) {
            return Ok(Outdated::everything());
        }
        let people = sql!("SELECT DISTINCT person_id FROM changes WHERE revision > ?", known)
            .scalars(self.reader().await?)
            .await?;
        let mut people: HashSet<i64> = people.into_iter().collect();
        Ok(Outdated {
            everyone: people.remove(&EVERYONE),
            catalog: people.remove(&CATALOG),
            people,
        })
    }

    pub async fn sweep_invalidations(&self) -> Result<u64> {
        sql!("DELETE FROM changes WHERE revision < (SELECT revision FROM site) - ?", KEPT_REVISIONS)
            .run(self.writer().await?)
            .await
    }
}

impl Change {
    /// Commits with the event that describes the change.
    pub async fn commit(self, event: Event) -> Result<()> {
        self.commit_all(vec![event]).await
    }

    pub async fn commit_all(mut self, events: Vec<Event>) -> Result<()> {
        self.record(events).await?;
        in_time(self.transaction.commit()).await?;
        self.commits.fetch_add(self.is_news.into(), Ordering::AcqRel);
        Ok(())
    }

    pub(super) fn db(&mut self) -> &mut AnyConnection {
        &mut self.transaction
    }

    /// Requests need no row in `changes`, since they are counted at each new revision.
    pub(super) fn outdate_requests(&mut self) {
        self.is_news = true;
    }

    pub(super) async fn outdate(&mut self, person: i64) -> Result<()> {
        self.is_news = true;
        let insert =
            sql!("INSERT INTO changes (revision, person_id) VALUES (?, ?)", self.revision, person);
        insert.run(self.db()).await.map(drop)
    }

    pub(super) async fn outdate_catalog(&mut self) -> Result<()> {
        self.outdate(CATALOG).await
    }

    pub(super) async fn outdate_everyone(&mut self) -> Result<()> {
        self.outdate(EVERYONE).await
    }
}
