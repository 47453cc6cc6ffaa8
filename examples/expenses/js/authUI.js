// This app's look for sign-in: a line of text, in elements that the page has already.

/** @import { AuthState } from "../../../public/js/auth/authClient.js" */
/** @import { Actions } from "../../../public/js/auth/setupAuthUI.js" */

const button = /** @type {HTMLButtonElement} */ (document.querySelector("#auth button"));
const line = /** @type {HTMLElement} */ (document.querySelector("#auth span"));

/** @param {AuthState} state */
export function renderAuthBadge({ user, error }) {
  button.hidden = false;
  button.textContent = user ? "Sign out" : "Sign in";
  line.textContent = user ? `${user.name}, ${user.role}` : "";
  if (error) line.textContent = "Sign-in is not answering.";
}

/** @param {Actions} actions */
export function wireAuthUI({ state, login, logout }) {
  button.onclick = () => (state.authenticated ? logout() : login());
}
