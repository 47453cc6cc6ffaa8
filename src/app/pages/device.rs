//! `/device`: entering the code that another device shows, and answering it.

use super::prelude::*;
use crate::{
    credentials::sessions::{Client, device},
    i18n::{Message, say, t},
    model::SLOT,
    sign_in::device_codes::APPROVAL_PATH,
    state::AppState,
    store::{Actor, DeviceCodeRow},
    util::rate_limit::Caller,
};

/// A device that waits for an answer.
#[derive(Serialize, Deserialize)]
pub struct WaitingDevice {
    code: String,
    /// The title of the app that asks. `None` for a browser.
    app: Option<String>,
    browser: Message,
    address: String,
    /// The device asked from the caller's own address.
    is_near: bool,
    asked_at: Millis,
    signs_in_as: Email,
}

#[server]
async fn get_waiting_device(code: Option<String>) -> Result<Option<WaitingDevice>, AppError> {
    let (state, viewer) = (app_state(), extract::<Viewer>().await?);
    let Some(code) = code else { return Ok(None) };
    let (row, catalog) = (device_showing(&state, &code).await?, state.apps.catalog());
    Ok(Some(WaitingDevice {
        code,
        app: row.app.and_then(|id| Some(catalog.app(&id)?.title.clone())),
        browser: device::describe(&row.user_agent),
        is_near: row.address == extract::<Client>().await?.address.to_string(),
        address: row.address,
        asked_at: row.created_at,
        signs_in_as: viewer.session.email.clone(),
    }))
}

#[server(prefix = "/api/account", endpoint = "answer-device")]
#[middleware(require::<Proven<Viewer>>())]
pub async fn answer_device(code: String, approve: bool) -> Result<(), AppError> {
    let (state, viewer, actor) =
        (app_state(), extract::<Viewer>().await?, extract::<Actor>().await?);
    let device = device_showing(&state, &code).await?;
    let answered = state.devices.answer(&device, &viewer.session, &actor, approve).await?;
    let (mut change, event) =
        answered.ok_or_else(|| AppError::refused(say!(refused_code_answered)))?;
    let catalog = state.apps.catalog();
    if let Some(client) = device.app.as_ref().filter(|_| approve).and_then(|id| catalog.client(id))
    {
        let (session, who) = (&viewer.session, viewer.subject());
        state.issuer.connect_device(&mut change, &device, client, session, who).await?;
    }
    change.commit(event).await?;
    done("/account", if approve { "device-approved" } else { "declined" })
}

/// The device that shows `code`, if the caller may answer it.
async fn device_showing(state: &AppState, code: &str) -> Result<DeviceCodeRow, AppError> {
    let Proven(viewer) = extract::<Proven<Viewer>>().await?;
    // Anyone can have many accounts, so strangers share their address's allowance.
    let name = if viewer.role > Role::Public { viewer.session.email.mailbox() } else { "" };
    let (guesser, now) =
        (Caller::named(extract::<Client>().await?.address, name), state.clock.now());
    if let Some(wait) = state.devices.guesses.wait(guesser.clone(), now) {
        return Err(AppError::too_many_codes().retry_after(wait));
    }
    let device = state.devices.showing(code).await?.ok_or_else(|| {
        state.devices.guesses.admit(guesser, now).ok();
        AppError::unknown_code().action(say!(enter_code_again), APPROVAL_PATH)
    })?;
    let Some(id) = &device.app else { return Ok(device) };
    let catalog = state.apps.catalog();
    let (app, _) = catalog.client(id).ok_or_else(AppError::not_found)?;
    if state.judge(&catalog, app, Some(&viewer)).lets_in() {
        return Ok(device);
    }
    let back = state.return_url(&links::with_query(APPROVAL_PATH, [("code", Some(code))]));
    Err(AppError::wrong_account(state, &viewer, &app.title, Some(id), back.as_ref()))
}

#[component]
pub fn DevicePage() -> impl IntoView {
    let waiting = async {
        let Query(GetWaitingDevice { code }) = extract().await?;
        get_waiting_device(code).await
    };
    view! {
        <PageTitle text=t!(use_locale(), device_heading) />
        <Load data=waiting let:waiting>
            {match waiting {
                Some(device) => view! { <Question device /> }.into_any(),
                None => view! { <CodeForm /> }.into_any(),
            }}
        </Load>
    }
}

#[component]
fn Question(device: WaitingDevice) -> impl IntoView {
    let WaitingDevice { code, app, browser, address, is_near, asked_at, signs_in_as } = device;
    let (locale, email) = (use_locale(), &signs_in_as);
    let (question, gets) = match app {
        Some(app) => {
            (t!(locale, device_question_app, app = app), t!(locale, device_gets_app, email = email))
        }
        None => {
            (t!(locale, device_question, device = browser), t!(locale, device_gets, email = email))
        }
    };
    let asked = match is_near {
        true => t!(locale, device_asked_near, when = SLOT, address = address),
        false => t!(locale, device_asked_far, when = SLOT, address = address),
    };
    // Not a `<Form>`: showing this page again for a code that has gone would count as a guess.
    let answer = |approve: bool, class, label| {
        view! {
            <form method="post" action=AnswerDevice::PATH>
                <HiddenFields hidden=fields![code = code, approve = approve] />
                <button class=class>{label}</button>
            </form>
        }
    };
    view! {
        <h1>{question}</h1>
        <section class="card attention stack">
            <p><strong>{t!(locale, device_warning)}</strong></p>
            <p>{gets}</p>
            <p class="muted"><Filled text=asked><Ago moment=asked_at /></Filled></p>
            <div class="buttons">
                {answer(true, "button primary", t!(locale, approve))}
                {answer(false, "button", t!(locale, decline))}
            </div>
        </section>
    }
}

#[component]
fn CodeForm() -> impl IntoView {
    let (state, locale) = (app_state(), use_locale());
    let hint = state.config.has_devices.then(|| {
        let own = state.config.origins.own().trim_start_matches("https://");
        let (text, address) =
            (t!(locale, device_hint, address = SLOT), [own, links::TELEVISION].concat());
        view! { <p class="muted"><Filled text><strong dir="ltr">{address}</strong></Filled></p> }
    });
    view! {
        <h1>{t!(locale, device_heading)}</h1>
        <form class="card stack" action=APPROVAL_PATH>
            <label>
                {t!(locale, device_code)}
                <input name="code" dir="ltr" required maxlength="20" autocomplete="off" autocapitalize="characters" spellcheck="false" />
            </label>
            <button class="button primary">{t!(locale, continue_on)}</button>
            {hint}
        </form>
    }
}
