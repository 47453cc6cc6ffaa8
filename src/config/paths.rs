//! `[[apps.ID.paths]]`.

use std::str::FromStr;

use super::{apps, reader::Table};
use crate::policy::{PathRule, Prefix};

pub fn read(app: &mut Table) -> Vec<PathRule> {
    let mut rules: Vec<PathRule> = Vec::new();
    for mut table in app.tables("paths") {
        let Some(rule) = read_one(&mut table) else { continue };
        if rules.iter().any(|earlier| earlier.clashes_with(&rule)) {
            table.reject("prefix", "this path has a rule already");
        }
        rules.push(rule);
    }
    rules
}

fn read_one(table: &mut Table) -> Option<PathRule> {
    let prefix = table.required::<Prefix>("prefix");
    let (is_open, rule) = (table.flag("open"), apps::rule(table));
    let methods: Option<Vec<Method>> = table.list("methods");
    if methods.as_ref().is_some_and(Vec::is_empty) {
        table.reject("methods", "name at least one, or leave the key out for all");
    }
    if is_open == ["role", "groups", "people"].iter().any(|key| table.had(key)) {
        table.reject("open", "give either open = true, or a role, groups or people");
    }
    if !is_open && prefix.as_ref().is_some_and(|prefix| !prefix.is_ascii()) {
        table.reject(
            "prefix",
            "must be ASCII: other letters can be spelled in ways that would miss the rule",
        );
    }
    let methods = methods.into_iter().flatten().map(|Method(name)| name).collect();
    Some(PathRule { prefix: prefix?, methods, rule: (!is_open).then_some(rule) })
}

struct Method(String);

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.bytes().all(|b| b.is_ascii_alphabetic() || b == b'-') {
            true => Ok(Self(text.to_ascii_uppercase())),
            false => Err(format!("{text:?} is not a method, such as GET")),
        }
    }
}
