//! What is kept for apps and groups that have left the configuration.

use crate::{app::pages::prelude::*, directory::apps::DormantKind, policy::AppKind};

#[derive(Serialize, Deserialize)]
pub struct DormantList {
    items: Vec<DormantItem>,
    /// Only the file's superusers may wake or discard.
    may_decide: bool,
    /// The id and the title of each app that could be given a dormant app's data.
    heirs: Vec<(String, String)>,
}

#[derive(Serialize, Deserialize)]
struct DormantItem {
    kind: DormantKind,
    key: String,
    id: String,
    /// Where an app last was, if that is known.
    host: Option<String>,
    /// The host of the app that has its id now.
    namesake_host: Option<String>,
    holds: Vec<String>,
}

#[server]
async fn get_dormant() -> Result<DormantList, AppError> {
    let (state, by) = (app_state(), extract::<Superuser>().await?);
    let (all, catalog) = (state.apps.dormant().await?, state.apps.catalog());
    let items = all.into_iter().map(|dormant| DormantItem {
        id: dormant.id().into(),
        namesake_host: dormant
            .namesake(&catalog)
            .and_then(|app| Some(app.url.as_ref()?.host_str()?.into())),
        kind: dormant.kind,
        key: dormant.key,
        host: dormant.host,
        holds: dormant.holds,
    });
    let heirs = catalog.apps().iter().filter(|app| app.kind != AppKind::Link);
    Ok(DormantList {
        items: items.collect(),
        may_decide: state.people.is_owner(&by),
        heirs: heirs.map(|app| (app.id.clone(), app.title.clone())).collect(),
    })
}

#[server(prefix = "/api/admin", endpoint = "discard-dormant")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn discard_dormant(kind: DormantKind, key: String) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    app_state().apps.discard(&by, kind, &key).await?;
    done(page_listing(kind), "discarded")
}

/// `app` is the id of the app that gets a dormant app's data.
#[server(prefix = "/api/admin", endpoint = "wake-dormant")]
#[middleware(require::<Proven<Superuser>>())]
pub async fn wake_dormant(
    kind: DormantKind,
    key: String,
    app: Option<String>,
) -> Result<(), AppError> {
    let Proven(by) = extract::<Proven<Superuser>>().await?;
    app_state().apps.wake(&by, kind, &key, app.as_deref()).await?;
    done(page_listing(kind), "woken")
}

fn page_listing(kind: DormantKind) -> &'static str {
    match kind {
        DormantKind::App => "/admin/apps",
        DormantKind::Group => "/admin/groups",
    }
}

/// For Admin's first page.
#[component]
pub fn DormantWarning() -> impl IntoView {
    view! {
        <Load data=get_dormant() let:list>
            {list.items.first().map(|first| view! {
                <p class="flash warning">
                    "An app or a group has left the configuration file. "
                    <a href=page_listing(first.kind)>"See what is dormant"</a>"."
                </p>
            })}
        </Load>
    }
}

/// The card is left out if nothing of this kind is dormant.
#[component]
pub fn DormantCard(kind: DormantKind) -> impl IntoView {
    let (title, text) = match kind {
        DormantKind::App => (
            "Dormant apps",
            "These are no longer in the configuration file. What is kept for one opens nothing, and returns by itself when the file has the same id at the same host.",
        ),
        DormantKind::Group => (
            "Dormant groups",
            "These are no longer in the configuration file. What is kept for one opens nothing, and returns by itself when the file has its name again.",
        ),
    };
    let card = move |DormantList { mut items, may_decide, heirs }| {
        items.retain(|item| item.kind == kind);
        let row = |item| view! { <DormantRow item may_decide heirs=heirs.clone() /> };
        (!items.is_empty()).then(|| {
            view! {
                <section class="card attention">
                    <h2>{title}</h2>
                    <p class="muted">{text}</p>
                    <ul class="rows">{items.into_iter().map(row).collect_view()}</ul>
                </section>
            }
        })
    };
    view! { <Load data=get_dormant() children=card /> }
}

#[component]
fn DormantRow(item: DormantItem, may_decide: bool, heirs: Vec<(String, String)>) -> impl IntoView {
    let DormantItem { kind, key, id, host, namesake_host, holds } = item;
    let hidden = fields![kind = if kind == DormantKind::App { "app" } else { "group" }, key = key];
    let question = namesake_host.map(|host| {
        view! { <p>{format!("Its id now belongs to an app at {host}. If that is the same app, wake this for it.")}</p> }
    });
    let choices = may_decide.then(|| {
        view! {
            <details class="whole" open=was_refused(WakeDormant::PATH, &hidden)>
                <summary>"Wake"</summary>
                <WakeForm kind id=id.clone() heirs hidden=hidden.clone() />
            </details>
            <details class="whole removal">
                <summary>"Discard"</summary>
                <p>"All of it is deleted, and does not return."</p>
                <PostButton action=DiscardDormant::PATH label="Discard for good" hidden class="danger" />
            </details>
        }
    });
    view! {
        <li>
            <div class="grow">
                <strong>{id}</strong>
                <p class="muted">{host.map(|host| format!("Was at {host} · "))}{holds.join(", ")}</p>
                {question}
            </div>
            {choices}
        </li>
    }
}

#[component]
fn WakeForm(
    kind: DormantKind,
    id: String,
    heirs: Vec<(String, String)>,
    hidden: Hidden,
) -> impl IntoView {
    if kind == DormantKind::Group {
        return view! {
            <p>"The group is kept here from now on. Its stored members get back what it opens."</p>
            <PostButton action=WakeDormant::PATH label="Wake the group" hidden />
        }
        .into_any();
    }
    let options = [(String::new(), "Choose an app".into())].into_iter().chain(heirs).collect();
    view! {
        <p>"Its grants, client, tokens and guest links then open the app that you choose."</p>
        <Form action=WakeDormant::PATH hidden class="fields">
            <label class="grow">"Give it to"<Select name="app" options selected=id required=true /></label>
            <button class="button">"Give it"</button>
        </Form>
    }
    .into_any()
}
