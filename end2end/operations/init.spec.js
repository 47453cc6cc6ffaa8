// These configurations name Google, so no test here serves one.
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { BINARY } from "../support/porch.js";
import { run, scratch } from "../support/processes.js";
import { fails, succeeds, test } from "./sites.js";

const SECRET = "secret-from-the-console";
const REDIRECT = "https://auth.example.co.uk/auth/login/google/callback";
const FLAGS = ["--public-url", "https://auth.example.co.uk", "--superuser", "me@example.net", "--client-id", "the-id"];

let folder;
test.beforeEach(() => (folder = scratch()));

const porch = (args, input) => run(BINARY, args, { cwd: folder, input });
const written = () => readFileSync(join(folder, "porch.toml"), "utf8");

const WAYS = {
  questions: () => porch(["init"], `https://auth.example.co.uk\n\nme@example.net\nthe-id\n${SECRET}\n`),
  flags: () => porch(["init", ...FLAGS, "--client-secret", SECRET]),
};

for (const [way, init] of Object.entries(WAYS)) {
  test(`init by ${way} writes a private file that passes the check, and prints the redirect address`, async () => {
    const result = await init();
    expect(await succeeds(result)).toContain(REDIRECT);
    expect(result.stdout + result.stderr).not.toContain(SECRET);
    expect(statSync(join(folder, "porch.toml")).mode & 0o777).toBe(0o600);
    for (const line of ['cookie_domain = "example.co.uk"', 'superusers = ["me@example.net"]', `client_secret = "${SECRET}"`, "strict_console = true", "encryption_key = "]) {
      expect(written()).toContain(line);
    }
    expect(await succeeds(porch(["check"]))).toContain(REDIRECT);
  });
}

test("init shows the redirect address before it asks for the client, which Google makes from it", async () => {
  const { stderr } = await WAYS.questions();
  expect(stderr).toMatch(new RegExp(`${REDIRECT}[^]*Client ID`));
});

test("init can leave the secret in a file of its own, and the cookie on one host", async () => {
  writeFileSync(join(folder, "secret"), `${SECRET}\n`);
  await succeeds(porch(["init", ...FLAGS, "--client-secret-file", "secret", "--cookie-domain", "none"]));
  expect(written()).not.toContain(SECRET);
  expect(written()).not.toContain("cookie_domain");
  await succeeds(porch(["check"]));
});

test("init asks again after a wrong answer, and keeps the others", async () => {
  const answers = ["auth.example.co.uk", "https://auth.example.co.uk/path", "https://auth.example.co.uk", "co.uk", "", "me", "me@example.net", '"the-id"', "the-id", SECRET];
  const result = await porch(["init"], `${answers.join("\n")}\n`);
  await succeeds(result);
  expect(result.stderr.match(/That will not work/g)).toHaveLength(5);
  expect(result.stderr).not.toMatch(/line \d/);
  expect(written()).toContain('client_id = "the-id"');
  await succeeds(porch(["check"]));
});

test("init never overwrites a configuration", async () => {
  writeFileSync(join(folder, "porch.toml"), "# mine");
  expect(await fails(WAYS.flags())).toContain("exists already");
  expect(written()).toBe("# mine");
});

test("init writes nothing when an answer is missing or wrong", async () => {
  expect(await fails(porch(["init", ...FLAGS]))).toContain("pass --client-secret");
  expect(await fails(porch(["init", ...FLAGS, "--cookie-domain", "co.uk"], `${SECRET}\n`))).toContain("--cookie-domain: co.uk is a public suffix");
  expect(await fails(porch(["init"], "auth.example.net\n"))).toContain("starting with https://");
  expect(readdirSync(folder)).toEqual([]);
});

test("serve without a configuration refuses, and says what to do", async () => {
  expect(await fails(porch(["serve"]))).toMatch(/no configuration at porch\.toml.*porch init.*--config.*porch demo/);
  expect(await fails(porch(["serve", "--config", "typo.toml"]))).toContain("no configuration at typo.toml");
  expect(readdirSync(folder)).toEqual([]);
});

test("the demo refuses an address that is not loopback", async () => {
  for (const address of ["0.0.0.0:3000", "[::]:3000"]) {
    expect(await fails(run(BINARY, ["demo", "--listen", address, "--data", folder], { timeout: 10_000 }))).toContain("loopback only");
  }
  expect(readdirSync(folder)).toEqual([]);
});
