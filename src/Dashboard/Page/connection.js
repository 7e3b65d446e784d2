/** @import { Message, Send } from "./types.js" */

// Milliseconds. The server sends an update every 100 ms, so a pulled cable shows as silence.
const LOST_AFTER = 1000;
const RECONNECT_AFTER = 4000;
const RETRY_DELAY = 500;

/**
 * Keeps a WebSocket open to the server.
 * @param {{message: (message: Message) => void, motion: (numbers: Float32Array) => void, lost: () => void}} on
 * @returns {Send}
 */
export function connect(on) {
  /** @type {WebSocket} */
  let socket;
  let receivedAt = 0;
  let isStopUnconfirmed = false;

  function open() {
    receivedAt = performance.now();
    socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/socket`);
    socket.binaryType = "arraybuffer";
    socket.onclose = reconnect;
    socket.onmessage = ({ data }) => {
      receivedAt = performance.now();
      if (typeof data !== "string") return on.motion(new Float32Array(data));
      const message = /** @type {Message} */ (JSON.parse(data));
      if (message.type === "status" || message.type === "idle") socket.send("");

      // A stop is sent again until the run confirms it, however long the connection was lost.
      if (message.type === "status") isStopUnconfirmed &&= !message.more.isStopped;
      if (message.type === "status" && isStopUnconfirmed) socket.send(JSON.stringify({ do: "stop" }));
      on.message(message);
    };
  }

  function reconnect() {
    socket.onclose = socket.onmessage = null;
    socket.close();
    receivedAt = Infinity;
    on.lost();
    setTimeout(open, RETRY_DELAY);
  }

  open();
  setInterval(() => {
    const silence = performance.now() - receivedAt;
    if (silence > RECONNECT_AFTER) reconnect();
    else if (silence > LOST_AFTER) on.lost();
  }, 100);

  return (request) => {
    isStopUnconfirmed ||= request.do === "stop";
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(request));
  };
}
