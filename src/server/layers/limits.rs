//! How long an address, how large a body and how slow a request may be.
//!
//! tower-http's limits answer in plain text or with no body, and before the caller is checked.

use std::time::Duration;

use axum::{
    body::{Body, Bytes, HttpBody, to_bytes},
    extract::Request,
    http::Uri,
    middleware::Next,
    response::Response,
};
use futures_util::stream;
use tokio::time::timeout;

use super::route_of;
use crate::{app::AppError, server::route_info::BodyLimit};

const MAX_ADDRESS_BYTES: usize = 16 * 1024;
const BODY_TIME: Duration = Duration::from_secs(10);
/// A large body gets a second more for each this many bytes that it may have.
const SLOWEST_BYTES_PER_SECOND: usize = 100_000;
const HANDLER_TIME: Duration = Duration::from_secs(60);

impl BodyLimit {
    fn time(self) -> Duration {
        BODY_TIME + Duration::from_secs((self.bytes / SLOWEST_BYTES_PER_SECOND) as u64)
    }

    async fn read(self, body: Body) -> Result<Bytes, AppError> {
        if body.size_hint().lower() > self.bytes as u64 {
            return Err((self.refusal)());
        }
        let read = timeout(self.time(), to_bytes(body, self.bytes)).await;
        read.map_err(|_| AppError::too_slow())?.map_err(|_| (self.refusal)())
    }
}

/// The body is not read here, but when the route's `require` has let the caller in.
pub async fn apply(mut request: Request, next: Next) -> Result<Response, AppError> {
    if is_too_long(request.uri()) {
        return Err(AppError::address_too_long());
    }
    let (limit, mut time) = (route_of(&request).body_limit, HANDLER_TIME);
    if !request.body().is_end_stream() {
        request = request.map(|body| Body::from_stream(stream::once(limit.read(body))));
        time += limit.time();
    }
    let response = timeout(time, next.run(request)).await;
    response.map_err(|_| AppError::unavailable("the request took too long"))
}

pub fn is_too_long(address: &Uri) -> bool {
    address.path_and_query().is_some_and(|address| address.as_str().len() > MAX_ADDRESS_BYTES)
}
