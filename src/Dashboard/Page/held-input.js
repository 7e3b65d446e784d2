/** @import { Send } from "./types.js" */

// Milliseconds between repeats. The run releases any input that is not repeated within 300 ms.
const REPEAT_PERIOD = 100;

// m/s, and the share of a stick's travel that counts as none.
const CHAIR_SPEED = 1;
const CONTROL_SPEED = 0.25;
const DEAD_ZONE = 0.15;

/** @type {Record<string, number[] | undefined>} By physical key, so that it works on any layout. */
const KEYS = {
  KeyW: [0, 1],
  KeyA: [-1, 0],
  KeyS: [0, -1],
  KeyD: [1, 0],
  ArrowUp: [0, 1],
  ArrowLeft: [-1, 0],
  ArrowDown: [0, -1],
  ArrowRight: [1, 0],
};

/**
 * Whether the focused control uses a key itself: a dropdown and a number field use all, and a slider the arrows.
 * @type {(target: EventTarget | null, code: string) => boolean}
 */
const takesKey = (target, code) =>
  target instanceof Element &&
  target.closest(code.startsWith("Arrow") ? "select, #options, input" : "select, #options, input[type=number], #reason") !== null;

/** Sends the inputs that act only while held: keys, a gamepad's stick, and the wheelchair and formation buttons. */
export class HeldInput {
  /** Whether there is a simulated wheelchair, and a connection to it. */
  canDrive = false;
  /** @type {Record<"drive" | "control", Map<unknown, number[]>>} */
  #held = { drive: new Map(), control: new Map() };
  #wasSent = { drive: false, control: false };
  #wasStickCentred = false;

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
    addEventListener("keydown", (event) => {
      const direction = KEYS[event.code];
      const isTyping = takesKey(event.target, event.code);
      if (!direction || !this.canDrive || isTyping || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();

      // An auto-repeating key may have been held through releaseAll(), so only a fresh press counts.
      if (!event.repeat) this.#set("drive", event.code, direction);
    });
    addEventListener("keyup", (event) => this.#set("drive", event.code, null));
    addEventListener("blur", () => this.releaseAll());
    for (const kind of /** @type {const} */ (["drive", "control"])) {
      for (const pad of document.querySelectorAll("button")) {
        const values = pad.dataset[kind]?.split(",").map(Number);
        if (!values) continue;
        pad.onpointerdown = () => this.#set(kind, pad, values);
        pad.onkeydown = (event) => void (event.key === "Enter" && !event.repeat && this.#set(kind, pad, values));
        pad.onpointerup = pad.onpointerleave = pad.onpointercancel = pad.onkeyup = pad.onblur = () => this.#set(kind, pad, null);
        pad.oncontextmenu = (event) => event.preventDefault();
      }
    }
    setInterval(() => {
      this.#readStick();
      this.#sendHeld();
    }, REPEAT_PERIOD);
  }

  releaseAll() {
    this.#held.drive.clear();
    this.#held.control.clear();
    this.#wasStickCentred = false;
    this.#sendHeld();
  }

  /** @type {(kind: "drive" | "control", source: unknown, values: number[] | null) => void} */
  #set(kind, source, values) {
    if (values) this.#held[kind].set(source, values);
    else if (!this.#held[kind].delete(source)) return;
    this.#sendHeld();
  }

  #readStick() {
    const [x = 0, y = 0] = navigator.getGamepads?.().find((pad) => pad?.connected)?.axes ?? [];
    const isPushed = Math.hypot(x, y) > DEAD_ZONE;
    this.#wasStickCentred ||= !isPushed;
    if (isPushed && this.#wasStickCentred && this.canDrive) this.#held.drive.set("stick", [x, -y]);
    else this.#held.drive.delete("stick");
  }

  #sendHeld() {
    for (const kind of /** @type {const} */ (["drive", "control"])) {
      const held = [...this.#held[kind].values()];
      if (held.length === 0 && !this.#wasSent[kind]) continue;
      this.#wasSent[kind] = held.length > 0;
      const [x, y, rotate, expand] = [0, 1, 2, 3].map((axis) => held.reduce((sum, values) => sum + (values[axis] ?? 0), 0));
      const speed = (kind === "drive" ? CHAIR_SPEED : CONTROL_SPEED) / Math.max(1, Math.hypot(x, y));
      this.send({ do: kind, point: [x * speed, y * speed], rotate: rotate * speed, expand: expand * speed });
    }
  }
}
