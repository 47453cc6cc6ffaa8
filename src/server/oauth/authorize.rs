//! The authorization endpoint: what the person sees between an app and the way back to it.

use axum::{
    extract::FromRequestParts,
    http::{HeaderMap, header, request::Parts},
    response::{AppendHeaders, IntoResponse},
};

use super::{confirmed, mismatch};
use crate::{
    app::{
        AppError,
        extract::{OptionalSession, actor},
        links::SignIn,
        notice::{Navigation, Notice, NoticeForm},
    },
    i18n::{APP_COOKIE, say},
    oidc::{Authorization, OAuthError, Parameters, Return, paths},
    policy::{App, Catalog, RedirectUri, ReturnUrl},
    sign_in::providers::ATTEMPT_LIFETIME,
    state::{AppState, Viewer},
    store::{Actor, Kind},
    util::cookies::Scope,
};

pub const CONFIRM: &str = "/oidc/confirm";

/// Porch adds this to a request that it sends through a sign-in: the id of the session before
/// that, or 0. Whoever alters it gains nothing, since `auth_time` tells the app the truth.
const SESSION_BEFORE: &str = "porch_before";

/// Porch adds this to the request for the link "Cancel", if the app wants its answer posted.
const CANCELLED: &str = "porch_cancelled";

type Fields = Vec<(&'static str, String)>;

/// Where the browser goes next.
enum Next {
    SignIn(String),
    /// Back to the app, with the answer in the query.
    Redirect(String),
    /// Back to the app, by a page that posts the answer: OAuth 2.0 Form Post Response Mode.
    FormPost(Notice),
    /// To a page that asks the person to confirm.
    Question(Notice),
}

/// The browser that an app has sent here.
pub struct Browser {
    state: AppState,
    person: Option<(Viewer, Actor)>,
    headers: HeaderMap,
}

pub async fn authorize(browser: Browser, parameters: Parameters) -> impl IntoResponse {
    let (config, next) = (&browser.state.config, decide(&browser, &parameters, false).await);
    let language = parameters.get("ui_locales").and_then(|tags| config.languages.for_app(tags));
    // The language holds for the pages that come before the way back to the app, and no longer.
    let lifetime = match next {
        Ok(Next::Redirect(_) | Next::FormPost(_)) => 0,
        Ok(Next::SignIn(_) | Next::Question(_)) | Err(_) => ATTEMPT_LIFETIME,
    };
    let scope = Scope { domain: None, ..config.cookie_scope };
    let cookie = language.map(|language| scope.set(APP_COOKIE, &language.tag, lifetime));
    let cookie = AppendHeaders(cookie.map(|cookie| (header::SET_COOKIE, cookie)));
    (cookie, next.map(|next| next.navigation(Navigation::Found)))
}

/// The person has tapped "Continue".
pub async fn confirm(browser: Browser, form: Parameters) -> Result<Navigation, AppError> {
    Ok(decide(&browser, &confirmed(&form), true).await?.navigation(Navigation::SeeOther))
}

impl Next {
    fn navigation(self, redirect: fn(String) -> Navigation) -> Navigation {
        match self {
            Self::SignIn(address) | Self::Redirect(address) => redirect(address),
            Self::FormPost(page) | Self::Question(page) => page.into(),
        }
    }
}

impl FromRequestParts<AppState> for Browser {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, state: &AppState) -> Result<Self, AppError> {
        let OptionalSession(viewer) = OptionalSession::from_request_parts(parts, state).await?;
        let person = viewer.map(|viewer| (viewer.clone(), actor(&viewer, parts)));
        Ok(Self { state: state.clone(), person, headers: parts.headers.clone() })
    }
}

async fn decide(
    browser: &Browser,
    parameters: &Parameters,
    is_confirmed: bool,
) -> Result<Next, AppError> {
    let (state, issuer) = (&browser.state, &browser.state.issuer);
    let catalog = state.current_catalog().await?;
    let to = registered_return(&catalog, parameters)?;
    if parameters.get(CANCELLED).is_some() {
        return Ok(back_to_app(&to, parameters, cancellation(state, &to)));
    }
    match issuer.read_authorization(&to, parameters).await {
        Ok(request) => {
            Visit { browser, catalog: &catalog, parameters, to, request }.next(is_confirmed).await
        }
        Err(OAuthError::Refused(code, why)) => {
            Ok(back_to_app(&to, parameters, issuer.refusal(&to, code, why)))
        }
        Err(error) => Err(error.into()),
    }
}

fn registered_return<'a>(
    catalog: &'a Catalog,
    parameters: &'a Parameters,
) -> Result<Return<'a>, AppError> {
    let required = |name| {
        let missing = || AppError::app_not_set_up(format!("It gave no {name}, or several."));
        parameters.get(name).ok_or_else(missing)
    };
    let id = required("client_id")?;
    let (app, client) = catalog.client(id).ok_or_else(|| mismatch::unknown_client(catalog, id))?;
    let given = required("redirect_uri")?;
    let uri = RedirectUri::among(&client.redirect_uris, given)
        .ok_or_else(|| mismatch::unknown_address(Some(app), "redirect_uri", given))?;
    Ok(Return::new(app, client, uri, parameters))
}

