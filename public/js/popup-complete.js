// The opener cannot: a provider's Cross-Origin-Opener-Policy has cut it off from this window.
setTimeout(() => window.close(), 150);
if (window.BroadcastChannel) new BroadcastChannel("auth").postMessage({ type: "auth:success" });
