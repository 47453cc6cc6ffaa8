//! An app asks for the person to be signed out: OpenID Connect RP-Initiated Logout 1.0.

use axum::{
    extract::State,
    http::{HeaderMap, StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};

use super::{confirmed, mismatch};
use crate::{
    app::{
        AppError,
        extract::{AuthSession, OptionalSession, OwnVisit},
        notice::{Navigation, Notice, NoticeForm},
    },
    i18n::say,
    oidc::Parameters,
    policy::{Catalog, RedirectUri},
    state::AppState,
};

pub const CONFIRM: &str = "/oidc/confirm-logout";

struct LogoutRequest {
    /// The `sub` of a sound `id_token_hint`.
    hinted: Option<String>,
    onward: Option<String>,
}

/// Signs out at once only for an app that shows an ID token of this very person. Any page can
/// link here, so otherwise they are asked.
pub async fn end_session(
    State(state): State<AppState>,
    OptionalSession(viewer): OptionalSession,
    OwnVisit(is_own_visit): OwnVisit,
    auth: AuthSession,
    headers: HeaderMap,
    parameters: Parameters,
) -> Result<Response, AppError> {
    let ask = |request| NoticeForm::confirming(say!(sign_out), CONFIRM, request);
    let request =
        read(&state, &parameters).await.map_err(|error| match (error.status(), &viewer) {
            (StatusCode::BAD_REQUEST, Some(_)) => error.form(ask(String::new())),
            _ => error,
        })?;
    let Some(viewer) = viewer else {
        // A frame or an image is sent no cookie, and must not clear one. If the session has run
        // out, the next sign-in must still ask for the account.
        let has_run_out = state.session_cookie.marked(&headers) == Some(true);
        let marker = has_run_out.then(|| (header::SET_COOKIE, state.session_cookie.marker(false)));
        return Ok((AppendHeaders(marker), request.afterwards()).into_response());
    };
    if let Some(sub) = request.hinted.as_ref().filter(|_| is_own_visit)
        && state.issuer.is_known_as(&viewer.session, sub).await?
    {
        auth.log_out().await?;
        return Ok(request.afterwards().into_response());
    }
    let (email, site) = (&viewer.session.email, &state.config.name);
    let question = Notice::new(say!(problem_confirm_logout, email = email, site = site));
    Ok(Navigation::from(question.form(ask(parameters.with(&[])))).into_response())
}

pub async fn confirm(
    State(state): State<AppState>,
    auth: AuthSession,
    form: Parameters,
) -> Result<Navigation, AppError> {
    let request = read(&state, &confirmed(&form)).await?;
    auth.log_out().await.map(|()| request.afterwards())
}

impl LogoutRequest {
    fn afterwards(self) -> Navigation {
        self.onward
            .map_or_else(|| Notice::new(say!(problem_logged_out)).into(), Navigation::SeeOther)
    }
}

async fn read(state: &AppState, parameters: &Parameters) -> Result<LogoutRequest, AppError> {
    parameters.check().map_err(|error| AppError::app_not_set_up(error.to_string()))?;
    let catalog = state.current_catalog().await?;
    let named = parameters.get("client_id");
    let (id, hinted) = match parameters.get("id_token_hint") {
        Some(hint) => {
            let sound = state
                .issuer
                .hinted(hint)
                .await?
                .filter(|(app, _)| named.is_none_or(|named| named == app));
            let (app, sub) = sound.ok_or_else(|| {
                AppError::app_not_set_up("Its id_token_hint is not one that this site gave it.")
            })?;
            (Some(app), Some(sub))
        }
        None => (named.map(Into::into), None),
    };
    let given = parameters.get("post_logout_redirect_uri");
    let uri = given.map(|given| registered(&catalog, id.as_deref(), given)).transpose()?;
    Ok(LogoutRequest {
        hinted,
        onward: uri.map(|uri| uri.with(&[("state", parameters.get("state"))])),
    })
}

/// Without an `id`, any app's address will do. A client's id is public, so naming it would prove
/// nothing more: the registration is what confirms the address.
fn registered(catalog: &Catalog, id: Option<&str>, given: &str) -> Result<RedirectUri, AppError> {
    let named = |id| catalog.client(id).ok_or_else(|| mismatch::unknown_client(catalog, id));
    let named = id.map(named).transpose()?.map(|(app, _)| app);
    let apps = named.map_or(catalog.apps(), std::slice::from_ref);
    apps.iter()
        .find_map(|app| RedirectUri::among(&catalog.client(&app.id)?.1.post_logout_uris, given))
        .ok_or_else(|| mismatch::unknown_address(named, "post_logout_redirect_uri", given))
}
