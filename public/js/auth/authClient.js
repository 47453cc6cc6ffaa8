/**
 * @typedef {"public" | "whitelisted" | "superuser"} Role
 * @typedef {{email: string, name: string, role: Role, picture?: string}} User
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
 * @property {string} [provider] By default, the person chooses.
 */

/** @type {Readonly<AuthState>} */
export const ANONYMOUS = { authenticated: false, is_authorized: false, user: null, role: "public" };

/** @param {Options} [options] */
function createAuthClient({ apiBase, popupRedirect, channelName = "auth", provider } = {}) {
  const porch = new URL(apiBase ?? import.meta.url, location.href).origin;
  const changes = new EventTarget();
  const channel = new BroadcastChannel(channelName);
  /** @type {Promise<Window | null> | undefined} */
  let relay;
  /** @type {(() => void)[]} */
  const signingIn = [];
  let loaded = false;

  /** @param {MessageEvent} event */
  function hear({ data, target }) {
    if (!`${data?.type}`.startsWith("auth:")) return;
    if (data.type === "auth:success" && signingIn.length) {
      // An app's own completion page reaches its origin alone, so pass the word on.
      if (target === channel) tellOtherOrigins(data);
      for (const resolve of signingIn.splice(0)) resolve();
    }
    changes.dispatchEvent(new Event("change"));
  }
  channel.onmessage = hear;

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
  addEventListener("pageshow", (event) => event.persisted && changes.dispatchEvent(new Event("change")));

  /** @param {{type: string}} message */
  function tellOtherOrigins({ type }) {
    relay?.then((frame) => frame?.postMessage({ type }, porch));
  }

  /** @param {boolean} signedIn */
  function announce(signedIn) {
    const message = { type: signedIn ? "auth:success" : "auth:logout" };
    channel.postMessage(message);
    tellOtherOrigins(message);
  }

  /** @param {string} path @param {string} method */
  async function request(path, method) {
    const response = await fetch(porch + path, { method, credentials: "include", signal: AbortSignal.timeout(1e4) });
    if (!response.ok && response.status !== 401) throw new Error(`${path} answered ${response.status}`);
    return response;
  }

  /** @param {Record<string, string>} query */
  const loginUrl = (query) => `${porch}/auth/login${provider ? `/${provider}` : ""}?${new URLSearchParams(query)}`;

  return {
    apiBase: porch,

    /** A 401 is anonymous; any other failure rejects. @returns {Promise<AuthState>} */
    async fetchAuth() {
      const response = await request("/auth/me", "GET");
      const state = response.ok ? await response.json() : { ...ANONYMOUS };
      const waiting = Number(response.headers.get("x-porch-waiting"));
      // After a full-page sign-in or logout, the first page to load tells the other tabs.
      if (differsFromLast(state.user?.role ?? "") && !loaded) announce(state.authenticated);
      loaded = true;
      return waiting ? { ...state, waiting } : state;
    },

    /** Call it straight from a click. Resolves on success; redirects if popups are blocked. @returns {Promise<void>} */
    loginWithPopup() {
      const redirect = new URL(popupRedirect ?? `${porch}/oauth-popup-complete.html`, location.href).href;
      if (!open(loginUrl({ popup: "true", redirect }), "_blank", "popup,width=480,height=640")) {
        location.assign(loginUrl({ redirect: location.href }));
      }
      return new Promise((resolve) => signingIn.push(resolve));
    },

    async logout() {
      await request("/auth/logout", "POST");
      announce(false);
    },

    /** Calls `listener` when the state may have changed elsewhere. @param {() => void} listener */
    onChange(listener) {
      changes.addEventListener("change", () => listener());
    },
  };
}

/** @param {string} role */
function differsFromLast(role) {
  try {
    const last = localStorage.getItem("porch:role") ?? role;
    localStorage.setItem("porch:role", role);
    return last !== role;
  } catch {
    return false;
  }
}

/** @type {ReturnType<typeof createAuthClient> | undefined} */
let shared;

/** The client behind the three functions below: the last one that initAuth made. @param {Options} [options] */
export function sharedClient(options) {
  return options || !shared ? (shared = createAuthClient(options)) : shared;
}

export const fetchAuth = () => sharedClient().fetchAuth();
export const loginWithPopup = () => sharedClient().loginWithPopup();
export const logout = () => sharedClient().logout();
