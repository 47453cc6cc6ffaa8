//! The owner's own words: a folder of Fluent files, and names for the roles.

use tempfile::TempDir;

use super::choice::{language_of, reading};
use crate::{
    config::{Draft, Environment},
    tests::support::{AUNT, TestSite},
};

fn folder(files: &[(&str, &[u8])]) -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let setting = format!("language.folder = {:?}", folder.path());
    (folder, setting)
}

fn problems(settings: &str) -> String {
    let text = format!("public_url = \"https://example.net\"\npasskeys.enabled = true\n{settings}");
    Draft::parse(&text, ".".as_ref(), &Environment::default()).problems.join("\n")
}

#[tokio::test]
async fn a_file_adds_a_language_or_rewords_one_and_what_it_lacks_is_found_elsewhere() {
    let (_kept, setting) = folder(&[
        ("fi.ftl", "\u{feff}language_name = Suomi\r\nwelcome = Hyvää päivää\r\n".as_bytes()),
        ("sv.ftl", b"welcome = Stig p\xe5 <b>\nproblem_not_found =\n  .title = Tomt"),
        ("pt-BR.ftl", b"welcome = Oi"),
        ("he.ftl", "welcome_by_name = שלום { $name }".as_bytes()),
        ("._sv.ftl", b"\0\x05"),
    ]);
    let site = TestSite::with(&setting).await;
    let (visitor, aunt) = (site.browser(), site.signed_in(AUNT).await);
    let finnish = reading(&visitor, "/", "fi-FI").await;
    for words in ["Hyvää päivää", "Sign in to see your apps.", ">Suomi</button>"] {
        finnish.assert(200, words);
    }
    reading(&visitor, "/", "sv").await.assert(200, "<h1>Stig på &lt;b&gt;</h1>");
    for words in ["<h1>Tomt</h1>", "Adressen"] {
        reading(&visitor, "/nothing", "sv").await.assert(404, words);
    }
    reading(&visitor, "/auth/labels", "pt-BR").await.assert(200, "Família");
    assert_eq!(language_of(&reading(&visitor, "/", "pt-PT").await), "pt");
    for words in [r#"<html lang="he" dir="rtl">"#, "\u{2068}Test Aunt\u{2069}"] {
        reading(&aunt, "/", "he").await.assert(200, words);
    }
}

#[tokio::test]
async fn a_text_that_cannot_be_used_is_remarked_on_and_passed_over() {
    let (_kept, setting) = folder(&[("en.ftl", b"welcom = Hi\nwelcome = Hi { $name }")]);
    let site = TestSite::with(&setting).await;
    site.browser().get("/").await.assert(200, "<h1>Welcome</h1>");
    assert_eq!(
        site.state.config.languages.remarks,
        [
            "en.ftl has welcom, which Porch never says.",
            "en.ftl uses $name in welcome, which has no such variable."
        ]
    );
}

#[test]
fn bad_files_and_settings_are_all_reported() {
    let (_kept, setting) = folder(&[
        ("sv.ftl", b"welcome = Hej\nsign_in Logga in"),
        ("swedish.ftl", b"welcome = Hej"),
        ("de.ftl", &vec![b'\n'; 300_000]),
        ("es.ftl", b"welcome = \xc2\xa1Ol\xc3\xa9!\nsign_in = Sesi\xf3n"),
        ("fr.ftl", "\nwelcome = { \"\\u00é\" }".as_bytes()),
        ("it.ftl", format!("welcome = {}", "{ F(".repeat(50_000)).as_bytes()),
    ]);
    let long = "x".repeat(25);
    let found =
        problems(&format!("{setting}\nlanguage.default = \"tlh\"\nrole_names.public = \"{long}\""));
    for problem in [
        "sv.ftl: line 2: this is not valid Fluent",
        "es.ftl: line 2: a character is not UTF-8",
        "fr.ftl: line 2: this is not valid Fluent: a bad escape",
        "it.ftl: line 1: this is not valid Fluent: too many open brackets",
        "swedish.ftl: name it for its language",
        "de.ftl: a language can have up to 256 KiB",
        "language.default: \"tlh\" is not one of de, en,",
        "role_names.public: can have up to 24 characters",
    ] {
        assert!(found.contains(problem), "{problem} is not in {found}");
    }
    assert!(problems("language.folder = \"nowhere\"").contains("nowhere: No such file"));
}

#[tokio::test]
async fn the_owners_name_for_a_role_holds_in_every_language_and_in_no_json() {
    let aunt = TestSite::with(r#"role_names.whitelisted = "Clan <3""#).await.signed_in(AUNT).await;
    for language in ["en", "sv"] {
        let page = reading(&aunt, "/account", language).await;
        page.assert(200, r#"<span class="porch-role">Clan &lt;3</span>"#);
        page.assert(200, r#"<span class="tag">Clan &lt;3</span>"#);
    }
    assert_eq!(aunt.get("/auth/labels").await.json()["public"], "Visitor");
    assert!(aunt.is("whitelisted").await);
}
