import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, oneSecond, test as base } from "../support/browser.js";
import { startSite } from "../support/porch.js";
import { listen } from "../support/processes.js";
import { STRANGER } from "../support/provider.js";
import { ask } from "./console.js";

const NOTE = `It's "Åsa" from <next door>`;

const test = base.extend({
  /** Starts a site whose webhook's calls are collected. `answer` gets each response, and its number. */
  hooked: ({ keep }, use) =>
    use(async (settings, answer = (response) => response.end()) => {
      const calls = [];
      const receiver = createServer(async (request, response) => {
        const { method, url, headers } = request;
        answer(response, calls.push({ method, url, type: headers["content-type"], body: await text(request) }));
      });
      const { port } = await keep(listen(receiver));
      const site = await keep(startSite({ tables: `[webhook]\nurl = "http://127.0.0.1:${port}/secret-topic"\n${settings}` }));
      return { site, calls, called: (times) => expect.poll(() => calls.length).toBe(times) };
    }),
});

test("a request is announced as JSON, once", async ({ hooked }) => {
  const { site, calls, called } = await hooked("");
  await ask(site, STRANGER, NOTE);
  await called(1);
  expect(calls[0]).toMatchObject({ method: "POST", url: "/secret-topic", type: "application/json" });
  const at = expect.stringMatching(/^\d{4}-.*Z$/);
  expect(JSON.parse(calls[0].body)).toEqual({ event: "access_requested", ...STRANGER, note: NOTE, at, url: `${site.url}/admin` });

  await ask(site, STRANGER, "Asking twice");
  // A first retry would come after two seconds, and is looked for each second.
  for (let second = 0; second < 3; second++) await oneSecond();
  expect(calls).toHaveLength(1);
});

test("or as plain text", async ({ hooked }) => {
  const { site, calls, called } = await hooked(`format = "text"`);
  await ask(site, STRANGER, NOTE);
  await called(1);
  const body = `${STRANGER.name} <${STRANGER.email}> asks for access.\n${NOTE}\n${site.url}/admin`;
  expect(calls[0]).toMatchObject({ type: "text/plain; charset=utf-8", body });
});

test("a failed announcement is retried, even across a restart, and its address stays out of the log", async ({ hooked }) => {
  const { site, calls, called } = await hooked("", (response, call) => response.writeHead(call === 1 ? 500 : 200).end());
  await ask(site, STRANGER, NOTE);
  await expect.poll(() => site.server.log()).toContain("the webhook failed");
  expect(site.server.log()).not.toContain("secret-topic");

  await site.server.stop();
  await site.start();
  await called(2);
  expect(calls[1]).toEqual(calls[0]);
});

test("pages are served while the webhook has yet to answer", async ({ hooked }) => {
  let unanswered;
  const { site, called } = await hooked("", (response) => (unanswered ??= response));
  const visitor = await ask(site, STRANGER, NOTE);
  await called(1);
  await ask(site, { email: "second@example.net" });
  expect((await visitor.visit(`${site.url}/account`)).text).toContain("You have asked for access");
  expect(unanswered.socket.destroyed, "Porch has given up waiting").toBe(false);
});

const SHOUT = "@everyone <!channel> [here](https://a.example)";
const CHATS = {
  json: { app: "tree", app_title: "Family tree", note: SHOUT },
  gotify: { title: "Request for access to Family tree", message: expect.stringContaining(SHOUT) },
  slack: { mrkdwn: false, text: expect.stringContaining("to Family tree.\n@everyone &lt;!channel&gt;") },
  discord: { allowed_mentions: { parse: [] }, content: expect.stringContaining("to Family tree.\n@everyone \\<!channel\\> \\[here\\]") },
};

for (const [format, body] of Object.entries(CHATS)) {
  test(`as ${format}, a request names its app, and its note stays text`, async ({ hooked }) => {
    const { site, calls, called } = await hooked(`format = "${format}"\n[apps.tree]\nurl = "http://tree.site.localhost"\ntitle = "Family tree"`);
    await (await site.signIn(STRANGER)).request(`${site.url}/api/account/ask`, { form: { app: "tree", note: SHOUT } });
    await called(1);
    expect({ type: calls[0].type, ...JSON.parse(calls[0].body) }).toMatchObject({ type: "application/json", ...body });
  });
}
