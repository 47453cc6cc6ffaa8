//! The ways in which programs read one path. They differ in how often they decode it, in what
//! they take for a slash or for its end, and in whether they resolve its dots.

use std::borrow::Cow;

use percent_encoding::percent_decode;

/// Some programs end a path at these, or drop the rest of a segment.
const CUTS: [char; 3] = [';', '?', '#'];

/// A path that still changes after this many decodings may lead anywhere.
const MAX_TOKENS: usize = 6;

/// Bounds on where a path leads, whichever program reads it.
pub struct Readings<'a> {
    /// The decoded segments with which every reading starts.
    stem: Cow<'a, str>,
    /// The path as the least particular of programs would read it.
    loose: Cow<'a, str>,
    is_simple: bool,
    /// All that lies under the path counts too.
    is_tree: bool,
}

impl<'a> Readings<'a> {
    /// `None` if the path may lead anywhere.
    pub fn of(raw: &'a [u8], is_tree: bool) -> Option<Self> {
        if is_simple(raw) {
            let path = str::from_utf8(raw).ok()?;
            let has_capitals = raw.iter().any(u8::is_ascii_uppercase);
            let loose = if has_capitals { path.to_ascii_lowercase().into() } else { path.into() };
            return Some(Self { stem: path.into(), loose, is_simple: true, is_tree });
        }
        let mut segments: Vec<_> = segments(raw)?.map_while(plain_segment).collect();
        let loose = loosened(raw)?;
        // Some routers do not take `/a//b` to be under `/a`.
        let mut rest = loose.split('/').skip(1 + segments.len());
        if rest.next() == Some("") && rest.next().is_some() {
            segments.pop();
        }
        let climbs: usize = loose.split('/').map(climbs).sum();
        if climbs == 0 {
            let stem = joined(&segments).into();
            return Some(Self { stem, loose: loose.into(), is_simple: false, is_tree });
        }
        // Programs disagree on which segment a `..` undoes, so only the highest folder that the
        // path can climb to is known. A segment beyond ASCII may itself be a `..` in disguise.
        let depth = segments.iter().take_while(|segment| segment.is_ascii()).count();
        segments.truncate(depth.checked_sub(climbs)?);
        let stem = joined(&segments);
        let loose = folded(&stem).into();
        Some(Self { stem: stem.into(), loose, is_simple: false, is_tree: true })
    }

    /// Whether every reading lies under a decoded prefix.
    pub fn stay_under(&self, prefix: &str) -> bool {
        is_under(&self.stem, prefix)
    }

    /// Whether some reading may reach under a [`folded`] prefix.
    pub fn may_reach(&self, prefix: &str) -> bool {
        if self.is_simple && !self.is_tree {
            return is_under(&self.loose, prefix);
        }
        let mut wanted = prefix.split('/').skip(1).peekable();
        let mut may_skip = false;
        for segment in self.loose.split('/').skip(1) {
            let name = trimmed(before_cut(segment));
            if wanted.next_if_eq(&name).is_none() && !name.is_empty() && !may_skip {
                return wanted.peek().is_none();
            }
            // Cut off here, the path names a folder above the prefix.
            if self.is_tree && segment.contains(CUTS) {
                return true;
            }
            // A `;` can swallow encoded slashes, and the segment after `//` can pass for a host.
            may_skip |= name.is_empty() || segment.contains(';');
        }
        self.is_tree || wanted.peek().is_none()
    }
}

/// The decoded path with no slash at its end, if there is only one way to read it.
pub fn plain(raw: &[u8]) -> Option<String> {
    let segments: Option<Vec<_>> = segments(raw)?.map(plain_segment).collect();
    segments.map(|segments| joined(&segments))
}

/// A plain path as programs compare it that mind neither case nor padding.
pub fn folded(path: &str) -> String {
    path.split('/').map(|segment| caseless(trimmed(segment))).collect::<Vec<_>>().join("/")
}

pub fn is_under(path: &str, prefix: &str) -> bool {
    path.as_bytes().get(prefix.len()).is_none_or(|next| *next == b'/') && path.starts_with(prefix)
}

/// Most paths are: from the root, with only unreserved bytes, and no slash or end after a dot,
/// nor a slash after a slash. That is plain, and takes one pass to tell.
fn is_simple(raw: &[u8]) -> bool {
    let is_fine = |pair: &[u8]| match pair[1] {
        b'/' => !matches!(pair[0], b'/' | b'.'),
        byte => byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b'~'),
    };
    raw.starts_with(b"/") && !raw.ends_with(b".") && raw.windows(2).all(is_fine)
}

