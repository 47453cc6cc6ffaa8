import { expect } from "@playwright/test";
import { PROVIDER_FAULTS, startFaultyProvider } from "../support/faults.js";
import { Visitor } from "../support/http.js";
import { until } from "../support/processes.js";
import { AUNT, OWNER, startProvider } from "../support/provider.js";
import { gate, standing, statusOf, test } from "./sites.js";

function expectExplanation({ status, text }) {
  expect(status).toBe(503);
  expect(text).toContain("Test is not answering");
  expect(text).toMatch(/href="[^"]*\/auth\/login\/test[^"]*"[^>]*>Try again/);
}

for (const [misbehaves, fault] of Object.entries(PROVIDER_FAULTS)) {
  test(`while the provider ${misbehaves}, Porch starts, sessions work and sign-in explains; then it recovers`, async ({ newSite, keep }) => {
    const running = await newSite();
    const [aunt, halfway] = [await running.signIn(AUNT), new Visitor()];
    const callback = await halfway.reachCallback(running.loginUrl, OWNER);
    const { provider, folder } = running;
    await provider.stop();
    const faulty = await keep(startFaultyProvider(fault, provider.port));

    // One process meets the fault as it trades a code, and a new one as it discovers the provider.
    const fresh = await newSite({ provider, database: `sqlite://${folder}/porch.db` });
    const signIns = Promise.all([halfway.request(callback), new Visitor().request(fresh.loginUrl)]);
    for (const site of [running, fresh]) {
      expect(await standing(site, aunt)).toBe("whitelisted");
      expect((await gate(site, aunt)).status).toBe(200);
      expect(await statusOf(site, "/readyz")).toBe(200);
    }
    (await signIns).forEach(expectExplanation);
    expect(await standing(running, halfway)).toBe(401);
    if (misbehaves.includes("huge")) await expect.poll(fresh.server.log).toContain("sent over 262144 bytes");

    await faulty.stop();
    await keep(startProvider([running, fresh].map((site) => `${site.loginUrl}/callback`), provider.port));
    for (const site of [running, fresh]) {
      expect(await standing(site, await until("a sign-in to work", () => site.signIn(OWNER)))).toBe("superuser");
    }
  });
}
