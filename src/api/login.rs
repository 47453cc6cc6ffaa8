//! The two ends of a sign-in.

use axum::http::{StatusCode, header};
use leptos::{server, server_fn::codec::GetUrl};

use super::{
    Call, Problem, Reply, Verbatim,
    links::SignIn,
    login_failures::{expired, explain},
};
use crate::{
    base::{clock::SECOND, token::TokenHash},
    oidc::{self, ATTEMPT_LIFETIME, Attempt, Callback, Provider},
    policy::ReturnUrl,
    session::{SessionError, device},
    store::AttemptRow,
};

const COMPLETION_PAGE: &str = "/oauth-popup-complete.html";

/// Goes on to the only provider, or offers them all.
#[server(prefix = "/auth", endpoint = "login", input = GetUrl, output = Verbatim)]
pub async fn choose_provider(
    popup: Option<String>,
    redirect: Option<String>,
    switch: Option<String>,
) -> Result<Reply, Problem> {
    let call = Call::current();
    let back = destination(&call, redirect.as_deref(), is_on(&popup))?;
    let link =
        SignIn { provider: None, back: Some(&back), popup: is_on(&popup), switch: is_on(&switch) };
    if let [_] = call.site.config.providers[..] {
        return Ok(Reply::redirect(StatusCode::FOUND, &link.on(&call.site)));
    }
    let choice = Problem::new(
        200,
        "choose_provider",
        "Sign in",
        "Choose the account that you use for this site.",
    );
    Err(call.site.config.providers.iter().fold(choice, |choice, provider| {
        let address = SignIn { provider: Some(&provider.name), ..link }.on(&call.site);
        choice.action(&format!("Continue with {}", provider.label), address)
    }))
}

#[server(prefix = "/auth", endpoint = "login/{provider}", input = GetUrl, output = Verbatim)]
pub async fn start_login(
    popup: Option<String>,
    redirect: Option<String>,
    switch: Option<String>,
    anyway: Option<String>,
) -> Result<Reply, Problem> {
    let call = Call::current();
    let (site, provider, popup) = (&call.site, provider(&call)?, is_on(&popup));
    let back = destination(&call, redirect.as_deref(), popup)?;
    let retry = SignIn {
        provider: Some(&provider.config.name),
        back: Some(&back),
        popup,
        switch: is_on(&switch),
    };

    if provider.config.is_google()
        && !is_on(&anyway)
        && device::is_web_view(&call.client().user_agent)
    {
        let message = "Google does not allow signing in inside another app. Open this app's menu, choose “Open in browser”, and sign in there.";
        return Err(Problem::new(200, "web_view", "Open this in your browser", message)
            .action("Try here anyway", retry.on(site) + "&anyway=true"));
    }
    if let Err(wait) = site.sign_in_limit.admit(call.address(), site.clock.now()) {
        return Err(Problem::new(
            429,
            "too_many_sign_ins",
            "Too many tries",
            "Wait a minute, and then try again.",
        )
        .header(header::RETRY_AFTER, ((wait + SECOND - 1) / SECOND).into())
        .action("Try again", retry.on(site)));
    }

    let attempt = Attempt::new(popup);
    let url = provider.authorization_url(&attempt, retry.switch).await;
    let url = url.map_err(|failure| explain(&call, provider, failure, retry))?;
    let row = AttemptRow {
        provider: provider.config.name.clone(),
        return_url: back.as_str().to_owned(),
        created_at: site.clock.now(),
    };
    let stored = site.store.add_attempt(attempt.hash(), &row).await;
    stored.map_err(|error| Problem::from(error).action("Try again", retry.on(site)))?;
    Ok(Reply::redirect(StatusCode::FOUND, url.as_str())
        .cookies(site.attempt_cookies.set(&attempt, &call.headers)))
}

#[server(prefix = "/auth", endpoint = "login/{provider}/callback", input = GetUrl, output = Verbatim)]
pub async fn finish_login(
    state: Option<String>,
    code: Option<String>,
    error: Option<String>,
    iss: Option<String>,
) -> Result<Reply, Problem> {
    let call = Call::current();
    let (provider, state) = (provider(&call)?, state.unwrap_or_default());
    let retry = SignIn {
        provider: Some(&provider.config.name),
        popup: oidc::is_popup(&state),
        ..Default::default()
    };
    let Some(attempt) = call.site.attempt_cookies.find(&call.headers, &state) else {
        let back = call.site.store.attempt_return_url(TokenHash::of(&state)).await.ok().flatten();
        let back = back.and_then(|text| call.site.config.origins.return_url(&text));
        return Err(expired(&call, SignIn { back: back.as_ref(), ..retry }));
    };

    let spent = call.site.attempt_cookies.remove(&attempt);
    match finish(&call, provider, &attempt, Callback { code, error, iss }, retry).await {
        Ok(reply) => Ok(reply.cookies([spent])),
        Err(problem) if problem.0.status == 503 => Err(problem),
        Err(problem) => Err(problem.header(header::SET_COOKIE, spent)),
    }
}

async fn finish(
    call: &Call,
    provider: &Provider,
    attempt: &Attempt,
    callback: Callback,
    retry: SignIn<'_>,
) -> Result<Reply, Problem> {
    let site = &call.site;
    let row = site.store.take_attempt(attempt.hash()).await;
    let row = row.map_err(|error| Problem::from(error).action("Try again", retry.on(site)))?;
    let row = row
        .filter(|row| row.provider == provider.config.name)
        .ok_or_else(|| expired(call, retry))?;
    let back = call.return_url(Some(&row.return_url), "/")?;
    let retry = SignIn { back: Some(&back), ..retry };
    if site.clock.now() - row.created_at >= ATTEMPT_LIFETIME {
        return Err(expired(call, retry));
    }

    let identity = provider.identify(attempt, callback).await;
    let identity = identity.map_err(|failure| explain(call, provider, failure, retry))?;
    let email = identity.email.clone();
    let brought = site.session_cookie.ids(&call.headers).collect();
    match site.sessions.start(identity, call.client(), brought).await {
        Ok(id) => Ok(Reply::redirect(StatusCode::FOUND, back.as_str())
            .cookies([site.session_cookie.set(id)])),
        Err(SessionError::Blocked) => {
            let message = format!("The owner of this site has blocked {email}.");
            let other = SignIn { switch: true, ..retry }.on(site);
            Err(Problem::new(403, "blocked", "This account is blocked", message)
                .action("Try another account", other))
        }
        Err(error) => Err(Problem::unavailable(error).action("Try again", retry.on(site))),
    }
}

fn provider(call: &Call) -> Result<&Provider, Problem> {
    let name = call.uri.path().split('/').nth(3);
    call.site.providers.iter().find(|provider| Some(&*provider.config.name) == name).ok_or_else(
        || {
            Problem::new(
                404,
                "unknown_provider",
                "No such way to sign in",
                "This site does not offer it.",
            )
            .action("Sign in", SignIn::default().on(&call.site))
        },
    )
}

fn destination(call: &Call, redirect: Option<&str>, popup: bool) -> Result<ReturnUrl, Problem> {
    call.return_url(redirect, if popup { COMPLETION_PAGE } else { "/" })
}

fn is_on(flag: &Option<String>) -> bool {
    matches!(flag.as_deref(), Some("true" | "1"))
}
