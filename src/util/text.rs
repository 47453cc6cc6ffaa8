//! Text as people type it and as their programs save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const MAX_ADDRESS_CHARS: usize = 300;

/// One line of at most `max_chars`, free of control and direction-override characters, and of
/// Unicode's line and paragraph separators.
pub fn one_line(text: &str, max_chars: usize) -> String {
    let visible = text
        .chars()
        .filter(|c| !matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'))
        .map(|c| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c });
    visible.take(max_chars).collect::<String>().trim().to_owned()
}

/// The same, for a text that must not be cut short: none if it is longer.
pub fn limited(text: &str, max_chars: usize) -> Option<String> {
    Some(one_line(text, max_chars + 1)).filter(|line| line.chars().count() <= max_chars)
}

/// The start of someone's text, in quotes, for a message about it.
pub fn quoted(text: &str) -> String {
    format!("{:?}", format!("{text:.80}"))
}

/// The same for an address, which needs more room.
pub fn quoted_address(address: &str) -> String {
    let is_cut = address.chars().nth(MAX_ADDRESS_CHARS).is_some();
    format!("{:?}", format!("{address:.MAX_ADDRESS_CHARS$}{}", if is_cut { "…" } else { "" }))
}

/// The same, with an ellipsis for each part that can hold a secret: a user and password, a query
/// and a fragment. The address need not be well formed.
pub fn address_for_log(address: &str) -> String {
    let (front, rest) = address.split_at(address.find(['?', '#']).unwrap_or(address.len()));
    let scheme = front.split_once("//").map(|(scheme, _)| scheme);
    let scheme = scheme.filter(|scheme| !scheme.contains(['@', '/']));
    let (scheme, front) = front.split_at(scheme.map_or(0, |scheme| scheme.len() + "//".len()));
    let authority = front.split('/').next().unwrap_or_default();
    let front = authority.rfind('@').map_or(front.into(), |at| format!("…{}", &front[at..]));
    let rest = rest.chars().next().map(|mark| format!("{mark}…")).unwrap_or_default();
    quoted_address(&format!("{scheme}{front}{rest}"))
}

/// Reads UTF-8, UTF-16 or Windows-1252, and makes every line end a `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .filter(|text| !text.contains('\0'))
        .ok_or("this is not a text file: save it as CSV or plain text, in UTF-8")?;
    // Ctrl-Z is the end-of-file mark of some old Windows programs.
    Ok(text
        .trim_end_matches('\u{1a}')
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// The line of the first stray byte in what is mostly UTF-8. [`decode`] would take all of that
/// for Windows-1252, which is harmless in a list of addresses, and garbles prose.
pub fn stray_byte(bytes: &[u8]) -> Option<usize> {
    let before = &bytes[..str::from_utf8(bytes).err()?.valid_up_to()];
    let text = String::from_utf8_lossy(bytes);
    let strays = text.matches(char::REPLACEMENT_CHARACTER).count();
    let is_mostly_sound = text.chars().filter(|c| !c.is_ascii()).count() > 2 * strays;
    (is_mostly_sound && !bytes.contains(&0)).then(|| before.split(|byte| *byte == b'\n').count())
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Mostly ASCII in UTF-16 has a zero in every other byte.
    let zeros = |from| bytes.iter().skip(from).step_by(2).filter(|b| **b == 0).count();
    if zeros(1) > bytes.len() / 4 {
        UTF_16LE
    } else if zeros(0) > bytes.len() / 4 {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// "1 session", "2 sessions".
pub fn count(number: impl TryInto<u64>, one: &str, many: &str) -> String {
    let number = number.try_into().unwrap_or_default();
    format!("{number} {}", if number == 1 { one } else { many })
}

/// An error followed by its causes, for a log line.
pub fn causes(error: &dyn std::error::Error) -> String {
    let chain = std::iter::successors(Some(error), |error| error.source());
    chain.map(ToString::to_string).collect::<Vec<_>>().join(": ")
}

/// For the two places where Leptos does not escape text: a title, and a text area.
pub fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
