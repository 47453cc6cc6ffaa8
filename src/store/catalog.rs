//! Apps, groups and grants.

use base64::{Engine, prelude::BASE64_STANDARD};
use sqlx::{AnyConnection, FromRow};

use super::{
    Change, GateTokenFilter, OAuthGrants, Result, Store,
    clients::ClientRow,
    columns::{Address, Flag},
    sql::{Sql, in_time, sql},
};
use crate::{
    model::{Name, Role},
    policy::{App, AppKind, GateOptions, Rule, Stored},
    util::{clock::Millis, image::Image},
};

async fn load(db: &mut AnyConnection) -> Result<Stored> {
    let with_person = |table: &str, column: &str| {
        sql!(&format!(
            "SELECT {column}, email, ends_at FROM {table} JOIN people ON people.id = person_id"
        ))
    };
    let apps: Vec<AppRow> = sql!("SELECT * FROM apps ORDER BY id").all(&mut *db).await?;
    let clients: Vec<ClientRow> = sql!("SELECT * FROM clients").all(&mut *db).await?;
    Ok(Stored {
        apps: apps.into_iter().map(App::from).collect(),
        app_hosts: sql!("SELECT * FROM app_homes ORDER BY id").all(&mut *db).await?,
        icons: sql!("SELECT app, version FROM icons").all(&mut *db).await?,
        clients: clients.into_iter().map(ClientRow::with_app).collect::<sqlx::Result<_>>()?,
        groups: sql!("SELECT name FROM named_groups").scalars(&mut *db).await?,
        memberships: with_person("memberships", "group_name").all(&mut *db).await?,
        person_grants: with_person("person_grants", "app").all(&mut *db).await?,
        group_grants: sql!("SELECT app, group_name, ends_at FROM group_grants")
            .all(&mut *db)
            .await?,
    })
}

#[derive(FromRow)]
struct AppRow {
    name: Name,
    url: Address,
    title: String,
    about: String,
    role: Role,
    gate: Flag,
    jwt: Flag,
    preflight: Flag,
    basic_auth: Flag,
}

impl From<AppRow> for App {
    fn from(row: AppRow) -> Self {
        let AppRow { name, url: Address(url), title, about, role, .. } = row;
        let gate = row.gate.0.then(|| url.host_str()?.parse().ok()).flatten();
        let options = GateOptions {
            jwt: row.jwt.0,
            preflight: row.preflight.0,
            basic_auth: row.basic_auth.0,
        };
        let app = Self::named(&name, AppKind::Stored, url, Rule::new(role, [], []));
        Self { title, text: about, gate, options, ..app }
    }
}

impl Store {
    /// From one moment, so that a grant is never paired with a later app of the same name.
    pub async fn catalog(&self) -> Result<Stored> {
        let mut snapshot = self.snapshot().await?;
        let stored = load(&mut snapshot).await?;
        in_time(snapshot.rollback()).await?;
        Ok(stored)
    }

    pub async fn icon(&self, app: &str) -> Result<Option<Image>> {
        let query = sql!("SELECT base64 FROM icons WHERE app = ?", app);
        let text: Option<String> = query.scalar(self.reader().await?).await?;
        Ok(text.and_then(|text| Image::new(BASE64_STANDARD.decode(text).ok()?.into()).ok()))
    }
}

impl Change {
    pub async fn catalog(&mut self) -> Result<Stored> {
        load(self.db()).await
    }

    /// Adds the app, or replaces its settings. Its grants are not among those.
    pub async fn save_app(&mut self, app: &App) -> Result<()> {
        let upsert = sql!(
            "INSERT INTO apps (name, url, title, about, role, gate, jwt, preflight, basic_auth)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
             ON CONFLICT (name) DO UPDATE SET url = excluded.url, title = excluded.title,
                about = excluded.about, role = excluded.role, gate = excluded.gate,
                jwt = excluded.jwt, preflight = excluded.preflight, basic_auth = excluded.basic_auth",
            &*app.id,
            app.url.as_ref().map_or("", |url| url.as_str()),
            &*app.title,
            &*app.text,
            app.rule.role.as_str(),
            app.gate.is_some(),
            app.options.jwt,
            app.options.preflight,
            app.options.basic_auth,
        );
        self.alter(upsert).await.map(drop)
    }

