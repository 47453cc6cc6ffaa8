//! How a grant starts, is used, and ends.

use foldhash::HashSet;

use super::{COLUMNS, CodeTerms, OAuthGrantRow, OAuthGrants, Refresh};
use crate::{
    store::{
        Change, Result, SessionRow,
        columns::Both,
        sql::{BATCH, Value, sql},
    },
    util::token::{self, TokenHash},
};

/// For each identity and app. Each lifetime counts apart, and so do phones and televisions.
const MAX_KEPT: i64 = 50;
/// For each identity and app. Beyond this many, the oldest is forgotten and its app is not told.
const MAX_RETIRED: i64 = 200;
/// So many of the least recently used give way together, since each ending outdates the person.
const GIVE_WAY: i64 = 10;

pub struct NewOAuthGrant<'a> {
    /// The app's key.
    pub app: &'a str,
    pub session: &'a SessionRow,
    pub scope: &'a str,
    pub is_lasting: bool,
    pub is_on_device: bool,
    pub told: &'a str,
    pub logout_uri: &'a str,
    pub code: TokenHash,
    pub terms: &'a CodeTerms,
    /// The user agent of the device that it is for, if that is not the session's browser.
    pub device: Option<&'a str>,
}

impl Change {
    /// As it stands within this change.
    pub async fn oauth_grant(&mut self, id: i64) -> Result<Option<(OAuthGrantRow, Refresh)>> {
        Ok(OAuthGrants::One(id).select(COLUMNS).optional(self.db()).await?.map(Both::into_pair))
    }

    /// Says whether the session still exists. A browser's sign-ins to one app share a `sid`.
    pub async fn add_oauth_grant(&mut self, new: NewOAuthGrant<'_>) -> Result<bool> {
        let NewOAuthGrant { app, session, terms, .. } = new;
        let browser = sql!(
            "SELECT user_agent, (SELECT MAX(sid) FROM connections WHERE session_id = s.id AND app = ? AND is_on_device = ? AND redirect_uri <> '')
             FROM sessions s WHERE id = ?",
            app,
            new.is_on_device,
            session.id,
        );
        let found = browser.optional(self.db()).await?;
        let Some((user_agent, sid)): Option<(String, Option<String>)> = found else {
            return Ok(false);
        };
        let (user_agent, sid) =
            new.device.map_or((user_agent, sid), |device| (device.into(), None));
        let sub = self.oidc_names(session.person, &session.email).await?.sub;
        let values: [(&str, Value); 20] = [
            ("was_limited", session.is_limited.into()),
            ("app", app.into()),
            ("identity_id", session.identity.into()),
            ("session_id", session.id.into()),
            ("sub", (&*sub).into()),
            ("sid", (&*sid.unwrap_or_else(token::identifier)).into()),
            ("scope", new.scope.into()),
            ("is_lasting", new.is_lasting.into()),
            ("is_on_device", new.is_on_device.into()),
            ("name", (&*session.name).into()),
            ("picture", (&*session.picture).into()),
            ("user_agent", (&*user_agent).into()),
            ("told", new.told.into()),
            ("logout_uri", new.logout_uri.into()),
            ("auth_time", session.created_at.into()),
            ("created_at", self.now.into()),
            ("code_hash", new.code.into()),
            ("redirect_uri", (&*terms.redirect_uri).into()),
            ("nonce", (&*terms.nonce).into()),
            ("code_challenge", (&*terms.challenge).into()),
        ];
        let (columns, values): (Vec<_>, Vec<_>) = values.into_iter().unzip();
        sql!(&format!("INSERT INTO connections ({})", columns.join(", ")))
            .rows([values])
            .run(self.db())
            .await?;
        self.trim_oauth_grants(&new).await.map(|()| true)
    }

    async fn trim_oauth_grants(&mut self, like: &NewOAuthGrant<'_>) -> Result<()> {
        let oldest = sql!(
            &format!(
                "SELECT id FROM connections WHERE identity_id = ? AND app = ? AND is_lasting = ?
                    AND is_on_device = ? AND was_limited = ? AND is_retired = 0
                 ORDER BY COALESCE(used_at, created_at) DESC, id DESC LIMIT {GIVE_WAY} OFFSET ?"
            ),
            like.session.identity,
            like.app,
            like.is_lasting,
            like.is_on_device,
            like.session.is_limited,
            MAX_KEPT + 1 - GIVE_WAY,
        );
        let ids: Vec<i64> = oldest.scalars(self.db()).await?;
        if ids.len() as i64 == GIVE_WAY {
            self.expire_oauth_grants(&ids).await?;
        }
        Ok(())
    }

