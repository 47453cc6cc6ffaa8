//! An app's OpenID Connect client: its card on the app's page, and the page that shows its secret.

use crate::{
    app::pages::prelude::*,
    config::WebUrl,
    directory::apps::{
        self, Addresses,
        presets::{self, OTHER, PRESETS, Preset},
    },
    policy::{App, Client, RedirectUri},
    state::AppState,
    util::secret::Secret,
};

#[derive(Serialize, Deserialize)]
pub struct ClientDetails {
    instructions: Instructions,
    /// A client of the configuration file cannot be changed here.
    is_stored: bool,
    /// The start of the secret's hash. A form that replaces the secret names the one that it saw.
    secret_tag: Option<String>,
    /// Both lists have one address on each line.
    redirect_uris: String,
    post_logout_uris: String,
    logout_uri: Option<String>,
    device_grant: bool,
}

/// What the owner enters in the app.
#[derive(Serialize, Deserialize)]
struct Instructions {
    place: String,
    lines: String,
    is_public: bool,
}

#[derive(Serialize, Deserialize)]
pub struct NewSecret {
    app: String,
    title: String,
    instructions: Instructions,
}

#[server]
async fn get_client(app: String) -> Result<Option<ClientDetails>, AppError> {
    extract::<Superuser>().await?;
    let state = app_state();
    let catalog = state.apps.catalog();
    let app = apps::find(&catalog, &app)?;
    let lines = |uris: &[RedirectUri]| uris.iter().map(|uri| format!("{uri}\n")).collect();
    Ok(app.client.as_ref().map(|client| ClientDetails {
        instructions: instructions(&state, app, client, None),
        is_stored: client.preset.is_some(),
        secret_tag: client.secret.map(|hash| format!("{:.6}", hash.to_string())),
        redirect_uris: lines(&client.redirect_uris),
        post_logout_uris: lines(&client.post_logout_uris),
        logout_uri: client.logout_uri.as_ref().map(ToString::to_string),
        device_grant: client.device_grant,
    }))
}

fn instructions(
    state: &AppState,
    app: &App,
    client: &Client,
    secret: Option<&str>,
) -> Instructions {
    let (preset, is_public) = (Preset::of(client), client.secret.is_none());
    let secret = secret.unwrap_or(if is_public { "" } else { "THE-SECRET" });
    let lines = preset.lines(&state.issuer.url, &app.id, secret);
    Instructions { place: preset.place.into(), lines, is_public }
}

/// Makes the app's client, or with `replacing`, gives its client a new secret.
#[server(prefix = "/admin/app", endpoint = "client", input = HtmlForm)]
#[middleware(require::<Proven<Superuser>>())]
pub async fn create_secret(
    app: String,
    replacing: Option<String>,
    #[server(default)] preset: String,
    #[server(default)] redirect_uris: String,
    public: Option<String>,
    device_grant: Option<String>,
) -> Result<NewSecret, AppError> {
    let (state, Proven(by)) = (app_state(), extract::<Proven<Superuser>>().await?);
    let secret = match &replacing {
        Some(old) => Some(state.apps.renew_secret(&by, &app, Some(old)).await?),
        None => {
            let preset = presets::find(&preset);
            let preset = preset.ok_or_else(|| AppError::bad_request("There is no such preset"))?;
            let more = addresses(&redirect_uris, "", "", device_grant.is_some())?;
            state.apps.add_client(&by, &app, preset, more, public.is_some()).await?
        }
    };
    let catalog = state.current_catalog().await?;
    let (found, client) = catalog.client(&app).ok_or_else(AppError::not_found)?;
    let instructions = instructions(&state, found, client, secret.as_ref().map(Secret::expose));
    Ok(NewSecret { app, title: found.title.clone(), instructions })
}

#[server(prefix = "/api/admin", endpoint = "edit-client")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn edit_client(
    app: String,
    #[server(default)] redirect_uris: String,
    #[server(default)] post_logout_uris: String,
    #[server(default)] logout_uri: String,
    device_grant: Option<String>,
) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    let new = addresses(&redirect_uris, &post_logout_uris, &logout_uri, device_grant.is_some())?;
    app_state().apps.edit_client(&by, &app, new).await?;
    done(&links::app(&app), "saved")
}

#[server(prefix = "/api/admin", endpoint = "remove-client")]
#[middleware(require::<Superuser>())]
pub async fn remove_client(app: String) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().apps.remove_client(&by, &app).await?;
    done(&links::app(&app), "withdrawn")
}

fn addresses(
    redirects: &str,
    after_logout: &str,
    logout: &str,
    device_grant: bool,
) -> Result<Addresses, AppError> {
    let list = |text: &str| {
        let parsed: Result<_, String> = text.split_whitespace().map(str::parse).collect();
        parsed.map_err(AppError::bad_request)
    };
    let logout_uri =
        Some(logout.trim()).filter(|text| !text.is_empty()).map(str::parse).transpose();
    let logout_uri =
        logout_uri.map_err(|why| AppError::bad_request(format!("The logout address {why}")))?;
    Ok(Addresses {
        redirect_uris: list(redirects)?,
        post_logout_uris: list(after_logout)?,
        logout_uri: logout_uri.map(|WebUrl(url)| url),
        device_grant,
    })
}

