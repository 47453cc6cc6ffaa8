//! Static files. They come from a table that the build embeds, so that no address can name a
//! file on disk. Only under cargo-leptos are the bundle and the style sheet read from its folder.

use std::{path::Path, sync::LazyLock};

use axum::{
    extract::State,
    http::{HeaderMap, HeaderValue, StatusCode, Uri, header},
    response::{Html, IntoResponse, Response},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use leptos::config::LeptosOptions;
use sha2::{Digest, Sha256};

use crate::{
    app::{AppError, components::Bundle},
    state::AppState,
};

struct Asset {
    path: &'static str,
    plain: &'static [u8],
    brotli: &'static [u8],
    gzip: &'static [u8],
}

// ASSETS, with a hash of them all as VERSION and ETAG.
include!(concat!(env!("OUT_DIR"), "/assets.rs"));

/// Where `cargo leptos watch` expects the style sheet, which it swaps when `style/` is edited.
pub const LIVE_STYLESHEET: &str = "/pkg/porch.css";

const RELAY_SCRIPT: &str = include_str!("../../public/js/relay.js");

/// `Leptos.toml`, overridden by the `LEPTOS_*` variables that cargo-leptos sets. Leptos's own
/// reader would bring a regex engine and a second TOML parser into memory.
pub fn leptos_options() -> LeptosOptions {
    let file: toml::Table = include_str!("../../Leptos.toml").parse().expect("it is tested");
    let mut settings = file["package"]["metadata"]["leptos"].clone();
    for (key, value) in settings.as_table_mut().into_iter().flatten() {
        if let Ok(text) = std::env::var(format!("LEPTOS_{}", key.replace('-', "_").to_uppercase()))
        {
            *value = text.parse::<i64>().map_or(text.into(), Into::into);
        }
    }
    settings.try_into().expect("a LEPTOS_* variable is invalid")
}

pub fn bundle() -> &'static Bundle {
    static BUNDLE: LazyLock<Bundle> = LazyLock::new(|| {
        let mut options = leptos_options();
        options.site_pkg_dir = format!("pkg/{VERSION}").into();
        Bundle {
            options,
            stylesheet: match is_under_cargo_leptos() {
                true => LIVE_STYLESHEET.into(),
                false => format!("/pkg/{VERSION}/porch.css"),
            },
            has_wasm: find("porch.wasm").is_some() || is_under_cargo_leptos(),
            is_watched: std::env::var_os("LEPTOS_WATCH").is_some(),
        }
    });
    &BUNDLE
}

/// `/pkg/{version}/{file}`. An address with this build's version never changes its content.
pub async fn versioned(uri: Uri, headers: HeaderMap) -> Result<Response, AppError> {
    let (version, file) =
        uri.path().trim_start_matches("/pkg/").split_once('/').unwrap_or_default();
    // Leptos asks for either name, depending on how it was compiled.
    let file = file.replace("_bg.wasm", ".wasm");
    if is_under_cargo_leptos() && matches!(file.as_str(), "porch.js" | "porch.wasm") {
        return built_by_cargo_leptos(&file).await;
    }
    let caching =
        if version == VERSION { "public, max-age=31536000, immutable" } else { "no-cache" };
    Ok(send(&headers, find(&file).ok_or_else(AppError::not_found)?, caching))
}

pub async fn live_stylesheet() -> Result<Response, AppError> {
    built_by_cargo_leptos("porch.css").await
}

/// A file of `public/`, at an address that other sites link to.
pub async fn public(uri: Uri, headers: HeaderMap) -> Result<impl IntoResponse, AppError> {
    let file = send(&headers, find(uri.path()).ok_or_else(AppError::not_found)?, "no-cache");
    Ok(([(header::ACCESS_CONTROL_ALLOW_ORIGIN, "*")], file))
}

/// The hidden frame through which pages on other origins reach this origin's channel.
pub async fn relay(State(state): State<AppState>) -> impl IntoResponse {
    let policy = format!(
        "default-src 'none'; script-src 'sha256-{}'; frame-ancestors {}",
        BASE64_STANDARD.encode(Sha256::digest(RELAY_SCRIPT)),
        state.config.origins.csp_sources(),
    );
    let page = format!(
        "<!DOCTYPE html><html lang=\"en\"><title>Porch relay</title><script>{RELAY_SCRIPT}</script>"
    );
    ([(header::CONTENT_SECURITY_POLICY, policy)], Html(page))
}

fn find(path: &str) -> Option<&'static Asset> {
    ASSETS.iter().find(|asset| asset.path == path)
}

/// Whether cargo-leptos has started this process, which then has no bundle of its own.
pub fn is_under_cargo_leptos() -> bool {
    std::env::var_os("LEPTOS_SITE_ROOT").is_some() && find("porch.wasm").is_none()
}

async fn built_by_cargo_leptos(file: &str) -> Result<Response, AppError> {
    let options = leptos_options();
    let path = Path::new(&*options.site_root).join(&*options.site_pkg_dir).join(file);
    let bytes = tokio::fs::read(path).await.map_err(|_| AppError::not_found())?;
    Ok(([(header::CONTENT_TYPE, content_type(file))], bytes).into_response())
}

fn send(headers: &HeaderMap, asset: &Asset, caching: &'static str) -> Response {
    let request = |name| {
        headers.get(name).and_then(|value: &HeaderValue| value.to_str().ok()).unwrap_or_default()
    };
    let accepts = |coding| {
        let mut offers = request(header::ACCEPT_ENCODING)
            .split(',')
            .map(|offer| offer.split_once(';').unwrap_or((offer, "")));
        offers.any(|(name, weight)| {
            name.trim() == coding && weight.trim().trim_start_matches("q=").parse() != Ok(0.0)
        })
    };
    let usual = [
        (header::CONTENT_TYPE, content_type(asset.path)),
        (header::CACHE_CONTROL, caching),
        (header::ETAG, ETAG),
        (header::VARY, "accept-encoding"),
    ];
    if request(header::IF_NONE_MATCH).contains(ETAG) {
        return (StatusCode::NOT_MODIFIED, usual).into_response();
    }
    match [("br", asset.brotli), ("gzip", asset.gzip)]
        .into_iter()
        .find(|(coding, _)| accepts(*coding))
    {
        Some((coding, bytes)) => {
            (usual, [(header::CONTENT_ENCODING, coding)], bytes).into_response()
        }
        None => (usual, asset.plain).into_response(),
    }
}

fn content_type(path: &str) -> &'static str {
    match path.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("png") => "image/png",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    }
}
