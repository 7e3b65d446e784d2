// The keys and buttons that fire the timeline's cues.

/** @import { Scene, Send } from "./types.js" */
import { createElement, element } from "./dom.js";

export class CueKeys {
  /** @type {Set<string>} */
  #keys = new Set();

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
    addEventListener("keydown", (event) => {
      // By physical key, so that it works on any layout.
      const key = /^(?:Digit|Numpad)(\d)$/.exec(event.code)?.[1] ?? "";
      const isTyping =
        event.target instanceof Element && event.target.closest("select, #options, input[type=number], #reason") !== null;
      if (this.#keys.has(key) && !isTyping && !event.repeat && !event.ctrlKey && !event.metaKey && !event.altKey)
        send({ do: "key", key });
    });
  }

  /** @param {Scene} scene */
  begin({ keys, more }) {
    const cues = more.mode === "live" && !more.isEditing ? keys : [];
    this.#keys = new Set(cues.map((cue) => cue.key));
    element("cue-keys").replaceChildren(
      ...cues.map(({ key, name, action }) => {
        const button = createElement("button", `${key} · ${name.startsWith("cue ") ? action.replace("_", " ") : name}`);
        button.onclick = () => this.send({ do: "key", key });
        return button;
      }),
    );
    element("cue-tools").hidden = cues.length === 0;
  }
}
