//! Discovery and keys: the cases of the OpenID Foundation's Config RP plan that apply.

use serde_json::{Value, json};

use super::support::*;
use crate::base::clock::{MINUTE, SECOND};

#[tokio::test]
async fn unusable_metadata_stops_sign_in_until_it_is_mended() {
    let site = TestSite::new().await;
    for metadata in [
        json!({ "issuer": "https://other.example.org" }),
        json!({ "token_endpoint": null }),
        json!({ "jwks_uri": null }),
        json!({ "authorization_endpoint": "javascript:alert(1)" }),
        json!({ "authorization_endpoint": "http://plain.example.org/authorize" }),
    ] {
        site.script(|script| script.metadata = metadata);
        site.browser().get("/auth/login/google").await.assert(503, "Google is not answering");
        site.advance(SECOND);
    }
    site.script(|script| script.metadata = Value::Null);
    site.signed_in(AUNT).await;
}

#[tokio::test]
async fn the_secret_goes_in_the_body_if_the_provider_takes_it_no_other_way() {
    let site = TestSite::new().await;
    site.script(|script| {
        script.metadata = json!({ "token_endpoint_auth_methods_supported": ["client_secret_post"] })
    });
    assert!(site.signed_in(AUNT).await.is("whitelisted").await);
}

#[tokio::test]
async fn a_promised_iss_must_be_on_the_callback_and_be_right() {
    let site = TestSite::new().await;
    site.script(|script| {
        script.metadata = json!({ "authorization_response_iss_parameter_supported": true })
    });
    let right = format!("&iss={}", site.provider.issuer);
    for (tail, status) in [("", 400), ("&iss=https://other.example.org", 400), (&right, 302)] {
        let browser = site.browser();
        let callback = browser.consent("/auth/login/google", AUNT).await;
        assert_eq!(browser.get(&(callback + tail)).await.status, status, "{tail}");
    }
}

#[tokio::test]
async fn keys_are_cached_and_a_rotation_is_followed_at_once() {
    for header in [Value::Null, json!({ "kid": null })] {
        let site = TestSite::new().await;
        site.script(|script| script.header = header);
        site.signed_in(AUNT).await;
        site.signed_in(AUNT).await;
        site.script(|script| {
            (script.signing_key, script.published) = (Key::Second, vec![Key::Second])
        });
        site.signed_in(AUNT).await;
        site.script(|script| assert_eq!(script.key_fetches, 2));
    }
}

#[tokio::test]
async fn unknown_keys_cannot_make_porch_fetch_without_limit() {
    let site = TestSite::new().await;
    site.script(|script| script.signing_key = Key::Second);
    for _ in 0..10 {
        assert_eq!(site.browser().sign_in(AUNT).await.status, 400);
    }
    site.script(|script| assert_eq!(script.key_fetches, 5));
    site.script(|script| script.published.push(Key::Second));
    site.advance(MINUTE);
    site.signed_in(AUNT).await;
}

#[tokio::test]
async fn a_withdrawn_key_stops_working_when_its_cache_time_ends() {
    let site = TestSite::new().await;
    site.script(|script| script.keys_cache_control = "public, max-age=120");
    site.signed_in(AUNT).await;
    site.script(|script| script.published = vec![Key::Second]);
    site.advance(119 * SECOND);
    site.signed_in(AUNT).await;
    site.advance(SECOND);
    assert_eq!(site.browser().sign_in(AUNT).await.status, 400);
}
