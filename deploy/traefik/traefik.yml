# Traefik's static configuration, for 3.7.12 or later. See docs/edge.md.
global:
  checkNewVersion: false
  sendAnonymousUsage: false

entryPoints:
  websecure:
    address: ":443"
    http:
      tls: {}
      # Many apps read X_Auth_User or X.Auth.User as X-Auth-User. By default Traefik passes them on.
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