/// `None` unless the path starts at the root.
fn segments(raw: &[u8]) -> Option<impl Iterator<Item = &[u8]>> {
    let path = raw.strip_suffix(b"/").unwrap_or(raw);
    raw.starts_with(b"/").then(|| path.split(|byte| *byte == b'/').skip(1))
}

fn joined(segments: &[Cow<str>]) -> String {
    segments.iter().flat_map(|segment| ["/", segment.as_ref()]).collect()
}

/// The decoded segment, if every program takes it for one name.
fn plain_segment(raw: &[u8]) -> Option<Cow<'_, str>> {
    let name = percent_decode(raw).decode_utf8().ok()?;
    let is_mark = |c: char| {
        c.is_control()
            || CUTS.contains(&c)
            || matches!(c, '/' | '\\' | '․' | '‥' | '﹒' | '．' | '／' | '＼')
    };
    let decodes_again = name.split('%').skip(1).any(looks_escaped);
    (!trimmed(&name).is_empty() && !decodes_again && !name.contains(is_mark)).then_some(name)
}

/// Takes what follows a `%`.
fn looks_escaped(rest: &str) -> bool {
    rest.starts_with(|c: char| c.is_ascii_alphanumeric())
}

/// Decoded for as long as that changes anything, and with no case. `None` for a path whose
/// readings have no bound.
fn loosened(raw: &[u8]) -> Option<String> {
    let mut bytes = raw.to_vec();
    for _ in 0..MAX_TOKENS {
        let decoded: Vec<u8> = percent_decode(&bytes).collect();
        if decoded != bytes {
            bytes = decoded;
            continue;
        }
        if is_unbounded(&bytes) {
            return None;
        }
        let text = tidied(&bytes);
        if text.as_bytes() == bytes {
            return Some(caseless(&without_stray_percents(&text)));
        }
        bytes = text.into();
    }
    None
}

/// A line break can start another request, and NUL ends a string in C. Overlong UTF-8 and
/// `%u002e` can spell any character.
fn is_unbounded(bytes: &[u8]) -> bool {
    (0..bytes.len()).any(|at| match &bytes[at..] {
        [0 | b'\r' | b'\n' | 0xC0 | 0xC1, ..] => true,
        [0xE0, 0x80..=0x9F, ..] | [0xF0 | 0xF8 | 0xFC, 0x80..=0x8F, ..] => true,
        [b'%', b'u' | b'U', rest @ ..] => {
            rest.get(..4).is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit))
        }
        _ => false,
    })
}

/// Without the bytes that some programs drop, and with ASCII for its look-alikes.
fn tidied(bytes: &[u8]) -> String {
    const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;
    let mut text = String::with_capacity(bytes.len());
    for c in bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()) {
        match c {
            '\\' => text.push('/'),
            '․' | '﹒' => text.push('.'),
            '‥' => text.push_str(".."),
            '！'..='～' => text.extend(char::from_u32(c as u32 - FULL_WIDTH_OFFSET)),
            _ if c.is_control() => {}
            _ => text.push(c),
        }
    }
    text
}

/// Some decoders drop the `%` of a bad escape.
fn without_stray_percents(text: &str) -> String {
    let is_kept = |&(at, c): &(usize, char)| c != '%' || !looks_escaped(&text[at + 1..]);
    text.char_indices().filter(is_kept).map(|(_, c)| c).collect()
}

/// By way of capitals, which take "ſ" to "s". The lower case of "İ" has a dot of its own.
fn caseless(text: &str) -> String {
    text.to_uppercase().to_lowercase().replace('\u{307}', "")
}

fn before_cut(segment: &str) -> &str {
    segment.split(CUTS).next().unwrap_or_default()
}

/// Windows drops dots and spaces from the end of a name, and some apps trim its start.
fn trimmed(segment: &str) -> &str {
    segment.trim_end_matches(|c: char| c == '.' || c.is_whitespace()).trim_start()
}

/// How many folders a loose segment can climb. Some programs take `...` for two.
fn climbs(segment: &str) -> usize {
    let name = before_cut(segment);
    if trimmed(name).is_empty() { name.matches('.').count().saturating_sub(1) } else { 0 }
}
