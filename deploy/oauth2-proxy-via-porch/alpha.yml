# Only this format can name the identity headers. It rules out the provider and upstream flags.
server:
  bindAddress: 127.0.0.1:4180

providers:
  - id: porch
    provider: oidc
    clientID: tool
    clientSecretFile: /etc/oauth2-proxy/client-secret
    scope: openid email groups
    code_challenge_method: S256
    oidcConfig:
      issuerURL: https://auth.example.net
      insecureSkipNonce: false
      emailClaim: email
      groupsClaim: groups
      audienceClaims: [aud]

upstreamConfig:
  # Otherwise an address with %2F in its path is redirected to another.
  proxyRawPath: true
  upstreams:
    - id: tool
      path: /
      uri: http://127.0.0.1:8080

injectRequestHeaders:
  - name: X-Auth-User
    values: [{ claimSource: { claim: email } }]
  - name: X-Auth-Email
    values: [{ claimSource: { claim: email } }]
  - name: X-Auth-Groups
    values: [{ claimSource: { claim: groups } }]
  # Porch's gate sets these too, so an app may trust them. With no values they are only removed.
  - name: X-Auth-Name
  - name: X-Auth-Role
  - name: X-Auth-JWT
