//! Invitations, passkeys, Microsoft, added accounts and other devices. `end2end/ways-in` runs them
//! in a browser.

mod accounts;
mod authenticator;
mod devices;
mod invitations;
mod microsoft;
mod passkeys;

use authenticator::Authenticator;
use serde_json::{Value, json};

use super::{
    store::{on_both_databases, site_on},
    support::*,
};
use crate::directory::people::Superuser;

const SETTINGS: &str = r#"passkeys.enabled = true
    providers.other = CLIENT
    groups.cousins = []"#;

const GRAN: &str = "gran@example.org";

type Fields<'a> = &'a [(&'a str, &'a str)];

/// The code of a new invitation, for `GRAN` unless `changes` say otherwise.
async fn invite(owner: &Browser, changes: Fields<'_>) -> String {
    let usual = [("email", GRAN), ("role", "whitelisted"), ("expires", "7d")];
    let kept =
        usual.into_iter().filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    let answer = owner
        .post("/admin/invitation", &kept.chain(changes.iter().copied()).collect::<Vec<_>>())
        .await;
    answer.assert(200, "only this once");
    answer.text.split("?code=").nth(1).unwrap()[..43].into()
}

/// From the tap on a provider's button to the callback's address, unopened.
async fn accept(site: &TestSite, browser: &Browser, code: &str, who: Persona) -> String {
    let answer =
        browser.post("/auth/accept-invitation", &[("code", code), ("provider", "google")]).await;
    site.provider.authorize(answer.header("location"), who, site.now())
}

async fn me(browser: &Browser) -> Value {
    let user = &browser.get("/auth/me").await.json()["user"];
    json!([user["email"], user["role"]])
}

/// The ids of a person's ways in, oldest first.
async fn methods_of(site: &TestSite, address: &str) -> Vec<String> {
    let person =
        site.state.people.person(&Superuser::command_line(), &email(address)).await.unwrap();
    site.state
        .identities
        .of(person.row.id)
        .await
        .unwrap()
        .iter()
        .map(|method| method.id.to_string())
        .collect()
}
