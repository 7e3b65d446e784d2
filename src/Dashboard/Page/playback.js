/** @import { ReplayScene, Scene, Send, Status } from "./types.js" */
import { button, formatTime, element, setRows, input, createElement, select, setText } from "./dom.js";

const SIGNS = {
  contact: ["✕", "fault"],
  "near-miss": ["▲", "warning"],
  fault: ["◆", "accent"],
  stop: ["■", "fault"],
  closest: ["●", "accent"],
  cue: ["▸", "accent"],
};

// Milliseconds for which the server's position is ignored after the scrubber was moved.
const SETTLE_TIME = 400;

/** The controls of a replay. */
export class PlaybackControls {
  #isPlaying = false;
  #movedAt = -Infinity;

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
    button("play").onclick = () => send({ do: this.#isPlaying ? "pause" : "play" });
    button("step-back").onclick = () => send({ do: "step", index: -1 });
    button("step-on").onclick = () => send({ do: "step", index: 1 });
    select("speed").onchange = () => send({ do: "speed", value: Number(select("speed").value) });
    input("scrub").oninput = () => {
      this.#movedAt = performance.now();
      send({ do: "seek", index: input("scrub").valueAsNumber });
    };
    addEventListener("keydown", (event) => {
      if (
        event.code !== "Space" ||
        document.body.dataset.mode !== "replay" ||
        event.target instanceof HTMLButtonElement ||
        event.target instanceof HTMLSelectElement
      )
        return;
      event.preventDefault();
      button("play").click();
    });
  }

  /**
   * @param {Scene} scene
   * @param {ReplayScene} replay
   */
  begin({ hertz }, { lastTick, marks }) {
    input("scrub").max = String(lastTick);
    select("speed").value = "1";
    element("no-marks").hidden = marks.length > 0;
    const rows = marks.map(({ kind, tick, text }) => ({
      sign: SIGNS[kind][0],
      tone: SIGNS[kind][1],
      name: formatTime(tick / hertz),
      text,
      onClick: () => this.#goTo(tick),
    }));
    setRows(element("marks"), rows);
    element("ticks").replaceChildren(
      ...marks.map(({ kind, tick, until, text }) => {
        const span = Object.assign(createElement("span"), { title: text });
        [span.dataset.sign, span.dataset.tone] = SIGNS[kind];
        Object.assign(span.style, { left: `${(100 * tick) / lastTick}%`, width: `${(100 * (until - tick)) / lastTick}%` });
        return span;
      }),
    );
  }

  /** @param {Status} status */
  update({ tick, time, more }) {
    this.#isPlaying = more.isPlaying ?? false;
    setText(button("play"), this.#isPlaying ? "Pause" : "Play");
    input("scrub").ariaValueText = formatTime(time);
    if (performance.now() - this.#movedAt > SETTLE_TIME) input("scrub").value = String(tick);
  }

  /** @param {number} tick */
  #goTo(tick) {
    this.send({ do: "pause" });
    this.send({ do: "seek", index: tick });
  }
}
