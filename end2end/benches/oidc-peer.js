// The peer for an app's sign-in: npm's oidc-provider, in memory, at the port given as the argument.
// Like Porch, it signs with RS256 under a 2,048-bit key, and asks a signed-in person nothing.
import { generateKeyPairSync } from "node:crypto";
import { createServer } from "node:http";
import Provider from "oidc-provider";

const [port, client] = [process.argv[2], JSON.parse(process.argv[3])];
const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [{ ...client, redirect_uris: [client.redirect_uri], token_endpoint_auth_method: "client_secret_post" }],
  jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
  cookies: { keys: ["of no use to anyone"] },
  claims: { email: ["email", "email_verified"], profile: ["name"] },
  conformIdTokenClaims: false,
  features: { devInteractions: { enabled: false } },
  ttl: { AccessToken: 3600, Grant: 3600, IdToken: 3600, Interaction: 3600, Session: 3600 },
  findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, email: `${sub}@example.net`, email_verified: true, name: sub }) }),
});

let people = 0;

/** Stands in for the first sign-in, which is not measured. */
async function signIn(request, response) {
  const accountId = `relative${people++}`;
  const grant = new provider.Grant({ accountId, clientId: client.client_id });
  grant.addOIDCScope("openid email profile");
  await provider.interactionFinished(request, response, { login: { accountId }, consent: { grantId: await grant.save() } });
}

const protocol = provider.callback();
createServer((request, response) => (request.url.startsWith("/interaction/") ? signIn : protocol)(request, response)).listen(port, "127.0.0.1");
