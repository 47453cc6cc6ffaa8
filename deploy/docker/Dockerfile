# From the top of a checkout:  docker build --file deploy/docker/Dockerfile --tag porch .
FROM rust:1.96-bookworm AS build
RUN rustup target add wasm32-unknown-unknown
WORKDIR /source
COPY . .
RUN cargo install --locked --path . --root /out

# Porch has its own copies of SQLite and the root certificates, so this needs no packages.
FROM debian:bookworm-slim
RUN install --directory --owner 10001 --group 10001 --mode 700 /data
COPY --from=build /out/bin/porch /usr/local/bin/porch
USER 10001:10001
# Holds porch.toml and the database.
WORKDIR /data
VOLUME /data
ENV PORCH_LISTEN=0.0.0.0:3000
EXPOSE 3000
ENTRYPOINT ["porch"]
CMD ["serve"]
