// A forward proxy that leads every name to loopback, for programs that cannot resolve *.localhost.
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { listen } from "./processes.js";

/** A program that is given the result's `env` reaches nothing but loopback. */
export async function startNames() {
  const server = createServer((from, to) => {
    const { port, pathname, search } = new URL(from.url);
    const onward = request({ host: "127.0.0.1", port, path: pathname + search, method: from.method, headers: from.headers }, (answer) =>
      answer.pipe(to.writeHead(answer.statusCode, answer.headers)),
    );
    from.pipe(onward).on("error", () => to.destroy());
  });
  server.on("connect", (from, socket) => {
    const onward = connect(from.url.split(":")[1], "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
    socket.on("error", () => onward.destroy()).pipe(onward);
    onward.on("error", () => socket.destroy()).pipe(socket);
  });
  const { port, stop } = await listen(server);
  const names = ["http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY"];
  return { stop, env: { ...Object.fromEntries(names.map((name) => [name, `http://127.0.0.1:${port}`])), no_proxy: "", NO_PROXY: "" } };
}
