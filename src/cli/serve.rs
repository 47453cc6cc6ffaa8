//! `porch serve` and `porch demo`.

use std::{net::SocketAddr, path::PathBuf, sync::Arc, time::Duration};

use tokio::{
    net::TcpListener,
    signal::unix::{SignalKind, signal},
};

use super::{Outcome, check, logging};
use crate::{
    config::Draft,
    demo::Demo,
    jobs::supervisor,
    server::{self, Handler, Metrics, Stop},
    state::AppState,
    util::clock::Clock,
};

#[derive(clap::Args, Default)]
pub struct DemoOptions {
    /// A loopback address and port [default: 127.0.0.1:3000]
    #[arg(long, value_name = "ADDRESS", env = "PORCH_LISTEN")]
    listen: Option<SocketAddr>,
    /// Where the demo keeps its database [default: ~/.local/state/porch]
    #[arg(long, value_name = "FOLDER")]
    data: Option<PathBuf>,
}

/// `draft` reads the configuration: now, and again at each SIGHUP.
pub async fn site(draft: impl Fn() -> Draft + Send + Sync + 'static) -> Outcome {
    let (config, mut hang_ups) = (draft().finish()?, signal(SignalKind::hangup())?);
    logging::start(&config);
    if config.origins.is_exposed() {
        tracing::warn!("{}", check::EXPOSED);
    }
    for remark in config.warnings.iter().chain(&config.languages.remarks) {
        tracing::warn!("{remark}");
    }
    let listener = bind(config.listen).await?;
    let state = AppState::new(config, Clock::system())?;
    let (metrics, stop) = (Arc::new(Metrics::default()), Stop::on_signal()?);
    if let Some(at) = state.config.metrics_listen {
        tokio::spawn(server::serve(
            bind(at).await?,
            server::handler_of(metrics.clone().router(state.clone())),
            stop.clone(),
        ));
    }
    let reloading = state.clone();
    tokio::spawn(async move {
        while hang_ups.recv().await.is_some() {
            let reload = async {
                reloading.reload(draft()).await;
                Ok(())
            };
            if let Err(error) = supervisor::guarded(reload).await {
                tracing::error!("the reload failed: {error}");
            }
        }
    });
    run(&state, listener, server::handler(state.clone(), metrics), stop).await
}

pub async fn demo(options: DemoOptions) -> Outcome {
    let wanted = options.listen.unwrap_or_else(|| server::leptos_options().site_addr);
    if !wanted.ip().is_loopback() {
        return Err(format!(
            "the demo lets anyone be its owner, so it listens on loopback only, not on {wanted}"
        )
        .into());
    }
    let listener = bind(wanted).await?;
    let at = listener.local_addr()?;
    let folder = options.data.unwrap_or_else(state_folder);
    std::fs::create_dir_all(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    // The provider's address is part of each identity, so each address has its own people.
    let database = folder.join(format!("demo-{}-{}.db", at.ip(), at.port()));

    let Demo { state, handler } = Demo::new(at, &database)?;
    logging::start(&state.config);
    println!("Porch demo: {}", state.config.origins.own());
    println!("To start afresh, stop it and delete {}", database.display());
    run(&state, listener, handler, Stop::on_signal()?).await
}

async fn run(state: &AppState, listener: TcpListener, handler: Handler, stop: Stop) -> Outcome {
    let mut jobs = state.start().await?;
    tracing::info!("listening on {} for {}", listener.local_addr()?, state.config.origins.own());
    server::serve(listener, handler, stop).await;
    jobs.shutdown().await;
    let tidy_up = async {
        if let Err(error) = state.save_activity().await {
            tracing::warn!("the last moments of activity were not saved: {error}");
        }
        state.store.close().await;
    };
    tokio::time::timeout(Duration::from_secs(5), tidy_up).await.ok();
    Ok(())
}

async fn bind(at: SocketAddr) -> Outcome<TcpListener> {
    Ok(TcpListener::bind(at).await.map_err(|error| format!("cannot listen on {at}: {error}"))?)
}

fn state_folder() -> PathBuf {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
    let home = || std::env::home_dir().map(|home| home.join(".local/state"));
    state.or_else(home).unwrap_or_default().join("porch")
}
