//! When an API token, a guest link or an invitation ends.

use crate::{
    app::pages::prelude::*, i18n::t, model::SLOT, state::AppState, store::GateTokenRow,
    util::clock::NEVER,
};

/// An API token or a guest link, as a list shows it.
#[derive(Serialize, Deserialize)]
pub struct TokenItem {
    pub id: i64,
    pub title: String,
    pub about: String,
    pub standing: Standing,
    pub used_at: Option<Millis>,
}

#[derive(Serialize, Deserialize)]
pub enum Standing {
    WorksUntil(Millis),
    EndedAt(Millis),
    /// The token's maker could no longer make it. Only Admin says so.
    MakerIsGone,
    DoesNotWork,
}

impl Standing {
    pub fn of(state: &AppState, token: &GateTokenRow, in_admin: bool) -> Self {
        match token.ends_at {
            end if end <= state.clock.now() => Self::EndedAt(end),
            _ if in_admin && token.maker.is_some() && !state.gate_tokens.stands(token) => {
                Self::MakerIsGone
            }
            _ if !state.gate_tokens.works(token) => Self::DoesNotWork,
            end => Self::WorksUntil(end),
        }
    }
}

/// The children are the row's button.
#[component]
pub fn TokenRow(item: TokenItem, children: Children) -> impl IntoView {
    let locale = use_locale();
    let at = |text, end| view! { <Filled text><LastMinute end /></Filled> }.into_any();
    let standing = match item.standing {
        Standing::WorksUntil(NEVER) => t!(locale, has_no_end).into_any(),
        Standing::WorksUntil(end) => at(t!(locale, until, time = SLOT), end),
        Standing::EndedAt(end) => at(t!(locale, ended_on, time = SLOT), end),
        Standing::MakerIsGone => {
            "stopped, as its maker is no longer a superuser who could make it".into_any()
        }
        Standing::DoesNotWork => t!(locale, does_not_work).into_any(),
    };
    view! {
        <li>
            <div class="grow">
                <strong dir="auto">{item.title}</strong>
                <p class="muted">{item.about}" · "{standing}" · "<LastUsed moment=item.used_at /></p>
            </div>
            {children()}
        </li>
    }
}

#[component]
pub fn LifetimeField(usual: &'static str) -> impl IntoView {
    let locale = use_locale();
    let spans = [
        ("1d", t!(locale, span_days, count = 1_i64)),
        ("7d", t!(locale, span_week)),
        ("30d", t!(locale, span_months, count = 1_i64)),
        ("90d", t!(locale, span_months, count = 3_i64)),
        ("365d", t!(locale, span_years, count = 1_i64)),
        ("1826d", t!(locale, span_years, count = 5_i64)),
    ];
    let options = spans.map(|(span, words)| (span.to_owned(), words)).to_vec();
    view! { <label>{t!(locale, it_lasts)}<Select name="expires" options selected=usual /></label> }
}
