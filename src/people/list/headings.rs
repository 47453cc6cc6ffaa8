//! What a column's heading says about its contents.

/// Words for "email", with spaces and hyphens taken out.
const EMAIL: &[&str] = &[
    "email",
    "emails",
    "mail",
    "epost",
    "mejl",
    "courriel",
    "correo",
    "correoelectrónico",
    "correoelectronico",
    "sähköposti",
    "emailaddress",
    "emailadresse",
    "emailadres",
    "mailadresse",
    "mailadress",
    "epostadress",
    "epostadresse",
    "mejladress",
];

/// Words that may stand beside it. Any other, as in "E-mail 1 - Label" or "Invited by
/// email", makes it a different column.
const FILLERS: &[&str] = &[
    "address",
    "addresses",
    "adresse",
    "dirección",
    "de",
    "value",
    "primary",
    "secondary",
    "other",
    "home",
    "work",
    "business",
    "personal",
    "contact",
    "user",
    "your",
    "google",
    "account",
];

const NOTES: &[&str] = &["note", "notes", "comment", "comments", "remark", "remarks"];

fn words(heading: &str) -> Vec<String> {
    let words = heading.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

pub fn is_email(heading: &str) -> bool {
    if heading.len() > 80 || heading.contains('@') {
        return false;
    }
    let mut words = words(heading);
    words.retain(|word| !FILLERS.contains(&word.as_str()));
    EMAIL.contains(&words.concat().as_str())
}

pub fn is_notes(heading: &str) -> bool {
    NOTES.contains(&words(heading).concat().as_str())
}
