//! Which stored data an app gets, over any history of its table in the file.

use proptest::{collection::vec, option, prelude::*, sample::select};

use super::*;
use crate::{
    policy::{AppHost, Catalog, Configured, Stored, app_id},
    tests::support::*,
};

const HOSTS: [&str; 3] = ["a.example.net", "b.example.net", "c.example.net"];

fn wiki_at(host: &str, kind: AppKind) -> App {
    App::named(&name("wiki"), kind, format!("https://{host}").parse().unwrap(), only(Role::Public))
}

/// The home of the app `wiki`, given those that are stored.
fn app_host_of(app: App, app_hosts: &[AppHost]) -> AppHost {
    let stored = Stored { app_hosts: app_hosts.to_vec(), ..Default::default() };
    let catalog = Catalog::new(&Configured { apps: vec![app], groups: Vec::new() }, &stored);
    let app_host = catalog.app("wiki").unwrap().app_host().unwrap();
    for other in app_hosts {
        assert_eq!(catalog.app_with_key(&other.key).is_some(), other.key == app_host.key);
    }
    app_host
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_app_gets_what_was_left_at_its_host_or_what_it_never_left_and_nothing_else(
        history in vec(option::of(select(HOSTS.to_vec())), 1..12),
    ) {
        let mut app_hosts: Vec<AppHost> = Vec::new();
        for host in history {
            let now = host.map(|host| app_host_of(wiki_at(host, AppKind::Configured), &app_hosts));
            if let Some(now) = &now {
                let at_its_host = app_hosts.iter().find(|app_host| app_host.host == now.host);
                let expected = at_its_host.or(app_hosts.iter().find(|app_host| !app_host.has_left));
                prop_assert_eq!(app_hosts.iter().find(|app_host| app_host.key == now.key), expected);
                prop_assert_eq!(app_id(&now.key), "wiki");
                app_hosts.retain(|app_host| app_host.key != now.key);
            }
            app_hosts.iter_mut().for_each(|app_host| app_host.has_left = true);
            app_hosts.extend(now);
        }
    }
}

#[test]
fn an_app_of_the_file_and_a_stored_one_do_not_inherit_from_each_other_at_another_host() {
    for [first, later] in
        [[AppKind::Stored, AppKind::Configured], [AppKind::Configured, AppKind::Stored]]
    {
        let app_hosts = [app_host_of(wiki_at(HOSTS[0], first), &[])];
        assert_eq!(app_host_of(wiki_at(HOSTS[0], later), &app_hosts).key, "wiki");
        assert_eq!(app_host_of(wiki_at(HOSTS[1], later), &app_hosts).key, "wiki b.example.net");
    }
}

#[test]
fn data_whose_host_is_not_known_goes_to_an_app_of_the_file_alone() {
    let app_hosts =
        [AppHost { key: "wiki".into(), host: String::new(), is_stored: false, has_left: true }];
    assert_eq!(app_host_of(wiki_at(HOSTS[0], AppKind::Configured), &app_hosts).key, "wiki");
    assert_ne!(app_host_of(wiki_at(HOSTS[0], AppKind::Stored), &app_hosts).key, "wiki");
}
