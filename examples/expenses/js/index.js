// Hosts the popup's last page itself, as `popupRedirect` says.
import * as authUI from "./authUI.js";

// In your own app, write Porch's address out, and use a plain `import`.
const apiBase = location.origin.replace("//expenses.", "//auth.");
/** @type {typeof import("../../../public/js/auth/setupAuthUI.js")} */
const { setupAuthUI } = await import(`${apiBase}/js/auth/setupAuthUI.js`);

const form = document.forms[0];
const table = document.getElementsByTagName("table")[0];
const status = /** @type {HTMLElement} */ (document.getElementById("status"));
let latest = 0;

// The server decides: this page only shows what it answers.
async function showLedger() {
  const turn = ++latest;
  const response = await fetch("/api/expenses");
  /** @type {{what: string, by: string, cents: number}[]} */
  const expenses = response.ok ? await response.json() : [];
  const refusal = response.ok ? "" : await response.text();
  if (turn !== latest) return;
  status.textContent = refusal;
  table.hidden = !response.ok;
  table.tBodies[0].replaceChildren();
  for (const { what, by, cents } of expenses) {
    const row = table.tBodies[0].insertRow();
    for (const text of [what, by, (cents / 100).toFixed(2)]) row.insertCell().textContent = text;
  }
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const fields = new FormData(form);
  const response = await fetch("/api/expenses", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ what: fields.get("what"), cents: Math.round(Number(fields.get("amount")) * 100) }),
  });
  if (!response.ok) return void (status.textContent = await response.text());
  form.reset();
  await showLedger();
});

setupAuthUI({
  ...authUI,
  apiBase,
  popupRedirect: "/oauth-popup-complete.html",
  onChange({ role }) {
    form.hidden = role !== "superuser";
    showLedger();
  },
});
