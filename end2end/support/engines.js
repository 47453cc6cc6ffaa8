// Firefox and WebKit, which Playwright can drive only in builds of its own, behind one small
// interface: `newTab()`, `popup(open)` and `stop()`. A tab has `goto`, `run`, `click` and `turnTo`.
import { execFileSync } from "node:child_process";
import { createServer } from "node:net";
import puppeteer from "puppeteer-core";
import { request } from "./http.js";
import { freePort, listen, scratch, startServer, until } from "./processes.js";

async function startFirefox() {
  // Whatever Firefox asks of the outside goes to this proxy, which hangs up.
  const deadEnd = await listen(createServer((socket) => socket.destroy()));
  const proxy = ["http", "ssl"].flatMap((kind) => [[`network.proxy.${kind}`, "127.0.0.1"], [`network.proxy.${kind}_port`, deadEnd.port]]);
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: execFileSync("sh", ["-c", "command -v firefox-esr"], { encoding: "utf8" }).trim(),
    extraPrefsFirefox: { "network.proxy.type": 1, "network.proxy.failover_direct": false, ...Object.fromEntries(proxy) },
    timeout: 60_000,
  });
  const tab = (page) => ({
    goto: (address) => page.goto(address),
    run: (script, ...args) => page.evaluate(script, ...args),
    click: (selector) => page.click(selector),
    turnTo: () => page.bringToFront(),
    isClosed: async () => page.isClosed(),
  });
  return {
    newTab: async () => tab(await browser.newPage()),
    async popup(open) {
      const before = await browser.pages();
      await open();
      return tab(await until("the popup", async () => (await browser.pages()).find((page) => !before.includes(page))));
    },
    stop: () => browser.close().finally(deadEnd.stop),
  };
}

/** WebKitGTK on a virtual screen, with a window manager so that windows gain and lose focus. */
async function startWebKit() {
  const [port, home] = [await freePort(), scratch()];
  const env = {
    HOME: home,
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
    // Its sandbox does not start as root.
    ...(process.getuid() === 0 && { WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: "1" }),
  };
  const command = `openbox & exec WebKitWebDriver --port=${port}`;
  const driver = await startServer(port, "xvfb-run", ["--auto-servernum", "sh", "-c", command], { env, detached: true });

  async function send(method, path, body) {
    const { value } = (await request(`http://127.0.0.1:${port}/session${path}`, { method, body: body && JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  const binary = execFileSync("sh", ["-c", "ls /usr/lib/*/webkit2gtk-*/MiniBrowser | tail -n 1"], { encoding: "utf8" }).trim();
  const options = { binary, args: ["--automation", "--javascript-can-open-windows-automatically=true"] };
  const { sessionId } = await send("POST", "", { capabilities: { alwaysMatch: { "webkitgtk:browserOptions": options } } });
  const post = (path, body = {}) => send("POST", `/${sessionId}${path}`, body);
  const handles = () => send("GET", `/${sessionId}/window/handles`);

  function tab(handle) {
    const turnTo = () => post("/window", { handle });
    return {
      turnTo,
      goto: (url) => turnTo().then(() => post("/url", { url })),
      run: (script, ...args) => turnTo().then(() => post("/execute/sync", { script: `return (${script})(...arguments)`, args })),
      async click(value) {
        await turnTo();
        const [element] = Object.values(await post("/element", { using: "css selector", value }));
        await post(`/element/${element}/click`);
      },
      isClosed: async () => !(await handles()).includes(handle),
    };
  }
  // Only the session's first window can open popups, so that is the first tab.
  const unused = await handles();
  return {
    newTab: async () => tab(unused.pop() ?? (await post("/window/new", { type: "window" })).handle),
    async popup(open) {
      const before = await handles();
      await open();
      return tab(await until("the popup", async () => (await handles()).find((handle) => !before.includes(handle))));
    },
    async stop() {
      await send("DELETE", `/${sessionId}`).finally(() => process.kill(-driver.child.pid, "SIGTERM"));
      await driver.exited;
    },
  };
}

export const ENGINES = { Firefox: startFirefox, WebKit: startWebKit };
