# Porch behind Traefik, on a Linux host. See docs/install.md.
#
# Both use the host's network. So the recipe in ../traefik applies as it stands, Traefik sees
# each client's own address, and Porch need trust no proxy but loopback.
name: porch

x-confined: &confined
  network_mode: host
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  porch:
    <<: *confined
    build:
      context: ../..
      dockerfile: deploy/docker/Dockerfile
    environment:
      PORCH_LISTEN: 127.0.0.1:3000
    volumes:
      - data:/data
    # For `porch restore`, which works on a copy.
    tmpfs: [/tmp]
    # Porch takes up to 25 seconds to stop.
    stop_grace_period: 30s

  traefik:
    <<: *confined
    image: traefik:v3.7
    cap_add: [NET_BIND_SERVICE]
    volumes:
      - ../traefik/traefik.yml:/etc/traefik/traefik.yml:ro
      - ../traefik/gate.yml:/etc/traefik/dynamic/gate.yml:ro
      - ../traefik/certificates.yml:/etc/traefik/dynamic/certificates.yml:ro
      - ../traefik/plugins-local:/plugins-local:ro
      - /etc/ssl/example.net:/etc/ssl/example.net:ro

volumes:
  data:
