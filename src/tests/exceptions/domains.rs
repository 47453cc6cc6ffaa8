use super::*;
use crate::util::clock::{MINUTE, SECOND};

const PAGE: &str = "https://diary.example.org/day?n=1&m=%26";

/// From a page of the other domain, to Porch's answer. `there` has that domain's cookies.
async fn set_out(there: &Browser, here: &Browser) -> Answer {
    let start = visit(there, PAGE).await;
    here.get(visit(there, start.header("location")).await.header("location")).await
}

async fn status(there: &Browser, host: &str) -> u16 {
    ask(there, host, "/", &[]).await.status
}

#[tokio::test]
async fn one_sign_in_serves_another_domain_until_it_ends() {
    let site = TestSite::with(APPS).await;
    let (owner, replica) = (site.signed_in(OWNER).await, site.replica());
    for ending in ["logout", "end-sessions", "expiry"] {
        let (here, there) = (site.browser(), site.browser().at(&replica));
        let back = here
            .get(&here.consent(set_out(&there, &here).await.header("location"), AUNT).await)
            .await;
        let finished =
            visit(&there, here.get(back.header("location")).await.header("location")).await;
        assert_eq!(finished.header("location"), PAGE);
        let answer = visit(&there, PAGE).await;
        assert_eq!([answer.header("x-auth-user"), answer.header("cookie")], [AUNT.email, ""]);
        assert_eq!(
            (
                status(&there, "blog.example.org").await,
                status(&there, NOTES).await,
                there.role().await
            ),
            (401, 401, None)
        );
        match ending {
            "logout" => drop(here.post("/auth/logout", &[]).await),
            "expiry" => site.advance(site.state.config.session.idle),
            _ => owner.admin(ending, &[("email", AUNT.email)]).await,
        }
        site.advance(SECOND);
        assert_eq!(status(&there, DIARY).await, 401, "{ending}");
    }
}

#[tokio::test]
async fn tabs_that_set_out_at_once_each_end_at_their_own_address() {
    let site = TestSite::with(APPS).await;
    let (here, there) = (site.signed_in(AUNT).await, site.browser());
    let mut tabs = Vec::new();
    for page in (0..20).map(|n| format!("https://diary.example.org/day/{n}")) {
        // No answer to another tab has come yet, so this one has no cookie to send.
        let tab = site.browser();
        let start = visit(&tab, visit(&tab, &page).await.header("location")).await;
        let pair = tab.cookies.lock().pop().unwrap();
        there.cookies.lock().retain(|held| held.split('=').next() != pair.split('=').next());
        there.cookies.lock().push(pair);
        tabs.push((page, here.get(start.header("location")).await));
    }
    for (page, handoff) in tabs {
        assert_eq!(visit(&there, handoff.header("location")).await.header("location"), page);
        assert_eq!(visit(&there, &page).await.header("x-auth-user"), AUNT.email);
    }
}

#[tokio::test]
async fn a_browser_keeps_its_one_binder_even_under_the_name_that_an_earlier_release_gave_it() {
    let site = TestSite::with(APPS).await;
    let (here, there) = (site.signed_in(AUNT).await, site.browser());
    set_out(&there, &here).await;
    let handoff = set_out(&there, &here).await;
    let [pair] = there.cookies.lock().clone().try_into().unwrap();
    let binder = pair.split_once('=').unwrap().1;
    *there.cookies.lock() = vec![format!("__Host-porch_gate_binder={binder}")];
    assert_eq!(visit(&there, handoff.header("location")).await.header("location"), PAGE);
}

#[tokio::test]
async fn a_code_is_for_one_browser_one_host_one_minute_and_one_use() {
    let site = TestSite::with(APPS).await;
    let (here, there, other) = (site.signed_in(AUNT).await, site.browser(), site.browser());
    let (late, answer) = (set_out(&there, &here).await, set_out(&there, &here).await);
    let finish = answer.header("location");
    set_out(&other, &here).await;
    visit(&other, finish).await.assert(400, "did not finish");
    visit(&site.browser(), finish).await.assert(400, "did not finish");
    visit(&there, &finish.replace("diary", "blog")).await.assert(400, "did not finish");
    let path = finish.trim_start_matches("https://diary.example.org");
    assert_eq!(ask(&there, DIARY, path, &[("sec-purpose", "prefetch")]).await.status, 400);
    other
        .cookies
        .lock()
        .push(format!("__Host-porch_gate_session={}", finish.split(['=', '&']).nth(1).unwrap()));
    assert_eq!(status(&other, DIARY).await, 401);

    assert_eq!(
        [visit(&there, finish).await.status, visit(&there, finish).await.status],
        [302, 400]
    );
    site.advance(MINUTE);
    assert_eq!(visit(&there, late.header("location")).await.status, 400);
}

#[tokio::test]
async fn no_code_goes_to_a_stranger_to_the_session_cookie_alone_or_to_another_address() {
    let site = TestSite::with(APPS).await;
    let (aunt, there) = (site.signed_in(AUNT).await, site.browser());
    set_out(&there, &site.signed_in(STRANGER).await).await.assert(403, "/account?app=diary");
    for to in [
        "https://example.org/",
        "https://diary.example.org:8443/",
        "http://diary.example.org/",
        "https://notes.example.net/",
    ] {
        let answer = aunt.get(&format!("/auth/handoff?binder={}&to={to}", "A".repeat(43))).await;
        assert!(matches!(answer.status, 400 | 404), "{to}");
    }
    let astray =
        visit(&there, "https://diary.example.org/.porch/start?to=https://blog.example.org/").await;
    assert!(astray.header("location").ends_with("diary.example.org%2F"));
    aunt.cookies.lock().retain(|cookie| !cookie.contains("porch_proof"));
    set_out(&there, &aunt).await.assert(401, "once more");
}
