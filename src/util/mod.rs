//! Small tools that know nothing of Porch.

pub mod authorization;
pub mod browser;
pub mod clock;
pub mod cookies;
pub mod files;
pub mod image;
pub mod rate_limit;
pub mod retry;
pub mod secret;
pub mod text;
pub mod token;
