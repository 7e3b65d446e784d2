/** @import { Message, Send } from "./types.js" */

// Milliseconds. The server sends something every tenth of a second, so a cable that is pulled shows as silence.
const SILENCE = 1000;
const GIVE_UP = 4000;
const RETRY = 500;

/**
 * Keeps a WebSocket open to the server.
 * @param {{message: (message: Message) => void, motion: (numbers: Float32Array) => void, lost: () => void}} on
 * @returns {Send}
 */
export function connect(on) {
  /** @type {WebSocket} */
  let socket;
  let heardAt = 0;
  let isStopOwed = false;

  function open() {
    heardAt = performance.now();
    socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/socket`);
    socket.binaryType = "arraybuffer";
    socket.onclose = drop;
    socket.onmessage = ({ data }) => {
      heardAt = performance.now();
      if (typeof data !== "string") return on.motion(new Float32Array(data));
      const message = /** @type {Message} */ (JSON.parse(data));
      if (message.type === "status" || message.type === "idle") socket.send("");

      // A stop is pressed again until the run shows it, however long the connection was lost.
      if (message.type === "status") isStopOwed &&= !message.more.isStopped;
      if (message.type === "status" && isStopOwed) socket.send(JSON.stringify({ do: "stop" }));
      on.message(message);
    };
  }

  function drop() {
    socket.onclose = socket.onmessage = null;
    socket.close();
    heardAt = Infinity;
    on.lost();
    setTimeout(open, RETRY);
  }

  open();
  setInterval(() => {
    const silence = performance.now() - heardAt;
    if (silence > GIVE_UP) drop();
    else if (silence > SILENCE) on.lost();
  }, 100);

  return (request) => {
    isStopOwed ||= request.do === "stop";
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(request));
  };
}
