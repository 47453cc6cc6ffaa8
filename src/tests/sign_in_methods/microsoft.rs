//! A provider with the habits that Microsoft documents. The live service is not part of the tests.

use super::*;

const WORK: &str = "aaaabbbb-0000-cccc-1111-dddd2222eeee";
const PERSONAL: &str = "9188040d-6c67-4c5b-b112-36a304b66dad";

struct Microsoft(TestSite);

impl Microsoft {
    async fn new() -> Self {
        let client = r#"client_id = "porch-tests", client_secret = "secret-of-the-test-client""#;
        let site = Self(
            TestSite::with(&format!(
                r#"providers.microsoft = {{ issuer = "ISSUER/common/v2.0", {client} }}"#
            ))
            .await,
        );
        let template = json!({ "issuer": site.issuer("{tenantid}") });
        site.0.script(|script| (script.metadata, script.key) = (template.clone(), template));
        site
    }

    fn issuer(&self, tenant: &str) -> String {
        format!("{}/{tenant}/v2.0", self.0.provider.issuer)
    }

    fn says(&self, tenant: &str, more: Value) {
        let mut claims =
            json!({ "iss": self.issuer(tenant), "tid": tenant, "email_verified": null });
        claims.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        self.0.script(|script| script.claims = claims);
    }

    async fn sign_in(&self, who: Persona) -> (Answer, Browser) {
        let browser = self.0.browser();
        (browser.get(&browser.consent("/auth/login/microsoft", who).await).await, browser)
    }
}

#[tokio::test]
async fn an_email_counts_only_if_microsoft_has_verified_its_domain() {
    let microsoft = Microsoft::new().await;
    for claims in [
        json!({}),
        json!({ "xms_edov": false }),
        json!({ "xms_edov": "0" }),
        json!({ "email_verified": true }),
        json!({ "xms_edov": true, "email": null, "preferred_username": OWNER.email }),
    ] {
        microsoft.says(WORK, claims);
        microsoft.sign_in(OWNER).await.0.assert(403, "You need an invitation");
    }
    for (tenant, verified, who) in [(WORK, json!(true), OWNER), (PERSONAL, json!("1"), AUNT)] {
        microsoft.says(tenant, json!({ "xms_edov": verified }));
        assert_ne!(microsoft.sign_in(who).await.1.role().await.unwrap(), "public");
    }
}

#[tokio::test]
async fn a_token_must_name_its_own_tenant_and_be_signed_by_a_key_for_it() {
    let microsoft = Microsoft::new().await;
    for claims in [
        json!({ "tid": PERSONAL }),
        json!({ "tid": null }),
        json!({ "iss": format!("https://example.org/{WORK}/v2.0") }),
    ] {
        microsoft.says(WORK, claims);
        microsoft.sign_in(OWNER).await.0.assert(400, "could not be confirmed");
    }
    for tenant in ["common", "{tenantid}"] {
        microsoft.says(tenant, json!({ "xms_edov": true }));
        microsoft.sign_in(OWNER).await.0.assert(400, "could not be confirmed");
    }
    let limited = Microsoft::new().await;
    limited.0.script(|script| script.key = json!({ "issuer": limited.issuer(PERSONAL) }));
    for (tenant, status) in [(WORK, 400), (PERSONAL, 302)] {
        limited.says(tenant, json!({ "xms_edov": true }));
        assert_eq!(limited.sign_in(AUNT).await.0.status, status);
    }
}

#[tokio::test]
async fn an_invitation_binds_the_account_within_its_tenant_alone() {
    let microsoft = Microsoft::new().await;
    let site = &microsoft.0;
    let wanted = crate::sign_in::identities::Invitation {
        email: &email(GRAN),
        role: crate::Role::Whitelisted,
        groups: &[],
        end: "1d".parse().unwrap(),
    };
    let issued = site.state.identities.invite(&Superuser::command_line(), wanted).await.unwrap();
    let link = issued.secret.expose();
    assert!(!format!("{:?}", issued.secret).contains(&link[link.len() - 8..]));
    microsoft.says(PERSONAL, json!({}));
    let browser = site.browser();
    let answer = browser
        .post(
            "/auth/accept-invitation",
            &[("code", link.split_once('=').unwrap().1), ("provider", "microsoft")],
        )
        .await;
    assert!(answer.header("location").contains("prompt=select_account"));
    browser.get(&site.provider.authorize(answer.header("location"), STRANGER, site.now())).await;
    assert_eq!(me(&microsoft.sign_in(STRANGER).await.1).await, json!([GRAN, "whitelisted"]));
    microsoft.says(WORK, json!({}));
    microsoft.sign_in(STRANGER).await.0.assert(403, "You need an invitation");
}

#[tokio::test]
async fn with_one_issuer_an_email_that_only_user_info_verifies_still_counts() {
    let microsoft = Microsoft(TestSite::with("providers.microsoft = CLIENT").await);
    for (is_verified, status) in [(json!(null), 403), (json!(true), 302)] {
        microsoft.0.script(|script| {
            script.claims = json!({ "email_verified": null });
            script.user_info =
                json!({ "sub": AUNT.sub, "email": AUNT.email, "email_verified": is_verified });
        });
        let (answer, _) = microsoft.sign_in(AUNT).await;
        answer.assert(status, if status == 403 { "You need an invitation" } else { "" });
    }
}
