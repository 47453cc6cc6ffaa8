//! Tests through the real router, with a real database and a real OIDC exchange, and property
//! tests of the parsers and the policy. Tests on whole processes are in `end2end/`.

mod access;
mod agreement;
mod apps;
mod audit;
mod config;
mod console;
mod exceptions;
mod forms;
mod gate;
mod guard;
mod headers;
mod i18n;
mod id_tokens;
mod lists;
mod oidc;
mod policy;
mod provider_metadata;
mod sessions;
mod sign_in;
mod sign_in_methods;
mod spreadsheets;
mod store;
mod supervisor;
mod support;
