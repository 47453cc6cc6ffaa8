//! `/admin/person`: one person, and all that can be done about them.

use super::{
    access::AppsOf,
    groups::GroupsOf,
    parts::{Removal, RoleField, RoleTags},
};
use crate::{
    app::pages::{
        credentials::{
            api_tokens::ApiTokens, oauth_grants::ConnectedApps, sessions::SessionsOf,
            sign_in_methods::SignInMethodsOf,
        },
        prelude::*,
    },
    directory::people::Person,
    policy::Source,
};

#[derive(Serialize, Deserialize)]
pub struct PersonDetails {
    person: Person,
    accounts: Vec<AccountItem>,
    /// The id of their first account, if its provider does not vouch for the address.
    unvouched: Option<i64>,
    /// Whether the caller may change their credentials.
    may_manage: bool,
}

/// An account at a provider that has signed in with this person's email.
#[derive(Serialize, Deserialize)]
struct AccountItem {
    id: i64,
    issuer: String,
    subject: String,
    accepted: bool,
    first_seen: Millis,
}

#[server]
async fn get_person(email: Email) -> Result<PersonDetails, AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    let person = match state.apps.catalog().names(&email) {
        true => state.people.person_or_blank(&by, &email).await?,
        false => state.people.person(&by, &email).await?,
    };
    let identities = state.people.identities(&by, &person).await?;
    let unvouched = identities.iter().find(|identity| identity.unvouched).map(|first| first.id);
    let accounts = identities.into_iter().filter(|identity| identity.passkey.is_empty());
    let accounts = accounts.map(|identity| AccountItem {
        id: identity.id,
        issuer: identity.issuer,
        subject: identity.subject,
        accepted: identity.accepted,
        first_seen: identity.created_at,
    });
    let may_manage = state.people.may_manage(&by, &email);
    Ok(PersonDetails { person, accounts: accounts.collect(), unvouched, may_manage })
}

#[server(prefix = "/api/admin", endpoint = "set-role")]
#[middleware(require::<Superuser>())]
pub async fn set_role(email: Email, role: Role) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    let person = app_state().people.set_role(&by, &email, role).await?;
    done(&links::person(&email), if person.role == role { "role" } else { "role-listed" })
}

#[server(prefix = "/api/admin", endpoint = "block")]
#[middleware(require::<Superuser>())]
pub async fn block(email: Email) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().people.block(&by, &email).await?;
    done(&links::person(&email), "blocked")
}

#[server(prefix = "/api/admin", endpoint = "unblock")]
#[middleware(require::<Superuser>())]
pub async fn unblock(email: Email) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().people.unblock(&by, &email).await?;
    done(&links::person(&email), "unblocked")
}

#[server(prefix = "/api/admin", endpoint = "accept-identity")]
#[middleware(require::<Superuser>())]
pub async fn accept_identity(email: Email, id: i64) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().people.accept_identity(&by, &email, Some(id)).await?;
    done(&links::person(&email), "accepted")
}

#[server(prefix = "/api/admin", endpoint = "delete")]
#[middleware(require::<Superuser>())]
pub async fn delete_person(email: Email) -> Result<(), AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    state.people.delete(&by, &email).await?;
    done("/admin", if state.people.is_listed(&email) { "deleted-listed" } else { "deleted" })
}

#[component]
pub fn PersonPage() -> impl IntoView {
    let details = async {
        let Query(GetPerson { email }) = extract().await?;
        get_person(email).await
    };
    view! {
        <PageTitle text="Person" />
        <Load data=details let:details><PersonCards details /></Load>
    }
}

