use sqlx::FromRow;

use super::{
    Change, Result, Store,
    sql::{BATCH, Value, sql},
};
use crate::{model::Email, util::clock::Millis};

/// What happened. The names are stored, and appear in exports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kind(pub &'static str);

/// Defines each kind, and `Kind::ALL`.
macro_rules! kinds {
    ($($constant:ident = $name:literal,)*) => {
        impl Kind {
            $(pub const $constant: Self = Self($name);)*
            pub const ALL: &[Self] = &[$(Self::$constant),*];
        }
    };
}

kinds! {
    SIGN_IN = "sign_in",
    LOGOUT = "logout",
    SIGN_IN_REFUSED = "sign_in_refused",
    ACCESS_REFUSED = "access_refused",
    SESSION_ENDED = "session_ended",
    ROLE_CHANGED = "role_changed",
    BLOCKED = "blocked",
    UNBLOCKED = "unblocked",
    IDENTITY_ACCEPTED = "identity_accepted",
    PERSON_DELETED = "person_deleted",
    ACCESS_REQUESTED = "access_requested",
    REQUEST_APPROVED = "request_approved",
    REQUEST_DECLINED = "request_declined",
    LIST_CHANGED = "list_changed",
    APP_ADDED = "app_added",
    APP_CHANGED = "app_changed",
    APP_REMOVED = "app_removed",
    ACCESS_GIVEN = "access_given",
    ACCESS_WITHDRAWN = "access_withdrawn",
    GROUP_ADDED = "group_added",
    GROUP_REMOVED = "group_removed",
    MEMBER_ADDED = "member_added",
    MEMBER_REMOVED = "member_removed",
    APP_SIGN_IN = "app_sign_in",
    APP_DISCONNECTED = "app_disconnected",
    CLIENT_CHANGED = "client_changed",
    KEY_ROTATED = "key_rotated",
    TOKEN_CREATED = "token_created",
    TOKEN_REVOKED = "token_revoked",
    GUEST_LINK_CREATED = "guest_link_created",
    GUEST_LINK_REVOKED = "guest_link_revoked",
    INVITATION_CREATED = "invitation_created",
    INVITATION_USED = "invitation_used",
    INVITATION_REVOKED = "invitation_revoked",
    IDENTITY_ADDED = "identity_added",
    IDENTITY_REMOVED = "identity_removed",
    DEVICE_APPROVED = "device_approved",
    DEVICE_DECLINED = "device_declined",
    CONFIGURATION_RELOADED = "configuration_reloaded",
    DORMANT_WOKEN = "dormant_woken",
}

/// Who did something, and from where.
#[derive(Clone, Debug)]
pub struct Actor {
    pub name: String,
    pub address: String,
}

impl Actor {
    pub fn person(email: &Email, address: impl ToString) -> Self {
        Self { name: email.mailbox().to_owned(), address: address.to_string() }
    }

    /// Something on the server, such as the command line.
    pub fn local(name: &str) -> Self {
        Self { name: name.to_owned(), address: String::new() }
    }

    pub fn did(&self, kind: Kind, subject: &Email, detail: impl Into<String>) -> Event {
        self.did_to(kind, subject.mailbox(), detail)
    }

    /// For what is not about a person, such as "app photos".
    pub fn did_to(
        &self,
        kind: Kind,
        subject: impl Into<String>,
        detail: impl Into<String>,
    ) -> Event {
        Event { kind, actor: self.clone(), subject: subject.into(), detail: detail.into() }
    }
}

#[derive(Clone, Debug)]
pub struct Event {
    pub kind: Kind,
    pub actor: Actor,
    pub subject: String,
    pub detail: String,
}

#[derive(Clone, Debug, FromRow, serde::Serialize, serde::Deserialize)]
pub struct EventRow {
    pub id: i64,
    pub at: Millis,
    pub kind: String,
    pub actor: String,
    pub subject: String,
    pub detail: String,
    pub address: String,
}

#[derive(Clone, Debug, Default)]
pub struct AuditFilter {
    pub kind: Option<Kind>,
    /// As the actor or the subject.
    pub person: Option<Email>,
    pub from: Option<Millis>,
    pub until: Option<Millis>,
    /// The last id of the page before.
    pub before: Option<i64>,
}

impl Store {
    /// Newest first.
    pub async fn events(&self, filter: &AuditFilter, limit: i64) -> Result<Vec<EventRow>> {
        // A person has far fewer events than a kind, and SQLite must be kept from the kind's index.
        let by_kind = if filter.person.is_some() { "AND kind || '' = ?" } else { "AND kind = ?" };
        let mut query = sql!("SELECT * FROM audit WHERE 1 = 1")
            .when(by_kind, filter.kind.map(|kind| kind.0))
            .when("AND id < ?", filter.before)
            // Ids rise with time, so a bound on time becomes a bound on the order of the scan.
            .when(
                "AND id >= (SELECT id FROM audit WHERE at >= ? ORDER BY at, id LIMIT 1)",
                filter.from,
            )
            .when(
                "AND id <= (SELECT id FROM audit WHERE at < ? ORDER BY at DESC, id DESC LIMIT 1)",
                filter.until,
            );
        if let Some(person) = filter.person.as_ref().map(Email::mailbox) {
            query = query.and(sql!("AND (actor = ? OR subject = ?)", person, person));
        }
        query.and(sql!("ORDER BY id DESC LIMIT ?", limit)).all(self.reader().await?).await
    }

    /// Deletes a bounded number of old events, so as not to hold the write lock for long.
    pub async fn sweep_events(&self, older_than: Millis) -> Result<u64> {
        sql!(
            "DELETE FROM audit WHERE id IN (SELECT id FROM audit WHERE at < ? LIMIT 10000)",
            older_than
        )
        .run(self.writer().await?)
        .await
    }
}

impl Change {
    pub(super) async fn record(&mut self, events: Vec<Event>) -> Result<()> {
        for batch in events.chunks(BATCH) {
            let rows = batch.iter().map(|Event { kind, actor, subject, detail }| {
                let texts = [kind.0, &actor.name, subject, detail, &actor.address];
                [self.now.into()].into_iter().chain(texts.map(Value::from)).collect()
            });
            let insert =
                sql!("INSERT INTO audit (at, kind, actor, subject, detail, address)").rows(rows);
            insert.run(self.db()).await?;
        }
        Ok(())
    }

    /// Keeps that things happened, and drops everything that says to whom.
    pub async fn anonymise_events(&mut self, email: &Email, alias: &str) -> Result<()> {
        let mailbox = email.mailbox();
        sql!("UPDATE audit SET actor = ?, address = '' WHERE actor = ?", alias, mailbox)
            .run(self.db())
            .await?;
        // An app on a phone calls from the person's own network address.
        sql!("UPDATE audit SET address = '' WHERE subject = ? AND actor LIKE 'app %'", mailbox)
            .run(self.db())
            .await?;
        sql!("UPDATE audit SET subject = ?, detail = '' WHERE subject = ?", alias, mailbox)
            .run(self.db())
            .await?;
        Ok(())
    }
}
