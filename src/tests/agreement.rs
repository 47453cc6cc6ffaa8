//! For any people, groups and rules, everything that answers "may they open it?" says the same,
//! and says what a plain model does.

use proptest::{collection::vec, prelude::*, sample::select};

use super::{gate::forwarded, support::*};
use crate::{
    cli::explain,
    config::End,
    directory::{
        apps::{Grantee, Settings},
        people::Superuser,
    },
    model::Role,
    util::clock::{DAY, SECOND},
};

const PEOPLE: [Persona; 3] = [OWNER, AUNT, STRANGER];
const ROLES: [Role; 3] = [Role::Superuser, Role::Whitelisted, Role::Public];

/// How a place in a rule or a group is given.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Given {
    Not,
    ByFile,
    ForGood,
    ForADay,
    ForAWeek,
}

#[derive(Clone, Debug)]
struct App {
    is_stored: bool,
    role: Role,
    groups: Vec<Given>,
    people: Vec<Given>,
}

impl Given {
    fn any() -> impl Strategy<Value = Self> {
        select(vec![
            Self::Not,
            Self::Not,
            Self::Not,
            Self::ByFile,
            Self::ForGood,
            Self::ForADay,
            Self::ForAWeek,
        ])
    }

    /// The test looks two days later.
    fn holds(self) -> bool {
        !matches!(self, Self::Not | Self::ForADay)
    }

    fn stored(self, has_no_file: bool) -> Option<End> {
        match self {
            Self::Not => None,
            Self::ByFile => has_no_file.then_some(End::Never),
            Self::ForGood => Some(End::Never),
            Self::ForADay => Some(End::After(DAY)),
            Self::ForAWeek => Some(End::After(7 * DAY)),
        }
    }
}

fn in_file(given: &[Given], name: impl Fn(usize) -> String) -> Vec<String> {
    (0..given.len()).filter(|at| given[*at] == Given::ByFile).map(name).collect()
}

async fn site_with(apps: &[App], groups: &[Vec<Given>]) -> TestSite {
    let (person, group) = (|at: usize| PEOPLE[at].email.to_owned(), |at| format!("g{at}"));
    let mut settings = String::new();
    for (at, members) in groups.iter().enumerate() {
        settings += &format!("groups.g{at} = {:?}\n", in_file(members, person));
    }
    for (at, App { role, groups, people, .. }) in
        apps.iter().enumerate().filter(|(_, app)| !app.is_stored)
    {
        let (groups, people) = (in_file(groups, group), in_file(people, person));
        settings += &format!(
            r#"apps.a{at} = {{ url = "https://a{at}.example.net", gate = true, role = "{role}", groups = {groups:?}, people = {people:?} }}
            "#
        );
    }
    let (site, by) = (TestSite::with(&settings).await, &Superuser::command_line());
    let changes = &site.state.apps;
    for (at, members) in groups.iter().enumerate() {
        for (who, end) in
            PEOPLE.iter().zip(members).filter_map(|(who, given)| Some((who, given.stored(false)?)))
        {
            changes
                .add_member(by, &group(at).parse().unwrap(), &email(who.email), end)
                .await
                .unwrap();
        }
    }
    for (at, app) in apps.iter().enumerate() {
        let id = format!("a{at}");
        if app.is_stored {
            let settings =
                Settings { role: Some(app.role), gate: Some(true), ..Default::default() };
            changes
                .add(
                    by,
                    id.parse().ok(),
                    format!("https://{id}.example.net").parse().unwrap(),
                    settings,
                )
                .await
                .unwrap();
        }
        let names = (0..app.groups.len()).map(group).chain((0..PEOPLE.len()).map(person));
        for (name, given) in names.zip(app.groups.iter().chain(&app.people)) {
            if let Some(end) = given.stored(app.is_stored) {
                changes.allow(by, &id, &name.parse::<Grantee>().unwrap(), end).await.unwrap();
            }
        }
    }
    site
}

/// The gate's answer, `/auth/me`'s, the front page's, the list of tiles', and the icon's.
async fn answers(browser: &Browser, id: &str) -> [bool; 5] {
    let host = format!("{id}.example.net");
    [
        browser.send("GET", "/auth/verify", &forwarded(&host, "/"), "").await.status == 200,
        browser.may_open(id).await,
        browser.get("/").await.text.contains(&host),
        browser.get("/api/tiles").await.text.contains(&host),
        browser.get(&format!("/icon?app={id}")).await.status == 200,
    ]
}

async fn check(apps: Vec<App>, groups: Vec<Vec<Given>>) {
    let site = site_with(&apps, &groups).await;
    let mut browsers = Vec::new();
    for who in PEOPLE {
        browsers.push(site.signed_in(who).await);
    }
    let outsiders = [site.browser(), site.signed_in(Persona { sub: "another", ..STRANGER }).await];
    site.advance(2 * DAY + SECOND);

    for (at, app) in apps.iter().enumerate() {
        let id = format!("a{at}");
        for (index, browser) in browsers.iter().enumerate() {
            let by_group = app
                .groups
                .iter()
                .zip(&groups)
                .any(|(given, members)| given.holds() && members[index].holds());
            let expected = ROLES[index] >= app.role || by_group || app.people[index].holds();
            assert_eq!(
                answers(browser, &id).await,
                [expected; 5],
                "{} at {id}",
                PEOPLE[index].email
            );

            let catalog = site.state.apps.catalog();
            let person = site
                .state
                .people
                .person(&Superuser::command_line(), &email(PEOPLE[index].email))
                .await
                .unwrap();
            let found = explain::app_at(
                &catalog,
                &format!("https://{id}.example.net/page").parse().unwrap(),
            )
            .unwrap();
            assert_eq!(
                explain::verdict(&catalog, found, None, Some(&person), site.now())
                    .starts_with("allowed"),
                expected
            );
        }
        for outsider in &outsiders {
            assert_eq!(answers(outsider, &id).await, [false; 5]);
        }
    }
    for (index, browser) in browsers.iter().enumerate() {
        let expected: Vec<_> = (0..groups.len())
            .filter(|at| groups[*at][index].holds())
            .map(|at| format!("g{at}"))
            .collect();
        assert_eq!(
            browser.get("/auth/me").await.json()["user"]["groups"],
            serde_json::json!(expected)
        );
    }
    assert_eq!(outsiders[1].get("/auth/me").await.json()["user"]["groups"], serde_json::json!([]));
}

fn app() -> impl Strategy<Value = App> {
    (
        any::<bool>(),
        select(vec![Role::Public, Role::Whitelisted, Role::Superuser, Role::Superuser]),
        vec(Given::any(), 2),
        vec(Given::any(), 3),
    )
        .prop_map(|(is_stored, role, groups, people)| App { is_stored, role, groups, people })
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 24, max_shrink_iters: 50, ..seeded() })]

    #[test]
    fn the_gate_me_the_front_page_and_check_agree(apps in vec(app(), 1..5), groups in vec(vec(Given::any(), 3), 2)) {
        tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(check(apps, groups));
    }
}
