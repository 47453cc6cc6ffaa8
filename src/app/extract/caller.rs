//! Who is calling. Each of these can be given to `require`.
//!
//! | extractor | lets in |
//! |---|---|
//! | [`NoSession`], [`OptionalSession`] | anyone |
//! | [`Viewer`] | anyone who is signed in |
//! | [`FullSession`] | the same, unless the session was approved from another device |
//! | [`Superuser`] | a superuser |
//! | [`Proven<T>`] | as `T`, in the browser that signed in |
//! | [`FreshSession`] | someone who has just signed in, in this browser |

use std::sync::Arc;

use axum::{extract::FromRequestParts, http::request::Parts};

use super::{Here, browser_session, client_address, state_of};
use crate::{
    app::AppError,
    directory::people::Superuser,
    i18n::say,
    model::Role,
    policy::{App, AppKind},
    state::Viewer,
    store::{Actor, SessionRow},
    util::clock::{MINUTE, Millis},
};

const FRESH_FOR: Millis = 10 * MINUTE;

/// The session is not looked up, so the route works without the store.
pub struct NoSession;

/// The answer depends on who asks.
pub struct OptionalSession(pub Option<Viewer>);

/// A television may end its own session, and has no say over the person's other credentials.
pub struct FullSession(pub Viewer);

/// For a route that gives access or makes a credential. Every sibling's server sees the session
/// cookie, so the request must also have the proof cookie, which only Porch's own host is sent.
pub struct Proven<T>(pub T);

/// For a change to the caller's own sign-in methods. They must also be able to open something here.
pub struct FreshSession(pub Arc<SessionRow>);

/// Marks a request or a response of Admin's, which is in English.
#[derive(Clone, Copy)]
pub struct InAdmin;

impl<S: Sync> FromRequestParts<S> for NoSession {
    type Rejection = AppError;

    async fn from_request_parts(_: &mut Parts, _: &S) -> Result<Self, AppError> {
        Ok(Self)
    }
}

impl<S: Sync> FromRequestParts<S> for OptionalSession {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, AppError> {
        let session = browser_session(parts).current().await?;
        Ok(Self(session.map(|session| state_of(parts).viewer(session))))
    }
}

impl<S: Sync> FromRequestParts<S> for Viewer {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, AppError> {
        let OptionalSession(viewer) = OptionalSession::from_request_parts(parts, &()).await?;
        viewer.ok_or_else(|| {
            AppError::signed_out().with_sign_in(state_of(parts), Here::of(parts).0.as_ref())
        })
    }
}

impl<S: Sync> FromRequestParts<S> for FullSession {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, AppError> {
        let viewer = Viewer::from_request_parts(parts, &()).await?;
        if viewer.session.is_limited { Err(sign_in_again(parts)) } else { Ok(Self(viewer)) }
    }
}

impl<S: Sync> FromRequestParts<S> for Superuser {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, AppError> {
        let viewer = Viewer::from_request_parts(parts, &()).await?;
        let Some(superuser) = Self::check(viewer.role, actor(&viewer, parts), &viewer.session)
        else {
            let (state, Here(back)) = (state_of(parts), Here::of(parts));
            let place = say!(place_page);
            return Err(AppError::wrong_account(state, &viewer, place, None, back.as_ref()));
        };
        parts.extensions.insert(InAdmin);
        if state_of(parts).config.session.strict_console {
            require_proof(parts).await?;
        }
        Ok(superuser)
    }
}

impl<S: Sync, T> FromRequestParts<S> for Proven<T>
where
    T: FromRequestParts<(), Rejection = AppError> + Send,
{
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, AppError> {
        let caller = T::from_request_parts(parts, &()).await?;
        require_proof(parts).await.map(|()| Self(caller))
    }
}

impl<S: Sync> FromRequestParts<S> for FreshSession {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, AppError> {
        let viewer = Viewer::from_request_parts(parts, &()).await?;
        let state = state_of(parts).clone();
        let catalog = state.apps.catalog();
        let opens = |app: &App| {
            app.kind != AppKind::Link
                && app.rule.role > Role::Public
                && state.judge(&catalog, app, Some(&viewer)).lets_in()
        };
        if viewer.role == Role::Public && !catalog.apps().iter().any(opens) {
            return Err(AppError::not_let_in());
        }
        if state.clock.now() - viewer.session.created_at >= FRESH_FOR {
            return Err(sign_in_again(parts));
        }
        require_proof(parts).await.map(|()| Self(viewer.session))
    }
}

/// The signed-in caller, as the audit log names them.
impl<S: Sync> FromRequestParts<S> for Actor {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, AppError> {
        Ok(actor(&Viewer::from_request_parts(parts, &()).await?, parts))
    }
}

pub fn actor(viewer: &Viewer, parts: &Parts) -> Actor {
    Actor::person(&viewer.session.email, client_address(parts))
}

async fn require_proof(parts: &mut Parts) -> Result<(), AppError> {
    let FullSession(viewer) = FullSession::from_request_parts(parts, &()).await?;
    let is_proven = state_of(parts).is_proven(&viewer, &parts.headers).await?;
    if is_proven { Ok(()) } else { Err(sign_in_again(parts)) }
}

fn sign_in_again(parts: &Parts) -> AppError {
    AppError::unproven(state_of(parts), Here::of(parts).0, &parts.headers)
}
