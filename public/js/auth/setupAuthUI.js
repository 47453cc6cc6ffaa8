import { ANONYMOUS } from "./authClient.js";
import { initAuth } from "./initAuth.js";

/**
 * @import { AuthState, Options } from "./authClient.js"
 * @typedef {{state: AuthState, login(): void, logout(): Promise<void>, refresh(): Promise<void>}} Actions
 * @typedef {object} UI
 * @property {(state: AuthState) => void} [renderAuthBadge] By default, Porch's badge and pill.
 * @property {(actions: Actions) => void} [wireAuthUI] Called after each render.
 * @property {(state: AuthState) => void} [onChange] Called last, for the page's own content.
 * @property {Element | string} [mount] Where the default badge goes. By default, "#auth".
 */

/**
 * Reads /auth/me at page load, after a sign-in and after a logout, and renders each answer.
 * @param {Options & UI} [options]
 */
export async function setupAuthUI(options = {}) {
  const { authClient } = initAuth(options);
  const ui = options.renderAuthBadge
    ? options
    : import("./defaultUI.js").then(({ defaultUI }) => defaultUI(authClient.apiBase, options.mount, options.app));
  /** @type {AuthState} */
  let state = ANONYMOUS;
  let reads = 0;

  /** @param {Promise<AuthState>} answer */
  async function show(answer) {
    const turn = ++reads;
    const next = await answer.catch((error) => ({ ...state, error }));
    const { renderAuthBadge, wireAuthUI } = await ui;
    // A slow answer must not overwrite a later one.
    if (turn !== reads) return;
    state = next;
    renderAuthBadge?.(state);
    wireAuthUI?.({ state, login, logout, refresh });
    options.onChange?.(state);
  }
  const refresh = () => show(authClient.fetchAuth());
  const login = () => void authClient.loginWithPopup();
  const logout = () => show(authClient.logout().then(authClient.fetchAuth));

  authClient.onChange(refresh);
  await refresh();
  return { authClient, state, refresh };
}
