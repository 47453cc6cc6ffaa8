//! Every error: its status, its `error` code, and its message in `locales/`.
//!
//! A code never changes. A test holds the table in `docs/http-api.md` to this one.

use super::AppError;
use crate::i18n::{Message, Value};

macro_rules! errors {
    ($($name:ident($($variable:ident),*) = $status:literal $code:literal $id:ident;)*) => {
        impl AppError {
            $(pub fn $name($($variable: impl Into<Value>),*) -> Self {
                let values = vec![$((stringify!($variable).into(), $variable.into())),*];
                Self::new($status, $code, Message::Listed { id: stringify!($id).into(), values })
            })*

            /// One of each error, with an ellipsis for each variable.
            #[cfg(test)]
            pub fn all() -> Vec<Self> {
                vec![$(Self::$name($({ stringify!($variable); "…" }),*)),*]
            }
        }
    };
}

errors! {
    // Signing in.
    bad_redirect() = 400 "bad_redirect" problem_bad_redirect;
    unknown_provider() = 404 "unknown_provider" problem_unknown_provider;
    not_a_visit() = 400 "not_a_visit" problem_not_a_visit;
    sign_in_expired() = 400 "sign_in_expired" problem_sign_in_expired;
    passkey_expired() = 400 "sign_in_expired" problem_passkey_expired;
    handoff_failed() = 400 "expired" problem_handoff_failed;
    sign_in_cancelled() = 400 "sign_in_cancelled" problem_sign_in_cancelled;
    sign_in_refused(provider) = 400 "sign_in_refused" problem_sign_in_refused;
    sign_in_invalid(provider) = 400 "sign_in_invalid" problem_sign_in_invalid;
    provider_unreachable(provider) = 503 "provider_unavailable" problem_provider_unreachable;
    provider_unusable(provider, detail) = 503 "provider_unavailable" problem_provider_not_set_up;
    provider_refuses_client(provider, detail) = 400 "sign_in_refused" problem_provider_not_set_up;
    provider_gives_no_email(provider, detail) = 403 "email_unverified" problem_provider_not_set_up;
    needs_invitation(provider) = 403 "email_unverified" problem_needs_invitation;
    email_unverified(provider) = 403 "email_unverified" problem_email_unverified;
    blocked(email) = 403 "blocked" problem_blocked;
    unknown_identity() = 403 "unknown_identity" problem_unknown_identity;
    invitation_ended() = 404 "invitation_ended" problem_invitation_ended;
    code_expired() = 400 "code_ended" problem_code_expired;
    code_declined() = 400 "code_ended" problem_code_declined;
    unknown_code() = 404 "unknown_code" problem_unknown_code;
    app_not_set_up(detail) = 400 "invalid_request" problem_app_not_set_up;
    too_many_sign_ins() = 429 "too_many_sign_ins" problem_too_many;
    too_many_codes() = 429 "too_many_codes" problem_too_many;
    too_many_guesses() = 429 "temporarily_unavailable" problem_too_many;

    // Someone is not let in.
    signed_out() = 401 "signed_out" problem_signed_out;
    form_not_sent() = 401 "signed_out" problem_form_not_sent;
    sign_in_again() = 401 "sign_in_again" problem_sign_in_again;
    no_access(email, place) = 403 "forbidden" problem_no_access;
    not_accepted(email, place) = 403 "forbidden" problem_not_accepted;
    not_let_in() = 403 "forbidden" problem_not_let_in;
    token_falls_short() = 403 "forbidden" problem_token_falls_short;
    guest_falls_short() = 403 "forbidden" problem_guest_falls_short;
    link_ended() = 404 "link_ended" problem_link_ended;
    no_rule() = 403 "no_rule" problem_closed;
    bad_proxy() = 403 "bad_proxy" problem_closed;
    forged_header(header) = 403 "forged_header" problem_forged_header;
    foreign_origin(address) = 403 "foreign_origin" problem_foreign_origin;

    // Any request.
    not_found() = 404 "not_found" problem_not_found;
    unknown_app() = 404 "unknown_app" problem_unknown_app;
    nothing_to_change(why) = 404 "not_found" problem_unchanged;
    refused(why) = 409 "refused" problem_unchanged;
    malformed(detail) = 400 "bad_request" problem_bad_request;
    wrong_method(methods) = 405 "wrong_method" problem_wrong_method;
    too_slow() = 408 "too_slow" problem_too_slow;
    address_too_long() = 414 "address_too_long" problem_address_too_long;
    form_too_large() = 413 "body_too_large" problem_form_too_large;
    list_too_large() = 413 "body_too_large" problem_list_too_large;
    icon_too_large() = 413 "body_too_large" problem_icon_too_large;
    overlong_list(detail) = 413 "bad_list" problem_bad_list;
    bad_list(detail) = 422 "bad_list" problem_bad_list;
    not_answering() = 503 "unavailable" problem_unavailable;
}
