//! The lines that put one more app behind the gate, beside the recipes in `deploy/`.

use crate::policy::App;

/// Stands for the address at which the app itself listens.
pub const APP_ADDRESS: &str = "127.0.0.1:8080";

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Recipe {
    pub proxy: String,
    /// The file that the lines go in.
    pub place: String,
    pub lines: String,
}

/// None for an app that is not gated at one host.
pub fn for_app(app: &App) -> Option<[Recipe; 3]> {
    let host = &app.gate.as_ref().filter(|host| !host.wildcard)?.name;
    let name = format!("app-{}", app.id.replace('.', "-"));
    let traefik = format!(
        "http:
  routers:
    {name}:
      rule: Host(`{host}`)
      middlewares: [porch-gate]
      service: {name}
  services:
    {name}:
      loadBalancer:
        servers: [{{ url: \"http://{APP_ADDRESS}\" }}]
"
    );
    let nginx = format!(
        "server {{
    listen 443 ssl;
    server_name {host};
    include snippets/porch-tls.conf;
    include snippets/porch-gate.conf;

    location / {{
        include snippets/porch-app.conf;
        proxy_pass http://{APP_ADDRESS};
    }}
}}
"
    );
    let caddy = format!("{host} {{\n\timport gated {APP_ADDRESS}\n}}\n");
    Some([
        Recipe {
            proxy: "Traefik".into(),
            place: format!("/etc/traefik/dynamic/{name}.yml"),
            lines: traefik,
        },
        Recipe {
            proxy: "nginx".into(),
            place: "/etc/nginx/conf.d/porch.conf".into(),
            lines: nginx,
        },
        Recipe { proxy: "Caddy".into(), place: "the Caddyfile".into(), lines: caddy },
    ])
}
