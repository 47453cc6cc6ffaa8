//! Finds or builds the browser bundle that the server embeds.
//!
//! | build | bundle |
//! |---|---|
//! | with `PORCH_BUNDLE=FOLDER`, as in `scripts/build` | that folder's |
//! | with `PORCH_WASM=FILE`, as in `scripts/demo` | made here from that module |
//! | by cargo-leptos, or on the debug profile | none; cargo-leptos serves its own |
//! | any other release build, such as `cargo install` | built here, if the wasm32 target is installed |

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

const TARGET: &str = "wasm32-unknown-unknown";

pub fn folder() -> Option<PathBuf> {
    println!("cargo::rerun-if-env-changed=PORCH_BUNDLE");
    if let Some(folder) = env::var_os("PORCH_BUNDLE").map(PathBuf::from) {
        println!("cargo::rerun-if-changed={}", folder.display());
        return Some(folder);
    }
    println!("cargo::rerun-if-env-changed=PORCH_WASM");
    if let Some(module) = env::var_os("PORCH_WASM").map(PathBuf::from) {
        println!("cargo::rerun-if-changed={}", module.display());
        return Some(bind(&module));
    }
    if variable("PROFILE") != "release" {
        return None;
    }
    println!("cargo::rerun-if-env-changed=LEPTOS_SITE_ROOT");
    if env::var_os("LEPTOS_SITE_ROOT").is_some() {
        return None;
    }
    if !has_target() {
        println!(
            "cargo::warning=The {TARGET} target is not installed, so this build is not hydrated: \
             sign-in goes by full-page redirect. For the popup, run `rustup target add {TARGET}` and install again."
        );
        // A path that does not exist makes cargo look again at the next build.
        println!("cargo::rerun-if-changed=target/no-{TARGET}");
        return None;
    }
    println!("cargo::rerun-if-changed=src");
    Some(bind(&compile()))
}

fn has_target() -> bool {
    let asked = Command::new(variable("RUSTC"))
        .args(["--print", "target-libdir", "--target", TARGET])
        .output();
    asked.is_ok_and(|answer| Path::new(String::from_utf8_lossy(&answer.stdout).trim()).is_dir())
}

fn compile() -> PathBuf {
    // A target folder of its own, because the outer cargo holds the lock on the usual one.
    let target_dir = Path::new(&variable("OUT_DIR")).join("wasm");
    let built = Command::new(variable("CARGO"))
        .args([
            "build",
            "--lib",
            "--no-default-features",
            "--features=hydrate",
            "--profile=wasm-release",
        ])
        .args(["--target", TARGET, "--target-dir"])
        .arg(&target_dir)
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .env_remove("RUSTFLAGS")
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .env_remove("CARGO_FEATURE_SSR")
        .status();
    assert!(built.is_ok_and(|status| status.success()), "the browser bundle did not build");
    target_dir.join(TARGET).join("wasm-release/porch.wasm")
}

/// Writes the module that browsers load, and its JavaScript. Returns their folder.
fn bind(module: &Path) -> PathBuf {
    let bundle = Path::new(&variable("OUT_DIR")).join("bundle");
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .remove_name_section(true)
        .web(true)
        .and_then(|bindgen| bindgen.generate(&bundle))
        .expect("wasm-bindgen failed");
    fs::rename(bundle.join("porch_bg.wasm"), bundle.join("porch.wasm"))
        .expect("wasm-bindgen wrote no module");
    bundle
}

fn variable(name: &str) -> String {
    env::var(name).expect("cargo sets it")
}
