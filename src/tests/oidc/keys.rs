//! Signing keys, and clients that are added in the console.

use super::*;
use crate::{
    directory::people::Superuser,
    oidc::keys::Rotation,
    util::clock::{DAY, SECOND},
};

const ENCRYPTED: &str = r#"keys.encryption_key = "thirty-two-characters-or-even-more""#;

impl Apps {
    async fn kids(&self) -> Vec<Value> {
        let keys = self.site.browser().get("/oidc/jwks").await.json();
        keys["keys"].as_array().unwrap().iter().map(|key| key["kid"].clone()).collect()
    }

    /// The same database, served with another `keys.encryption_key`.
    fn restarted(&self, key: Option<&str>) -> Self {
        Self {
            site: self.site.restarted(|config| config.encryption_key = key.map(Into::into)),
            ..self.clone()
        }
    }
}

#[tokio::test]
async fn replicas_share_one_key_and_a_rotation_breaks_no_token() {
    let apps = Apps::new().await;
    let (replica, aunt) = (apps.replica(), apps.site.signed_in(AUNT).await);
    assert!(apps.site.state.keys.list().await.unwrap().is_empty());
    let (here, there) = tokio::join!(apps.kids(), replica.kids());
    assert!(here == there && here.len() == 1);

    let old = replica.tokens(&aunt, &[]).await;
    let kid =
        apps.site.state.keys.rotate(&Superuser::command_line(), Rotation::default()).await.unwrap();
    assert_eq!(replica.kids().await, [kid.clone().into(), here[0].clone()]);
    apps.site.advance(SECOND);
    let new = replica.refresh("photos", &old).await.json();
    assert_eq!(part(text(&new["id_token"]), 0)["kid"], kid);
    assert_eq!(apps.verified(&old).await["sub"], apps.verified(&new).await["sub"]);

    apps.site.advance(90 * DAY);
    assert_eq!(apps.kids().await, [kid]);
    let kid = apps
        .site
        .state
        .keys
        .rotate(&Superuser::command_line(), Rotation { drop_old: true, ..Default::default() })
        .await
        .unwrap();
    assert_eq!(apps.kids().await, [kid]);
}

#[tokio::test]
async fn an_encrypted_key_signs_nothing_without_its_secret_and_a_code_is_not_lost_by_that() {
    let apps = Apps::with(ENCRYPTED).await;
    let aunt = apps.site.signed_in(AUNT).await;
    let tokens = apps.tokens(&aunt, &[]).await;
    // How every such key starts, in base64.
    assert!(!apps.site.database_bytes().contains("ADANBgkqhkiG9w0BAQEFAASC"));
    let code = code(&aunt, &[]).await;
    for key in [None, Some("another-secret-of-thirty-two-characters")] {
        let locked = apps.restarted(key);
        locked.redeem(&code, &[]).await.assert(503, "temporarily_unavailable");
        locked.verified(&tokens).await;
    }
    apps.redeem(&code, &[]).await.assert(200, "id_token");
}

#[tokio::test]
async fn a_key_from_before_the_secret_is_encrypted_at_the_next_start() {
    let apps = Apps::new().await;
    let (kids, aunt) = (apps.kids().await, apps.site.signed_in(AUNT).await);
    assert!(apps.site.database_bytes().contains("ADANBgkqhkiG9w0BAQEFAASC"));
    let later = apps.restarted(Some("thirty-two-characters-or-even-more"));
    later.site.state.keys.prepare().await.unwrap();
    assert!(later.site.state.keys.list().await.unwrap()[0].is_sealed && later.kids().await == kids);
    later.verified(&later.tokens(&aunt, &[]).await).await;
}

#[tokio::test]
async fn a_client_from_the_console_keeps_people_out_once_removed_and_its_text_stays_text() {
    let apps = Apps::new().await;
    let owner = apps.site.signed_in(OWNER).await;
    owner
        .admin("add-app", &[("title", "Wiki</title><b>"), ("url", "https://wiki.example.net")])
        .await;
    let add = async |uri| {
        owner
            .post(
                "/admin/app/client",
                &[("app", "wiki-title-b"), ("redirect_uris", uri), ("public", "on")],
            )
            .await
    };
    add("").await.assert(409, "needs a redirect address");
    add("javascript:alert(1)").await.assert(400, "leads to no app");
    add("https://wiki.example.net/</textarea><b>").await.assert(200, "public client");
    add(CALLBACK).await.assert(409, "has a client already");
    assert!(!owner.get("/admin/app?id=wiki-title-b").await.text.contains("<b>"));

    owner.admin("edit-client", &[("app", "wiki-title-b"), ("redirect_uris", CALLBACK)]).await;
    let query = phone_request(&[("client_id", "wiki-title-b"), ("redirect_uri", CALLBACK)]);
    let asking = owner.get(&format!("/oidc/authorize?{query}&prompt=consent")).await;
    assert!(asking.status == 200 && !asking.text.contains("<b>"));
    let code = &returned(&owner.get(&format!("/oidc/authorize?{query}")).await)["code"];
    let form = [
        ("client_id", "wiki-title-b"),
        ("grant_type", "authorization_code"),
        ("code", code),
        ("redirect_uri", CALLBACK),
        ("code_verifier", VERIFIER),
    ];
    let tokens = apps.post("phone", "token", &form).await.json();
    apps.user_info(&tokens).await.assert(200, OWNER.email);
    owner.admin("remove-client", &[("app", "wiki-title-b")]).await;
    add(CALLBACK).await.assert(200, "public client");
    apps.user_info(&tokens).await.assert(401, "invalid_token");
    owner
        .post("/api/admin/remove-client", &[("app", "photos")])
        .await
        .assert(409, "configuration file");
}
