try {
  new BroadcastChannel("auth").postMessage({ type: "auth:success" });
} finally {
  // The opener cannot: a provider's Cross-Origin-Opener-Policy has cut it off from this window.
  setTimeout(() => window.close(), 150);
}
