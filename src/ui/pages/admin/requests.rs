//! The open requests for access, at the top of the console.

use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    api::{
        admin::{Approve, Decline},
        links,
    },
    base::clock::Millis,
    store::RequestRow,
    ui::pages::parts::{action, ago},
};

pub fn card(requests: Vec<RequestRow>, now: Millis) -> AnyView {
    if requests.is_empty() {
        return ().into_any();
    }
    view! {
        <section class="card attention">
            <h2>"Waiting for access"</h2>
            <ul class="rows">{requests.into_iter().map(|request| row(request, now)).collect_view()}</ul>
        </section>
    }
    .into_any()
}

fn row(request: RequestRow, now: Millis) -> AnyView {
    let RequestRow { email, name, note, accepted, created_at, .. } = request;
    let approve = match accepted {
        true => action(Approve::PATH, "Approve", "primary", &[("email", &email)]),
        false => {
            view! { <a class="button" href=links::person(&email)>"Review the changed identity"</a> }
                .into_any()
        }
    };
    view! {
        <li>
            <div class="grow">
                <strong>{email.to_string()}</strong>
                <p class="muted"><bdi>{name}</bdi>" · asked "{ago(created_at, now)}</p>
                {(!note.is_empty()).then(|| view! { <blockquote dir="auto">{note}</blockquote> })}
            </div>
            <div class="buttons">{approve}{action(Decline::PATH, "Decline", "", &[("email", &email)])}</div>
        </li>
    }
    .into_any()
}
