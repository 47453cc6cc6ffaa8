# Traefik → oauth2-proxy → app: ../traefik/oauth2-proxy.yml as Kubernetes resources, parsed
# and compared with it by the tests, but never applied to a cluster.
# The Services oauth2-proxy and porch and the TLS Secret are yours to make: see docs/edge.md.
apiVersion: traefik.io/v1alpha1
kind: Middleware
metadata: { name: drop-porch-session, namespace: porch }
spec:
  plugin:
    dropCookies:
      names: [__Secure-porch_session, porch_session, porch_changed]
---
apiVersion: traefik.io/v1alpha1
kind: IngressRoute
metadata: { name: oauth2-proxy, namespace: porch }
spec:
  entryPoints: [websecure]
  tls: { secretName: example-net }
  routes:
    - kind: Rule
      match: Host(`tool.example.net`)
      middlewares: [{ name: drop-porch-session }]
      services: [{ name: oauth2-proxy, port: 4180 }]
    - kind: Rule
      match: Host(`auth.example.net`)
      services: [{ name: porch, port: 3000 }]
