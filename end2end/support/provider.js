// npm's oidc-provider: an independent implementation, on another site than Porch.
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";
import { createMemoryAdapter } from "oidc-provider/lib/adapters/memory_adapter.js";
import { freePort, listen } from "./processes.js";

export const CLIENT = { client_id: "porch-tests", client_secret: "secret-of-the-test-client" };

export const OWNER = { email: "owner@example.net", name: "Test Owner" };
export const AUNT = { email: "aunt@example.net", name: "Test Aunt" };
export const STRANGER = { email: "stranger@example.net", name: "Test Stranger" };

const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });

// The stock pages load a font from the outside.
const FORM = `<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Test provider</title><link rel="icon" href="data:,">
<form method="post">
  ${["email", "name", "sub", "picture"].map((field) => `<label>${field} <input name="${field}"></label>`).join("")}
  <button>Continue</button> <button name="cancel" value="yes">Cancel</button>
</form>`;

/** `redirectUris` are the callbacks that the one client may use. It asks who you are every time. */
export async function startProvider(redirectUris, port) {
  port ??= await freePort();
  const issuer = `http://127.0.0.1:${port}`;
  const accounts = new Map();
  const provider = new Provider(issuer, {
    adapter: createMemoryAdapter(),
    clients: [{ ...CLIENT, redirect_uris: redirectUris }],
    jwks: { keys: [{ ...key, kid: "test" }] },
    cookies: { keys: [randomUUID()] },
    claims: { email: ["email", "email_verified"], profile: ["name", "picture"] },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    expiresWithSession: () => false,
    findAccount: (_, sub) => ({ accountId: sub, claims: () => accounts.get(sub) }),
    renderError: (context, error) => (context.body = error),
  });

  async function interact(request, response) {
    if (request.method === "GET") return response.setHeader("content-type", "text/html").end(FORM);
    const { email, name, picture, cancel, ...form } = Object.fromEntries(new URLSearchParams(await text(request)));
    if (cancel) return provider.interactionFinished(request, response, { error: "access_denied" });
    const sub = form.sub || `id-of-${email}`;
    accounts.set(sub, { sub, email, email_verified: true, name: name || undefined, picture: picture || undefined });
    const grant = new provider.Grant({ accountId: sub, clientId: CLIENT.client_id });
    grant.addOIDCScope("openid email profile");
    return provider.interactionFinished(request, response, { login: { accountId: sub }, consent: { grantId: await grant.save() } });
  }

  const protocol = provider.callback();
  const server = createServer((request, response) => {
    response.setHeader("cross-origin-opener-policy", "same-origin");
    request.headers.cookie = request.headers.cookie?.replace(/\b_session[^;]*;? ?/g, "") ?? "";
    if (!request.url.startsWith("/interaction/")) return protocol(request, response);
    interact(request, response).catch((error) => response.writeHead(400).end(`${error}`));
  });
  return { issuer, ...(await listen(server, port)) };
}

/** Fills in the provider's form in a browser page or popup. */
export async function fillProviderForm(page, person) {
  for (const [field, value] of Object.entries(person)) await page.getByLabel(field).fill(value);
  await page.getByRole("button", { name: "Continue" }).click();
}
