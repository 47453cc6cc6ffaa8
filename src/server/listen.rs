//! Accepting connections, and draining them at the end.

use std::{io, sync::Arc, time::Duration};

use tokio::{
    net::TcpListener,
    signal::unix::{SignalKind, signal},
    sync::{Semaphore, watch},
    time::{sleep, timeout},
};

use super::{Handler, connection};

/// Further connections wait in the kernel's queue.
const MAX_CONNECTIONS: u32 = 4096;
const SIGXFSZ: i32 = 25;
const DRAIN_TIME: Duration = Duration::from_secs(20);

/// Word that the process should finish what it is doing and exit.
#[derive(Clone)]
pub struct Stop(watch::Receiver<bool>);

impl Stop {
    /// On SIGTERM or SIGINT.
    pub fn on_signal() -> io::Result<Self> {
        let (mut terminate, mut interrupt) =
            (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
        // Past a limit on file size, a write should fail as on a full disk, and not kill Porch.
        drop(signal(SignalKind::from_raw(SIGXFSZ))?);
        let (sender, receiver) = watch::channel(false);
        tokio::spawn(async move {
            tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
            tracing::info!("stopping, once the requests under way are answered");
            sender.send_replace(true);
        });
        Ok(Self(receiver))
    }

    pub(super) async fn asked(mut self) {
        self.0.wait_for(|stop| *stop).await.ok();
    }
}

/// Returns when told to stop and every request under way has been answered.
pub async fn serve(listener: TcpListener, handler: Handler, stop: Stop) {
    let slots = Arc::new(Semaphore::new(MAX_CONNECTIONS as usize));
    let accept = async {
        while let Ok(slot) = slots.clone().acquire_owned().await {
            match listener.accept().await {
                Ok((stream, peer)) => {
                    let (handler, stop) = (handler.clone(), stop.clone());
                    tokio::spawn(async move {
                        connection::serve(stream, peer.ip(), handler, stop).await;
                        drop(slot);
                    });
                }
                // Usually out of file descriptors, which only time can mend.
                Err(error) => {
                    tracing::warn!("cannot accept a connection: {error}");
                    sleep(Duration::from_millis(100)).await;
                }
            }
        }
    };
    tokio::select! { () = accept => {}, () = stop.clone().asked() => {} }
    drop(listener);
    if timeout(DRAIN_TIME, slots.acquire_many(MAX_CONNECTIONS)).await.is_err() {
        tracing::warn!("stopping with requests still unanswered");
    }
}
