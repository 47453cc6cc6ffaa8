//! `/invitation`: the choice of a sign-in method. Opening the page spends nothing.

use leptos::{prelude::*, server_fn::ServerFn};
use serde::{Deserialize, Serialize};

use super::{
    login::{begin_attempt, provider_named},
    passkeys::{BeginInvited, invitation_with},
    return_url,
};
use crate::{
    app::{
        AppError,
        components::{
            NoticePage, PasskeyForm, PostButton, Scripts, Standalone, fields, use_locale,
        },
        extract::{NoSession, Query, app_state, extract},
        links::SignIn,
        require::require,
        response::{see_other, set_status},
    },
    i18n::{say, t},
    model::Email,
    sign_in::identities::Warrant,
};

#[derive(Serialize, Deserialize)]
pub struct Invitation {
    code: String,
    email: Email,
}

#[server]
async fn get_invitation(#[server(default)] code: String) -> Result<Invitation, AppError> {
    let email = invitation_with(&app_state(), &code).await?.email;
    Ok(Invitation { code, email })
}

/// The invitation is spent only when the provider sends the browser back.
#[server(prefix = "/auth", endpoint = "accept-invitation")]
#[middleware(require::<NoSession>())]
pub async fn accept_invitation(code: String, provider: String) -> Result<(), AppError> {
    let state = app_state();
    let warrant = Warrant::Invitation(invitation_with(&state, &code).await?.id);
    let (provider, back) = (provider_named(&state, &provider)?, return_url(&state, None, "/")?);
    let retry = SignIn { switch: true, ..Default::default() };
    let address = begin_attempt(&state, provider, retry, &back, Some(warrant)).await;
    see_other(address.map_err(AppError::without_actions)?.as_str())
}

/// This page has no layout, so an error takes the whole document's place.
#[component]
pub fn InvitationPage() -> impl IntoView {
    let invitation = async {
        let Query(GetInvitation { code }) = extract().await?;
        get_invitation(code).await
    };
    Suspend::new(async move {
        match invitation.await {
            Ok(invitation) => view! { <Choice invitation /> }.into_any(),
            Err(error) => {
                set_status(error.status());
                let front_page = format!("{}/", app_state().config.origins.own());
                let notice = error.notice().clone().action(say!(go_to_front_page), front_page);
                view! { <NoticePage notice /> }.into_any()
            }
        }
    })
}

#[component]
fn Choice(invitation: Invitation) -> impl IntoView {
    let (state, locale, Invitation { code, email }) = (app_state(), use_locale(), invitation);
    let config = &state.config;
    let passkey = config.has_passkeys.then(|| {
        let (about, name) = (t!(locale, invitation_passkey), t!(locale, invitation_name));
        view! {
            <PasskeyForm begin=BeginInvited::PATH label=t!(locale, make_passkey) hidden=fields![code = code] class="primary">
                <p>{about}</p>
                <label>{name}<input name="name" maxlength="100" autocomplete="name" /></label>
            </PasskeyForm>
        }
    });
    let class = if config.has_passkeys { "" } else { "primary" };
    let accounts = config.providers.iter().map(|provider| {
        let label = t!(locale, continue_with, provider = &provider.label);
        let hidden = fields![code = code, provider = provider.name];
        view! { <PostButton action=AcceptInvitation::PATH label hidden class /> }
    });
    let (accounts, title) = (accounts.collect_view(), t!(locale, invited_to, site = &config.name));
    view! {
        <Standalone title=title.clone() scripts=Scripts::Passkeys>
            <div class="card notice">
                <h1>{title}</h1>
                <p>{t!(locale, invitation_text, email = &email)}</p>
                {passkey}
                {accounts}
            </div>
        </Standalone>
    }
}
