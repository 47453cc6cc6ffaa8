//! Who can open what: the cards on a person's page and on an app's, and the forms that change it.

use super::parts::{GroupSuggestions, PersonLink, UntilField};
use crate::{
    app::pages::prelude::*,
    config::End,
    directory::apps::{self, Grantee},
    policy::{AppKind, Catalog, Tenure, Verdict},
    util::clock::NEVER,
};

const MAX_PEOPLE_SHOWN: usize = 200;

/// Whether someone can open an app, and why.
#[derive(Serialize, Deserialize)]
struct Reason {
    lets_in: bool,
    words: String,
    end: Option<Millis>,
}

impl From<Verdict<'_>> for Reason {
    fn from(verdict: Verdict) -> Self {
        let (words, end) = verdict.reason();
        Self { lets_in: verdict.lets_in(), words, end }
    }
}

#[derive(Serialize, Deserialize)]
pub struct AppAccess {
    id: String,
    title: String,
    reason: Reason,
    /// The person has a stored grant, which can be removed.
    is_granted: bool,
    /// A grant would let the person in.
    needs_grant: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Audience {
    is_for_strangers: bool,
    people: Vec<(Email, Reason)>,
    not_shown: usize,
    /// The groups and the people that the app's rule names.
    named_groups: Vec<(String, Tenure)>,
    named_people: Vec<(Email, Tenure)>,
    all_groups: Vec<String>,
}

/// Every app, with those that this person can open first.
#[server]
async fn get_apps_of(email: Email) -> Result<Vec<AppAccess>, AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    let person = state.people.person_or_blank(&by, &email).await?;
    let (catalog, now) = (state.apps.catalog(), state.clock.now());
    let apps = catalog.apps().iter().filter(|app| app.kind != AppKind::Link).map(|app| {
        let verdict = catalog.judge(app, Some(person.subject()), now);
        let stored_end = app.rule.people.get(&email).and_then(|tenure| tenure.stored);
        AppAccess {
            id: app.id.clone(),
            title: app.title.clone(),
            reason: verdict.into(),
            is_granted: stored_end.is_some_and(|end| now < end),
            needs_grant: matches!(verdict, Verdict::Lacks(_) | Verdict::Ended(_)),
        }
    });
    let mut apps: Vec<_> = apps.collect();
    apps.sort_by_key(|app| !app.reason.lets_in);
    Ok(apps)
}

#[server]
async fn get_audience(app: String) -> Result<Audience, AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    let (catalog, now) = (state.apps.catalog(), state.clock.now());
    let app = apps::find(&catalog, &app)?;
    let people = state.apps.audience(&by, &catalog, app).await?;
    let shown = people.iter().take(MAX_PEOPLE_SHOWN).map(|person| {
        (person.row.email.clone(), catalog.judge(app, Some(person.subject()), now).into())
    });
    Ok(Audience {
        is_for_strangers: app.rule.role == Role::Public,
        people: shown.collect(),
        not_shown: people.len().saturating_sub(MAX_PEOPLE_SHOWN),
        named_groups: app
            .rule
            .groups
            .iter()
            .map(|(name, held)| (name.to_string(), *held))
            .collect(),
        named_people: app
            .rule
            .named()
            .into_iter()
            .map(|(email, held)| (email.clone(), held))
            .collect(),
        all_groups: group_names(&catalog),
    })
}

pub fn group_names(catalog: &Catalog) -> Vec<String> {
    catalog.groups().keys().map(ToString::to_string).collect()
}

/// `who` is an email or a group's name. With `person`, it ends on their page and not the app's.
#[server(prefix = "/api/admin", endpoint = "allow")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn allow(
    app: String,
    who: Grantee,
    until: Option<End>,
    person: Option<Email>,
) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    app_state().apps.allow(&by, &app, &who, until.unwrap_or_default()).await?;
    done(&person.as_ref().map_or(links::app(&app), links::person), "allowed")
}

#[server(prefix = "/api/admin", endpoint = "disallow")]
#[middleware(require::<Superuser>())]
pub async fn disallow(app: String, who: Grantee, person: Option<Email>) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().apps.disallow(&by, &app, &who).await?;
    done(&person.as_ref().map_or(links::app(&app), links::person), "withdrawn")
}

