//! Adding, changing and removing apps.

use url::Url;

use super::{Apps, DormantKind, Result, dormant::find_dormant, find, keep_app_host, subject};
use crate::{
    directory::people::{Superuser, refused, require_servers_file},
    model::{Name, Role},
    policy::{App, AppHost, AppKind, Catalog, GateOptions, Icon, Rule, Stored, app_id},
    store::{Change, Kind},
    util::{image::Image, text},
};

const MAX_TITLE_CHARS: usize = 80;
const MAX_TEXT_CHARS: usize = 200;
const MAX_URL_BYTES: usize = 2000;

/// What the owner says of a stored app. A setting that is left out stays as it is.
#[derive(Default)]
pub struct Settings {
    pub url: Option<Url>,
    pub title: Option<String>,
    pub text: Option<String>,
    pub role: Option<Role>,
    pub gate: Option<bool>,
    pub jwt: Option<bool>,
    pub preflight: Option<bool>,
    pub basic_auth: Option<bool>,
}

impl Apps {
    /// With no `id`, makes one from the title. Returns the app as it was stored.
    pub async fn add(
        &self,
        by: &Superuser,
        id: Option<Name>,
        url: Url,
        settings: Settings,
    ) -> Result<App> {
        let (mut change, catalog, stored) = self.change().await?;
        let id =
            id.unwrap_or_else(|| free_id(&catalog, settings.title.as_deref().unwrap_or_default()));
        if catalog.app(&id).is_some() {
            return Err(refused(format!("There is an app with the id {id} already.")));
        }
        require_not_served(&mut change, &stored, &id).await?;
        let blank = App::named(&id, AppKind::Stored, url, Rule::new(Role::Superuser, [], []));
        let app = self.with(settings, blank, &catalog).map_err(refused)?;
        // Dormant data from before hosts were recorded is for no app that is added later.
        if find_dormant(&mut change, &catalog, &stored, DormantKind::App, &id).await.is_ok() {
            let (key, host) = (id.to_string(), String::new());
            change.add_app_host(&AppHost { key, host, is_stored: false, has_left: true }).await?;
        }
        change.save_app(&app).await?;
        let app = find(&self.with_configuration(&change.catalog().await?), &id)?.clone();
        // It wakes what was left at its host, and could then be used to delete that.
        if find_dormant(&mut change, &catalog, &stored, DormantKind::App, &app.key).await.is_ok() {
            self.people.require_owner(by).map_err(|_| {
                refused(format!("A dormant app has the id {id} and this host, and only an owner can wake it. Choose another id."))
            })?;
        }
        move_app_host(&mut change, &app).await?;
        self.commit(change, vec![by.actor().did_to(Kind::APP_ADDED, subject(&id), summary(&app))])
            .await?;
        Ok(app)
    }

    pub async fn edit(&self, by: &Superuser, id: &str, settings: Settings) -> Result<()> {
        let (mut change, catalog, rows) = self.change().await?;
        let app = self.with(settings, stored(&catalog, id)?.clone(), &catalog).map_err(refused)?;
        require_not_served(&mut change, &rows, id).await?;
        change.save_app(&app).await?;
        move_app_host(&mut change, &app).await?;
        self.commit(change, vec![by.actor().did_to(Kind::APP_CHANGED, subject(id), summary(&app))])
            .await
    }

    /// Its grants, its icon and the requests for it go too.
    pub async fn remove(&self, by: &Superuser, id: &str) -> Result<()> {
        let (mut change, catalog, rows) = self.change().await?;
        let key = &stored(&catalog, id)?.key;
        require_not_served(&mut change, &rows, id).await?;
        change.delete_app_data(key).await?;
        change.delete_app(id).await?;
        change.close_requests_for(id).await?;
        self.commit(change, vec![by.actor().did_to(Kind::APP_REMOVED, subject(id), "")]).await
    }

    pub async fn set_icon(&self, by: &Superuser, id: &str, icon: Option<&Image>) -> Result<()> {
        let (mut change, catalog, _) = self.change().await?;
        let app = find(&catalog, id)?;
        if let Some(Icon::Configured(_)) = app.icon {
            return Err(refused("The configuration file gives this app its icon."));
        }
        keep_app_host(&mut change, app).await?;
        change.set_icon(&app.key, icon).await?;
        let detail = if icon.is_some() { "a new icon" } else { "no icon" };
        self.commit(change, vec![by.actor().did_to(Kind::APP_CHANGED, subject(id), detail)]).await
    }

