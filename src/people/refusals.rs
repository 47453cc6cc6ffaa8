//! Refusals go to the audit log in batches, so that being refused costs no write, and a page
//! that retries cannot fill the log.

use std::collections::HashSet;

use super::People;
use crate::{
    base::clock::{MINUTE, Millis},
    model::Email,
    store::{self, Event},
};

/// Within one period, a repeated refusal is recorded once.
const PERIOD: Millis = 10 * MINUTE;
const MAX_PER_PERIOD: usize = 1000;

#[derive(Default)]
pub struct Queue {
    waiting: Vec<Event>,
    seen: HashSet<(String, String)>,
    period_ends: Millis,
}

impl People {
    pub fn note_refusal(&self, event: Event) {
        let (now, mut queue) = (self.clock.now(), self.refusals.lock());
        if queue.period_ends <= now {
            queue.seen.clear();
            queue.period_ends = now + PERIOD;
        }
        let has_room = queue.seen.len().max(queue.waiting.len()) < MAX_PER_PERIOD;
        if has_room && queue.seen.insert((event.subject.clone(), event.detail.clone())) {
            queue.waiting.push(event);
        }
    }

    pub async fn save_refusals(&self) -> store::Result<()> {
        if self.refusals.lock().waiting.is_empty() {
            return Ok(());
        }
        let change = self.store.change(self.clock.now()).await?;
        let events = std::mem::take(&mut self.refusals.lock().waiting);
        change.commit_all(events).await
    }

    pub(super) fn forget_refusals(&self, email: &Email) {
        self.refusals.lock().waiting.retain(|event| event.subject != email.mailbox());
    }
}
