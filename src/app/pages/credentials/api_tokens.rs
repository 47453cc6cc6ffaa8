//! A person's API tokens: the card that lists them, and `/account/token`, which shows a new one.

use super::{
    expiry::{LifetimeField, Standing, TokenItem, TokenRow},
    whose,
};
use crate::{
    app::{extract::FullSession, pages::prelude::*},
    config::End,
    credentials::gate_tokens::{Maker, Wanted},
    i18n::t,
    model::SLOT,
    policy::{App, Subject, app_id},
    state::AppState,
    store::{Actor, GateTokenFilter, GateTokenKind, GateTokenRow},
};

#[derive(Serialize, Deserialize)]
pub struct Tokens {
    holder: Email,
    items: Vec<TokenItem>,
    /// The id and the title of each app that a new token could open.
    apps: Vec<(String, String)>,
    may_change: bool,
}

#[derive(Serialize, Deserialize)]
pub struct NewToken {
    secret: String,
    /// The page that lists it.
    back: String,
}

#[server]
async fn get_tokens(person: Option<Email>) -> Result<Tokens, AppError> {
    let (state, in_admin, holder) = (app_state(), person.is_some(), whose(person).await?);
    let (may_change, apps) = if in_admin {
        let by = extract::<Superuser>().await?;
        let person = state.people.person_or_blank(&by, &holder).await?;
        (state.people.may_manage(&by, &holder), gated_apps(&state, person.subject()))
    } else {
        (true, gated_apps(&state, extract::<Viewer>().await?.subject()))
    };
    let which = GateTokenFilter {
        kind: Some(GateTokenKind::ApiToken),
        email: Some(&holder),
        ..Default::default()
    };
    let (tokens, catalog) = (state.gate_tokens.list(which).await?, state.apps.catalog());
    let item = |token: &GateTokenRow| TokenItem {
        id: token.id,
        title: token.name.clone(),
        about: catalog.app_with_key(&token.app).map_or(app_id(&token.app), |app| &app.title).into(),
        standing: Standing::of(&state, token, in_admin),
        used_at: token.used_at,
    };
    let apps = if may_change { apps } else { Vec::new() };
    Ok(Tokens { items: tokens.iter().map(item).collect(), holder, apps, may_change })
}

fn gated_apps(state: &AppState, who: Subject) -> Vec<(String, String)> {
    let (catalog, now) = (state.apps.catalog(), state.clock.now());
    let can_open = |app: &&App| app.gate.is_some() && catalog.judge(app, Some(who), now).lets_in();
    catalog.apps().iter().filter(can_open).map(|app| (app.id.clone(), app.title.clone())).collect()
}

/// With `email`, a superuser makes the token for someone else.
#[server(prefix = "/account", endpoint = "token", input = HtmlForm)]
#[middleware(require::<Proven<Viewer>>())]
pub async fn create_token(
    app: String,
    #[server(default)] name: String,
    expires: End,
    email: Option<Email>,
) -> Result<NewToken, AppError> {
    let (state, Proven(viewer)) = (app_state(), extract::<Proven<Viewer>>().await?);
    let wanted = Wanted { app: &app, name: &name, end: expires };
    let made = match &email {
        Some(email) => {
            let by = extract::<Superuser>().await?;
            state.gate_tokens.make_token(Maker::Superuser(&by, email), wanted).await?
        }
        None => {
            let actor = extract::<Actor>().await?;
            let maker = Maker::Holder(&viewer.session, viewer.subject(), &actor);
            state.gate_tokens.make_token(maker, wanted).await?
        }
    };
    Ok(NewToken {
        secret: made.secret.expose().into(),
        back: email.as_ref().map_or("/account".into(), links::person),
    })
}

#[server(prefix = "/api/account", endpoint = "revoke-token")]
#[middleware(require::<Viewer>())]
pub async fn revoke_own_token(id: i64) -> Result<(), AppError> {
    let (FullSession(viewer), actor) = (extract().await?, extract::<Actor>().await?);
    let email = viewer.own_email().ok_or_else(AppError::not_found)?;
    app_state().gate_tokens.revoke(&actor, GateTokenKind::ApiToken, id, Some(email)).await?;
    done("/account", "revoked")
}

#[server(prefix = "/api/admin", endpoint = "revoke-token")]
#[middleware(require::<Superuser>())]
pub async fn revoke_token(email: Email, id: i64) -> Result<(), AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    state.people.allow_managing(&by, &email)?;
    state.gate_tokens.revoke(by.actor(), GateTokenKind::ApiToken, id, Some(&email)).await?;
    done(&links::person(&email), "revoked")
}

/// The tokens of `person`, or the caller's own.
#[component]
pub fn ApiTokens(#[prop(optional)] person: Option<Email>) -> impl IntoView {
    let is_own = person.is_none();
    view! { <Load data=get_tokens(person) let:tokens><TokensCard tokens is_own /></Load> }
}

/// The card is left out for someone who has no token and no use for one.
#[component]
fn TokensCard(tokens: Tokens, is_own: bool) -> impl IntoView {
    let (locale, Tokens { holder, items, apps, may_change }) = (use_locale(), tokens);
    if apps.is_empty() && items.is_empty() {
        return None;
    }
    let action = if is_own { RevokeOwnToken::PATH } else { RevokeToken::PATH };
    let rows = items.into_iter().map(|item| {
        let (label, hidden) = (t!(locale, revoke), fields![email = holder, id = item.id]);
        view! { <TokenRow item>{may_change.then(|| view! { <PostButton action label hidden /> })}</TokenRow> }
    });
    let hidden = if is_own { Hidden::new() } else { fields![email = holder] };
    Some(view! {
        <section class="card">
            <h2>{t!(locale, tokens)}</h2>
            <p class="muted">{t!(locale, tokens_text)}</p>
            <ul class="rows">{rows.collect_view()}</ul>
            {(!apps.is_empty()).then(|| view! { <TokenForm apps hidden /> })}
        </section>
    })
}

#[component]
fn TokenForm(apps: Vec<(String, String)>, hidden: Hidden) -> impl IntoView {
    let (locale, is_open) = (use_locale(), was_refused(CreateToken::PATH, &hidden));
    view! {
        <details open=is_open>
            <summary>{t!(locale, token_make)}</summary>
            <Form action=CreateToken::PATH hidden class="stack">
                <label>
                    {t!(locale, token_purpose)}
                    <input name="name" value=typed("name") required maxlength="80" placeholder=t!(locale, token_purpose_example) />
                </label>
                <div class="fields">
                    <label class="grow">{t!(locale, token_opens)}<Select name="app" options=apps /></label>
                    <LifetimeField usual="90d" />
                </div>
                <button class="button primary">{t!(locale, token_submit)}</button>
            </Form>
        </details>
    }
}

#[component]
pub fn NewTokenPage() -> impl IntoView {
    let locale = use_locale();
    let content = match returned() {
        Some(NewToken { secret, back }) => view! {
            <section class="card">
                <ShownSecret advice=t!(locale, token_copy) secret />
                <p><Filled text=t!(locale, token_use, header = SLOT)><code dir="ltr">"Authorization: Bearer"</code></Filled></p>
                <a class="button" href=back>{t!(locale, done)}</a>
            </section>
        }
        .into_any(),
        None => view! {
            <ShownOnce />
            <p><a class="button primary" href="/account">{t!(locale, back_to_account)}</a></p>
        }
        .into_any(),
    };
    view! {
        <PageTitle text=t!(locale, token_new) />
        <Heading text=t!(locale, token_new) />
        {content}
    }
}
