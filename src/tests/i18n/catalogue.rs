//! The shipped files, held against each other, the code and the docs.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use proc_macro2::{TokenStream, TokenTree};

use crate::{
    app::AppError,
    i18n::{File, Language, Languages, Message, say},
    model::labels::IN_ENGLISH,
};

/// A message's id, and its variables.
type Use = (String, BTreeSet<String>);

#[test]
fn every_language_has_every_text_with_the_same_variables() {
    let tags: Vec<_> = File::shipped().iter().map(|file| file.tag.to_string()).collect();
    for promised in ["de", "en", "es", "fr", "it", "nl", "pt", "sv"] {
        assert!(tags.iter().any(|tag| tag == promised), "{promised} is not shipped");
    }
    let english: BTreeSet<_> = File::english().outline().into_iter().collect();
    for file in File::shipped() {
        let own: BTreeSet<_> = file.outline().into_iter().collect();
        let differing: Vec<_> = own.symmetric_difference(&english).collect();
        assert!(differing.is_empty(), "{}.ftl differs from en.ftl in {differing:?}", file.tag);
        assert_eq!(file.outline().len(), own.len(), "{}.ftl has a text twice", file.tag);
    }
}

#[test]
fn the_code_says_every_message_and_no_other_and_gives_each_its_variables() {
    let mut used = BTreeSet::from([("language_name".to_owned(), BTreeSet::new())]);
    uses_in_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut used);
    for error in AppError::all() {
        let message = &error.notice().message;
        let Message::Listed { id, values } = message else { panic!("{error:?}") };
        assert_ne!(Language::english().title(message), *id, "it has no title");
        used.insert((id.to_string(), values.iter().map(|(name, _)| name.to_string()).collect()));
    }
    let mut listed = BTreeMap::<String, BTreeSet<String>>::new();
    for (id, variables) in File::english().outline() {
        let entry = listed.entry(id.trim_end_matches(".title").into()).or_default();
        entry.extend(variables.into_iter().map(Into::into));
    }
    let listed: BTreeSet<Use> = listed.into_iter().collect();
    let (missing, unused): (Vec<_>, Vec<_>) =
        (used.difference(&listed).collect(), listed.difference(&used).collect());
    assert!(missing.is_empty() && unused.is_empty(), "missing: {missing:?}\nunused: {unused:?}");
}

#[test]
fn every_notice_has_a_title_as_every_error_has() {
    let outline = File::english().outline();
    let notices = outline.iter().filter(|(id, _)| id.starts_with("problem_") && !id.contains('.'));
    for (id, _) in notices {
        assert!(outline.iter().any(|(other, _)| *other == format!("{id}.title")), "{id}");
    }
}

#[test]
fn every_language_has_real_plurals() {
    for language in Languages::new(Vec::new(), Default::default()).all() {
        let [one, two] = [1_i64, 2].map(|count| language.text(&say!(days_ago, count = count)));
        assert!(two.contains('2') && one != two.replace('2', "1"), "{one}, {two}");
    }
}

#[test]
fn the_widgets_fall_back_on_the_shipped_english() {
    assert_eq!(Language::english().labels().0, IN_ENGLISH.map(|(_, text)| text));
    let script = include_str!("../../../public/js/auth/defaultUI.js");
    for (key, text) in IN_ENGLISH {
        assert!(
            script.contains(&format!("  {key}: {text:?},\n")),
            "defaultUI.js lacks {key}: {text}"
        );
    }
}

#[test]
fn the_http_reference_lists_every_error_code() {
    let mut titles = BTreeMap::<_, Vec<String>>::new();
    for error in AppError::all() {
        let (title, known) = (
            Language::english().title(&error.notice().message),
            titles.entry((error.code().to_owned(), error.status().as_u16())).or_default(),
        );
        known.extend((!known.contains(&title)).then_some(title));
    }
    let rows = titles.iter().map(|((code, status), titles)| {
        format!("| `{code}` | {status} | {} |\n", titles.join("; "))
    });
    let table = format!(
        "| `error` | Status | A page's heading |\n|---|---|---|\n{}",
        rows.collect::<String>()
    );
    let reference = include_str!("../../../docs/http-api.md");
    assert!(reference.ends_with(&table), "docs/http-api.md should end with:\n{table}");
}

fn uses_in_folder(folder: &Path, used: &mut BTreeSet<Use>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("tests") {
            uses_in_folder(&path, used);
        } else if path.is_file() {
            uses_in(fs::read_to_string(path).unwrap().parse().unwrap(), used);
        }
    }
}

/// Finds each `say!(id, name = …)` and `t!(reader, id, name = …)`.
fn uses_in(code: TokenStream, used: &mut BTreeSet<Use>) {
    let tokens: Vec<_> = code.into_iter().collect();
    let is = |token: &TokenTree, text| {
        !matches!(token, TokenTree::Group(_)) && token.to_string() == text
    };
    for (at, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        uses_in(group.stream(), used);
        let skipped = match &tokens[at.saturating_sub(2)..at] {
            [name, bang] if is(name, "say") && is(bang, "!") => 0,
            [name, bang] if is(name, "t") && is(bang, "!") => 1,
            _ => continue,
        };
        let arguments: Vec<_> = group.stream().into_iter().collect();
        let mut names = arguments
            .split(|token| is(token, ","))
            .skip(skipped)
            .filter_map(|argument| Some(argument.first()?.to_string()));
        // A dollar sign is the one macro calling the other.
        used.extend(names.next().filter(|id| id != "$").map(|id| (id, names.collect())));
    }
}
