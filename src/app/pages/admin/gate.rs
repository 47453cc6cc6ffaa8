//! An app at the gate: the lines for its proxy, and what the gate does for it beyond its rule.

use crate::{
    app::pages::prelude::*,
    directory::apps::{
        Settings,
        recipes::{APP_ADDRESS, Recipe},
    },
    policy::{App, AppKind, GateOptions},
};

#[derive(Serialize, Deserialize)]
pub struct GateSettings {
    is_gated: bool,
    is_editable: bool,
    options: GateOptions,
    path_rules: Vec<String>,
}

impl GateSettings {
    pub fn of(app: &App) -> Self {
        Self {
            is_gated: app.gate.is_some(),
            is_editable: app.kind == AppKind::Stored,
            options: app.options,
            path_rules: app.paths.iter().map(ToString::to_string).collect(),
        }
    }
}

/// Each option is a check box.
#[server(prefix = "/api/admin", endpoint = "set-gate-options")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn set_gate_options(
    app: String,
    jwt: Option<String>,
    preflight: Option<String>,
    basic_auth: Option<String>,
) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    let [jwt, preflight, basic_auth] =
        [jwt, preflight, basic_auth].map(|sent| Some(sent.is_some()));
    let settings = Settings { jwt, preflight, basic_auth, ..Default::default() };
    app_state().apps.edit(&by, &app, settings).await?;
    done(&links::app(&app), "saved")
}

/// The card is left out for an app of the configuration that has no option or path rule.
#[component]
pub fn GateCard(app: String, gate: GateSettings) -> impl IntoView {
    let GateOptions { jwt, preflight, basic_auth } = gate.options;
    let options = [
        ("basic_auth", basic_auth, "Ask programs for a token, as calendars expect"),
        ("preflight", preflight, "Pass CORS preflights from this site's pages"),
        ("jwt", jwt, "Send the app a signed identity"),
    ];
    let chosen: Vec<_> =
        options.iter().filter(|(_, is_on, _)| *is_on).map(|(.., words)| *words).collect();
    if !gate.is_gated || !gate.is_editable && chosen.is_empty() && gate.path_rules.is_empty() {
        return None;
    }
    let content = if gate.is_editable {
        view! {
            <Form action=SetGateOptions::PATH hidden=fields![app = app] class="stack">
                {options.map(|(name, checked, label)| view! { <Checkbox name label checked /> })}
                <button class="button">"Save options"</button>
            </Form>
        }
        .into_any()
    } else {
        view! {
            <ul class="rows">
                {gate.path_rules.into_iter().map(|rule| view! { <li><code>{rule}</code></li> }).collect_view()}
                {chosen.into_iter().map(|words| view! { <li>{words}</li> }).collect_view()}
            </ul>
        }
        .into_any()
    };
    Some(view! { <section class="card"><h2>"At the gate"</h2>{content}</section> })
}

#[component]
pub fn ProxyLines(recipes: Vec<Recipe>) -> impl IntoView {
    let section = |Recipe { proxy, place, lines }| {
        view! {
            <details>
                <summary>{proxy}</summary>
                <p class="muted">"Add to "{place}":"</p>
                <pre tabindex="0">{lines}</pre>
            </details>
        }
    };
    (!recipes.is_empty()).then(|| {
        view! {
            <section class="card">
                <h2>"Lines for your proxy"</h2>
                <p>{format!("The app is protected once the proxy asks the gate. Put its own address in place of {APP_ADDRESS}.")}</p>
                {recipes.into_iter().map(section).collect_view()}
            </section>
        }
    })
}
