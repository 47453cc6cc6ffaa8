//! Someone's passkeys and accounts. On a site that has only one method, there is nothing to show.

use axum::http::{StatusCode, header};

use crate::{
    app::{
        encodings::Visit,
        extract::FreshSession,
        links::SignIn,
        notice::{Navigation, Notice},
        pages::prelude::*,
        response::set_header,
        sign_in::{
            login::{begin_attempt, provider_named},
            passkeys::BeginAdding,
            return_url,
        },
    },
    i18n::{Message, say, t},
    model::SLOT,
    sign_in::identities::Warrant,
    state::AppState,
    store::{Actor, IdentityRow},
};

#[derive(Serialize, Deserialize)]
pub struct Methods {
    items: Vec<MethodItem>,
    /// On one's own page, whether the session is fresh enough to add one. In Admin, whether the
    /// caller could replace one that is lost.
    may_change: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct MethodItem {
    id: i64,
    title: Message,
    /// `None` for an account.
    passkey_name: Option<String>,
    is_in_use: bool,
    may_remove: bool,
    added_at: Millis,
    used_at: Option<Millis>,
}

#[server]
async fn get_own_methods() -> Result<Option<Methods>, AppError> {
    let (state, viewer) = (app_state(), extract::<Viewer>().await?);
    let (identities, config) = (state.identities.of(viewer.session.person).await?, &state.config);
    if !config.has_passkeys && config.providers.len() < 2 && identities.len() < 2 {
        return Ok(None);
    }
    let may_change = match extract::<FreshSession>().await {
        Err(error) if error.status() == StatusCode::FORBIDDEN => return Ok(None),
        Err(error) if error.status().is_server_error() => return Err(error),
        outcome => outcome.is_ok(),
    };
    let may_remove = may_change && identities.len() > 1;
    let items = identities.iter().map(|identity| item(&state, &viewer, identity, may_remove));
    Ok(Some(Methods { items: items.collect(), may_change }))
}

#[server]
async fn get_methods_of(email: Email) -> Result<Option<Methods>, AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    let (viewer, person) =
        (extract::<Viewer>().await?, state.people.person_or_blank(&by, &email).await?);
    let identities = state.identities.of(person.row.id).await?;
    let (may_manage, is_caller) =
        (state.people.may_manage(&by, &email), viewer.session.person == person.row.id);
    let items = identities.iter().map(|identity| {
        let is_spare = |other: &IdentityRow| {
            other.id != identity.id && state.identities.works(other, &state.providers)
        };
        let locks_out = is_caller && !identities.iter().any(is_spare);
        item(&state, &viewer, identity, identity.is_bound && may_manage && !locks_out)
    });
    let methods = Methods { items: items.collect(), may_change: may_manage && !is_caller };
    Ok(identities.iter().any(|identity| identity.is_bound).then_some(methods))
}

fn item(state: &AppState, viewer: &Viewer, identity: &IdentityRow, may_remove: bool) -> MethodItem {
    let passkey_name = (!identity.passkey.is_empty()).then(|| identity.name.clone());
    let provider = state.providers.iter().find(|provider| provider.issues(&identity.issuer));
    let provider = provider.map_or(&identity.issuer, |provider| &provider.config.label);
    MethodItem {
        id: identity.id,
        title: match &passkey_name {
            Some(name) => say!(way_passkey, name = name),
            None => say!(way_account, provider = provider),
        },
        passkey_name,
        is_in_use: viewer.session.identity == identity.id,
        may_remove,
        added_at: identity.created_at,
        used_at: identity.used_at,
    }
}

/// Goes on by a page, since the policy of `/account` lets no form's redirect leave the site.
#[server(prefix = "/api/account", endpoint = "add-account", output = Visit)]
#[middleware(require::<Proven<Viewer>>())]
pub async fn add_account(provider: String) -> Result<Navigation, AppError> {
    let (state, FreshSession(own)) = (app_state(), extract().await?);
    let (provider, warrant) = (provider_named(&state, &provider)?, Warrant::Session(own.id));
    let retry = SignIn { switch: true, ..Default::default() };
    let back = return_url(&state, None, &links::after("/account", "way-added"))?;
    let address = begin_attempt(&state, provider, retry, &back, Some(warrant)).await?;
    let refresh = format!("0; url={address}").try_into().map_err(AppError::unavailable)?;
    set_header(header::REFRESH, refresh);
    Ok(Notice::onward(&provider.config.label).action(say!(continue_on), address).into())
}

#[server(prefix = "/api/account", endpoint = "rename-passkey")]
#[middleware(require::<Proven<Viewer>>())]
pub async fn rename_passkey(id: i64, name: String) -> Result<(), AppError> {
    let Proven(viewer) = extract::<Proven<Viewer>>().await?;
    app_state().identities.rename_own(&viewer.session, id, &name).await?;
    done("/account", "saved")
}

