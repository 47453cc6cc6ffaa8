use tracing::Level;
use tracing_subscriber::{filter::Targets, fmt, prelude::*};

use crate::config::{Config, LogFormat};

/// Logs to standard error. Other crates are held to errors at every level, because their
/// debug output can quote headers and bodies.
pub fn start(config: &Config) {
    let targets = Targets::new().with_target("porch", config.log_level).with_default(Level::ERROR);
    let lines = fmt::layer().with_target(false).with_writer(std::io::stderr);
    let registry = tracing_subscriber::registry().with(targets);
    match config.log_format {
        LogFormat::Json => {
            registry.with(lines.json().flatten_event(true).with_span_list(false)).init()
        }
        LogFormat::Text => registry.with(lines).init(),
    }
}
