//! Contacts as phones export them: vCard 2.1, 3.0 or 4.0. Only `EMAIL` is read.

use calcard::{
    Entry, Parser,
    vcard::{VCard, VCardProperty, VCardValue},
};

use super::{List, ListError, addresses};

pub fn is_vcard(text: &str) -> bool {
    text.trim_start().get(..11).is_some_and(|start| start.eq_ignore_ascii_case("BEGIN:VCARD"))
}

pub fn read(text: &str) -> Result<List, ListError> {
    let mut list = List { columns: vec!["each contact's EMAIL".into()], ..Default::default() };
    let mut parser = Parser::new(text.trim_start());
    let mut number = 0;
    loop {
        number += 1;
        let added = match parser.entry() {
            Entry::VCard(card) => add(&mut list, &card),
            Entry::Eof => break,
            _ => Err("it is not a vCard".into()),
        };
        added.map_err(|cause| ListError::Unreadable(format!("contact {number}: {cause}")))?;
    }
    // The parser takes a card that is cut short, though its last address may be too.
    let ends =
        text.lines().filter(|line| line.trim_end().eq_ignore_ascii_case("END:VCARD")).count();
    if ends != number - 1 {
        return Err(ListError::Unreadable("a contact is cut short, or lies within another".into()));
    }
    Ok(list)
}

fn add(list: &mut List, card: &VCard) -> Result<(), String> {
    let emails = card.entries.iter().filter(|entry| entry.name == VCardProperty::Email);
    for value in emails.flat_map(|entry| &entry.values) {
        let VCardValue::Text(text) = value else { return Err("its EMAIL is not text".into()) };
        list.emails.extend(addresses::in_cell(text)?);
    }
    Ok(())
}