#[server(prefix = "/api/account", endpoint = "remove-way")]
#[middleware(require::<Proven<Viewer>>())]
pub async fn remove_own_method(id: i64) -> Result<(), AppError> {
    let (state, FreshSession(own), actor) =
        (app_state(), extract().await?, extract::<Actor>().await?);
    state.identities.remove_own(&own, id, &state.providers, &actor).await?;
    done("/account", "withdrawn")
}

#[server(prefix = "/api/admin", endpoint = "remove-way")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn remove_method(email: Email, id: i64) -> Result<(), AppError> {
    let (state, Proven(by)) = (app_state(), extract::<Proven<Superuser>>().await?);
    state.identities.remove(&by, &email, id, &state.providers).await?;
    done(&links::person(&email), "withdrawn")
}

#[component]
pub fn OwnSignInMethods() -> impl IntoView {
    let row = |method: MethodItem| {
        let (locale, hidden) = (use_locale(), fields![id = method.id]);
        let remove = method.may_remove.then(|| {
            view! { <PostButton action=RemoveOwnMethod::PATH label=t!(locale, remove) hidden=hidden.clone() /> }
        });
        let rename = method.passkey_name.clone().map(|name| view! { <RenameForm name hidden /> });
        view! { <li><MethodDetails method />{remove}{rename}</li> }
    };
    view! {
        <Load data=get_own_methods() let:methods>
            {methods.map(|Methods { items, may_change }| view! {
                <section class="card">
                    <h2>{t!(use_locale(), how_you_sign_in)}</h2>
                    <ul class="rows">{items.into_iter().map(row).collect_view()}</ul>
                    <AddMethod may_change />
                </section>
            })}
        </Load>
    }
}

#[component]
fn RenameForm(name: String, hidden: Hidden) -> impl IntoView {
    let (locale, is_open) = (use_locale(), was_refused(RenamePasskey::PATH, &hidden));
    view! {
        <details class="whole" open=is_open>
            <summary>{t!(locale, rename)}</summary>
            <Form action=RenamePasskey::PATH hidden class="fields">
                <label class="grow">
                    {t!(locale, passkey_name)}
                    <input name="name" value=typed("name").unwrap_or(name) required maxlength="80" />
                </label>
                <button class="button">{t!(locale, save)}</button>
            </Form>
        </details>
    }
}

#[component]
fn AddMethod(may_change: bool) -> impl IntoView {
    let (state, locale) = (app_state(), use_locale());
    if !may_change {
        let back = state.return_url("/account");
        let again = SignIn { back: back.as_ref(), switch: true, ..Default::default() }.on(&state);
        return view! { <a class="button" href=again>{t!(locale, sign_in_to_change)}</a> }
            .into_any();
    }
    let accounts = state.config.providers.iter().map(|provider| {
        let label = t!(locale, add_account, provider = &provider.label);
        view! { <PostButton action=AddAccount::PATH label hidden=fields![provider = provider.name] /> }
    });
    let passkey = (state.config.has_passkeys)
        .then(|| view! { <PasskeyForm begin=BeginAdding::PATH label=t!(locale, add_passkey) /> });
    view! { {passkey}<div class="buttons">{accounts.collect_view()}</div> }.into_any()
}

/// For Admin.
#[component]
pub fn SignInMethodsOf(person: Email) -> impl IntoView {
    let data = get_methods_of(person.clone());
    let row = move |method: MethodItem| {
        let hidden = fields![email = person, id = method.id];
        let remove = (method.may_remove)
            .then(|| view! { <PostButton action=RemoveMethod::PATH label=t!(use_locale(), remove) hidden /> });
        view! { <li><MethodDetails method />{remove}</li> }
    };
    view! {
        <Load data let:methods>
            {methods.map(|Methods { items, may_change }| view! {
                <section class="card">
                    <h2>"How they sign in"</h2>
                    <ul class="rows">{items.into_iter().map(row).collect_view()}</ul>
                    {may_change.then(|| view! { <p class="muted">"If one is lost, remove it and send them a new invitation."</p> })}
                </section>
            })}
        </Load>
    }
}

#[component]
fn MethodDetails(method: MethodItem) -> impl IntoView {
    let (locale, MethodItem { title, is_in_use, added_at, used_at, .. }) = (use_locale(), method);
    view! {
        <div class="grow">
            <strong dir="auto">{locale.language().text(&title)}</strong>" "
            {is_in_use.then(|| view! { <span class="tag">{t!(locale, in_use_here)}</span> })}
            <p class="muted">
                <Filled text=t!(locale, added_when, when = SLOT)><Ago moment=added_at /></Filled>
                {used_at.is_some().then(|| view! { " · "<LastUsed moment=used_at /> })}
            </p>
        </div>
    }
}
