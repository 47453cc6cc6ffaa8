//! `/account`: my role, my devices and my apps.

mod ask;

use ask::AskForAccessCard;

use super::{
    credentials::{
        api_tokens::ApiTokens, oauth_grants::ConnectedApps, sessions::OwnSessions,
        sign_in_methods::OwnSignInMethods,
    },
    prelude::*,
};
use crate::{
    i18n::{Message, say, t},
    model::User,
};

#[derive(Serialize, Deserialize)]
pub struct Account {
    user: User,
    /// What the role means for this session.
    meaning: Message,
    /// Whether the session may see the person's tokens and connected apps.
    has_credentials: bool,
    request: ask::AccessRequest,
}

/// `app` and `redirect` name what the person was refused, if that is why they are here.
#[server]
async fn get_account(app: Option<String>, redirect: Option<String>) -> Result<Account, AppError> {
    let (state, viewer) = (app_state(), extract::<Viewer>().await?);
    let meaning = match viewer.role {
        _ if !viewer.session.accepted => say!(meaning_not_accepted),
        _ if viewer.session.is_limited => say!(meaning_limited),
        Role::Public => say!(meaning_public),
        Role::Whitelisted => say!(meaning_whitelisted),
        Role::Superuser => say!(meaning_superuser),
    };
    Ok(Account {
        user: state.user(&viewer),
        meaning,
        has_credentials: viewer.own_email().is_some(),
        request: ask::access_request(&state, &viewer, app, redirect).await?,
    })
}

#[component]
pub fn AccountPage() -> impl IntoView {
    let account = async {
        let Query(GetAccount { app, redirect }) = extract().await?;
        get_account(app, redirect).await
    };
    view! {
        <PageTitle text=t!(use_locale(), your_account) />
        <Load data=account let:account><AccountCards account /></Load>
    }
}

#[component]
fn AccountCards(account: Account) -> impl IntoView {
    let (locale, Account { user, meaning, has_credentials, request }) = (use_locale(), account);
    let groups = user.groups.into_iter().map(|group| view! { " "<span class="tag">{group}</span> });
    view! {
        <Heading text=t!(locale, your_account) />
        <AskForAccessCard request />
        <section class="card">
            <h2><bdi>{user.name}</bdi></h2>
            <p>{user.email}" "<span class="tag">{locale.language().role(user.role)}</span>{groups.collect_view()}</p>
            <p class="muted">{locale.language().text(&meaning)}</p>
        </section>
        <OwnSessions />
        <OwnSignInMethods />
        {has_credentials.then(|| view! { <ConnectedApps /><ApiTokens /> })}
    }
}
