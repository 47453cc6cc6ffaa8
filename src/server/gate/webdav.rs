//! The headers by which a WebDAV request reaches beyond its own address (RFC 4918, section 10).

use axum::http::HeaderMap;
use url::Url;

use super::forwarded::authority;
use crate::policy::Destination;

const DESTINATION: &str = "destination";

pub fn is_deep(method: &str, headers: &HeaderMap) -> bool {
    method != "GET" && headers.get_all("depth").iter().any(|depth| depth != "0" && depth != "1")
}

pub fn destination<'a>(
    method: &str,
    host: &str,
    headers: &'a HeaderMap,
) -> Option<Destination<'a>> {
    if !["MOVE", "COPY"].iter().any(|name| method.eq_ignore_ascii_case(name)) {
        return None;
    }
    let mut values = headers.get_all(DESTINATION).iter();
    let path = match (values.next(), values.next()) {
        (Some(value), None) if !is_list(value.as_bytes()) => path_on(host, value.as_bytes()),
        _ => None,
    };
    let path = path.filter(|path| !has_bad_escape(path));
    Some(path.map_or(Destination::Unknown, Destination::Path))
}

/// The hosts that a lenient parser finds in `Destination`.
pub fn destination_hosts(host: &str, headers: &HeaderMap) -> Vec<String> {
    let here = Url::parse(&format!("https://{host}")).ok();
    let host_in = |address: &[u8]| {
        let url = Url::options().base_url(here.as_ref()).parse(&String::from_utf8_lossy(address));
        Some(url.ok()?.host_str()?.trim_end_matches('.').to_ascii_lowercase())
    };
    let values = headers.get_all(DESTINATION).iter();
    let addresses = values.flat_map(|value| value.as_bytes().split(|byte| *byte == b','));
    addresses.filter_map(host_in).collect()
}

/// A proxy may join repeated headers with commas, which a file's name can hold too.
fn is_list(value: &[u8]) -> bool {
    let mut later = value.split(|byte| *byte == b',').skip(1).map(<[u8]>::trim_ascii);
    later.any(|piece| piece.starts_with(b"/") || after_scheme(piece).is_some())
}

/// A server refuses a bad escape in an address, but may skip over one in a header.
fn has_bad_escape(path: &[u8]) -> bool {
    let is_escape =
        |rest: &[u8]| rest.get(..2).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit));
    !path.split(|byte| *byte == b'%').skip(1).all(is_escape)
}

/// The path is taken as it was sent, since a URL parser would resolve its dots.
fn path_on<'a>(host: &str, address: &'a [u8]) -> Option<&'a [u8]> {
    let Some(rest) = after_scheme(address) else {
        return address.starts_with(b"/").then_some(address);
    };
    let (named, path) = rest.split_at(rest.iter().position(|byte| *byte == b'/')?);
    (authority(named)?.0 == host).then_some(path)
}

fn after_scheme(address: &[u8]) -> Option<&[u8]> {
    ["https://", "http://"].iter().find_map(|scheme| {
        let (start, rest) = address.split_at_checked(scheme.len())?;
        start.eq_ignore_ascii_case(scheme.as_bytes()).then_some(rest)
    })
}
