// Neither systemd nor Docker runs here. These tests read the files, and run what they can by hand.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect } from "@playwright/test";
import { parse } from "yaml";
import { BINARY } from "../support/porch.js";
import { ROOT, run, scratch, startServer } from "../support/processes.js";
import { AUNT } from "../support/provider.js";
import { standing, succeeds, test } from "./sites.js";

const deployed = (path) => readFileSync(join(ROOT, "deploy", path), "utf8");
const UNIT = deployed("systemd/porch.service").replace("/usr/local/bin/porch", resolve(BINARY));

test("systemd finds no fault in the unit, and rates its exposure under 1.5 of 10", async () => {
  const unit = join(scratch(), "porch.service");
  writeFileSync(unit, UNIT);
  // It only warns of a key that it does not know.
  expect(await run("systemd-analyze", ["verify", "--recursive-errors=no", unit])).toEqual({ code: 0, stdout: "", stderr: "" });
  expect(await succeeds(run("systemd-analyze", ["security", "--offline=true", "--threshold=14", unit]))).toContain("Overall exposure");
});

test("the unit's command serves the site", async ({ newSite }) => {
  const site = await newSite({ stopped: true });
  const [command, ...args] = /^ExecStart=(.*)$/m.exec(UNIT)[1].replace("/var/lib/porch", site.folder).split(" ");
  site.server = await startServer(site.port, command, args, { cwd: "/" });
  expect(await standing(site, await site.signIn(AUNT))).toBe("whitelisted");
});

test("the unit's filter allows every system call of a working site, and of replacing the emails file", async ({ newSite }) => {
  const groups = await succeeds(run("systemd-analyze", ["syscall-filter", "--no-pager"]));
  const members = (name) => groups.split("\n\n").find((group) => group.startsWith(`${name}\n`)).match(/^ +[\w@-]+$/gm);
  const expand = (name) => (name.startsWith("@") ? members(name).flatMap((member) => expand(member.trim())) : [name]);
  const allowed = new Set();
  for (const [, not, names] of UNIT.matchAll(/^SystemCallFilter=(~?)(.*)$/gm)) {
    for (const call of names.split(" ").flatMap(expand)) allowed[not ? "delete" : "add"](call);
  }

  const site = await newSite({ tables: `[oauth2_proxy]\nemails_file = "emails.txt"`, stopped: true });
  const [emails, trace] = ["emails.txt", "trace"].map((name) => join(site.folder, name));
  writeFileSync(emails, "stale@example.net\n");
  await site.start({ wrapper: ["strace", "--daemonize", "--follow-forks", "--output", trace] });
  await site.signIn(AUNT);
  await expect.poll(() => readFileSync(emails, "utf8")).toBe("owner@example.net\n");
  await site.server.stop();

  const used = new Set([...readFileSync(trace, "utf8").matchAll(/^\d+ +(\w+)\(/gm)].map(([, call]) => call));
  expect([...used]).toContain("fchown");
  expect([...used].filter((call) => !allowed.has(call))).toEqual([]);
});

test("the image's command serves the site from its working folder, with a Rust that is new enough", async ({ newSite }) => {
  const dockerfile = deployed("docker/Dockerfile");
  const site = await newSite({ stopped: true });
  site.server = await startServer(site.port, resolve(BINARY), JSON.parse(/^CMD (.*)$/m.exec(dockerfile)[1]), { cwd: site.folder });
  expect(await standing(site, await site.signIn(AUNT))).toBe("whitelisted");

  const needed = /^rust-version = "1\.(\d+)/m.exec(readFileSync(join(ROOT, "Cargo.toml"), "utf8"))[1];
  expect(Number(/^FROM rust:1\.(\d+)/m.exec(dockerfile)[1])).toBeGreaterThanOrEqual(Number(needed));
});

test("the Compose file mounts all that the Traefik recipe reads, and puts Porch where the recipe looks", () => {
  const { porch, traefik } = parse(deployed("docker/compose.yaml"), { merge: true }).services;
  const mounts = traefik.volumes.map((mount) => mount.split(":"));
  const sources = [join(porch.build.context, porch.build.dockerfile), ...mounts.map(([from]) => from).filter((from) => from.startsWith("."))];
  expect(sources.filter((source) => !existsSync(join(ROOT, "deploy/docker", source)))).toEqual([]);

  const [settings, routes, certificates] = ["traefik", "gate", "certificates"].map((name) => parse(deployed(`traefik/${name}.yml`)));
  const dynamic = ["gate.yml", "certificates.yml"].map((name) => join(settings.providers.file.directory, name));
  expect(mounts.map(([, to]) => to)).toEqual(expect.arrayContaining([...dynamic, dirname(certificates.tls.certificates[0].keyFile)]));

  expect([porch.network_mode, traefik.network_mode]).toEqual(["host", "host"]);
  expect(routes.http.middlewares["porch-gate"].forwardAuth.address).toBe(`http://${porch.environment.PORCH_LISTEN}/auth/verify`);
});