fn back_to_app(to: &Return, parameters: &Parameters, fields: Fields) -> Next {
    if !to.is_form_post {
        return Next::Redirect(in_query(to, &fields));
    }
    // An app renews its sign-in in a hidden frame, with prompt=none.
    let framed_by = to.uri.web_origin().filter(|_| parameters.get("prompt") == Some("none"));
    Next::FormPost(Notice::onward(&to.app.title).form(NoticeForm {
        label: say!(continue_on),
        address: to.uri.as_str().into(),
        fields: fields.into_iter().map(|(name, value)| (name.into(), value)).collect(),
        is_automatic: true,
        framed_by,
    }))
}

fn in_query(to: &Return, fields: &Fields) -> String {
    to.uri.with(&fields.iter().map(|(name, value)| (*name, Some(&**value))).collect::<Vec<_>>())
}

fn cancellation(state: &AppState, to: &Return) -> Fields {
    state.issuer.refusal(to, "access_denied", "The person cancelled.")
}

struct Visit<'a> {
    browser: &'a Browser,
    catalog: &'a Catalog,
    parameters: &'a Parameters,
    to: Return<'a>,
    request: Authorization,
}

impl Visit<'_> {
    /// Where the browser goes next, or the page that it gets.
    async fn next(&self, is_confirmed: bool) -> Result<Next, AppError> {
        let Self { browser: Browser { state, person, .. }, to, request, .. } = self;
        let Some((viewer, actor)) = person else { return Ok(self.sign_in(request.prompt.login)) };
        if let Some(next) = self.sign_in_again(viewer).await? {
            return Ok(next);
        }
        let (email, App { id, title, .. }) = (&viewer.session.email, to.app);
        if !state.judge(self.catalog, to.app, Some(viewer)).lets_in() {
            state.people.note_refusal(actor.did(Kind::ACCESS_REFUSED, email, id));
            if request.prompt.none {
                return Ok(
                    self.refusal("interaction_required", "This person may not open the app.")
                );
            }
            let back = self.way_back(&[]);
            return Err(AppError::wrong_account(state, viewer, title, Some(id), back.as_ref()));
        }
        if !is_confirmed && (to.uri.is_on_device() || request.prompt.consent) {
            if request.prompt.none {
                return Ok(
                    self.refusal("consent_required", "The person must confirm this sign-in.")
                );
            }
            let back = self.way_back(&[]);
            let switch = SignIn { back: back.as_ref(), switch: true, ..Default::default() };
            let question = Notice::new(say!(problem_confirm_app, email = email, app = title))
                .form(NoticeForm::confirming(say!(continue_on), CONFIRM, self.parameters.with(&[])))
                .action(say!(switch_account), switch.on(state))
                .action(say!(cancel), self.cancel_link());
            return Ok(Next::Question(question));
        }
        let granted = state.issuer.grant(to, request, &viewer.session, viewer.subject()).await?;
        Ok(match granted {
            Some(fields) => back_to_app(to, self.parameters, fields),
            None => self.sign_in(false),
        })
    }

    /// The step that gets a better session, or `None` if this one will do.
    async fn sign_in_again(&self, viewer: &Viewer) -> Result<Option<Next>, AppError> {
        let Self { browser: Browser { state, headers, .. }, request, .. } = self;
        let session = &viewer.session;
        let age = state.clock.now() - session.created_at;
        let before = self.parameters.get(SESSION_BEFORE);
        let is_new =
            before.is_some_and(|id| id != session.id.to_string()) && age < ATTEMPT_LIFETIME;
        let is_stale =
            !is_new && (request.prompt.login || request.max_age.is_some_and(|most| age > most));
        let is_other = match &request.expected {
            Some(sub) => !state.issuer.is_known_as(session, sub).await?,
            None => false,
        };
        Ok(match (is_stale || is_other || !state.is_proven(viewer, headers).await?, is_new) {
            (false, _) => None,
            (true, false) => Some(self.sign_in(is_stale || is_other)),
            // Signing in has not helped, and would not next time.
            (true, true) => Some(
                self.refusal("login_required", "The sign-in is not the one that was asked for."),
            ),
        })
    }

    /// With `afresh`, the provider is told to ask the person, and not to answer silently.
    fn sign_in(&self, afresh: bool) -> Next {
        let before =
            self.browser.person.as_ref().map_or(0, |(viewer, _)| viewer.session.id).to_string();
        let afresh = afresh || self.request.max_age == Some(0);
        match self.way_back(&[(SESSION_BEFORE, &before)]) {
            _ if self.request.prompt.none => {
                self.refusal("login_required", "The person must sign in.")
            }
            None => self.refusal("invalid_request", "The request is longer than 4,096 bytes."),
            back => {
                let link = SignIn { back: back.as_ref(), switch: afresh, ..Default::default() };
                Next::SignIn(link.on(&self.browser.state))
            }
        }
    }

    fn refusal(&self, code: &str, why: &str) -> Next {
        back_to_app(
            &self.to,
            self.parameters,
            self.browser.state.issuer.refusal(&self.to, code, why),
        )
    }

    fn cancel_link(&self) -> String {
        if self.to.is_form_post {
            format!("{}?{}", paths::AUTHORIZE, self.parameters.with(&[(CANCELLED, "true")]))
        } else {
            in_query(&self.to, &cancellation(&self.browser.state, &self.to))
        }
    }

    fn way_back(&self, changes: &[(&str, &str)]) -> Option<ReturnUrl> {
        self.browser.state.return_url(&format!(
            "{}?{}",
            paths::AUTHORIZE,
            self.parameters.with(changes)
        ))
    }
}
