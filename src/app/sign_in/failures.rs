//! What a person is told when a sign-in fails: the cause, and a way to try again.

use crate::{
    app::{AppError, links::SignIn},
    credentials::sessions::Client,
    i18n::say,
    sign_in::providers::{Failure, Fault, Provider},
    state::AppState,
    store::{Actor, Kind},
};

pub fn expired(state: &AppState, retry: SignIn) -> AppError {
    AppError::sign_in_expired().action(say!(try_again), retry.on(state))
}

/// Logs the cause, and gives the person a sentence and a way forward.
pub fn explain(
    state: &AppState,
    client: &Client,
    provider: &Provider,
    failure: Failure,
    mut retry: SignIn,
) -> AppError {
    let label = &provider.config.label;
    tracing::warn!(provider = provider.config.name, "sign-in failed: {failure}");
    let error = match failure {
        Failure::Cancelled => AppError::sign_in_cancelled(),
        Failure::Unreachable(_) => AppError::provider_unreachable(label),
        // Trying again would not help.
        Failure::Lasting(fault, _) => {
            let detail = fault.to_string();
            return match fault {
                Fault::NoEmail | Fault::NoVerifiedClaim => {
                    AppError::provider_gives_no_email(label, detail)
                }
                Fault::Client => AppError::provider_refuses_client(label, detail),
                _ => AppError::provider_unusable(label, detail),
            };
        }
        Failure::Refused(_) => AppError::sign_in_refused(label),
        Failure::Invalid(_) => AppError::sign_in_invalid(label),
        Failure::NeedsInvitation => {
            retry.switch = true;
            AppError::needs_invitation(label)
        }
        Failure::Unverified(email) => {
            let actor = Actor::person(&email, client.address);
            state.people.note_refusal(actor.did(
                Kind::SIGN_IN_REFUSED,
                &email,
                "email not verified",
            ));
            retry.switch = true;
            AppError::email_unverified(label)
        }
    };
    error.action(say!(try_again), retry.on(state))
}
