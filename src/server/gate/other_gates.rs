//! The headers in which other gates name the caller. Apps trust them, and no recipe replaces them.
//!
//! Those that a tunnel or a load balancer in front adds to every request are left out, such as
//! `Cf-Access-Authenticated-User-Email` and `Tailscale-User-Login`: refusing them would close
//! the site.

use super::forwarded::resembles;

/// Every header that starts so is a gate's.
const FAMILIES: [&str; 9] = [
    "x-webauth-",
    "x-auth-request-",
    "x-authentik-",
    "x-pomerium-claim-",
    "x-vouch-",
    "x-token-user-",
    "x-token-subject",
    "x-forwarded-access-token",
    "oidc-claim-",
];

/// These headers name nobody. The first is sent to oauth2-proxy, the second by authentik's own pages.
const HARMLESS: [&str; 2] = ["x-auth-request-redirect", "x-authentik-csrf"];

/// Prefixes that also start headers that name nobody, such as `Remote-Host` and `X-Forwarded-For`, so
/// they count only before one of `FIELDS`.
const STARTS: [&str; 6] =
    ["remote-", "x-remote-", "x-forwarded-", "x-auth-", "x-authenticated-", "x-proxy-"];

const FIELDS: [&str; 17] = [
    "user",
    "username",
    "user-name",
    "preferred-username",
    "userid",
    "user-id",
    "uid",
    "login",
    "sub",
    "subject",
    "name",
    "email",
    "mail",
    "group",
    "groups",
    "role",
    "roles",
];

/// Whether some app would read a request's header as a gate's word on who is calling.
pub fn names_caller(name: &str) -> bool {
    let after = |start: &str| {
        let (head, rest) = name.split_at_checked(start.len())?;
        resembles(head, start).then_some(rest)
    };
    let is_field = |rest: &str| FIELDS.iter().any(|field| resembles(rest, field));
    STARTS.into_iter().filter_map(after).any(is_field)
        || FAMILIES.into_iter().any(|family| after(family).is_some()) && !HARMLESS.contains(&name)
}
