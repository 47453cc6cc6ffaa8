use std::{
    net::TcpListener,
    os::unix::{
        fs::{MetadataExt, chown},
        process::CommandExt,
    },
    path::PathBuf,
    process::Command,
    sync::{Arc, Weak},
};

use parking_lot::Mutex;
use tempfile::TempDir;

const NOBODY: u32 = 65534;

/// A real PostgreSQL on loopback, shared by the tests that run at the same time.
pub struct Postgres {
    folder: TempDir,
    port: u16,
}

impl Postgres {
    pub fn shared() -> Arc<Self> {
        static RUNNING: Mutex<Weak<Postgres>> = Mutex::new(Weak::new());
        let mut running = RUNNING.lock();
        running.upgrade().unwrap_or_else(|| {
            let started = Arc::new(Self::start());
            *running = Arc::downgrade(&started);
            started
        })
    }

    /// The address of a new, empty database.
    pub fn new_database(&self) -> String {
        let (name, port) = (format!("site_{}", rand::random::<u32>()), self.port.to_string());
        self.run("createdb", &["-h", "127.0.0.1", "-p", &port, "-U", "porch", &name]);
        format!("postgres://porch@127.0.0.1:{port}/{name}")
    }

    fn start() -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let server = Self { folder: tempfile::tempdir().unwrap(), port };
        // PostgreSQL refuses to run as root.
        if server.owner() == 0 {
            chown(server.folder.path(), Some(NOBODY), None).unwrap();
        }
        server.run(
            "initdb",
            &["-D", "data", "-U", "porch", "-A", "trust", "-E", "UTF8", "--no-sync"],
        );
        server.run(
            "pg_ctl",
            &["-D", "data", "-l", "log", "-o", &format!("-p {port} -h 127.0.0.1 -k ''"), "start"],
        );
        server
    }

    fn owner(&self) -> u32 {
        self.folder.path().metadata().unwrap().uid()
    }

    fn run(&self, tool: &str, arguments: &[&str]) {
        // Debian keeps these off the PATH.
        let versions = std::fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
        let program = versions
            .map(|version| version.path().join("bin").join(tool))
            .max()
            .unwrap_or(PathBuf::from(tool));
        let output = Command::new(program)
            .args(arguments)
            .current_dir(&self.folder)
            .uid(self.owner())
            .output();
        let output = output.expect("PostgreSQL is not installed: run scripts/setup");
        assert!(output.status.success(), "{tool}: {}", String::from_utf8_lossy(&output.stderr));
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.run("pg_ctl", &["-D", "data", "-m", "immediate", "stop"]);
    }
}
