use super::*;
use crate::{
    policy::{Catalog, Client, Configured, Icon, Stored, Tenure},
    tests::support::*,
    util::clock::NEVER,
};

fn household() -> Catalog {
    let link = || App::link(PORCH.parse().unwrap(), "News".into(), "Daily".into(), Role::Public);
    let configured = Configured {
        apps: vec![
            app("tree", Rule::new(Role::Superuser, [], [email(OWNER.email)])),
            link(),
            link(),
            App::gate("*.tools.example.net".parse().unwrap(), only(Role::Superuser)),
        ],
        groups: vec![(name("cousins"), vec![email(AUNT.email)])],
    };
    let stored = Stored {
        apps: vec![
            app("tree", only(Role::Public)),
            App { id: "copy".into(), ..app("tree", only(Role::Public)) },
        ],
        app_hosts: Vec::new(),
        icons: vec![("tree".into(), "v1".into())],
        clients: vec![("copy".into(), Client::default())],
        groups: vec![name("chess")],
        memberships: vec![
            (name("chess"), email(AUNT.email), 30),
            (name("gone"), email(STRANGER.email), NEVER),
        ],
        person_grants: vec![("gone".into(), email(STRANGER.email), 20)],
        group_grants: vec![("tree".into(), name("chess"), 10)],
    };
    Catalog::new(&configured, &stored)
}

#[test]
fn the_configuration_keeps_its_ids_and_hosts_and_the_store_adds_to_them() {
    let catalog = household();
    let titles: Vec<_> = catalog.apps().iter().map(|app| &*app.title).collect();
    assert_eq!(titles, ["tree", "News", "News", "*.tools.example.net", "tree"]);
    let (tree, link) = (catalog.gated("tree.example.net").unwrap(), &catalog.apps()[1]);
    assert_eq!((&*tree.id, tree.rule.role), ("tree", Role::Superuser));
    assert!(matches!(&tree.icon, Some(Icon::Stored(version)) if version == "v1"));
    assert_eq!(tree.rule.groups[&name("chess")], Tenure { configured: false, stored: Some(10) });
    assert!(tree.url.is_some() && link.url.is_some() && link.text == "Daily");
    assert!(
        catalog.gated("a.tools.example.net").is_some() && catalog.gated("example.net").is_none()
    );
    assert!(catalog.app("copy").unwrap().gate.is_none());
    assert!(catalog.client("copy").is_some() && catalog.client("tree").is_none());
}

#[test]
fn a_group_counts_until_its_end_and_only_for_someone_accepted_and_not_blocked() {
    let (catalog, aunt) = (household(), email(AUNT.email));
    let groups =
        |who, now| catalog.groups_of(who, now).map(|it| &**it).collect::<Vec<_>>().join(" ");
    let who = subject(&aunt, Role::Public);
    assert_eq!([groups(who, 29), groups(who, 30)], ["chess cousins", "cousins"]);
    assert_eq!(groups(Subject { blocked: true, ..who }, 0), "");
    assert_eq!(groups(Subject { accepted: false, ..who }, 0), "");
    assert_eq!(catalog.members(&name("cousins")), [(&aunt, Tenure::CONFIGURED)]);
    assert_eq!(catalog.groups().values().copied().collect::<Vec<_>>(), [false, true]);
}

#[test]
fn it_knows_whom_it_names_and_how_many_grants_have_ended() {
    let catalog = household();
    assert_eq!(
        [OWNER, AUNT, STRANGER].map(|who| catalog.names(&email(who.email))),
        [true, true, false]
    );
    assert_eq!([9, 10, 25, 30].map(|now| catalog.ended(now)), [0, 1, 2, 3]);
}
