use super::*;

const SECOND: Persona =
    Persona { sub: "second", email: "aunt@example.org", name: "Aunt Elsewhere" };

/// From the tap to the callback's address, unopened.
async fn add(site: &TestSite, browser: &Browser, who: Persona) -> String {
    let answer = browser.post("/api/account/add-account", &[("provider", "other")]).await;
    site.provider.authorize(answer.header("refresh").trim_start_matches("0; url="), who, site.now())
}

#[tokio::test]
async fn an_added_account_signs_in_as_the_same_person_with_nothing_for_the_owner_to_accept() {
    let site = TestSite::with(SETTINGS).await;
    let (owner, aunt) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    let same_address = Persona { sub: "third", ..AUNT };
    let waiting = site.signed_in(same_address).await;
    for who in [SECOND, same_address] {
        assert!(
            aunt.get(&add(&site, &aunt, who).await).await.header("location").ends_with("way-added")
        );
        assert_eq!(me(&site.signed_in(who).await).await, json!([AUNT.email, "whitelisted"]));
    }
    assert!(
        waiting.is("whitelisted").await
            && !owner.get("/admin").await.text.contains("changed identity")
    );

    aunt.post(
        "/api/account/remove-way",
        &[("id", methods_of(&site, AUNT.email).await.last().unwrap())],
    )
    .await;
    assert_eq!(me(&site.signed_in(SECOND).await).await, json!([SECOND.email, "public"]));
}

#[tokio::test]
async fn nobody_adds_anothers_account_or_adds_one_after_their_session_has_ended() {
    let site = TestSite::with(SETTINGS).await;
    let (_, aunt) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    aunt.get(&add(&site, &aunt, OWNER).await).await.assert(409, "under another address");
    aunt.get(&add(&site, &aunt, AUNT).await).await.assert(409, "already");
    let callback = add(&site, &aunt, SECOND).await;
    aunt.sign_in(STRANGER).await;
    aunt.get(&callback).await.assert(409, "no longer signed in");
    assert_eq!(methods_of(&site, AUNT.email).await.len(), 1);
}
