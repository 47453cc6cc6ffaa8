//! Giving an app a client, so that it can sign people in through Porch.

use url::Url;

use super::{Apps, Result, find, keep_app_host, presets::Preset, subject};
use crate::{
    directory::people::{Superuser, not_found, refused},
    policy::{App, AppKind, Catalog, Client, RedirectUri},
    store::{Change, Kind, OAuthGrants},
    util::secret::Secret,
};

const MAX_ADDRESSES: usize = 20;

/// Where and how a client may be answered, and told of logouts.
#[derive(Default)]
pub struct Addresses {
    pub redirect_uris: Vec<RedirectUri>,
    pub post_logout_uris: Vec<RedirectUri>,
    pub logout_uri: Option<Url>,
    pub device_grant: bool,
}

impl Apps {
    /// `more` adds to the preset's addresses. Returns the secret, unless the client is public.
    pub async fn add_client(
        &self,
        by: &Superuser,
        id: &str,
        preset: &Preset,
        more: Addresses,
        is_public: bool,
    ) -> Result<Option<Secret>> {
        let (change, catalog, _) = self.change().await?;
        let app = find(&catalog, id)?;
        let url = app.url.as_ref().filter(|_| app.kind != AppKind::Link);
        let url = url.ok_or_else(|| {
            refused("A [[gate]] or a [[link]] cannot have a client. Make it an app first.")
        })?;
        if app.client.is_some() {
            return Err(refused("This app has a client already."));
        }
        let (mut client, secret) = (preset.client(url), (!is_public).then(Secret::random));
        client.secret = secret.as_ref().map(Secret::hash);
        client.redirect_uris.extend(more.redirect_uris);
        client.post_logout_uris.extend(more.post_logout_uris);
        client.device_grant = more.device_grant;
        client.logout_uri = more.logout_uri.or(client.logout_uri);
        self.save_client(change, by, app, &client, "added").await.map(|()| secret)
    }

    pub async fn edit_client(&self, by: &Superuser, id: &str, addresses: Addresses) -> Result<()> {
        let (change, catalog, _) = self.change().await?;
        let Addresses { redirect_uris, post_logout_uris, logout_uri, device_grant } = addresses;
        let client = Client {
            redirect_uris,
            post_logout_uris,
            logout_uri,
            device_grant,
            ..stored(&catalog, id)?.clone()
        };
        self.save_client(change, by, find(&catalog, id)?, &client, "new addresses").await
    }

    /// The old secret stops working. With `replacing`, that must be the start of its hash, so
    /// that a form sent twice does not undo what its first answer showed.
    pub async fn renew_secret(
        &self,
        by: &Superuser,
        id: &str,
        replacing: Option<&str>,
    ) -> Result<Secret> {
        let (change, catalog, _) = self.change().await?;
        let (old, secret) = (stored(&catalog, id)?, Secret::random());
        let hash = old.secret.ok_or_else(|| refused("A public client has no secret."))?;
        if replacing.is_some_and(|start| !hash.to_string().starts_with(start)) {
            return Err(refused("The secret has been replaced already, and is shown only once."));
        }
        let client = Client { secret: Some(secret.hash()), ..old.clone() };
        self.save_client(change, by, find(&catalog, id)?, &client, "a new secret")
            .await
            .map(|()| secret)
    }

    /// Everyone's sign-ins to the app end with it.
    pub async fn remove_client(&self, by: &Superuser, id: &str) -> Result<()> {
        let (mut change, catalog, _) = self.change().await?;
        stored(&catalog, id)?;
        let key = &find(&catalog, id)?.key;
        change.set_client(key, None).await?;
        change.end_oauth_grants(OAuthGrants::OfApp(key)).await?;
        Ok(change.commit(by.actor().did_to(Kind::CLIENT_CHANGED, subject(id), "removed")).await?)
    }

    async fn save_client(
        &self,
        mut change: Change,
        by: &Superuser,
        app: &App,
        client: &Client,
        what: &str,
    ) -> Result<()> {
        let least = usize::from(!client.device_grant);
        if !(least..=MAX_ADDRESSES).contains(&client.redirect_uris.len())
            || client.post_logout_uris.len() > MAX_ADDRESSES
        {
            return Err(refused(
                "A client needs a redirect address, and can have up to 20 of each kind.",
            ));
        }
        keep_app_host(&mut change, app).await?;
        change.set_client(&app.key, Some(client)).await?;
        let addresses: Vec<_> = client.redirect_uris.iter().map(RedirectUri::as_str).collect();
        let detail = format!("{what}; it redirects to {}", addresses.join(" "));
        Ok(change.commit(by.actor().did_to(Kind::CLIENT_CHANGED, subject(&app.id), detail)).await?)
    }
}

fn stored<'a>(catalog: &'a Catalog, id: &str) -> Result<&'a Client> {
    match &find(catalog, id)?.client {
        Some(client) if client.preset.is_some() => Ok(client),
        Some(_) => Err(refused(
            "This client is in the configuration file, and only an edit there can change it.",
        )),
        None => Err(not_found(format!("{id} has no client."))),
    }
}
