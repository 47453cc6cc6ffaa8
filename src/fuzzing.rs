//! What must hold of each parser whatever it is given. `scripts/fuzz` searches for input that
//! breaks it, and the test here replays `fuzz/`: the seeds, and every finding.

use axum::http::{HeaderMap, HeaderName, HeaderValue};
use url::Url;

use crate::{
    config::{Draft, Environment},
    credentials::sessions::SessionCookie,
    directory::people::list,
    i18n::{File, Languages},
    model::{Email, Role},
    policy::{
        App, Catalog, Destination, Origins, PathRule, Prefix, Rule, Target, TrustedProxies,
        is_host_name,
    },
    server::gate::Forwarded,
    util::cookies::{self, Scope},
};

/// Panics if the parser of that name misreads `bytes`.
pub fn check(parser: &str, bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    match parser {
        "lists" => lists(bytes),
        "paths" => paths(bytes),
        "headers" => headers(bytes),
        "cookies" => cookie_lines(bytes),
        "addresses" => addresses(&text),
        "configuration" => configuration(&text),
        "languages" => languages(&text),
        other => panic!("there is no parser named {other}"),
    }
}

/// Whoever is let in has a sound address, and no remark can break a line of the log.
fn lists(bytes: &[u8]) {
    let Ok(list) = list::read(bytes) else { return };
    for email in &list.emails {
        assert_eq!(email.as_str().parse::<Email>().as_ref(), Ok(email));
    }
    assert!(list.remarks().iter().all(|remark| !remark.contains(char::is_control)));
}

/// What is open lies under the open prefix as a browser's parser reads it, too.
fn paths(uri: &[u8]) {
    let closed = Rule::new(Role::Superuser, [], []);
    let rule = |prefix: &str, rule| PathRule {
        prefix: prefix.parse().unwrap(),
        methods: Vec::new(),
        rule,
    };
    let paths = vec![rule("/public", None), rule("/public/secret", Some(closed.clone()))];
    let app = App { paths, ..App::gate("example.net".parse().unwrap(), closed) };
    let target = Target::new("GET", uri);
    let text = String::from_utf8_lossy(uri);
    if Catalog::default().judge_at(&app, &target, None, 0).lets_in() {
        let url = Url::parse(&format!("https://example.net{text}")).unwrap();
        let path =
            percent_encoding::percent_decode_str(url.path()).decode_utf8_lossy().to_lowercase()
                + "/";
        assert!(path.starts_with("/public/") && !path.starts_with("/public/secret/"), "{path}");
    }
    if let Ok(prefix) = text.parse::<Prefix>() {
        // It is stored as it is written, and must be read back.
        assert_eq!(prefix.to_string().parse(), Ok(prefix));
    }
}

/// Takes lines of `name:value`.
fn header_map(bytes: &[u8]) -> HeaderMap {
    let header = |line: &[u8]| {
        let mut halves = line.splitn(2, |byte| *byte == b':');
        HeaderName::from_bytes(halves.next()?)
            .ok()
            .zip(HeaderValue::from_bytes(halves.next()?).ok())
    };
    bytes.split(|byte| *byte == b'\n').take(100).filter_map(header).collect()
}

fn headers(bytes: &[u8]) {
    let (headers, proxies, peer) =
        (header_map(bytes), TrustedProxies::default(), [127, 0, 0, 1].into());
    if let Ok(request) = Forwarded::read(&proxies, peer, &headers) {
        assert!(is_host_name(&request.host) && request.uri.starts_with(b"/"));
        assert_eq!(headers.get_all("x-forwarded-host").iter().count(), 1);
        assert!(!request.only_reads() || request.target().method != "POST");
        assert!(request.forgery.is_some() || !headers.contains_key("remote-user"));
        if let Some(Destination::Path(path)) = request.target().destination {
            assert!(path.starts_with(b"/") && headers["destination"].as_bytes().ends_with(path));
            assert_eq!(headers.get_all("destination").iter().count(), 1);
        }
    }
    let claimed = headers.get_all("x-forwarded-for").into_iter().map(HeaderValue::as_bytes);
    assert_eq!(proxies.client(peer, claimed.chain([&b"192.0.2.1"[..]])).to_string(), "192.0.2.1");
    static LANGUAGES: std::sync::LazyLock<Languages> =
        std::sync::LazyLock::new(|| Languages::new(Vec::new(), Default::default()));
    LANGUAGES.choose(&headers, None);
}

/// The app is sent none of Porch's cookies, and all of its own.
fn cookie_lines(bytes: &[u8]) {
    let lines = bytes.split(|byte| *byte == b'\n').take(100).flat_map(HeaderValue::from_bytes);
    let headers: HeaderMap = lines.map(|line| (axum::http::header::COOKIE, line)).collect();
    let cookie = SessionCookie::new(Scope { secure: false, domain: None }, 0);
    assert!(cookie.ids(&headers).count() <= 4);
    let passed: HeaderMap = cookie
        .others(&headers)
        .map(|line| (axum::http::header::COOKIE, line))
        .into_iter()
        .collect();
    assert!(cookie.ids(&passed).next().is_none() && cookie.at_gate("", &passed).is_empty());
    let own = |headers| cookies::pairs(headers).filter(|pair| !pair.starts_with(b"porch_"));
    assert!(own(&headers).eq(own(&passed)));
}

/// An accepted address leads to our domain from any page, and is accepted again as it is.
fn addresses(text: &str) {
    let origins =
        Origins::new("https://auth.example.net".parse().unwrap(), Some("example.net".into()), None);
    let Some(accepted) = origins.return_url(text, &Catalog::default()) else { return };
    let url = Url::parse("http://example.org/page").unwrap().join(accepted.as_str()).unwrap();
    let host = format!(".{}", url.host_str().unwrap());
    assert!(url.scheme() == "https" && host.ends_with(".example.net") && url.username().is_empty());
    assert!(HeaderValue::from_str(accepted.as_str()).is_ok());
    assert!(origins.return_url(accepted.as_str(), &Catalog::default()).is_some());
}

/// A file gives a configuration, or says what is wrong.
fn configuration(text: &str) {
    // Keys that name a file would have the search read this machine's.
    if ["file", "folder", "icon", "logo", "postgres", "\\"].iter().any(|word| text.contains(word)) {
        return;
    }
    let Draft { config, problems } = Draft::parse(text, "".as_ref(), &Environment::default());
    assert!(config.is_some() || !problems.is_empty());
    config.map(|config| Catalog::new(&config.catalog, &Default::default()));
}

/// Whatever an owner's file says, a page can be put into words.
fn languages(text: &str) {
    let Ok(file) = File::new("en", text.to_owned()) else { return };
    assert_eq!(Languages::new(vec![file], Default::default()).english().labels().0.len(), 13);
}

#[test]
fn every_seed_and_finding_is_read_soundly() {
    let entries = |folder| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let parsers: Vec<_> =
        entries(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz")).collect();
    assert_eq!(parsers.len(), 7);
    for folder in parsers {
        for file in entries(folder.clone()) {
            check(folder.file_name().unwrap().to_str().unwrap(), &std::fs::read(file).unwrap());
        }
    }
}
