use std::{net::IpAddr, sync::Arc};

use axum::{
    body::{Body, to_bytes},
    http::{HeaderMap, Request},
};
use parking_lot::Mutex;
use serde_json::Value;

use super::{PORCH, Persona, TestSite};

/// Keeps cookies, and follows no redirect. Clones share the cookies.
#[derive(Clone)]
pub struct Browser {
    site: TestSite,
    pub cookies: Arc<Mutex<Vec<String>>>,
    pub peer: IpAddr,
}

pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

impl Answer {
    /// Empty if absent.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn cookies(&self) -> Vec<&str> {
        self.headers.get_all("set-cookie").iter().map(|line| line.to_str().unwrap()).collect()
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap()
    }

    #[track_caller]
    pub fn assert(&self, status: u16, words: &str) {
        let shown = self.text.split("</style>").last().unwrap();
        assert!(
            self.status == status && shown.contains(words),
            "wanted {status} {words:?}, got {} {shown}",
            self.status
        );
    }
}

impl Browser {
    pub fn new(site: TestSite) -> Self {
        Self { site, cookies: Default::default(), peer: [127, 0, 0, 1].into() }
    }

    /// The same browser, talking to another server.
    pub fn at(&self, site: &TestSite) -> Self {
        Self { site: site.clone(), ..self.clone() }
    }

    /// A browser that has stolen this one's cookies as they are now.
    pub fn copy(&self) -> Self {
        Self { cookies: Arc::new(Mutex::new(self.cookies.lock().clone())), ..self.clone() }
    }

    pub async fn send(
        &self,
        method: &str,
        address: &str,
        headers: &[(&str, &str)],
        body: impl Into<Body>,
    ) -> Answer {
        let mut request = Request::builder().method(method).uri(address.trim_start_matches(PORCH));
        let cookies = self.cookies.lock().join("; ");
        for (name, value) in headers.iter().chain([&("cookie", cookies.as_str())]) {
            request = request.header(*name, value.as_bytes());
        }
        let request = request.body(body.into()).unwrap();
        let (parts, body) = (self.site.handler)(request, self.peer).await.into_parts();
        let text = String::from_utf8_lossy(&to_bytes(body, usize::MAX).await.unwrap()).into_owned();
        let answer = Answer { status: parts.status.as_u16(), headers: parts.headers, text };

        let mut jar = self.cookies.lock();
        for line in answer.cookies() {
            let pair = line.split(';').next().unwrap();
            jar.retain(|held| held.split('=').next() != pair.split('=').next());
            jar.extend((!line.contains("Max-Age=0")).then(|| pair.to_owned()));
        }
        answer
    }

    pub async fn get(&self, address: &str) -> Answer {
        self.send("GET", address, &[], "").await
    }

    /// Submits a form from one of Porch's own pages.
    pub async fn post(&self, address: &str, form: &[(&str, &str)]) -> Answer {
        self.send("POST", address, &[("origin", PORCH)], serde_urlencoded::to_string(form).unwrap())
            .await
    }

    /// Starts a sign-in and consents, and returns the callback address unopened.
    pub async fn consent(&self, start: &str, who: Persona) -> String {
        let answer = self.get(start).await;
        assert_eq!(answer.status, 302, "{}", answer.text);
        self.site.provider.authorize(answer.header("location"), who, self.site.now())
    }

    /// The callback's answer.
    pub async fn sign_in(&self, who: Persona) -> Answer {
        self.get(&self.consent("/auth/login/google", who).await).await
    }

    /// `None` when signed out.
    pub async fn role(&self) -> Option<String> {
        let me = self.get("/auth/me").await;
        assert!(matches!(me.status, 200 | 401), "{}", me.text);
        (me.status == 200).then(|| me.json()["role"].as_str().unwrap().to_owned())
    }

    /// What `/auth/me` says of one app.
    pub async fn may_open(&self, app: &str) -> bool {
        let me = self.get(&format!("/auth/me?app={app}")).await;
        assert!(matches!(me.status, 200 | 401), "{}", me.text);
        me.json()["is_authorized"] == true
    }

    /// Posts to a console route that must succeed.
    pub async fn admin(&self, function: &str, form: &[(&str, &str)]) {
        let answer = self.post(&format!("/api/admin/{function}"), form).await;
        assert_eq!(answer.status, 303, "{}", answer.text);
    }

    pub async fn is(&self, role: &str) -> bool {
        self.role().await.as_deref() == Some(role)
    }
}
