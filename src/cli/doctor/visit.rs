//! A signed-out browser that never leaves the site's own addresses.

use std::{collections::BTreeMap, net::Ipv4Addr, time::Duration};

use reqwest::{Client, Response, header, redirect::Policy, tls::TlsInfo};
use url::Url;
use x509_cert::{Certificate, der::Decode};

use crate::{
    policy::is_within,
    server::gate::{FAULT_HEADER, reserved},
    util::{clock::Millis, text},
};

const NAME: &str = "porch-doctor";
const MAX_REDIRECTS: usize = 10;

pub struct Visitor {
    client: Client,
    /// Porch's comes first.
    origins: Vec<Url>,
    /// By host, when its certificate ends.
    pub certificates: BTreeMap<String, Millis>,
}

/// Where a visit ends.
pub enum End {
    /// At the door of Porch's sign-in, which is not opened.
    SignIn,
    /// With a redirect to an address that is not the site's.
    Elsewhere,
    /// `body` is only its start.
    Answer { status: u16, fault: Option<String>, body: String },
}

impl Visitor {
    pub fn new<'a>(porch: &'a str, apps: impl Iterator<Item = &'a str>) -> reqwest::Result<Self> {
        let origins: Vec<Url> =
            [porch].into_iter().chain(apps).filter_map(|origin| origin.parse().ok()).collect();
        let builder = Client::builder()
            .no_proxy()
            .redirect(Policy::none())
            .tls_info(true)
            .timeout(Duration::from_secs(10));
        // Browsers take these names for loopback, and not every resolver does.
        let local =
            origins.iter().filter_map(Url::domain).filter(|host| is_within(host, "localhost"));
        let builder = local
            .fold(builder, |builder, host| builder.resolve(host, (Ipv4Addr::LOCALHOST, 0).into()));
        Ok(Self {
            client: builder.user_agent(NAME).build()?,
            origins,
            certificates: Default::default(),
        })
    }

    /// The error is a finding, with its cure.
    pub async fn visit(&mut self, address: &str, stops_at_sign_in: bool) -> Result<End, String> {
        self.follow(address, stops_at_sign_in, None).await
    }

    /// A visit to an app by someone who names themselves in `header`.
    pub async fn pose(&mut self, address: &str, header: &str) -> Result<End, String> {
        self.follow(address, true, Some(header)).await
    }

    async fn follow(
        &mut self,
        address: &str,
        stops_at_sign_in: bool,
        forged: Option<&str>,
    ) -> Result<End, String> {
        let mut url = Url::parse(address).map_err(|error| error.to_string())?;
        for _ in 0..MAX_REDIRECTS {
            let mut response = self.get(&url, forged).await?;
            let text = |name: &str| Some(response.headers().get(name)?.to_str().ok()?.to_owned());
            let location = text("location").filter(|_| response.status().is_redirection());
            let Some(next) = location.and_then(|location| url.join(&location).ok()) else {
                let (status, fault) = (response.status().as_u16(), text(FAULT_HEADER));
                let start = response.chunk().await.ok().flatten().unwrap_or_default();
                return Ok(End::Answer {
                    status,
                    fault,
                    body: String::from_utf8_lossy(&start).into(),
                });
            };
            let is_at_porch = next.origin() == self.origins[0].origin();
            if stops_at_sign_in && is_at_porch && next.path().starts_with("/auth/login") {
                return Ok(End::SignIn);
            }
            // Past an app's own redirect, the gate's would hide that the app has answered.
            let is_gates =
                is_at_porch || next.path().starts_with(reserved::PATH) || next.path() == url.path();
            if !self.origins.iter().any(|origin| origin.origin() == next.origin())
                || stops_at_sign_in && !is_gates
            {
                return Ok(End::Elsewhere);
            }
            // A gate before the sign-in wraps the address anew each time, until it is too long.
            if next.as_str().len() > 2000 {
                break;
            }
            url = next;
        }
        Err("it redirects in a loop. Take the gate off Porch's own host, and if a tunnel ends TLS, have it reach the proxy by https.".into())
    }

    async fn get(&mut self, url: &Url, forged: Option<&str>) -> Result<Response, String> {
        let request = self
            .client
            .get(url.clone())
            .header(header::ACCEPT, "text/html")
            .header("sec-fetch-mode", "navigate");
        let request = forged.into_iter().fold(request, |request, name| request.header(name, NAME));
        let response = request.send().await.map_err(|error| match text::causes(&error.without_url()) {
            cause if cause.contains("certificate") => format!("its certificate is refused ({cause}). Give the proxy a current one for this name."),
            cause => format!("it cannot be reached ({cause}). Check its DNS name, and that the proxy is running."),
        })?;
        let der = response.extensions().get().and_then(TlsInfo::peer_certificate);
        if let Some(certificate) = der.and_then(|der| Certificate::from_der(der).ok()) {
            let end = certificate.tbs_certificate().validity().not_after.to_unix_duration();
            self.certificates
                .insert(url.host_str().unwrap_or_default().into(), end.as_millis() as Millis);
        }
        Ok(response)
    }
}
