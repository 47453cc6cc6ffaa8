//! Invitations: the card that lists them, and the page that shows a new one.

use super::{
    access::group_names,
    parts::{COPY_THE_LINK, RoleField},
};
use crate::{
    app::pages::{credentials::expiry::LifetimeField, prelude::*},
    config::End,
    model::Name,
    sign_in::identities::Invitation,
    store::Invitations,
};

#[derive(Serialize, Deserialize)]
pub struct OpenInvitations {
    items: Vec<InvitationItem>,
    all_groups: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct InvitationItem {
    id: i64,
    email: Email,
    /// "whitelisted, in cousins"
    gives: String,
    ends_at: Millis,
    may_withdraw: bool,
}

#[derive(Serialize, Deserialize)]
pub struct NewInvitation {
    email: Email,
    link: String,
}

#[server]
async fn get_invitations() -> Result<OpenInvitations, AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    let open = state.identities.invitations(Invitations::All).await?;
    let items = open.into_iter().map(|row| InvitationItem {
        id: row.id,
        gives: row
            .groups
            .iter()
            .fold(row.role.to_string(), |text, group| format!("{text}, in {group}")),
        ends_at: row.ends_at,
        may_withdraw: state.people.may_manage(&by, &row.email),
        email: row.email,
    });
    Ok(OpenInvitations { items: items.collect(), all_groups: group_names(&state.apps.catalog()) })
}

#[server(prefix = "/admin", endpoint = "invitation", input = HtmlForm)]
#[middleware(require::<Proven<Superuser>>())]
pub async fn create_invitation(
    email: Email,
    role: Role,
    expires: End,
    #[server(default)] group: String,
) -> Result<NewInvitation, AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    let groups: Result<Vec<Name>, _> = group.split_whitespace().map(str::parse).collect();
    let groups = groups.map_err(AppError::bad_request)?;
    let wanted = Invitation { email: &email, role, groups: &groups, end: expires };
    let issued = app_state().identities.invite(&by, wanted).await?;
    Ok(NewInvitation { email, link: issued.secret.expose().into() })
}

#[server(prefix = "/api/admin", endpoint = "revoke-invitation")]
#[middleware(require::<Superuser>())]
pub async fn revoke_invitation(id: i64) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().identities.revoke_invitation(&by, id).await?;
    done("/admin", "revoked")
}

#[component]
pub fn InvitationsCard() -> impl IntoView {
    view! {
        <Load data=get_invitations() let:open>
            <section class="card">
                <h2>"Invitations"</h2>
                <ul class="rows">{open.items.into_iter().map(|item| view! { <InvitationRow item /> }).collect_view()}</ul>
                <InvitationForm groups=open.all_groups />
            </section>
        </Load>
    }
}

#[component]
fn InvitationRow(item: InvitationItem) -> impl IntoView {
    let InvitationItem { id, email, gives, ends_at, may_withdraw } = item;
    view! {
        <li>
            <div class="grow">
                <strong>{email.to_string()}</strong>
                <p class="muted">{gives}" · until "<LastMinute end=ends_at /></p>
            </div>
            {may_withdraw.then(|| view! { <PostButton action=RevokeInvitation::PATH label="Withdraw" hidden=fields![id = id] /> })}
        </li>
    }
}

#[component]
fn InvitationForm(groups: Vec<String>) -> impl IntoView {
    let group_box = |group: String| {
        view! { <Checkbox name="group" label=format!("In the group {group}") value=group /> }
    };
    view! {
        <details open=was_refused(CreateInvitation::PATH, &Hidden::new())>
            <summary>"Invite someone by a link"</summary>
            <Form action=CreateInvitation::PATH class="stack">
                <div class="fields">
                    <label class="grow">"Their address"<input type="email" name="email" value=typed("email") required autocomplete="off" /></label>
                    <RoleField label="Invited as" selected=Role::Whitelisted />
                    <LifetimeField usual="7d" />
                </div>
                {groups.into_iter().map(group_box).collect_view()}
                <button class="button primary">"Make the invitation"</button>
            </Form>
        </details>
    }
}

#[component]
pub fn NewInvitationPage() -> impl IntoView {
    let content = match returned() {
        Some(NewInvitation { email, link }) => view! {
            <section class="card">
                <ShownSecret advice=COPY_THE_LINK secret=link.clone() />
                <QrCode address=link />
                <p>{format!("Whoever uses it first signs in as {email} from then on, so send it to them alone.")}</p>
                <a class="button" href="/admin">"Done"</a>
            </section>
        }
        .into_any(),
        None => view! { <ShownOnce /> }.into_any(),
    };
    view! {
        <PageTitle text="New invitation" />
        <Heading text="New invitation" />
        {content}
    }
}
