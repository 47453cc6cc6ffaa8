//! Porch's part in a sign-in for another domain. `server/gate/reserved.rs` has the host's part.

use axum::http::{HeaderMap, Uri};
use leptos::{server, server_fn::codec::GetUrl};

use super::return_url;
use crate::{
    app::{
        AppError,
        encodings::Visit,
        extract::{Here, OptionalSession, app_state, extract},
        links::{SignIn, with_query},
        notice::Navigation,
        require::require,
    },
    policy::{ReturnUrl, Target},
    store::{Actor, Kind},
    util::token::TokenHash,
};

/// Where the gate redeems the code, on the other domain's host.
pub const FINISH: &str = "/.porch/finish";

#[server(prefix = "/auth", endpoint = "handoff", input = GetUrl, output = Visit)]
#[middleware(require::<OptionalSession>())]
pub async fn hand_off(binder: String, to: String) -> Result<Navigation, AppError> {
    let (state, OptionalSession(viewer)) = (app_state(), extract().await?);
    let catalog = state.current_catalog().await?;
    let binder = binder.parse().map_err(AppError::bad_request)?;
    let to = return_url(&state, Some(&to), "/")?;
    let host = to.url().host_str().filter(|host| state.config.origins.is_foreign(host));
    let (host, app) =
        host.and_then(|host| Some((host, catalog.gated(host)?))).ok_or_else(AppError::not_found)?;
    let Some(viewer) = viewer else {
        let uri = extract::<Uri>().await?;
        let here = return_url(&state, uri.path_and_query().map(|here| here.as_str()), "/")?;
        return Ok(Navigation::Found(
            SignIn { back: Some(&here), ..Default::default() }.on(&state),
        ));
    };
    let target = Target::new("GET", to.url().path().as_bytes());
    let at_path = catalog.judge_at(app, &target, Some(viewer.subject()), state.clock.now());
    if !at_path.lets_in() && !state.judge(&catalog, app, Some(&viewer)).lets_in() {
        let actor = extract::<Actor>().await?;
        state.people.note_refusal(actor.did(Kind::ACCESS_REFUSED, &viewer.session.email, host));
        return Err(AppError::wrong_account(&state, &viewer, &app.title, Some(&app.id), Some(&to)));
    }
    // Not `Proven`, since a television may sign in to another domain too.
    let (headers, Here(here)) = (extract::<HeaderMap>().await?, extract().await?);
    if !state.is_proven(&viewer, &headers).await? {
        return Err(AppError::unproven(&state, here, &headers));
    }
    let code = state.sessions.code_for_host(&viewer.session, binder, host, to.as_str()).await?;
    Ok(Navigation::Found(finish_address(&to, code.expose(), binder)))
}

fn finish_address(to: &ReturnUrl, code: &str, binder: TokenHash) -> String {
    let finish = to.url().origin().ascii_serialization() + FINISH;
    with_query(&finish, [("code", Some(code)), ("tag", Some(binder_tag(binder).as_str()))])
}

/// Tells one browser's binders apart. It is no secret, and proves nothing.
pub fn binder_tag(hash: TokenHash) -> String {
    hash.to_string().chars().take(8).collect()
}
