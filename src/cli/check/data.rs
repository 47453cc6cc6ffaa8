//! What the configuration and the database together would do to people who sign in.

use super::Findings;
use crate::{
    model::{Email, Role},
    oidc::keys::KeyError,
    policy::Catalog,
    state::AppState,
    store::{self, Holder, IdentityRow, Invitations},
    util::text,
};

/// So many people are named in one finding.
const MAX_NAMED: usize = 5;

pub async fn examine(
    state: &AppState,
    catalog: &Catalog,
    findings: &mut Findings,
) -> store::Result<()> {
    match state.keys.try_current().await {
        Ok(()) => {}
        Err(KeyError::Store(error)) => return Err(error),
        Err(error) => findings.problems.push(format!("nobody can sign in to an app: {error}")),
    }
    sign_in_methods(state, catalog, findings).await?;
    for dormant in state.apps.dormant().await? {
        let cure = match dormant.namesake(catalog) {
            Some(_) => "Its id now belongs to an app at another host",
            None => "It returns with its name in the file",
        };
        findings.warn(format!("the {dormant} is dormant. {cure}: see `porch dormant`."));
    }
    Ok(())
}

async fn sign_in_methods(
    state: &AppState,
    catalog: &Catalog,
    findings: &mut Findings,
) -> store::Result<()> {
    let all = state.store.accepted_identities().await?;
    let works =
        |(_, method): &(Holder, IdentityRow)| state.identities.works(method, &state.providers);
    let (mut stranded, mut shut_out) = (Vec::new(), Vec::new());
    let mut superuser_can_sign_in = false;
    for methods in all.chunk_by(|a, b| a.0.person == b.0.person) {
        let (email, role) = (&methods[0].0.email, state.people.subject(&methods[0].0).role);
        let has_a_method = methods.iter().any(works);
        superuser_can_sign_in |= has_a_method && role == Role::Superuser;
        let elsewhere = methods.iter().map(|(_, method)| &*method.passkey_host);
        let mut elsewhere = elsewhere.filter(|host| !["", &state.identities.host].contains(host));
        if let Some(host) = elsewhere.next().filter(|_| state.config.has_passkeys) {
            stranded.push((host, email));
        } else if !has_a_method && (role > Role::Public || catalog.names(email)) {
            shut_out.push((methods.iter().any(|(_, method)| !method.passkey.is_empty()), email));
        }
    }
    if let Some((host, _)) = stranded.first() {
        findings.problems.push(format!(
            "public_url: the passkeys of {} were made for {host}, and do not work at {}. Put the host back, or send new invitations and remove those passkeys with `porch people remove-sign-in-method`",
            listed(stranded.iter().map(|(_, email)| *email)),
            state.identities.host,
        ));
    }
    let (by_passkey, by_account): (Vec<_>, Vec<_>) =
        shut_out.iter().partition(|(has_one, _)| *has_one);
    for (people, cause) in [
        (by_passkey, "passkeys.enabled: passkeys are off, and are the only way in of"),
        (by_account, "providers: none has the issuer of the accounts of"),
    ] {
        if !people.is_empty() {
            findings.problems.push(format!(
                "{cause} {}. Put the setting back, or invite them again. `porch people sign-in-methods EMAIL` shows what they have",
                listed(people.iter().map(|(_, email)| *email))
            ));
        }
    }
    let has_explanation = !stranded.is_empty() || !shut_out.is_empty();
    if !superuser_can_sign_in && !has_explanation && !superuser_can_enrol(state).await? {
        findings.problems.push(
            "no superuser has a way to sign in: make one with `porch invitations create EMAIL`"
                .into(),
        );
    }
    Ok(())
}

/// By an invitation, or by a first sign-in at a provider.
async fn superuser_can_enrol(state: &AppState) -> store::Result<bool> {
    let (roster, open) =
        (state.people.roster(), state.identities.invitations(Invitations::All).await?);
    let role_after =
        |each: &store::InvitationRow| roster.role(&each.email, each.granted.max(each.role)).0;
    if open.iter().any(|invitation| role_after(invitation) == Role::Superuser) {
        return Ok(true);
    }
    let mut change = state.store.change(state.clock.now()).await?;
    let superusers = state.people.superusers(&mut change).await?;
    for superuser in &superusers {
        if !state.providers.is_empty() && !change.is_pinned(superuser.id).await? {
            return Ok(true);
        }
    }
    // That there is no superuser at all is a finding of its own.
    Ok(superusers.is_empty())
}

/// "ann@example.net, bo@example.net and 3 others"
fn listed<'a>(emails: impl ExactSizeIterator<Item = &'a Email>) -> String {
    let more = emails.len().checked_sub(MAX_NAMED).filter(|more| *more > 0);
    let named: Vec<_> = emails.take(MAX_NAMED).map(Email::as_str).collect();
    let more = more.map(|more| format!(" and {}", text::count(more, "other", "others")));
    named.join(", ") + &more.unwrap_or_default()
}
