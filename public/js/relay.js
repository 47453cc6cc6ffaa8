// Joins the page that embeds this frame to the channel on Porch's origin. Only our origins
// may embed it, and only a message's type passes through: never who is signed in.
{
  const channel = window.BroadcastChannel && new BroadcastChannel("auth");
  const marker = () => document.cookie.match(/\bporch_changed=[^;]*/g)?.join() ?? "";
  let told = marker();

  /** @param {MessageEvent} event */
  const typeOf = ({ data }) => (["auth:success", "auth:logout"].includes(data?.type) ? data.type : null);

  /** @param {string | null} type @param {string} [from] */
  function tell(type, from) {
    if (!type) return;
    told = marker();
    parent.postMessage({ type, from }, "*");
  }
  channel?.addEventListener("message", (event) => tell(typeOf(event), event.data?.from));

  window.onmessage = (event) => {
    const type = typeOf(event);
    if (!type || event.source !== parent) return;
    told = marker();
    channel?.postMessage({ type, from: event.origin });
  };

  // For a page that does not watch the marker itself, such as one with an older copy of the
  // library. The wait gives a message the time to bring the same news.
  const look = () => setTimeout(() => marker() && marker() !== told && tell(marker().includes("=in.") ? "auth:success" : "auth:logout"), 500);
  addEventListener("visibilitychange", look);
  window.cookieStore?.addEventListener("change", look);
}
