// Plain pages that are not Porch's, served under any name on loopback.
import { createServer, request as send } from "node:http";
import { extname } from "node:path";
import { listen } from "./processes.js";

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css" };

/** A request handler for `files`, which maps a path such as `js/index.js` to its content. */
export const serveFiles = (files) => (request, response) => {
  const path = new URL(request.url, "http://app").pathname.slice(1) || "index.html";
  if (path in files) response.writeHead(200, { "content-type": TYPES[extname(path)] }).end(files[path]);
  else response.writeHead(path === "favicon.ico" ? 204 : 404).end();
};

/** A request handler that passes everything on to a port on loopback. */
export const forwardTo = (port) => (request, response) => {
  const { method, url: path, headers } = request;
  const onward = send({ host: "127.0.0.1", port, method, path, headers, agent: false }, (answer) => {
    answer.pipe(response.writeHead(answer.statusCode, answer.headers));
  });
  request.pipe(onward.on("error", () => response.destroy()));
};

/** `url(host)` is the front page under that name. */
export async function startApp(files) {
  const server = await listen(createServer(serveFiles(files)));
  return { ...server, url: (host = "app.site.localhost") => `http://${host}:${server.port}/` };
}

/**
 * A page with the library's default look, and a heading for each role that it reaches.
 * Its Content-Security-Policy is the one that docs/add-sign-in.md asks for.
 * `library` is where it imports from, and the other options go to setupAuthUI.
 */
export function plainPage(porch, { library = porch, ...options } = {}) {
  const policy = ["script", "style", "connect", "frame"].map((kind) => `${kind}-src 'self' ${porch}`).join("; ");
  return {
    "index.html": `<!DOCTYPE html><html lang="en"><title>Plain page</title>
      <meta http-equiv="content-security-policy" content="default-src 'none'; img-src 'self' https:; ${policy}">
      <script type="module" src="/index.js"></script>
      <header id="auth"></header><main><h1>Plain page</h1><div id="rooms"></div></main>`,
    "index.js": `import { setupAuthUI } from "${library}/js/auth/setupAuthUI.js";
      function onChange({ is_authorized, role }) {
        const titles = ["For everyone", is_authorized && "For family", role === "superuser" && "For the owner"];
        document.getElementById("rooms").innerHTML = titles.filter(Boolean).map((title) => "<h2>" + title + "</h2>").join("");
      }
      setupAuthUI({ ...${JSON.stringify(options)}, onChange });`,
  };
}
