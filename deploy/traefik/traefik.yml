# Traefik's static configuration. See docs/edge.md.
global:
  checkNewVersion: false
  sendAnonymousUsage: false

entryPoints:
  websecure:
    address: ":443"
    # Behind a tunnel or another proxy, name its address:
    # forwardedHeaders: { trustedIPs: [127.0.0.1/32] }
    http:
      tls: {}
      # Many apps read X_Auth_User or X.Auth.User as X-Auth-User. The gate refuses those,
      # and this drops them first. Before Traefik 3.7.12, leave it out.
      aliasHeadersStrategy: delete

providers:
  file:
    # Holds certificates.yml, and either gate.yml or oauth2-proxy.yml.
    directory: /etc/traefik/dynamic

# For oauth2-proxy.yml only. Traefik looks for it in plugins-local/, in its working directory.
experimental:
  localPlugins:
    dropCookies:
      moduleName: porch/dropcookies
