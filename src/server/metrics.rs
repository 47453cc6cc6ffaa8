//! Counters, and their Prometheus text.
//!
//! The crates for this find a counter by hashing its labels under a lock, which the gate would pay
//! for at each request, and prometheus-client writes OpenMetrics, not the format that is released.

use std::{
    fmt::Write,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use axum::{
    Router,
    http::{StatusCode, header::CONTENT_TYPE},
    routing::any,
};

use crate::state::AppState;

/// The routes that are counted apart, busiest first. The last takes all others.
const ROUTES: [&str; 6] = [
    "/auth/verify",
    "/auth/me",
    "/auth/login/{provider}",
    "/auth/login/{provider}/callback",
    "/auth/logout",
    "other",
];

/// Statuses that are counted from the start: `increase()` misses a new series' first burst.
const ALERTED_ON: [usize; 2] = [429, 503];

const FIRST_STATUS: usize = 100;
const STATUSES: usize = 500;

pub struct Metrics {
    requests: Vec<AtomicU64>,
}

impl Default for Metrics {
    fn default() -> Self {
        Self { requests: (0..ROUTES.len() * STATUSES).map(|_| AtomicU64::new(0)).collect() }
    }
}

impl Metrics {
    pub fn count(&self, route: &str, status: StatusCode) {
        let route = ROUTES.iter().position(|name| *name == route).unwrap_or(ROUTES.len() - 1);
        let status = (usize::from(status.as_u16()) - FIRST_STATUS).min(STATUSES - 1);
        self.requests[route * STATUSES + status].fetch_add(1, Relaxed);
    }

    /// Serves `/metrics`, for a listener of its own.
    pub fn router(self: Arc<Self>, state: AppState) -> Router {
        let metrics =
            async move || ([(CONTENT_TYPE, "text/plain; version=0.0.4")], self.text(&state).await);
        let elsewhere = (StatusCode::NOT_FOUND, [(CONTENT_TYPE, "text/plain")], "See /metrics\n");
        Router::new().route("/metrics", any(metrics)).fallback(elsewhere)
    }

    async fn text(&self, state: &AppState) -> String {
        let mut text = String::from(
            "# HELP porch_requests_total Requests answered.\n# TYPE porch_requests_total counter\n",
        );
        for (index, count) in self.requests.iter().map(|count| count.load(Relaxed)).enumerate() {
            let (route, status) = (ROUTES[index / STATUSES], FIRST_STATUS + index % STATUSES);
            if count == 0 && !ALERTED_ON.contains(&status) {
                continue;
            }
            writeln!(text, "porch_requests_total{{route=\"{route}\",status=\"{status}\"}} {count}")
                .ok();
        }
        let gauges = [
            (
                "store_up",
                "1 if the database answers.",
                state.cache_sync.ensure_current().await.is_ok().into(),
            ),
            (
                "whitelist_ok",
                "0 while whitelist_file cannot be read.",
                state.people.whitelist_problem().is_none().into(),
            ),
            ("cached_sessions", "Sessions held in memory.", state.sessions.cached_count() as i64),
            (
                "open_requests",
                "People waiting for access.",
                state.cache_sync.position().open_requests,
            ),
        ];
        for (name, help, value) in gauges {
            writeln!(
                text,
                "# HELP porch_{name} {help}\n# TYPE porch_{name} gauge\nporch_{name} {value}"
            )
            .ok();
        }
        text
    }
}
