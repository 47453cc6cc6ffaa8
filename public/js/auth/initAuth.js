import { sharedClient } from "./authClient.js";

/** @param {import("./authClient.js").Options} [options] */
export function initAuth(options = {}) {
  return { authClient: sharedClient(options) };
}
