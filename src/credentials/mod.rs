//! What someone holds once they are let in: sessions, API tokens and guest links.
//!
//! | Written once, for every kind | In |
//! |---|---|
//! | making and hashing a secret, which does not print | `util/secret.rs` |
//! | issuing, listing, revoking and auditing | `lifecycle.rs` |
//! | finding one by its hash, from memory | `store/cache/` |
//! | recording its last use | `usage.rs` |
//! | whether it still works | `policy/credentials.rs` |

pub mod gate_tokens;
pub mod lifecycle;
pub mod sessions;
mod usage;
