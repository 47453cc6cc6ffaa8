//! What a browser's headers say of why it asks.

use axum::http::HeaderMap;

/// A prefetch or a preview: nobody is there yet to see the answer.
pub fn is_ahead(headers: &HeaderMap) -> bool {
    ["sec-purpose", "purpose", "x-purpose", "x-moz"].iter().any(|name| headers.contains_key(*name))
}