    pub async fn delete_app(&mut self, id: &str) -> Result<()> {
        self.alter(sql!("DELETE FROM apps WHERE name = ?", id)).await.map(drop)
    }

    /// Deletes all that is stored under an app's key.
    pub async fn delete_app_data(&mut self, key: &str) -> Result<()> {
        for table in ["icons", "clients", "person_grants", "group_grants", "app_homes"] {
            self.alter(sql!(&format!("DELETE FROM {table} WHERE app = ?"), key)).await?;
        }
        self.end_gate_tokens(GateTokenFilter { app: Some(key), ..Default::default() }).await?;
        self.end_oauth_grants(OAuthGrants::OfApp(key)).await
    }

    pub async fn set_icon(&mut self, app: &str, icon: Option<&Image>) -> Result<()> {
        self.alter(sql!("DELETE FROM icons WHERE app = ?", app)).await?;
        if let Some(Image { version, bytes, .. }) = icon {
            let text = BASE64_STANDARD.encode(bytes);
            let insert = sql!(
                "INSERT INTO icons (app, version, base64) VALUES (?, ?, ?)",
                app,
                &**version,
                &*text
            );
            insert.run(self.db()).await?;
        }
        Ok(())
    }

    pub async fn add_group(&mut self, group: &Name) -> Result<()> {
        self.alter(sql!("INSERT INTO named_groups (name) VALUES (?)", &**group)).await.map(drop)
    }

    /// Deletes all that is stored under a group's name.
    pub async fn delete_group(&mut self, group: &Name) -> Result<()> {
        self.alter(sql!("DELETE FROM named_groups WHERE name = ?", &**group)).await?;
        self.drop_group_from_invitations(group).await?;
        for table in ["memberships", "group_grants"] {
            sql!(&format!("DELETE FROM {table} WHERE group_name = ?"), &**group)
                .run(self.db())
                .await?;
        }
        Ok(())
    }

    /// Gives a place until `end`, or with none, takes it away. Says whether there was any to take.
    pub async fn set_place(&mut self, place: Place<'_>, end: Option<Millis>) -> Result<bool> {
        let (table, [first, second], values) = match place {
            Place::PersonInGroup(person, group) => {
                ("memberships", ["person_id", "group_name"], [person.into(), (&**group).into()])
            }
            Place::PersonInApp(person, app) => {
                ("person_grants", ["person_id", "app"], [person.into(), app.into()])
            }
            Place::GroupInApp(group, app) => {
                ("group_grants", ["group_name", "app"], [(&**group).into(), app.into()])
            }
        };
        let delete = Sql::default().then(
            &format!("DELETE FROM {table} WHERE {first} = ? AND {second} = ?"),
            values.clone(),
        );
        let existed = self.alter(delete).await? > 0;
        if let Some(end) = end {
            let insert = sql!(&format!("INSERT INTO {table} ({first}, {second}, ends_at)"));
            insert.rows([values.into_iter().chain([end.into()]).collect()]).run(self.db()).await?;
        }
        Ok(existed)
    }

    pub async fn sweep_places(&mut self, ended_before: Millis) -> Result<()> {
        for table in ["memberships", "person_grants", "group_grants"] {
            self.alter(sql!(&format!("DELETE FROM {table} WHERE ends_at < ?"), ended_before))
                .await?;
        }
        Ok(())
    }

    async fn alter(&mut self, statement: Sql) -> Result<u64> {
        self.outdate_catalog().await?;
        statement.run(self.db()).await
    }
}

/// What a stored grant gives. A person is known by their id, and an app by its key.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    PersonInGroup(i64, &'a Name),
    PersonInApp(i64, &'a str),
    GroupInApp(&'a Name, &'a str),
}
