# Traefik → oauth2-proxy → app. oauth2-proxy's half is in ../oauth2-proxy.
http:
  middlewares:
    # Browsers send Porch's session to every host of the domain, and oauth2-proxy passes it on.
    drop-porch-session:
      plugin:
        dropCookies:
          names: [__Secure-porch_session, porch_session, porch_changed]

  routers:
    tool:
      rule: Host(`tool.example.net`)
      middlewares: [drop-porch-session]
      service: oauth2-proxy
    porch:
      rule: Host(`auth.example.net`)
      service: porch

  services:
    oauth2-proxy:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:4180" }]
    porch:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:3000" }]
