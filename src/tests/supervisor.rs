//! Background jobs.

use std::{
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    time::Duration,
};

use crate::jobs::supervisor;

#[tokio::test(start_paused = true)]
async fn a_job_goes_on_after_a_round_that_panics_and_one_that_hangs() {
    let rounds = AtomicUsize::new(0);
    let job = supervisor::repeat(Duration::from_secs(60), "trying", || async {
        match rounds.fetch_add(1, Relaxed) {
            0 => panic!("on purpose"),
            1 => std::future::pending().await,
            _ => Ok(()),
        }
    });
    tokio::time::timeout(Duration::from_secs(600), job).await.unwrap_err();
    assert!(rounds.into_inner() > 3);
}