#[component]
fn PersonCards(details: PersonDetails) -> impl IntoView {
    let PersonDetails { person, accounts, unvouched, may_manage } = details;
    let (email, blocked, identity_changed) =
        (person.row.email.clone(), person.row.blocked, person.row.identity_changed);
    let is_fixed = (person.role, person.source) == (Role::Superuser, Source::Configuration);
    view! {
        <Heading text=email.to_string() />
        {identity_changed.then(|| view! { <ChangedIdentity email=email.clone() accounts may_manage /> })}
        {unvouched.map(|id| view! { <Unvouched email=email.clone() id /> })}
        <RoleCard person is_fixed may_manage />
        <AppsOf person=email.clone() identity_changed />
        <GroupsOf person=email.clone() />
        <SessionsOf person=email.clone() />
        <SignInMethodsOf person=email.clone() />
        <ConnectedApps person=email.clone() />
        <ApiTokens person=email.clone() />
        {(!is_fixed || blocked).then(|| view! { <BlockOrDelete email blocked /> })}
    }
}

#[component]
fn RoleCard(person: Person, is_fixed: bool, may_manage: bool) -> impl IntoView {
    let (email, role) = (person.row.email.clone(), person.role);
    let name = Some(person.row.name.clone()).filter(|name| !name.is_empty());
    let change = if is_fixed {
        let only_they =
            " Only they, or the command line, can change their passkeys, accounts and tokens.";
        view! {
            <p class="muted">"Only an edit to the configuration file can change this."{(!may_manage).then_some(only_they)}</p>
        }
        .into_any()
    } else {
        view! {
            <Form action=SetRole::PATH hidden=fields![email = email] class="fields">
                <RoleField label="Role" selected=role />
                <button class="button primary">"Save role"</button>
            </Form>
        }
        .into_any()
    };
    view! {
        <section class="card">
            <h2 dir="auto">{name.unwrap_or_else(|| "Has not visited yet".into())}</h2>
            <p><RoleTags person /></p>
            {change}
            <p><a href=links::with_query("/admin/audit", [("person", Some(email.as_str()))])>"Their audit log"</a></p>
        </section>
    }
}

#[component]
fn ChangedIdentity(email: Email, accounts: Vec<AccountItem>, may_manage: bool) -> impl IntoView {
    let rows =
        accounts.into_iter().map(|AccountItem { id, issuer, subject, accepted, first_seen }| {
            let hidden = fields![email = email, id = id];
            let standing = match accepted {
                true => view! { <span class="tag">"accepted"</span> }.into_any(),
                false if !may_manage => {
                    view! { <span class="tag warning">"not accepted"</span> }.into_any()
                }
                false => view! { <PostButton action=AcceptIdentity::PATH label="Accept" hidden /> }
                    .into_any(),
            };
            view! {
                <li>
                    <div class="grow">
                        <strong>{subject}</strong>
                        <p class="muted">{issuer}" · first seen "<Ago moment=first_seen /></p>
                    </div>
                    {standing}
                </li>
            }
        });
    view! {
        <section class="card attention">
            <h2>"A different account has used this address"</h2>
            <p>"Accept it only if you know that it is the same person. It then gets their role, and replaces any other account of theirs at that provider, with the passkeys, tokens, links and invitations that it made."</p>
            <ul class="rows">{rows.collect_view()}</ul>
        </section>
    }
}

#[component]
fn Unvouched(email: Email, id: i64) -> impl IntoView {
    view! {
        <section class="card attention">
            <h2>"Google does not vouch for this address"</h2>
            <p>"It is not a Gmail or Workspace address. Google checked it once, perhaps with an earlier holder. Ask them whether they have signed in here, and if not, block this person."</p>
            <PostButton action=AcceptIdentity::PATH label="It was them" hidden=fields![email = email, id = id] />
        </section>
    }
}

#[component]
fn BlockOrDelete(email: Email, blocked: bool) -> impl IntoView {
    let (action, label, class) =
        if blocked { (Unblock::PATH, "Unblock", "") } else { (Block::PATH, "Block", "danger") };
    view! {
        <section class="card stack">
            <h2>"Block or delete"</h2>
            <p class="muted">"A blocked person is signed out and cannot sign in, whatever list they are on."</p>
            <PostButton action label class hidden=fields![email = email] />
            <Removal
                summary="Delete this person"
                loss="Their role, groups, access, block, sessions, tokens and requests go for good, and their name leaves the audit log."
                action=DeletePerson::PATH
                label="Delete for good"
                hidden=fields![email = email]
            />
        </section>
    }
}
