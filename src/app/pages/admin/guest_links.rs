//! An app's guest links: the card that lists them, and the page that shows a new one.

use super::parts::COPY_THE_LINK;
use crate::{
    app::pages::{
        credentials::expiry::{LifetimeField, Standing, TokenItem, TokenRow},
        prelude::*,
    },
    config::End,
    credentials::gate_tokens::Wanted,
    directory::apps,
    store::{GateTokenFilter, GateTokenKind, GateTokenRow},
    util::text,
};

#[derive(Serialize, Deserialize)]
pub struct NewGuestLink {
    app: String,
    link: String,
}

/// `None` for an app that has no link, and can have none.
#[server]
async fn get_guest_links(app: String) -> Result<Option<Vec<TokenItem>>, AppError> {
    extract::<Superuser>().await?;
    let state = app_state();
    let catalog = state.apps.catalog();
    let app = apps::find(&catalog, &app)?;
    let which = GateTokenFilter {
        kind: Some(GateTokenKind::GuestLink),
        app: Some(&app.key),
        ..Default::default()
    };
    let item = |link: &GateTokenRow| {
        let (verb, opened) = (
            if link.can_write { "change" } else { "read" },
            text::count(link.uses, "time", "times"),
        );
        TokenItem {
            id: link.id,
            title: if link.name.is_empty() {
                format!("Link {}", link.id)
            } else {
                link.name.clone()
            },
            about: format!("to {verb} {} · opened {opened}", link.path),
            standing: Standing::of(&state, link, true),
            used_at: link.used_at,
        }
    };
    let items: Vec<_> = state.gate_tokens.list(which).await?.iter().map(item).collect();
    Ok((state.config.origins.of_gated(app).is_some() || !items.is_empty()).then_some(items))
}

#[server(prefix = "/admin/app", endpoint = "guest", input = HtmlForm)]
#[middleware(require::<Proven<Superuser>>())]
pub async fn create_guest_link(
    app: String,
    #[server(default)] name: String,
    expires: End,
    #[server(default)] path: String,
    can_write: Option<String>,
) -> Result<NewGuestLink, AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    let path = Some(path.trim()).filter(|path| !path.is_empty()).unwrap_or("/");
    let path = path.parse().map_err(AppError::bad_request)?;
    let wanted = Wanted { app: &app, name: &name, end: expires };
    let made =
        app_state().gate_tokens.make_guest_link(&by, wanted, path, can_write.is_some()).await?;
    Ok(NewGuestLink { app, link: made.secret.expose().into() })
}

#[server(prefix = "/api/admin", endpoint = "revoke-guest-link")]
#[middleware(require::<Superuser>())]
pub async fn revoke_guest_link(app: String, id: i64) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    app_state().gate_tokens.revoke(by.actor(), GateTokenKind::GuestLink, id, None).await?;
    done(&links::app(&app), "revoked")
}

#[component]
pub fn GuestLinks(app: String) -> impl IntoView {
    view! {
        <Load data=get_guest_links(app.clone()) let:items>
            {items.map(|items| view! { <GuestLinksCard app items /> })}
        </Load>
    }
}

#[component]
fn GuestLinksCard(app: String, items: Vec<TokenItem>) -> impl IntoView {
    let rows = items.into_iter().map(|item| {
        let hidden = fields![app = app, id = item.id];
        view! { <TokenRow item><PostButton action=RevokeGuestLink::PATH label="End" hidden /></TokenRow> }
    });
    let hidden = fields![app = app];
    let is_open = was_refused(CreateGuestLink::PATH, &hidden);
    view! {
        <section class="card">
            <h2>"Guest links"</h2>
            <ul class="rows">{rows.collect_view()}</ul>
            <details open=is_open>
                <summary>"Share with someone who has no account"</summary>
                <Form action=CreateGuestLink::PATH hidden class="stack">
                    <label>"Who is it for? (optional)"<input name="name" value=typed("name") maxlength="80" /></label>
                    <div class="fields">
                        <label class="grow">
                            "Only this path (optional)"
                            <input name="path" value=typed("path") placeholder="/album/7" autocapitalize="none" />
                        </label>
                        <LifetimeField usual="7d" />
                    </div>
                    <Checkbox name="can_write" label="The guest may also change things" />
                    <button class="button primary">"Make the link"</button>
                </Form>
            </details>
        </section>
    }
}

#[component]
pub fn NewGuestLinkPage() -> impl IntoView {
    let content = match returned() {
        Some(NewGuestLink { app, link }) => view! {
            <section class="card">
                <ShownSecret advice=COPY_THE_LINK secret=link.clone() />
                <QrCode address=link />
                <p>"Anyone who has it gets in, with no account, until it runs out or you end it."</p>
                <a class="button" href=links::app(&app)>"Done"</a>
            </section>
        }
        .into_any(),
        None => view! { <ShownOnce /> }.into_any(),
    };
    view! {
        <PageTitle text="New guest link" />
        <Heading text="New guest link" />
        {content}
    }
}
