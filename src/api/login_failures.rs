//! What a person is told when a sign-in fails: the cause, and a way to try again.

use super::{Call, Problem, links::SignIn};
use crate::{
    store::{Actor, Kind},
    upstream::{Failure, Fault, Provider},
};

pub fn expired(call: &Call, retry: SignIn) -> Problem {
    let message = "It took over ten minutes, was used already, or was started in another browser. Cookies must be allowed for this site.";
    Problem::new(400, "sign_in_expired", "This sign-in has expired", message)
        .action("Try again", retry.on(&call.site))
}

/// Logs the cause, and gives the person a sentence and a way forward.
pub fn explain(call: &Call, provider: &Provider, failure: Failure, mut retry: SignIn) -> Problem {
    let label = &provider.config.label;
    tracing::warn!(provider = provider.config.name, "sign-in failed: {failure}");
    let problem = match failure {
        Failure::Cancelled => Problem::new(
            400,
            "sign_in_cancelled",
            "Sign-in was cancelled",
            "You have not been signed in, and nothing was shared with this site.",
        ),
        Failure::Unreachable(_) => Problem::new(
            503,
            "provider_unavailable",
            &format!("{label} is not answering"),
            "Signing in is not possible just now. Try again in a moment.",
        ),
        Failure::Lasting(fault, _) => {
            let (status, code) = match fault {
                Fault::NoEmail | Fault::NoVerifiedClaim => (403, "email_unverified"),
                Fault::Client => (400, "sign_in_refused"),
                _ => (503, "provider_unavailable"),
            };
            let title = format!("{label} is not set up for this site");
            let message = format!(
                "Nothing is wrong on your side. Tell the owner of this site this about {label}: {fault}."
            );
            return Problem::new(status, code, &title, message);
        }
        Failure::Refused(_) => Problem::new(
            400,
            "sign_in_refused",
            &format!("{label} refused the sign-in"),
            "If this keeps happening, tell the owner of this site: its log has the reason.",
        ),
        Failure::Invalid(_) => Problem::new(
            400,
            "sign_in_invalid",
            "Sign-in could not be confirmed",
            format!(
                "The answer from {label} did not pass our checks. If this keeps happening, tell the owner of this site."
            ),
        ),
        Failure::NeedsInvitation => {
            retry.switch = true;
            let message = format!(
                "{label} does not confirm the email address of this account. Ask the owner of this site for an invitation: after that, the account works as any other."
            );
            Problem::new(403, "email_unverified", "You need an invitation", message)
        }
        Failure::Unverified(email) => {
            let actor = Actor::person(&email, call.address());
            call.site.people.note_refusal(actor.did(
                Kind::SIGN_IN_REFUSED,
                &email,
                "email not verified",
            ));
            retry.switch = true;
            Problem::new(
                403,
                "email_unverified",
                "Your email is not verified",
                format!("Verify your email address with {label}, or use another account."),
            )
        }
    };
    problem.action("Try again", retry.on(&call.site))
}
