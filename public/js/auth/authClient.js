/**
 * @typedef {"public" | "whitelisted" | "superuser"} Role
 * @typedef {{email: string, name: string, role: Role, groups: string[], picture?: string}} User
 * @typedef {object} AuthState The answer of /auth/me.
 * @property {boolean} authenticated
 * @property {boolean} is_authorized
 * @property {User | null} user
 * @property {Role} role
 * @property {number} [waiting] For a superuser, how many people ask for access.
 * @property {unknown} [error] Set by setupAuthUI when a request failed. The rest is then the last known.
 * @typedef {object} Options
 * @property {string} [apiBase] Porch's address. By default, where this file came from.
 * @property {string} [popupRedirect] The popup's last page. By default, Porch's.
 * @property {string} [channelName] The channel that it posts on. By default, "auth".
 * @property {string} [app] An app's id. `is_authorized` then says whether the person may open it.
 * @property {string} [provider] By default, the person chooses.
 */

/** @type {Readonly<AuthState>} */
export const ANONYMOUS = { authenticated: false, is_authorized: false, user: null, role: "public" };

/** @param {Options} [options] */
function createAuthClient({ apiBase, popupRedirect, channelName = "auth", app, provider } = {}) {
  const porch = new URL(apiBase ?? import.meta.url, location.href).origin;
  const changes = new EventTarget();
  // Safari has had channels since 15.4.
  const channel = window.BroadcastChannel && new BroadcastChannel(channelName);
  /** @type {Promise<Window | null> | undefined} */
  let relay;
  /** @type {(() => void)[]} */
  const signingIn = [];
  let seen = marker();
  // The marker has brought news, which a message may be about to repeat.
  let isMessageDue = false;
  let isOpener = false;
  let loggingOut = 0;

  /** @param {boolean} signedIn */
  function changed(signedIn) {
    seen = marker();
    if (signedIn) for (const resolve of signingIn.splice(0)) resolve();
    changes.dispatchEvent(new Event("change"));
  }

  // The marker is all that reaches another subdomain in Safari.
  function look() {
    if (loggingOut || !marker() || marker() === seen) return;
    isMessageDue = true;
    changed(marker().includes("=in."));
  }
  for (const type of ["focus", "visibilitychange"]) addEventListener(type, look);
  window.cookieStore?.addEventListener("change", look);

  /** @param {MessageEvent} event */
  function hear({ data, target }) {
    if (!`${data?.type}`.startsWith("auth:")) return;
    const signedIn = data.type === "auth:success";
    // An app's own completion page reaches its origin alone, so pass the word on.
    if (signedIn && isOpener && target === channel) tellOtherOrigins(data);
    if (signedIn) isOpener = false;
    if (!isMessageDue || marker() !== seen) changed(signedIn);
    isMessageDue = false;
  }
  channel?.addEventListener("message", hear);

  // A channel stops at the origin. A hidden frame from Porch carries messages across.
  if (porch !== location.origin || channelName !== "auth") {
    const frame = Object.assign(document.createElement("iframe"), { src: `${porch}/auth/relay`, hidden: true });
    frame.style.display = "none";
    relay = new Promise((resolve) => (frame.onload = () => resolve(frame.contentWindow)));
    document.documentElement.append(frame);
    addEventListener("message", (event) => {
      if (event.source === frame.contentWindow && event.data?.from !== location.origin) hear(event);
    });
  }
  addEventListener("pageshow", (event) => event.persisted && changed(false));

  /** @param {{type: string}} message */
  function tellOtherOrigins({ type }) {
    relay?.then((frame) => frame?.postMessage({ type }, porch));
  }

  /** @param {string} path @param {string} method */
  async function request(path, method) {
    // Not AbortSignal.timeout, which Safari 15 lacks.
    const timer = new AbortController();
    setTimeout(() => timer.abort(), 1e4);
    const response = await fetch(porch + path, { method, credentials: "include", signal: timer.signal });
    if (!response.ok && response.status !== 401) throw new Error(`${path} answered ${response.status}`);
    return response;
  }

  /** @param {Record<string, string>} query */
  const loginUrl = (query) => `${porch}/auth/login${provider ? `/${provider}` : ""}?${new URLSearchParams(query)}`;

  return {
    apiBase: porch,

    /** A 401 is anonymous; any other failure rejects. @returns {Promise<AuthState>} */
    async fetchAuth() {
      const response = await request(app ? `/auth/me?${new URLSearchParams({ app })}` : "/auth/me", "GET");
      const state = response.ok ? await response.json() : { ...ANONYMOUS };
      const waiting = Number(response.headers.get("x-porch-waiting"));
      return waiting ? { ...state, waiting } : state;
    },

    /** Call it straight from a click. Resolves on success; redirects if popups are blocked. @returns {Promise<void>} */
    loginWithPopup() {
      const redirect = new URL(popupRedirect ?? `${porch}/oauth-popup-complete.html`, location.href).href;
      if (!open(loginUrl({ popup: "true", redirect }), "_blank", "popup,width=480,height=640")) {
        location.assign(loginUrl({ redirect: location.href }));
      }
      isOpener = true;
      return new Promise((resolve) => signingIn.push(resolve));
    },

    async logout() {
      loggingOut++;
      await request("/auth/logout", "POST").finally(() => loggingOut--);
      seen = marker();
      const message = { type: "auth:logout" };
      channel?.postMessage(message);
      tellOtherOrigins(message);
    },

    /** Calls `listener` when the state may have changed elsewhere. @param {() => void} listener */
    onChange(listener) {
      changes.addEventListener("change", () => listener());
    },
  };
}

/** The cookie that Porch renews at each sign-in and logout. It says nothing of who. */
const marker = () => document.cookie.match(/\bporch_changed=[^;]*/g)?.join() ?? "";

/** @type {ReturnType<typeof createAuthClient> | undefined} */
let shared;

/** The client behind the three functions below: the last one that initAuth made. @param {Options} [options] */
export function sharedClient(options) {
  return options || !shared ? (shared = createAuthClient(options)) : shared;
}

export const fetchAuth = () => sharedClient().fetchAuth();
export const loginWithPopup = () => sharedClient().loginWithPopup();
export const logout = () => sharedClient().logout();
