//! Finding a credential counts as its use. That is noted in memory and written by a job, so that a
//! request which only reads costs no write.

use foldhash::HashMap;
use parking_lot::Mutex;

use crate::store::Result;

/// By a credential's id, how many openings are yet to be added to its count. An id with none has
/// still been used.
#[derive(Default)]
pub struct UnsavedUse(Mutex<HashMap<i64, i64>>);

impl UnsavedUse {
    pub fn note(&self, id: i64, openings: i64) {
        *self.0.lock().entry(id).or_default() += openings;
    }

    /// Gives all that is noted to `write`, in order of id, and keeps it if that fails.
    pub async fn save<Written>(&self, write: impl FnOnce(Vec<(i64, i64)>) -> Written) -> Result<()>
    where
        Written: Future<Output = Result<()>>,
    {
        let mut used: Vec<_> = std::mem::take(&mut *self.0.lock()).into_iter().collect();
        if used.is_empty() {
            return Ok(());
        }
        used.sort_unstable();
        let saved = write(used.clone()).await;
        for (id, openings) in used.into_iter().filter(|_| saved.is_err()) {
            self.note(id, openings);
        }
        saved
    }
}
