//! `/admin`: requests, everyone, and adding someone.

use super::{
    dormant::DormantWarning,
    invitations::InvitationsCard,
    parts::{IfEmpty, ListRemarks, PersonLink, RoleField, RoleTags},
    person::SetRole,
    requests::{RequestItem, RequestsCard, open_requests},
};
use crate::{app::pages::prelude::*, directory::people::Person};

#[derive(Serialize, Deserialize)]
pub struct Household {
    search: String,
    people: Paged<Person>,
    requests: Vec<RequestItem>,
    /// Why the whitelist file cannot be read.
    whitelist_problem: Option<String>,
    whitelist_remarks: Vec<String>,
}

/// `q` is a part of a name or an email, and `after` the last email of the page before.
#[server]
async fn get_household(
    #[server(default)] q: String,
    after: Option<Email>,
) -> Result<Household, AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    let people = state.people.search(&by, &q, after.as_ref(), PAGE_QUERY).await?;
    let people = Paged::new(people, |last| {
        links::with_query("/admin", [("q", Some(&*q)), ("after", Some(last.row.email.as_str()))])
    });
    Ok(Household {
        search: q,
        people,
        requests: open_requests(&state, &by).await?,
        whitelist_problem: state.people.whitelist_problem(),
        whitelist_remarks: state.people.whitelist_remarks(),
    })
}

#[component]
pub fn PeoplePage() -> impl IntoView {
    let household = async {
        let Query(GetHousehold { q, after }) = extract().await?;
        get_household(q, after).await
    };
    view! {
        <PageTitle text="People" />
        <Load data=household let:household><HouseholdCards household /></Load>
    }
}

#[component]
fn HouseholdCards(household: Household) -> impl IntoView {
    let Household { search, people, requests, whitelist_problem, whitelist_remarks } = household;
    // While someone waits, answering them is the obvious action.
    let is_obvious = requests.is_empty();
    view! {
        <Heading text="People" />
        {whitelist_problem.map(|problem| view! {
            <p class="flash warning">"The whitelist file cannot be read, so the last good list stays in force. "{problem}</p>
        })}
        <DormantWarning />
        <RequestsCard requests />
        <section class="card">
            <h2>"Add someone"</h2>
            <Form action=SetRole::PATH class="fields">
                <label class="grow">"Email"<input type="email" name="email" value=typed("email") required autocomplete="off" /></label>
                <RoleField label="Role" selected=Role::Whitelisted />
                <button class="button" class:primary=is_obvious>"Add"</button>
            </Form>
        </section>
        <InvitationsCard />
        <section class="card">
            <h2>"Everyone"</h2>
            <form class="fields" role="search" action="/admin">
                <label class="grow">"Name or email"<input type="search" name="q" value=search /></label>
                <button class="button">"Search"</button>
            </form>
            <ul class="rows">
                <IfEmpty when=people.rows.is_empty() text="Nobody matches." />
                {people.rows.into_iter().map(|person| view! { <PersonLine person /> }).collect_view()}
            </ul>
            <NextPage next=people.next label="More people" />
        </section>
        {(!whitelist_remarks.is_empty()).then(|| view! {
            <section class="card">
                <h2>"How the whitelist file is read"</h2>
                <ListRemarks remarks=whitelist_remarks />
            </section>
        })}
    }
}

#[component]
fn PersonLine(person: Person) -> impl IntoView {
    let seen = match person.row.last_seen {
        Some(moment) => {
            view! { <bdi>{person.row.name.clone()}</bdi>" · seen "<Ago moment /> }.into_any()
        }
        None => "Has not visited yet".into_any(),
    };
    view! {
        <li>
            <div class="grow"><PersonLink email=person.row.email.clone() /><p class="muted">{seen}</p></div>
            <p><RoleTags person /></p>
        </li>
    }
}
