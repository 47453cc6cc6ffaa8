// This app's look for sign-in: a name and one button.

/** @import { AuthState } from "../../../public/js/auth/authClient.js" */
/** @import { Actions } from "../../../public/js/auth/setupAuthUI.js" */

const box = /** @type {HTMLElement} */ (document.getElementById("auth"));
const button = document.createElement("button");

/** @param {AuthState} state */
export function renderAuthBadge({ user, error }) {
  button.textContent = user ? "Sign out" : "Sign in";
  box.replaceChildren(error ? "Sign-in is not answering." : (user?.name ?? ""), button);
}

/** @param {Actions} actions */
export function wireAuthUI({ state, login, logout }) {
  button.onclick = state.user ? logout : login;
}
