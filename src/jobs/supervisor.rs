//! Keeping background work going, whatever one round of it does.

use std::{panic::AssertUnwindSafe, time::Duration};

use futures_util::FutureExt;

use crate::store::{self, StoreError};

/// A connection that died without a word must not stop a job for good.
const ROUND_TIMEOUT: Duration = Duration::from_secs(120);

/// Runs one round, and turns a panic or a hang into an error.
pub async fn guarded(round: impl Future<Output = store::Result<()>>) -> Result<(), String> {
    match tokio::time::timeout(ROUND_TIMEOUT, AssertUnwindSafe(round).catch_unwind()).await {
        Ok(Ok(outcome)) => outcome.map_err(|error| error.to_string()),
        Ok(Err(_)) => Err("it panicked".into()),
        Err(_) => Err(StoreError::TimedOut.to_string()),
    }
}

/// Repeats a job for ever, and logs only when it starts or stops failing.
pub async fn repeat<Round>(pause: Duration, name: &str, job: impl Fn() -> Round)
where
    Round: Future<Output = store::Result<()>>,
{
    let mut failing = false;
    loop {
        let outcome = guarded(job()).await;
        match (&outcome, failing) {
            (Err(error), false) => tracing::error!("{name} failed, and will be retried: {error}"),
            (Ok(()), true) => tracing::info!("{name} works again"),
            _ => {}
        }
        failing = outcome.is_err();
        tokio::time::sleep(pause).await;
    }
}
