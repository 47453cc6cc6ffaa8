// Hosts nothing of Porch's: the library and the popup's last page both come from there.
import { renderAuthBadge, wireAuthUI } from "./authUI.js";

/** @import { AuthState } from "../../../public/js/auth/authClient.js" */

// In your own app, write Porch's address out, and use a plain `import`.
const porch = location.origin.replace("//media.", "//auth.");
/** @type {typeof import("../../../public/js/auth/setupAuthUI.js")} */
const { setupAuthUI } = await import(`${porch}/js/auth/setupAuthUI.js`);

let latest = 0;

/** @param {AuthState} state */
async function showAlbums(state) {
  const turn = ++latest;
  // Asking for less is a courtesy. The server refuses the family album by itself.
  const names = state.is_authorized ? ["public", "family"] : ["public"];
  const figures = await Promise.all(names.map(album));
  if (turn === latest) document.getElementById("albums")?.replaceChildren(...figures);
}

/** @param {string} name */
async function album(name) {
  const response = await fetch(`/api/albums/${name}`);
  if (!response.ok) return response.text();
  const { title, cover } = await response.json();
  const figure = document.createElement("figure");
  figure.append(
    Object.assign(new Image(), { src: cover, alt: "" }),
    Object.assign(document.createElement("figcaption"), { textContent: title }),
  );
  return figure;
}

setupAuthUI({ app: "photos", renderAuthBadge, wireAuthUI, onChange: showAlbums });
