// An app with no auth code, which records everything that reaches it.
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import { listen } from "./processes.js";

/** `seen` holds a record of each request, WebSocket handshakes included. Sockets echo. */
export async function startRecordingApp() {
  const seen = [];
  function record({ method, url, headersDistinct }) {
    seen.push({ method, url, headers: { ...headersDistinct } });
    return seen.at(-1);
  }

  const server = createServer({ maxHeaderSize: 65_536 }, async (request, response) => {
    const entry = record(request);
    entry.body = await text(request).catch(() => undefined);
    response.writeHead(request.url === "/refuses" ? 403 : 200, { "content-type": "text/html", "cache-control": "no-store" });
    response.end(`<!DOCTYPE html><title>App</title><link rel="icon" href="data:,"><h1>The app</h1>`);
  });
  new WebSocketServer({ server }).on("connection", (socket) => socket.on("message", (data) => socket.send(`${data}`)));
  server.prependListener("upgrade", record);
  return { seen, ...(await listen(server)) };
}
