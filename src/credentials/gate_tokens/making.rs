//! Who may make and revoke an API token or a guest link.

use super::{GUEST_PATH, GateTokens, TOKEN_START};
use crate::{
    config::End,
    credentials::lifecycle::{self, Issued},
    directory::{
        apps,
        people::{PeopleError, Superuser, not_found, refused},
    },
    i18n::say,
    model::Email,
    policy::{App, Catalog, Prefix, Subject},
    store::{Actor, Change, GateTokenFilter, GateTokenKind, NewGateToken, SessionRow},
    util::{clock::Millis, text},
};

/// Of API tokens for one person, and of guest links for one app.
const MAX_TOKENS: usize = 200;
const MAX_NAME_CHARS: usize = 80;

type Result<T> = std::result::Result<T, PeopleError>;

pub struct Wanted<'a> {
    pub app: &'a str,
    pub name: &'a str,
    pub end: End,
}

/// Who makes an API token, and for whom.
pub enum Maker<'a> {
    Holder(&'a SessionRow, Subject<'a>, &'a Actor),
    Superuser(&'a Superuser, &'a Email),
}

impl GateTokens {
    pub async fn make_token(&self, maker: Maker<'_>, wanted: Wanted<'_>) -> Result<Issued> {
        let (actor, email, session) = match maker {
            Maker::Superuser(by, email) => (by.actor(), email, by.session()),
            Maker::Holder(session, _, actor) => (actor, &session.email, Some(session)),
        };
        let kind = GateTokenKind::ApiToken;
        let peers = GateTokenFilter { kind: Some(kind), email: Some(email), ..Default::default() };
        // Checked before the change too, so that a refused request cannot queue for the write lock.
        let catalog = self.apps.catalog();
        let app = self.token_app(&catalog, &maker, &wanted)?;
        blank(kind, app, &wanted, self.clock.now())?;
        has_room(self.store.gate_tokens(peers).await?.len())?;

        let (mut change, catalog, _) = self.apps.change().await?;
        let app = self.token_app(&catalog, &maker, &wanted)?;
        let person = change.person_or_new(email).await?;
        if person.blocked {
            return Err(refused("This person is blocked."));
        }
        let new = NewGateToken {
            person: Some(person.id),
            maker: session.map(|session| session.person).filter(|maker| *maker != person.id),
            identity: session.map(|session| session.identity),
            ..blank(kind, app, &wanted, change.now)?
        };
        make_room(&mut change, app, peers).await?;
        lifecycle::issue(change, actor, TOKEN_START, new).await
    }

    /// The app that the token is for, if the maker may have it.
    fn token_app<'a>(
        &self,
        catalog: &'a Catalog,
        maker: &Maker,
        wanted: &Wanted,
    ) -> Result<&'a App> {
        let app = apps::find(catalog, wanted.app)?;
        match maker {
            Maker::Superuser(by, email) => self.people.allow_managing(by, email)?,
            Maker::Holder(_, who, _)
                if catalog.judge(app, Some(*who), self.clock.now()).lets_in() => {}
            Maker::Holder(..) => return Err(refused(say!(refused_token_closed))),
        }
        if app.gate.is_none() {
            Err(refused(say!(refused_token_no_gate)))
        } else if wanted.name.trim().is_empty() {
            Err(refused(say!(refused_token_unnamed)))
        } else {
            Ok(app)
        }
    }

    pub async fn make_guest_link(
        &self,
        by: &Superuser,
        wanted: Wanted<'_>,
        path: Prefix,
        can_write: bool,
    ) -> Result<Issued> {
        let (mut change, catalog, _) = self.apps.change().await?;
        let (app, kind) = (apps::find(&catalog, wanted.app)?, GateTokenKind::GuestLink);
        let origin = self.origins.of_gated(app).ok_or_else(|| {
            refused("A guest link needs an app that is behind the gate at one host.")
        })?;
        let (person, identity) =
            by.session().map(|session| (session.person, session.identity)).unzip();
        let new = NewGateToken {
            person,
            identity,
            path,
            can_write,
            ..blank(kind, app, &wanted, change.now)?
        };
        let peers = GateTokenFilter { kind: Some(kind), app: Some(&app.key), ..Default::default() };
        make_room(&mut change, app, peers).await?;
        let issued = lifecycle::issue(change, by.actor(), "", new).await?;
        Ok(issued.into_link(&format!("{origin}{GUEST_PATH}")))
    }

    /// With `of`, only if it is that person's.
    pub async fn revoke(
        &self,
        by: &Actor,
        kind: GateTokenKind,
        id: i64,
        of: Option<&Email>,
    ) -> Result<()> {
        let which =
            GateTokenFilter { kind: Some(kind), id: Some(id), email: of, ..Default::default() };
        match (lifecycle::revoke(&self.store, self.clock.now(), by, which, |_| Ok(())).await?, kind)
        {
            (true, _) => Ok(()),
            (_, GateTokenKind::ApiToken) => {
                Err(not_found(say!(refused_no_such_token, id = id.to_string())))
            }
            (_, GateTokenKind::GuestLink) => {
                Err(not_found(format!("There is no guest link with the id {id}.")))
            }
        }
    }
}

fn blank<'a>(
    kind: GateTokenKind,
    app: &'a App,
    wanted: &Wanted,
    now: Millis,
) -> Result<NewGateToken<'a>> {
    let name = text::limited(wanted.name, MAX_NAME_CHARS)
        .ok_or_else(|| refused(say!(refused_name_too_long, count = MAX_NAME_CHARS)))?;
    let (app, ends_at) = (&app.key, wanted.end.moment(now).map_err(refused)?);
    let (person, maker, identity, path, can_write) = Default::default();
    Ok(NewGateToken { kind, app, person, maker, identity, name, path, can_write, ends_at })
}

/// Checks the limit, towards which `peers` count, and records the app's host for the new token.
async fn make_room(change: &mut Change, app: &App, peers: GateTokenFilter<'_>) -> Result<()> {
    has_room(change.gate_tokens(peers).await?.len())?;
    apps::keep_app_host(change, app).await?;
    Ok(())
}

fn has_room(count: usize) -> Result<()> {
    match count {
        MAX_TOKENS.. => Err(refused(say!(refused_many_passes, count = MAX_TOKENS))),
        _ => Ok(()),
    }
}
