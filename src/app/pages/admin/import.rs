//! `/admin/import`: a list is uploaded and previewed, and then the preview is confirmed.

use axum::{Json, extract::State};

use super::parts::ListRemarks;
use crate::{
    app::{extract::Upload, pages::prelude::*},
    directory::people::{
        Preview,
        list::{self, ListError},
    },
    state::AppState,
    util::text,
};

pub const PAGE: &str = "/admin/import";
pub const CONFIRM: &str = Import::PATH;
const MAX_SHOWN: usize = 200;

#[derive(Serialize, Deserialize)]
pub struct ReadList {
    preview: Preview,
    /// How the list was read.
    remarks: Vec<String>,
}

/// Takes a file, pasted text, or both. It changes nothing.
pub async fn preview_list(
    State(state): State<AppState>,
    by: Superuser,
    upload: Upload,
) -> Result<Json<ReadList>, AppError> {
    let with_retry =
        |error: ListError| AppError::from(error).action("Choose another list".into(), PAGE);
    let read = tokio::task::spawn_blocking(move || {
        let lists = upload.0.iter().filter(|(name, _)| name != PAGE_FIELD);
        let (mut emails, mut remarks) = (Vec::new(), Vec::new());
        for list in list::read_all(lists.map(|(_, bytes)| &bytes[..]))? {
            remarks.extend(list.remarks());
            emails.extend(list.emails);
        }
        list::drop_repeats(&mut emails);
        if emails.is_empty() && remarks.is_empty() {
            return Err(ListError::Unreadable("there is no address in it".into()));
        }
        Ok((emails, remarks))
    });
    let (emails, remarks) = read.await.map_err(AppError::unavailable)?.map_err(with_retry)?;
    Ok(Json(ReadList { preview: state.people.preview(&by, emails).await?, remarks }))
}

/// `emails` are the preview's new addresses, with spaces between them.
#[server(prefix = "/api/admin", endpoint = "import")]
#[middleware(require::<Superuser>())]
pub async fn import(emails: String) -> Result<(), AppError> {
    let by = extract::<Superuser>().await?;
    let emails: Result<Vec<Email>, _> = emails.split_whitespace().map(str::parse).collect();
    app_state().people.import(&by, &emails.map_err(AppError::bad_request)?).await?;
    done("/admin", "imported")
}

#[component]
pub fn ImportPage() -> impl IntoView {
    let card = match returned() {
        Some(list) => view! { <PreviewCard list /> }.into_any(),
        None => view! { <UploadForm /> }.into_any(),
    };
    view! {
        <PageTitle text="Import" />
        <Heading text="Import a list" />
        {card}
    }
}

#[component]
fn UploadForm() -> impl IntoView {
    view! {
        <Form action=PAGE class="card stack" upload=true>
            <p>"Whitelist many people at once. You see who that would be before anything changes."</p>
            <label>"Contacts (vCard), a spreadsheet (xlsx, ods or CSV) or a text file, up to 10 MB"<input type="file" name="file" /></label>
            <label>"Or paste addresses, such as the recipients of an email"<TextArea name="text" rows=5 /></label>
            <button class="button primary">"Preview"</button>
        </Form>
    }
}

#[component]
fn PreviewCard(list: ReadList) -> impl IntoView {
    let ReadList { preview: Preview { new, unchanged, blocked }, remarks } = list;
    let confirm = (!new.is_empty()).then(|| {
        let hidden = fields![emails = new.iter().map(Email::as_str).collect::<Vec<_>>().join(" ")];
        view! { <PostButton action=Import::PATH label="Whitelist them" hidden class="primary" /> }
    });
    view! {
        <div class="card stack">
            <p>"Nothing has changed yet."</p>
            <ListRemarks remarks />
            <Addresses what="to be whitelisted" emails=new />
            <Addresses what="with access already" emails=unchanged />
            <Addresses what="blocked, and staying so" emails=blocked />
            <div class="buttons">{confirm}<a class="button" href=PAGE>"Cancel"</a></div>
        </div>
    }
}

#[component]
fn Addresses(what: &'static str, emails: Vec<Email>) -> impl IntoView {
    let shown = emails.iter().take(MAX_SHOWN).map(|email| view! { <li>{email.to_string()}</li> });
    let rest = (emails.len() > MAX_SHOWN).then(
        || view! { <li class="muted">{format!("and {} more", emails.len() - MAX_SHOWN)}</li> },
    );
    (!emails.is_empty()).then(|| {
        view! {
            <section>
                <h2>{format!("{} {what}", text::count(emails.len(), "person", "people"))}</h2>
                <ul class="addresses">{shown.collect_view()}{rest}</ul>
            </section>
        }
    })
}