#[component]
pub fn AppsOf(person: Email, identity_changed: bool) -> impl IntoView {
    let data = get_apps_of(person.clone());
    let row = move |AppAccess { id, title, reason, is_granted, needs_grant }| {
        let hidden = fields![app = id, who = person, person = person];
        let (action, label) =
            if is_granted { (Disallow::PATH, "Remove") } else { (Allow::PATH, "Let in") };
        view! {
            <li>
                <div class="grow"><a href=links::app(&id)>{title}</a><ReasonLine reason /></div>
                {(is_granted || needs_grant).then(|| view! { <PostButton action label hidden /> })}
            </li>
        }
    };
    let caveat = identity_changed.then(|| {
        view! { <p class="muted">"This holds for the account that is accepted. The different one can open nothing."</p> }
    });
    view! {
        <Load data let:apps>
            {(!apps.is_empty()).then(|| view! {
                <section class="card">
                    <h2>"What they can open"</h2>
                    {caveat}
                    <ul class="rows">{apps.into_iter().map(row).collect_view()}</ul>
                </section>
            })}
        </Load>
    }
}

#[component]
pub fn AudienceOf(app: String) -> impl IntoView {
    view! { <Load data=get_audience(app.clone()) let:audience><AudienceCards app audience /></Load> }
}

#[component]
fn AudienceCards(app: String, audience: Audience) -> impl IntoView {
    let Audience { is_for_strangers, people, not_shown, named_groups, named_people, all_groups } =
        audience;
    let people = people.into_iter().map(|(email, reason)| {
        view! { <li><div class="grow"><PersonLink email /><ReasonLine reason /></div></li> }
    });
    let named_groups = named_groups.into_iter().map(|(group, tenure)| {
        view! {
            <TenureRow tenure remove=Disallow::PATH hidden=fields![app = app, who = group]>
                <a href="/admin/groups">{format!("The group {group}")}</a>
            </TenureRow>
        }
    });
    let named_people = named_people.into_iter().map(|(email, tenure)| {
        let hidden = fields![app = app, who = email];
        view! { <TenureRow tenure remove=Disallow::PATH hidden><PersonLink email /></TenureRow> }
    });
    view! {
        <section class="card">
            <h2>"Who can open it"</h2>
            {is_for_strangers.then(|| view! { <p class="warning">"Anyone who signs in, strangers included. Among them:"</p> })}
            <ul class="rows">
                {people.collect_view()}
                {(not_shown > 0).then(|| view! { <li class="muted">{format!("and {not_shown} more")}</li> })}
            </ul>
        </section>
        <section class="card">
            <h2>"Let in whatever their role"</h2>
            <ul class="rows">{named_groups.collect_view()}{named_people.collect_view()}</ul>
            <Form action=Allow::PATH hidden=fields![app = app] class="fields">
                <label class="grow">
                    "Email or group"
                    <input name="who" value=typed("who") required list="groups" autocomplete="off" autocapitalize="none" />
                </label>
                <GroupSuggestions groups=all_groups />
                <UntilField />
                <button class="button primary">"Let in"</button>
            </Form>
        </section>
    }
}

/// "Yes: they are in the group cousins"
#[component]
fn ReasonLine(reason: Reason) -> impl IntoView {
    let (word, class) = if reason.lets_in { ("Yes", "yes") } else { ("No", "warning") };
    let end = reason.end.map(|end| view! { <LastMinute end /> });
    view! { <p class="muted"><strong class=class>{word}": "</strong>{reason.words}{end}</p> }
}

/// Someone's place in a group or in an app's rule. The children name them.
#[component]
pub fn TenureRow(
    tenure: Tenure,
    /// The server function that takes the place away, when it is posted `hidden`.
    remove: &'static str,
    hidden: Hidden,
    children: Children,
) -> impl IntoView {
    let stored = tenure.stored.map(|end| match end {
        NEVER => "given by a superuser".into_any(),
        end if app_state().clock.now() < end => {
            view! { "given until "<LastMinute end /> }.into_any()
        }
        end => view! { "ended on "<LastMinute end /> }.into_any(),
    });
    let both = (tenure.configured && stored.is_some()).then_some(", and ");
    view! {
        <li>
            <div class="grow">
                {children()}
                <p class="muted">{tenure.configured.then_some("from the configuration")}{both}{stored}</p>
            </div>
            {tenure.stored.map(|_| view! { <PostButton action=remove label="Remove" hidden /> })}
        </li>
    }
}
