//! The start of a sign-in. Its end is in `callback`.

use axum::http::StatusCode;
use leptos::{server, server_fn::codec::GetUrl};

use super::{Call, Problem, Reply, Verbatim, links::SignIn, login_failures::explain};
use crate::{
    policy::ReturnUrl,
    session::device,
    store::AttemptRow,
    upstream::{Attempt, Provider},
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
        return Err(
            Problem::too_many("too_many_sign_ins", wait).action("Try again", retry.on(site))
        );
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

/// The provider that the address names.
pub(super) fn provider(call: &Call) -> Result<&Provider, Problem> {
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

pub(super) fn destination(
    call: &Call,
    redirect: Option<&str>,
    popup: bool,
) -> Result<ReturnUrl, Problem> {
    call.return_url(redirect, if popup { COMPLETION_PAGE } else { "/" })
}

fn is_on(flag: &Option<String>) -> bool {
    matches!(flag.as_deref(), Some("true" | "1"))
}
