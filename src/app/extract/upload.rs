//! A form with a file. Such a form posts to an axum handler, because a server function's
//! `MultipartFormData` panics on a body of another type.

use axum::{
    body::Bytes,
    extract::{DefaultBodyLimit, FromRequest, Multipart, Request},
};

use crate::app::AppError;

/// The fields of a `multipart/form-data` body, with their names.
pub struct Upload(pub Vec<(String, Bytes)>);

impl Upload {
    /// The last field of this name, which is empty if there is none.
    pub fn field(&self, name: &str) -> Bytes {
        let found = self.0.iter().rfind(|(given, _)| given == name);
        found.map(|(_, bytes)| bytes.clone()).unwrap_or_default()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.field(name)).into()
    }

    /// The fields that hold text.
    pub fn into_texts(self) -> impl Iterator<Item = (String, String)> {
        self.0
            .into_iter()
            .filter_map(|(name, bytes)| Some((name, str::from_utf8(&bytes).ok()?.into())))
    }
}

impl<S: Sync> FromRequest<S> for Upload {
    type Rejection = AppError;

    async fn from_request(mut request: Request, _: &S) -> Result<Self, AppError> {
        // The route's own limit has been applied already.
        DefaultBodyLimit::disable().apply(&mut request);
        let mut form =
            Multipart::from_request(request, &()).await.map_err(AppError::bad_request)?;
        let mut fields = Vec::new();
        while let Some(field) = form.next_field().await.map_err(AppError::bad_request)? {
            let name = field.name().unwrap_or_default().to_owned();
            fields.push((name, field.bytes().await.map_err(AppError::bad_request)?));
        }
        Ok(Self(fields))
    }
}