    fn with(
        &self,
        settings: Settings,
        old: App,
        catalog: &Catalog,
    ) -> std::result::Result<App, String> {
        let url = settings.url.or(old.url.clone()).expect("a stored app has an address");
        if url.as_str().len() > MAX_URL_BYTES
            || !url.username().is_empty()
            || url.password().is_some()
        {
            return Err(
                "The address must be under 2,000 characters, with no name or password in it."
                    .into(),
            );
        }
        let gate =
            settings.gate.unwrap_or(old.gate.is_some()).then(|| self.origins.host_to_gate(&url));
        let gate = gate
            .transpose()
            .map_err(|problem| format!("The gate cannot protect it: {problem}."))?;
        let holder = gate.as_ref().and_then(|host| catalog.gated(&host.name));
        if let Some(other) = holder.filter(|other| other.gate == gate && other.id != old.id) {
            return Err(format!("That host is behind the gate already, as {}.", other.title));
        }
        let title = limited(settings.title, &old.title, "title", MAX_TITLE_CHARS)?;
        Ok(App {
            title: if title.is_empty() { old.id.clone() } else { title },
            text: limited(settings.text, &old.text, "description", MAX_TEXT_CHARS)?,
            rule: Rule { role: settings.role.unwrap_or(old.rule.role), ..old.rule },
            url: Some(url),
            gate,
            options: GateOptions {
                jwt: settings.jwt.unwrap_or(old.options.jwt),
                preflight: settings.preflight.unwrap_or(old.options.preflight),
                basic_auth: settings.basic_auth.unwrap_or(old.options.basic_auth),
            },
            ..old
        })
    }
}

/// Keeps a command whose file lacks one of the server's apps from taking that app's place.
async fn require_not_served(change: &mut Change, stored: &Stored, id: &str) -> Result<()> {
    let is_served = |app_host: &AppHost| {
        app_id(&app_host.key) == id && !app_host.is_stored && !app_host.has_left
    };
    match stored.app_hosts.iter().any(is_served) {
        true => require_servers_file(change, &subject(id)).await,
        false => Ok(()),
    }
}

async fn move_app_host(change: &mut Change, app: &App) -> Result<()> {
    Ok(change.save_app_host(&app.app_host().expect("a stored app has a host")).await?)
}

fn stored<'a>(catalog: &'a Catalog, id: &str) -> Result<&'a App> {
    Some(find(catalog, id)?).filter(|app| app.kind == AppKind::Stored).ok_or_else(|| {
        refused(format!(
            "{id} is in the configuration file, and only an edit there can change or remove it."
        ))
    })
}

fn limited(
    new: Option<String>,
    old: &str,
    what: &str,
    max_chars: usize,
) -> std::result::Result<String, String> {
    text::limited(new.as_deref().unwrap_or(old), max_chars)
        .ok_or_else(|| format!("The {what} can have up to {max_chars} characters."))
}

/// "family-tree" for "Family tree", with a number after it if that is taken.
fn free_id(catalog: &Catalog, title: &str) -> Name {
    let words = title.split(|c: char| !c.is_alphanumeric());
    let words = words.map(|word| word.replace(|c: char| !c.is_ascii(), "").to_ascii_lowercase());
    let stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    let stem = if stem.is_empty() { "app".into() } else { format!("{stem:.40}") };
    let mut ids =
        std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")));
    ids.find(|id| catalog.app(id).is_none())
        .and_then(|id| id.parse().ok())
        .expect("one of them is free")
}

fn summary(app: &App) -> String {
    let (url, gated) =
        (app.url.as_ref().map_or("", Url::as_str), if app.gate.is_some() { ", gated" } else { "" });
    let GateOptions { jwt, preflight, basic_auth } = app.options;
    let options = [(jwt, ", jwt"), (preflight, ", preflight"), (basic_auth, ", basic_auth")];
    let options: String =
        options.into_iter().filter_map(|(is_on, word)| is_on.then_some(word)).collect();
    format!("{} at {url}, for {}{gated}{options}", app.title, app.rule.role)
}