#[component]
pub fn ClientOf(app: String) -> impl IntoView {
    view! {
        <Load data=get_client(app.clone()) let:client>
            <section class="card">
                <h2>"Sign-in by OpenID Connect"</h2>
                {match client {
                    None => view! { <AddClient app /> }.into_any(),
                    Some(client) if client.is_stored => view! { <StoredClient app client /> }.into_any(),
                    Some(client) => view! {
                        <WhatToEnter instructions=client.instructions />
                        <p class="muted">"The client comes from the configuration. It redirects to:"</p>
                        <pre tabindex="0">{client.redirect_uris}</pre>
                    }
                    .into_any(),
                }}
            </section>
        </Load>
    }
}

#[component]
fn WhatToEnter(instructions: Instructions) -> impl IntoView {
    let Instructions { place, lines, is_public } = instructions;
    view! {
        <p>"Enter this in "{place}":"</p>
        <pre tabindex="0">{lines}</pre>
        {is_public.then(|| view! { <p class="muted">"It is a public client: it has no secret, and must use PKCE."</p> })}
    }
}

#[component]
fn AddClient(app: String) -> impl IntoView {
    let presets = PRESETS.iter().chain([&OTHER]);
    let options: Vec<_> = presets.map(|preset| (preset.id.into(), preset.title.into())).collect();
    // Without this, the empty id of "Another app" would count as chosen.
    let selected = PRESETS[0].id;
    view! {
        <p class="muted">"For an app with accounts of its own, and its phone app. It then needs no gate."</p>
        <details open=was_refused(CreateSecret::PATH, &fields![app = app])>
            <summary>"Add a client"</summary>
            <Form action=CreateSecret::PATH hidden=fields![app = app] class="stack">
                <label>"Which app is it?"<Select name="preset" options selected /></label>
                <AddressList label="Redirect addresses, one a line. A listed app needs none" name="redirect_uris" />
                <Checkbox name="public" label="It cannot keep a secret (a public client)" />
                <DeviceBox checked=false />
                <button class="button primary">"Add the client"</button>
            </Form>
        </details>
    }
}

#[component]
fn StoredClient(app: String, client: ClientDetails) -> impl IntoView {
    let ClientDetails {
        instructions,
        secret_tag,
        redirect_uris,
        post_logout_uris,
        logout_uri,
        device_grant,
        ..
    } = client;
    let renew = secret_tag.map(|tag| {
        let hidden = fields![app = app, replacing = tag];
        view! { <PostButton action=CreateSecret::PATH label="Replace the secret" hidden class="danger" /> }
    });
    view! {
        <WhatToEnter instructions />
        <details open=was_refused(EditClient::PATH, &fields![app = app])>
            <summary>"Addresses"</summary>
            <Form action=EditClient::PATH hidden=fields![app = app] class="stack">
                <AddressList label="Redirect addresses" name="redirect_uris" value=redirect_uris />
                <AddressList label="Addresses after a logout" name="post_logout_uris" value=post_logout_uris />
                <label>"Back-channel logout address"<input type="url" name="logout_uri" value=typed("logout_uri").or(logout_uri) /></label>
                <DeviceBox checked=device_grant />
                <button class="button">"Save addresses"</button>
            </Form>
        </details>
        <details class="removal">
            <summary>"Replace the secret, or remove the client"</summary>
            <p>"Either stops new sign-ins until the app has the new values. Removing it also signs everyone out of the app."</p>
            <div class="buttons">
                {renew}
                <PostButton action=RemoveClient::PATH label="Remove the client" hidden=fields![app = app] class="danger" />
            </div>
        </details>
    }
}

#[component]
fn DeviceBox(checked: bool) -> impl IntoView {
    view! { <Checkbox name="device_grant" label="A television may sign in to it by showing a code" checked /> }
}

#[component]
fn AddressList(
    label: &'static str,
    name: &'static str,
    #[prop(optional)] value: String,
) -> impl IntoView {
    view! { <label>{label}<TextArea name value attr:autocapitalize="none" attr:spellcheck="false" /></label> }
}

#[component]
pub fn NewSecretPage() -> impl IntoView {
    let content = match returned() {
        Some(NewSecret { app, title, instructions }) => view! {
            <Heading text=format!("Connect {title}") />
            {(!instructions.is_public).then(|| view! { <p class="flash">"Copy the secret now. It is shown only this once."</p> })}
            <section class="card">
                <WhatToEnter instructions />
                <a class="button" href=links::app(&app)>"Done"</a>
            </section>
        }
        .into_any(),
        None => view! { <Heading text="Client" /><ShownOnce /> }.into_any(),
    };
    view! { <PageTitle text="Client" />{content} }
}
