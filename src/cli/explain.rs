//! `porch check --url` and `--app`: a verdict, and the rule behind it.

use url::Url;

use crate::{
    base::clock::Millis,
    people::Person,
    policy::{App, AppKind, Catalog, Verdict},
};

/// The app whose rule the gate asks for this address, or else one that lives there.
pub fn app_at<'a>(catalog: &'a Catalog, url: &Url) -> Result<&'a App, String> {
    let host = url.host_str().unwrap_or_default().trim_end_matches('.');
    let holds = |app: &App| {
        let home = app
            .url
            .as_ref()
            .filter(|home| app.kind != AppKind::Link && home.origin() == url.origin())?;
        let rest = url.path().strip_prefix(home.path().trim_end_matches('/'))?;
        (rest.is_empty() || rest.starts_with('/')).then_some(home.path().len())
    };
    let nearest =
        || catalog.apps().iter().filter(|app| holds(app).is_some()).max_by_key(|app| holds(app));
    catalog
        .gated(host)
        .or_else(nearest)
        .ok_or_else(|| format!("refused: there is no [[gate]] rule for {host}"))
}

/// Two lines. `person` is None for someone who is signed out.
pub fn verdict(catalog: &Catalog, app: &App, person: Option<&Person>, now: Millis) -> String {
    let verdict = catalog.judge(app, person.map(Person::subject), now);
    let outcome = if verdict.lets_in() { "allowed" } else { "refused" };
    let why = match (person, verdict) {
        (None, Verdict::SignedOut) => "signed out, and sent to sign in".into(),
        (None, _) => verdict.to_string(),
        (Some(person), Verdict::Blocked) => format!("{} is blocked", person.row.email),
        (Some(Person { row, role, source }), _) => {
            let standing = format!("{} is {role} ({})", row.email, source.as_str());
            if let Verdict::HasRole(_) = verdict {
                standing
            } else {
                format!("{standing}, and {verdict}")
            }
        }
    };
    let which = match (app.kind, &app.gate) {
        (AppKind::Gate, _) => format!("host = {:?}", app.id),
        (_, gate) => format!("app = {:?}, gate = {}", app.id, gate.is_some()),
    };
    format!("{outcome}: {why}\nrule: {which}, {}", app.rule)
}