    /// Ends the tokens of grants that look unused. A phone app may never refresh and still be
    /// in use, so it is sent no logout, and its row is kept for when access does end. One with
    /// `offline_access` may be a phone's too, whatever its redirect address.
    pub async fn expire_oauth_grants(&mut self, ids: &[i64]) -> Result<()> {
        let chosen: Vec<OAuthGrantRow> =
            OAuthGrants::Among(ids).select(COLUMNS).all(self.db()).await?;
        let (phones, others): (Vec<_>, Vec<_>) = chosen
            .iter()
            .partition(|each| (each.is_on_device || each.is_lasting) && each.used_at.is_some());
        for phone in phones {
            self.retire_oauth_grant(phone).await?;
        }
        let others: Vec<i64> = others.iter().map(|each| each.id).collect();
        if !others.is_empty() {
            self.end_oauth_grants(OAuthGrants::Among(&others)).await?;
        }
        Ok(())
    }

    async fn retire_oauth_grant(&mut self, phone: &OAuthGrantRow) -> Result<()> {
        for statement in [
            "UPDATE connections SET is_retired = 1, refresh_family = '' WHERE id = ?",
            "DELETE FROM access_tokens WHERE connection_id = ?",
        ] {
            sql!(statement, phone.id).run(self.db()).await?;
        }
        let trim = sql!(
            "DELETE FROM connections WHERE id IN (SELECT id FROM connections
                WHERE identity_id = (SELECT identity_id FROM connections WHERE id = ?) AND app = ?
                    AND is_on_device = ? AND is_retired = 1
                ORDER BY used_at DESC, id DESC LIMIT 1 OFFSET ?)",
            phone.id,
            &*phone.app_key,
            phone.is_on_device,
            MAX_RETIRED,
        );
        trim.run(self.db()).await?;
        self.outdate_holder(phone).await
    }

    /// Notes that the grant's code or refresh token has been used.
    pub async fn use_oauth_grant(
        &mut self,
        id: i64,
        family: TokenHash,
        refresh: &Refresh,
    ) -> Result<()> {
        let update = sql!(
            "UPDATE connections SET used_at = ?, refresh_family = ?, refresh_current = ?,
                refresh_previous = ?, refresh_salt = ?, rotated_at = ? WHERE id = ?",
            self.now,
            family,
            &*refresh.current,
            &*refresh.previous,
            &*refresh.salt,
            refresh.rotated_at,
            id,
        );
        update.run(self.db()).await.map(drop)
    }

    pub async fn set_told(&mut self, id: i64, told: &str) -> Result<()> {
        sql!("UPDATE connections SET told = ? WHERE id = ?", told, id)
            .run(self.db())
            .await
            .map(drop)
    }

    /// Ends them with their tokens. The app is owed a logout for each `sid` that ends with them.
    pub async fn end_oauth_grants(&mut self, which: OAuthGrants<'_>) -> Result<()> {
        let chosen: Vec<(i64, Option<i64>)> =
            which.select("c.id, i.person_id").all(self.db()).await?;
        for batch in chosen.chunks(BATCH) {
            let ids = || sql!("IN").list(batch.iter().map(|(id, _)| *id));
            let stays = sql!(
                "SELECT 1 FROM connections o WHERE o.sid = c.sid AND o.used_at IS NOT NULL AND o.id NOT"
            );
            let ends_its_sid = sql!("AND NOT EXISTS (").and(stays).and(ids()).then(")", []);
            self.owe_logouts(sql!("c.id").and(ids()).and(ends_its_sid)).await?;
            sql!("DELETE FROM connections WHERE id").and(ids()).run(self.db()).await?;
        }
        for person in chosen.into_iter().filter_map(|(_, person)| person).collect::<HashSet<_>>() {
            self.outdate(person).await?;
        }
        Ok(())
    }

    /// Ends one that the app itself has given up, and so need not be told of.
    pub async fn drop_oauth_grant(&mut self, oauth_grant: &OAuthGrantRow) -> Result<()> {
        sql!("DELETE FROM connections WHERE id = ?", oauth_grant.id).run(self.db()).await?;
        self.outdate_holder(oauth_grant).await
    }

    /// For a browser that signs out. Those with `offline_access` stay, and a phone app among
    /// them is not even told.
    pub async fn log_out_oauth_grants(&mut self, session: TokenHash) -> Result<()> {
        let of_session = || sql!("session_id IN (SELECT id FROM sessions WHERE hash = ?)", session);
        self.owe_logouts(of_session().then("AND (is_lasting = 0 OR is_on_device = 0)", [])).await?;
        let delete = sql!("DELETE FROM connections WHERE (is_lasting = 0 OR used_at IS NULL) AND");
        delete.and(of_session()).run(self.db()).await.map(drop)
    }

    /// For a browser that signs in again: those of the same identity go on under the new session.
    pub async fn hand_over_oauth_grants(
        &mut self,
        old: TokenHash,
        new: i64,
        identity: i64,
    ) -> Result<()> {
        let update = sql!(
            "UPDATE connections SET session_id = ?
             WHERE identity_id = ? AND session_id IN (SELECT id FROM sessions WHERE hash = ?)",
            new,
            identity,
            old,
        );
        update.run(self.db()).await.map(drop)
    }

    pub(in crate::store) async fn outdate_holder(
        &mut self,
        oauth_grant: &OAuthGrantRow,
    ) -> Result<()> {
        match &oauth_grant.holder {
            Some(holder) => self.outdate(holder.person).await,
            None => Ok(()),
        }
    }
}
