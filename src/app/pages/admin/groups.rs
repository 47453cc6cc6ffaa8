//! `/admin/groups`: each group, its members, and what it opens; and a person's groups.

use super::{
    access::{TenureRow, group_names},
    dormant::DormantCard,
    parts::{GroupSuggestions, IfEmpty, PersonLink, Removal, UntilField},
};
use crate::{
    app::pages::prelude::*, config::End, directory::apps::DormantKind, model::Name, policy::Tenure,
};

const PAGE: &str = "/admin/groups";

#[derive(Serialize, Deserialize)]
pub struct Group {
    name: String,
    is_configured: bool,
    /// The id and the title of each app that it opens.
    opens: Vec<(String, String)>,
    members: Vec<(Email, Tenure)>,
}

#[derive(Serialize, Deserialize)]
pub struct Memberships {
    held: Vec<(String, Tenure)>,
    all_groups: Vec<String>,
}

#[server]
async fn get_groups() -> Result<Vec<Group>, AppError> {
    extract::<Superuser>().await?;
    let state = app_state();
    let (catalog, now) = (state.apps.catalog(), state.clock.now());
    let groups = catalog.groups().iter().map(|(name, is_configured)| {
        let apps = catalog.apps().iter();
        let opens =
            apps.filter(|app| app.rule.groups.get(name).is_some_and(|held| held.holds_at(now)));
        Group {
            name: name.to_string(),
            is_configured: *is_configured,
            opens: opens.map(|app| (app.id.clone(), app.title.clone())).collect(),
            members: catalog
                .members(name)
                .into_iter()
                .map(|(email, held)| (email.clone(), held))
                .collect(),
        }
    });
    Ok(groups.collect())
}

#[server]
async fn get_memberships(email: Email) -> Result<Memberships, AppError> {
    extract::<Superuser>().await?;
    let catalog = app_state().apps.catalog();
    let held = catalog.memberships(&email).map(|(group, held)| (group.to_string(), held)).collect();
    Ok(Memberships { held, all_groups: group_names(&catalog) })
}

/// With `person`, it ends on their page.
#[server(prefix = "/api/admin", endpoint = "add-member")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn add_member(
    group: Name,
    email: Email,
    until: Option<End>,
    person: Option<Email>,
) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    app_state().apps.add_member(&by, &group, &email, until.unwrap_or_default()).await?;
    done(&person.as_ref().map_or(PAGE.into(), links::person), "member-added")
}

#[server(prefix = "/api/admin", endpoint = "remove-member")]
#[middleware(require::<Superuser>())]
pub async fn remove_member(
    group: Name,
    email: Email,
    person: Option<Email>,
) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().apps.remove_member(&by, &group, &email).await?;
    done(&person.as_ref().map_or(PAGE.into(), links::person), "withdrawn")
}

#[server(prefix = "/api/admin", endpoint = "remove-group")]
#[middleware(require::<Superuser>())]
pub async fn remove_group(group: Name) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().apps.remove_group(&by, &group).await?;
    done(PAGE, "group-removed")
}

#[component]
pub fn GroupsPage() -> impl IntoView {
    view! {
        <PageTitle text="Groups" />
        <Heading text="Groups" />
        <DormantCard kind=DormantKind::Group />
        <Load data=get_groups() let:groups>
            <AddMemberCard groups=groups.iter().map(|group| group.name.clone()).collect() />
            {groups.into_iter().map(|group| view! { <GroupCard group /> }).collect_view()}
        </Load>
    }
}

#[component]
fn AddMemberCard(groups: Vec<String>) -> impl IntoView {
    view! {
        <section class="card">
            <h2>"Add someone to a group"</h2>
            <p class="muted">"A new name, such as cousins, makes a new group. Then let the group in on an app's page."</p>
            <Form action=AddMember::PATH class="fields">
                <label class="grow">
                    "Group"
                    <input name="group" value=typed("group") required list="groups" autocomplete="off" autocapitalize="none" />
                </label>
                <GroupSuggestions groups />
                <label class="grow">"Email"<input type="email" name="email" value=typed("email") required autocomplete="off" /></label>
                <UntilField />
                <button class="button primary">"Add"</button>
            </Form>
        </section>
    }
}

#[component]
fn GroupCard(group: Group) -> impl IntoView {
    let Group { name, is_configured, opens, members } = group;
    let (opens_nothing, is_empty) = (opens.is_empty(), members.is_empty());
    let opens = opens.into_iter().enumerate().map(|(index, (id, title))| {
        view! { {if index == 0 { "Opens " } else { ", " }}<a href=links::app(&id)>{title}</a> }
    });
    let rows = members.into_iter().map(|(email, tenure)| {
        let hidden = fields![group = name, email = email];
        view! { <TenureRow tenure remove=RemoveMember::PATH hidden><PersonLink email /></TenureRow> }
    });
    let removal = (!is_configured).then(|| {
        view! {
            <Removal
                summary="Remove this group"
                loss="Its members lose what it opens for them."
                action=RemoveGroup::PATH
                label="Remove for good"
                hidden=fields![group = name]
            />
        }
    });
    view! {
        <section class="card">
            <h2>{name.clone()}</h2>
            <p class="muted">{opens_nothing.then_some("Opens no app yet")}{opens.collect_view()}"."</p>
            <ul class="rows"><IfEmpty when=is_empty text="Nobody is in it." />{rows.collect_view()}</ul>
            {removal}
        </section>
    }
}

/// For a person's page. Nothing on a site that has no group.
#[component]
pub fn GroupsOf(person: Email) -> impl IntoView {
    let data = get_memberships(person.clone());
    let card = move |Memberships { held, all_groups }| {
        let rows = held.into_iter().map(|(group, tenure)| {
            let hidden = fields![group = group, email = person, person = person];
            view! { <TenureRow tenure remove=RemoveMember::PATH hidden><strong>{group}</strong></TenureRow> }
        });
        let options: Vec<_> = all_groups.into_iter().map(|name| (name.clone(), name)).collect();
        (!options.is_empty()).then(|| {
            view! {
                <section class="card">
                    <h2>"Groups"</h2>
                    <ul class="rows">{rows.collect_view()}</ul>
                    <Form action=AddMember::PATH hidden=fields![email = person, person = person] class="fields">
                        <label class="grow">"Group"<Select name="group" options /></label>
                        <UntilField />
                        <button class="button">"Add to group"</button>
                    </Form>
                </section>
            }
        })
    };
    view! { <Load data children=card /> }
}
