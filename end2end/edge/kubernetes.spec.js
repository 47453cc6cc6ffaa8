// The manifests are only parsed, and compared with the Traefik recipes that the other tests run.
import { expect, test } from "@playwright/test";
import { parse, parseAllDocuments } from "yaml";
import { recipe } from "../support/edge-programs.js";

for (const name of ["gate", "oauth2-proxy"]) {
  test(`kubernetes/${name}.yaml says what traefik/${name}.yml says`, () => {
    const { routers, services, middlewares } = parse(recipe(`traefik/${name}.yml`)).http;
    const documents = parseAllDocuments(recipe(`kubernetes/${name}.yaml`, { "porch.porch.svc.cluster.local": "127.0.0.1" }));
    expect(documents.flatMap(({ errors, warnings }) => [...errors, ...warnings])).toEqual([]);

    const resource = (kind, name, spec) => ({ apiVersion: "traefik.io/v1alpha1", kind, metadata: { name, namespace: "porch" }, spec });
    const routes = Object.values(routers).map((router) => ({
      kind: "Rule",
      match: router.rule,
      middlewares: router.middlewares?.map((name) => ({ name })),
      services: services[router.service].loadBalancer.servers.map(({ url }) => ({ name: router.service, port: Number(new URL(url).port) })),
    }));
    const entryPoints = Object.keys(parse(recipe("traefik/traefik.yml")).entryPoints);
    expect(documents.map((document) => document.toJS())).toEqual([
      ...Object.entries(middlewares).map(([name, spec]) => resource("Middleware", name, spec)),
      resource("IngressRoute", name, { entryPoints, tls: { secretName: expect.any(String) }, routes }),
    ]);
  });
}
