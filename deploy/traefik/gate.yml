# Porch as the gate. Each gated host must also be an app in Porch, with its gate on.
http:
  middlewares:
    porch-gate:
      forwardAuth:
        # Porch's own port: a call that passed through Traefik again would lose the app's host.
        address: http://127.0.0.1:3000/auth/verify
        trustForwardHeader: false
        maxResponseBodySize: 65536
        # Each replaces the client's own. Cookie comes back without Porch's session.
        authResponseHeaders: [X-Auth-User, X-Auth-Email, X-Auth-Name, X-Auth-Role, X-Auth-Groups, X-Auth-JWT, Cookie]

  routers:
    porch:
      rule: Host(`auth.example.net`)
      service: porch
    tool:
      rule: Host(`tool.example.net`)
      middlewares: [porch-gate]
      service: tool
    wiki:
      rule: Host(`wiki.example.net`)
      middlewares: [porch-gate]
      service: wiki

  services:
    porch:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:3000" }]
    tool:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:8080" }]
    wiki:
      loadBalancer:
        servers: [{ url: "http://127.0.0.1:8081" }]
