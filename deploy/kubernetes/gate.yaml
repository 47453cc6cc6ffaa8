# Porch as the gate: ../traefik/gate.yml for Traefik's Kubernetes provider.
# The tests parse this file and compare it with that one. It has not run in a cluster.
# It expects the Services porch, tool and wiki, and the TLS Secret example-net, in this
# namespace. docs/edge.md has the settings that Traefik and Porch need.
apiVersion: traefik.io/v1alpha1
kind: Middleware
metadata: { name: porch-gate, namespace: porch }
spec:
  forwardAuth:
    address: http://porch.porch.svc.cluster.local:3000/auth/verify
    trustForwardHeader: false
    maxResponseBodySize: 65536
    authResponseHeaders: [X-Auth-User, X-Auth-Email, X-Auth-Name, X-Auth-Role, X-Auth-Groups, X-Auth-JWT, Cookie]
---
apiVersion: traefik.io/v1alpha1
kind: IngressRoute
metadata: { name: gate, namespace: porch }
spec:
  entryPoints: [websecure]
  tls: { secretName: example-net }
  routes:
    - kind: Rule
      match: Host(`auth.example.net`)
      services: [{ name: porch, port: 3000 }]
    - kind: Rule
      match: Host(`tool.example.net`)
      middlewares: [{ name: porch-gate }]
      services: [{ name: tool, port: 8080 }]
    - kind: Rule
      match: Host(`wiki.example.net`)
      middlewares: [{ name: porch-gate }]
      services: [{ name: wiki, port: 8081 }]
