# Only this format can name the identity headers. It rules out the provider and upstream flags.
server:
  bindAddress: 127.0.0.1:4180

providers:
  - id: google
    provider: oidc
    clientID: YOUR-CLIENT-ID
    clientSecretFile: /etc/oauth2-proxy/client-secret
    scope: openid email
    code_challenge_method: S256
    oidcConfig:
      issuerURL: https://accounts.google.com
      insecureSkipNonce: false
      emailClaim: email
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
  # Porch's gate sets these too, so an app may trust them. With no values they are only removed.
  - name: X-Auth-Name
  - name: X-Auth-Role
  - name: X-Auth-Groups
  - name: X-Auth-JWT
