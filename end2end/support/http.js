// An HTTP client with cookies, which sends exactly the headers that it is given.
import http from "node:http";
import https from "node:https";

/** One request to a name on loopback. Follows no redirect. */
export function request(address, { method = "GET", headers = {}, body, form, ...options } = {}) {
  const url = new URL(address);
  if (!/^(127\.0\.0\.1|(.+\.)?localhost)$/.test(url.hostname)) throw new Error(`${url.host} is not on loopback`);
  if (form) {
    [method, body] = ["POST", new URLSearchParams(form).toString()];
    headers = { "content-type": "application/x-www-form-urlencoded", ...headers };
  }
  const target = { host: "127.0.0.1", port: url.port, servername: url.hostname, path: url.pathname + url.search };
  return new Promise((resolve, reject) => {
    (url.protocol === "https:" ? https : http)
      .request({ ...target, method, headers: { host: url.host, ...headers }, agent: false, ...options }, (response) => {
        const chunks = [];
        response.on("error", reject).on("data", (chunk) => chunks.push(chunk));
        response.on("end", () => {
          const bytes = Buffer.concat(chunks);
          const text = bytes.toString();
          resolve({ url: url.href, status: response.statusCode, headers: response.headers, bytes, text, json: () => JSON.parse(text) });
        });
      })
      .on("error", reject)
      .end(body);
  });
}

/** The same, in the shape of `fetch`. */
export async function fetchOnLoopback(url, { method, headers, body }) {
  const answer = await request(url, { method, headers, body: body?.toString() });
  return new Response(answer.bytes, answer);
}

/** A browser's cookie jar, without the browser. */
export class Visitor {
  cookies = new Map();

  /** The `Cookie` header for an address. */
  cookieFor(address) {
    const { hostname } = new URL(address);
    const applies = ({ host, shared }) => hostname === host || (shared && hostname.endsWith(`.${host}`));
    return [...this.cookies.values()].filter(applies).map(({ pair }) => pair).join("; ");
  }

  async request(address, options = {}) {
    const cookie = this.cookieFor(address);
    const response = await request(address, { ...options, headers: { ...(cookie && { cookie }), ...options.headers } });
    for (const line of response.headers["set-cookie"] ?? []) {
      const [pair] = line.split(";");
      const domain = /; *domain=\.?([^;]+)/i.exec(line)?.[1];
      const host = domain ?? new URL(address).hostname;
      const key = `${host} ${pair.split("=")[0]}`;
      if (/; *max-age=(0|-)/i.test(line) || /^[^=]*=$/.test(pair)) this.cookies.delete(key);
      else this.cookies.set(key, { pair, host, shared: Boolean(domain) });
    }
    return response;
  }

  /** Navigates, following redirects. Stops short of an address that `stopAt` matches, and returns that. */
  async visit(address, options = {}, stopAt) {
    const response = await this.request(address, { ...options, headers: { accept: "text/html", ...options.headers } });
    if (!response.headers.location) return response;
    const next = new URL(response.headers.location, address).href;
    return stopAt?.test(next) ? next : this.visit(next, {}, stopAt);
  }

  /** From a sign-in address through the provider's form, to the callback address, not yet opened. */
  async reachCallback(address, person) {
    const page = await this.visit(address);
    if (page.status !== 200) throw new Error(`${page.url} answered ${page.status}: ${page.text.slice(-400)}`);
    return this.visit(page.url, { form: person }, /\/callback\?/);
  }

  /** `person` has `email`, and for the test provider maybe `name`, `sub` and `picture`. Returns the callback's answer. */
  async signIn(address, person) {
    return this.request(await this.reachCallback(address, person));
  }
}
