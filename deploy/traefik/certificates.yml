# Traefik reads these files only when this one changes: run after-renewal after each renewal.
tls:
  certificates:
    - certFile: /etc/ssl/example.net/fullchain.pem
      keyFile: /etc/ssl/example.net/privkey.pem
