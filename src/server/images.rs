//! The apps' icons, the owner's logo, and the manifest that puts the site on a home screen.

use axum::{
    extract::State,
    http::header,
    response::{IntoResponse, Response},
};
use serde::Deserialize;
use serde_json::json;

use crate::{
    app::{
        AppError,
        extract::{OptionalSession, Query},
    },
    policy::Icon,
    state::AppState,
    util::image::Image,
};

/// An SVG that is opened by itself is a document. Under this it runs no script, loads nothing,
/// and does not have Porch's origin.
const INERT: &str = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/// Each is dark enough for a white letter.
const COLOURS: [&str; 8] =
    ["#a8480b", "#2f6b3a", "#1f5f8b", "#7a3e8f", "#a32d4f", "#0f6b6b", "#6b5b14", "#4a4fa8"];

#[derive(Deserialize)]
pub struct WhichIcon {
    app: String,
    v: Option<String>,
}

/// To anyone who may not open the app, it does not exist.
pub async fn icon(
    State(state): State<AppState>,
    OptionalSession(viewer): OptionalSession,
    Query(query): Query<WhichIcon>,
) -> Result<Response, AppError> {
    let catalog = state.apps.catalog();
    let app =
        catalog.app(&query.app).filter(|app| state.judge(&catalog, app, viewer.as_ref()).lets_in());
    let app = app.ok_or_else(AppError::not_found)?;
    let image = match &app.icon {
        Some(Icon::Configured(image)) => Some(image.clone()),
        Some(Icon::Stored(_)) => state.store.icon(&app.key).await?,
        None => None,
    };
    let image = image.unwrap_or_else(|| initial(&app.title));
    let is_current = query.v.as_ref() == Some(&image.version);
    Ok(send(
        image,
        if is_current { "private, max-age=31536000, immutable" } else { "private, max-age=300" },
    ))
}

pub async fn logo(State(state): State<AppState>) -> Result<Response, AppError> {
    Ok(send(state.config.logo.clone().ok_or_else(AppError::not_found)?, "public, max-age=86400"))
}

/// The manifest says nothing of anyone, since browsers fetch it without cookies.
pub async fn manifest(State(state): State<AppState>) -> impl IntoResponse {
    let config = &state.config;
    let logo = config.logo.as_ref().map(|logo| {
        let sizes = logo.png_size().map_or("any".into(), |(width, height)| format!("{width}x{height}"));
        json!([{ "src": format!("/logo?v={}", logo.version), "type": logo.content_type, "sizes": sizes }])
    });
    let usual = || json!([{ "src": "/home-screen.png", "type": "image/png", "sizes": "512x512", "purpose": "any maskable" }]);
    // Not standalone, in which iOS keeps cookies apart from the browser's, and so from the apps.
    let manifest = json!({
        "id": "/", "name": config.name, "short_name": config.name, "start_url": "/", "display": "minimal-ui",
        "background_color": "#faf6ef", "theme_color": "#faf6ef", "icons": logo.unwrap_or_else(usual),
    });
    ([(header::CONTENT_TYPE, "application/manifest+json")], manifest.to_string())
}

/// The first letter of the title, on a colour that the title picks.
fn initial(title: &str) -> Image {
    let letter = title.chars().find(|c| c.is_alphanumeric()).unwrap_or('•').to_uppercase();
    let colour = COLOURS[title.bytes().map(usize::from).sum::<usize>() % COLOURS.len()];
    let svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64"><rect width="64" height="64" fill="{colour}"/><text x="32" y="44" fill="#fff" font-family="system-ui, sans-serif" font-size="34" font-weight="600" text-anchor="middle">{letter}</text></svg>"##
    );
    Image::new(svg.into()).expect("it is a small SVG")
}

fn send(image: Image, caching: &'static str) -> Response {
    let headers = [
        (header::CONTENT_TYPE, image.content_type),
        (header::CONTENT_SECURITY_POLICY, INERT),
        (header::CACHE_CONTROL, caching),
    ];
    (headers, image.bytes).into_response()
}
