//! An app's icon: its card, and the handler that takes the upload.

use axum::extract::State;

use crate::{
    app::{extract::Upload, notice::Navigation, pages::prelude::*},
    state::AppState,
    util::image::Image,
};

pub const SET_ICON: &str = "/api/admin/set-icon";

/// Takes the fields `app` and `icon`. Without a file, the app has no icon.
pub async fn set_icon(
    State(state): State<AppState>,
    Proven(by): Proven<Superuser>,
    upload: Upload,
) -> Result<Navigation, AppError> {
    let (app, file) = (upload.text("app"), upload.field("icon"));
    let icon = (!file.is_empty()).then(|| Image::new(file)).transpose();
    state.apps.set_icon(&by, &app, icon.map_err(AppError::bad_request)?.as_ref()).await?;
    Ok(Navigation::SeeOther(links::after(&links::app(&app), "saved")))
}

#[component]
pub fn IconCard(app: String, icon: String, has_icon: bool) -> impl IntoView {
    let removal = has_icon.then(|| {
        view! {
            <Form action=SET_ICON hidden=fields![app = app] class="fields" upload=true>
                <button class="button">"Remove the icon"</button>
            </Form>
        }
    });
    view! {
        <section class="card">
            <h2>"Icon"</h2>
            <Form action=SET_ICON hidden=fields![app = app] class="fields" upload=true>
                <img class="icon" src=icon alt="" />
                <label class="grow">"PNG, JPEG, WebP or SVG, up to 256 KiB"<input type="file" name="icon" required accept="image/*" /></label>
                <button class="button">"Upload"</button>
            </Form>
            {removal}
        </section>
    }
}
