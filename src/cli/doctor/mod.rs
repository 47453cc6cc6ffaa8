//! `porch doctor`: the site as a stranger finds it.

mod visit;

use url::Url;
use visit::{End, Visitor};

use super::{Outcome, output};
use crate::{
    policy::{App, Catalog, Target},
    state::AppState,
    util::{
        clock::{DAY, Millis, last_day},
        text, token,
    },
};

const CERTIFICATE_MARGIN: Millis = 14 * DAY;

/// A sample of other gates' identity headers. A proxy that hides one from the gate seldom hides
/// only that.
const FORGED: [&str; 4] = ["Remote-User", "Remote-Groups", "X-WebAuth-User", "X-Forwarded-User"];

pub async fn run(state: &AppState) -> Outcome {
    let (origins, catalog) = (&state.config.origins, state.apps.catalog());
    let gated: Vec<_> =
        catalog.apps().iter().filter_map(|app| Some((app, origins.of_gated(app)?))).collect();
    let mut visitor = Visitor::new(origins.own(), gated.iter().map(|(_, origin)| origin.as_str()))?;

    let mut findings =
        vec![(origins.own().to_owned(), try_porch(&mut visitor, origins.own()).await)];
    for (app, origin) in &gated {
        findings.push((origin.clone(), try_app(&mut visitor, &catalog, app, origin).await));
    }
    for (host, end) in visitor
        .certificates
        .iter()
        .filter(|(_, end)| **end < state.clock.now() + CERTIFICATE_MARGIN)
    {
        let problem = format!(
            "its certificate ends on {}. Renew it, and have the proxy load the new one.",
            last_day(*end)
        );
        findings.push((host.clone(), Err(problem)));
    }

    for (place, finding) in &findings {
        let (mark, words) = finding
            .as_ref()
            .map_or_else(|problem| ("PROBLEM", problem.as_str()), |words| ("ok", words));
        output::print(&format!("{mark:8}{place}: {words}\n"))?;
    }
    for app in catalog.apps().iter().filter(|app| origins.of_gated(app).is_none()) {
        let why = if app.gate.is_some() {
            "a wildcard names no address"
        } else {
            "it is not behind the gate"
        };
        output::print(&format!("{:8}{}: {why}\n", "untried", app.title))?;
    }
    match findings.iter().filter(|(_, finding)| finding.is_err()).count() {
        0 => Ok(()),
        count => Err(format!("the site has {}", text::count(count, "problem", "problems")).into()),
    }
}

type Finding = Result<&'static str, String>;

async fn try_porch(visitor: &mut Visitor, origin: &str) -> Finding {
    match visitor.visit(&format!("{origin}/auth/me"), false).await? {
        End::Answer { status: 401, fault: None, body }
            if body.contains(r#""authenticated":false"#) => {}
        End::Answer { fault: Some(_), .. } => {
            return Err("Porch's own host is behind the gate. Take the gate off its route.".into());
        }
        _ => {
            return Err(
                "something other than Porch answers at /auth/me. Send this host to Porch's port."
                    .into(),
            );
        }
    }
    if let End::Answer { status: 503, .. } =
        visitor.visit(&format!("{origin}/readyz"), false).await?
    {
        return Err("Porch cannot read its database. Its log says why.".into());
    }
    // The gate refuses any question from here, and says first whether it trusts the proxy.
    match visitor.visit(&format!("{origin}/auth/verify"), false).await? {
        End::Answer { fault: Some(fault), .. } if fault == "untrusted_proxy" => {
            Err(cure(&fault).into())
        }
        _ => Ok("Porch answers"),
    }
}

/// Tries the app's own address, each path that has a rule, and one that no app has.
async fn try_app(visitor: &mut Visitor, catalog: &Catalog, app: &App, origin: &str) -> Finding {
    let home = app.url.as_ref().map_or("/", Url::path).to_owned();
    let unknown_under =
        |path: &str| format!("{}/porch-doctor-{}", path.trim_end_matches('/'), token::request_id());
    let is_closed = |path: &String| {
        !catalog.judge_at(app, &Target::new("GET", path.as_bytes()), None, 0).lets_in()
    };
    let unknown = unknown_under(&home);
    let paths =
        [home, unknown].into_iter().chain(app.paths.iter().map(|path| path.prefix.to_string()));
    let (closed, open): (Vec<_>, Vec<_>) = paths.partition(is_closed);
    let mut finding = "every path that was tried is open by its rule";
    for path in &closed {
        let problem = match visitor.visit(&format!("{origin}{path}"), true).await? {
            End::SignIn => {
                finding = "a stranger is sent to sign in";
                continue;
            }
            End::Answer { fault: Some(fault), .. } => cure(&fault).into(),
            End::Answer { status: status @ 500.., .. } => failing(status),
            End::Answer { status, .. } => {
                without_gate(app, &format!("{path} answers without sign-in, with {status}"))
            }
            End::Elsewhere => without_gate(
                app,
                &format!("{path} answers without sign-in, with a redirect that is not the gate's"),
            ),
        };
        return Err(problem);
    }
    // A proxy's own route for an open folder often starts only after the slash.
    let under_open: Vec<_> = open.iter().map(|path| unknown_under(path)).collect();
    for path in closed.iter().chain(&under_open).chain(&open) {
        try_forging(visitor, origin, path, open.contains(path)).await?;
    }
    Ok(finding)
}

/// The gate must refuse each of `FORGED`. `may_redirect` excuses a redirect, which a proxy may
/// give by itself to add a slash.
async fn try_forging(
    visitor: &mut Visitor,
    origin: &str,
    path: &str,
    may_redirect: bool,
) -> Result<(), String> {
    for header in FORGED {
        let problem = match visitor.pose(&format!("{origin}{path}"), header).await? {
            End::Answer { fault: Some(fault), .. } if fault == "forged_header" => continue,
            End::Elsewhere if may_redirect => continue,
            End::Answer { fault: Some(fault), .. } => cure(&fault).into(),
            End::Answer { status: status @ 500.., .. } => failing(status),
            _ => format!(
                "the gate did not refuse a visitor's own {header} header at {path}, and an app that trusts it would let them be anyone. Make the proxy ask the gate on open paths too, with all of the visitor's headers, and restart Porch if you have upgraded it."
            ),
        };
        return Err(problem);
    }
    Ok(())
}

fn failing(status: u16) -> String {
    format!(
        "it refuses everyone, with {status}. Check that the proxy can reach Porch's port, and that the app is running."
    )
}

fn without_gate(app: &App, what: &str) -> String {
    format!(
        "{what}. Make the proxy ask the gate for all of this host: `porch apps lines {}` shows how.",
        app.id
    )
}

fn cure(fault: &str) -> &'static str {
    match fault {
        "untrusted_proxy" => {
            "the proxy is not trusted, so the gate refuses everyone. Add its address, which is in Porch's log, to trusted_proxies."
        }
        "no_rule" => {
            "the gate refuses everyone, as it has no rule for the host that it is told of. Have the proxy call Porch's own port and not its public address, and reload Porch if the rule is new."
        }
        "forged_header" => {
            "the gate refuses everyone, as something in front of it adds an identity header such as Remote-User. Have the proxy add that only after it has asked the gate; the refusal's page names the header."
        }
        "no_reserved_path" => {
            "the gate refuses everyone, as nginx has no location for /.porch/. Update snippets/porch-gate.conf."
        }
        _ => {
            "the gate refuses everyone, as an X-Forwarded header is missing or repeated. Have the proxy set each once and call Porch's own port; Porch's log names the header."
        }
    }
}
