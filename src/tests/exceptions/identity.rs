use serde_json::{Value, json};

use super::*;
use crate::{
    directory::people::Superuser,
    oidc::keys::{Rotation, Type},
    util::clock::{MINUTE, SECOND},
};

async fn signed(site: &TestSite, browser: &Browser) -> (String, Value) {
    let token = ask(browser, NOTES, "/", &[]).await.header("x-auth-jwt").to_owned();
    assert_eq!(site.state.keys.verify(Type::ID_TOKEN, &token).await.unwrap(), None);
    let claims = site.state.keys.verify(Type::GATE, &token).await.unwrap().unwrap();
    let now = site.now() / SECOND;
    assert!((now + 60..=now + 300).contains(&claims["exp"].as_i64().unwrap()));
    (token, claims)
}

#[tokio::test]
async fn the_signed_identity_is_reused_until_it_ages_or_anything_in_it_changes() {
    let site = TestSite::with(APPS).await;
    let (owner, replica) = (site.signed_in(OWNER).await, site.replica());
    let aunt = site.signed_in(AUNT).await.at(&replica);
    owner.admin("set-role", &[("email", AUNT.email), ("role", "superuser")]).await;
    owner
        .admin("add-member", &[("group", "cousins"), ("email", AUNT.email), ("until", "2m")])
        .await;
    let (_, owners) = signed(&site, &owner).await;
    let (first, claims) = signed(&site, &aunt).await;
    assert_eq!(
        json!([claims["iss"], claims["aud"], claims["email"], claims["role"], claims["groups"]]),
        json!([PORCH, "notes", AUNT.email, "superuser", ["cousins"]])
    );
    assert_ne!(claims["sub"], owners["sub"]);
    let after = async |time| {
        site.advance(time);
        signed(&site, &aunt).await
    };
    assert_eq!(after(MINUTE).await.0, first);
    assert_eq!(after(MINUTE).await.1["groups"], json!([]));
    owner.admin("set-role", &[("email", AUNT.email), ("role", "public")]).await;
    assert_eq!(after(SECOND).await.1["role"], "whitelisted");
    site.state
        .keys
        .rotate(&Superuser::command_line(), Rotation { drop_old: true, ..Default::default() })
        .await
        .unwrap();
    after(SECOND).await;
    assert_eq!(after(4 * MINUTE).await.1["sub"], claims["sub"]);
    assert_eq!(ask(&aunt, "plain.example.net", "/", &[]).await.header("x-auth-jwt"), "");
}

#[tokio::test]
async fn a_guests_has_no_email_and_without_a_key_nobody_is_let_in() {
    let site =
        TestSite::with(&format!("keys.encryption_key = \"{}\"\n{APPS}", "k".repeat(32))).await;
    let (owner, guest) = (site.signed_in(OWNER).await, site.browser());
    visit(&guest, &made(&owner, "/admin/app/guest", &[("app", "notes")]).await).await;
    let (_, claims) = signed(&site, &guest).await;
    assert_eq!(
        json!([claims["sub"], claims["role"], claims["email"]]),
        json!(["guest:1", "guest", null])
    );
    let locked = site.restarted(|config| config.encryption_key = None);
    assert_eq!(ask(&owner.at(&locked), NOTES, "/", &[]).await.status, 503);
}

#[tokio::test]
async fn another_gates_identity_header_is_refused_from_everyone_and_on_open_paths() {
    let site = TestSite::with(APPS).await;
    let (owner, aunt, guest) =
        (site.signed_in(OWNER).await, site.signed_in(AUNT).await, site.browser());
    visit(&guest, &made(&owner, "/admin/app/guest", &[("app", "notes")]).await).await;
    let forged =
        "Remote-User Remote-Groups Remote-Name Remote-Email Remote-Sub Remote-Role REMOTE_USER
        remote.user X-Remote-User X-Remote-Group X-WebAuth-User X_WEBAUTH_USER X-WebAuth-FullName
        X-Forwarded-User X-Forwarded-Email X-Forwarded-Groups X-Forwarded_Preferred_Username
        X-Auth-Request-User X-Auth-Request-Access-Token X-authentik-username X_authentik_groups
        X-Pomerium-Claim-Email X-Vouch-User X-Token-User-Email X-Auth-Username OIDC_CLAIM_email";
    // What tunnels, proxies and apps' own clients add.
    let harmless =
        "Remote-Host Remote-Addr X-Remote-IP X-Real-IP X-Forwarded-Port X-Forwarded-Server
        X-Forwarded-Prefix X-Forwarded-User-Agent Forwarded Cf-Access-Authenticated-User-Email
        Cf-Connecting-IP Tailscale-User-Login X-Amzn-Oidc-Identity X-Auth-Request-Redirect
        X-authentik-CSRF X-Auth-Token X-User-Id X-Requested-With Referer";
    for (caller, path) in [(&aunt, "/"), (&guest, "/"), (&site.browser(), "/public")] {
        for name in forged.split_whitespace() {
            let answer = ask(caller, NOTES, path, &[(name, OWNER.email)]).await;
            answer.assert(403, &name.to_lowercase());
        }
        for name in harmless.split_whitespace() {
            assert_eq!(ask(caller, NOTES, path, &[(name, "1")]).await.status, 200, "{name}");
        }
    }
}
