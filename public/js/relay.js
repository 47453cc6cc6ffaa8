// Joins the page that embeds this frame to the channel on Porch's origin. Only our origins
// may embed it, and only a message's type passes through: never who is signed in.
{
  const channel = new BroadcastChannel("auth");
  /** @param {MessageEvent} event */
  const typeOf = ({ data }) => (["auth:success", "auth:logout"].includes(data?.type) ? data.type : null);

  channel.onmessage = (event) => {
    const type = typeOf(event);
    if (type) parent.postMessage({ type, from: event.data.from }, "*");
  };
  window.onmessage = (event) => {
    const type = typeOf(event);
    if (type && event.source === parent) channel.postMessage({ type, from: event.origin });
  };
}
