use super::{on_both_databases, site_on};
use crate::{
    store::{Place, TABLES},
    tests::support::*,
    util::clock::{DAY, SECOND},
};

on_both_databases!(
    a_later_app_or_group_of_the_same_name_starts_empty_on_every_replica,
    a_grant_ends_on_time_is_explained_and_is_swept,
    a_grant_outlasts_the_whitelist_and_goes_with_the_person,
    a_copy_names_every_table_that_a_migration_makes,
);

const TREE: &[(&str, &str)] = &[("title", "Family tree"), ("url", "https://tree.example.net")];

async fn a_later_app_or_group_of_the_same_name_starts_empty_on_every_replica(database: &str) {
    let site = site_on(database, "").await;
    let (owner, replica) = (site.signed_in(OWNER).await, site.replica());
    let (aunt, stranger) =
        (site.signed_in(AUNT).await.at(&replica), site.signed_in(STRANGER).await.at(&replica));
    let a_second_later = async || {
        site.advance(SECOND);
        [aunt.may_open("family-tree").await, stranger.may_open("family-tree").await]
    };
    let join = async || {
        owner.admin("add-member", &[("group", "cousins"), ("email", STRANGER.email)]).await
    };
    owner.admin("add-app", TREE).await;
    join().await;
    for who in [AUNT.email, "cousins"] {
        owner.admin("allow", &[("app", "family-tree"), ("who", who)]).await;
    }
    assert_eq!(a_second_later().await, [true, true]);

    owner.admin("remove-group", &[("group", "cousins")]).await;
    join().await;
    assert_eq!(a_second_later().await, [true, false]);
    owner.admin("remove-app", &[("app", "family-tree")]).await;
    owner.admin("add-app", TREE).await;
    assert_eq!(a_second_later().await, [false, false]);
    assert_eq!(
        site.event_kinds().await[3..].join(" "),
        "app_added group_added member_added access_given access_given group_removed group_added member_added app_removed app_added"
    );
}

async fn a_grant_ends_on_time_is_explained_and_is_swept(database: &str) {
    let site = site_on(database, r#"session.idle = "90d""#).await;
    let (owner, aunt) = (site.signed_in(OWNER).await, site.signed_in(AUNT).await);
    owner.admin("add-app", TREE).await;
    owner.admin("allow", &[("app", "family-tree"), ("who", AUNT.email), ("until", "1d")]).await;
    site.advance(DAY - 1);
    assert!(aunt.may_open("family-tree").await);
    site.advance(1);
    assert!(!aunt.may_open("family-tree").await);

    for words in [r#"their access ended on <time datetime="2027-01-16"#, "the rule needs superuser"]
    {
        site.sweep().await;
        owner.get("/admin/person?email=aunt@example.net").await.assert(200, words);
        site.advance(31 * DAY);
    }
}

async fn a_grant_outlasts_the_whitelist_and_goes_with_the_person(database: &str) {
    let site = site_on(database, "").await;
    let (owner, store) = (site.signed_in(OWNER).await, &site.state.store);
    owner.admin("add-app", TREE).await;
    let mut change = store.change(0).await.unwrap();
    let person = change.person_or_new(&email(STRANGER.email)).await.unwrap();
    change.set_place(Place::PersonInApp(person.id, "family-tree"), Some(i64::MAX)).await.unwrap();
    change.forget_if_blank(&[person.email]).await.unwrap();
    change.commit_all(Vec::new()).await.unwrap();
    assert!(site.signed_in(STRANGER).await.may_open("family-tree").await);

    owner.admin("delete", &[("email", STRANGER.email)]).await;
    assert!(!site.signed_in(STRANGER).await.may_open("family-tree").await);
}

async fn a_copy_names_every_table_that_a_migration_makes(database: &str) {
    let site = site_on(database, "").await;
    site.state.store.prepare().await.unwrap();
    let (address, query) = match database.starts_with("sqlite") {
        true => (
            format!("sqlite://{}", site.state.config.database),
            "SELECT name FROM sqlite_master WHERE type = 'table'",
        ),
        false => (
            database.to_owned(),
            "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'",
        ),
    };
    let pool = sqlx::AnyPool::connect(&address).await.unwrap();
    let mut left: Vec<String> = sqlx::query_scalar(query).fetch_all(&pool).await.unwrap();
    left.retain(|table| !TABLES.contains(&table.as_str()) && table != "sqlite_sequence");
    left.sort();
    // Each database has its own format, revision and feed.
    assert_eq!(left, ["_sqlx_migrations", "changes", "site"]);
}
