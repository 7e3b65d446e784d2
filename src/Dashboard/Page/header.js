// The run's state and its controls, the emergency stop, and the banners.

/** @import { Send } from "./types.js" */
/** @import { RunModel } from "./model.js" */
import { button, formatTime, element, setText } from "./dom.js";

const NOTICE_MILLISECONDS = 6000;

// A duration above this, in seconds, counts as endless and is not shown.
const ENDLESS_DURATION = 80_000;

let noticeTimer = 0;

export class HeaderBar {
  #stopPresses = 0;
  #isPaused = false;

  /** @param {Send} send */
  constructor(send) {
    const stop = () => {
      send({ do: "stop" });
      this.#showArmConfirmation(false);
    };

    // Stop on the press, not the release: before another handler can take the key, or the finger can slip off the button.
    button("stop").onpointerdown = stop;
    button("stop").onclick = (event) => void (event.detail === 0 && stop());
    for (const type of /** @type {const} */ (["keydown", "keyup"])) {
      addEventListener(
        type,
        (event) => {
          if (event.code !== "Space" || document.body.dataset.mode !== "live") return;
          event.preventDefault();
          if (type === "keydown" && !event.repeat) stop();
        },
        { capture: true },
      );
    }

    // Keys go to whichever window has the focus.
    const showKey = () => setText(element("stop-key"), document.hasFocus() ? "space bar" : "click only");
    addEventListener("focus", showKey);
    addEventListener("blur", showKey);
    showKey();

    // The stop may be pressed again while the confirmation is open. Arming sends the count of presses from when it opened, so it
    // cannot release a later one.
    let pressesSeen = 0;
    button("arm").onclick = () => {
      pressesSeen = this.#stopPresses;
      this.#showArmConfirmation(true);
      button("arm-no").focus();
    };
    button("arm-no").onclick = () => {
      this.#showArmConfirmation(false);
      button("arm").focus();
    };
    button("arm-yes").onclick = () => {
      send({ do: "arm", index: pressesSeen });
      this.#showArmConfirmation(false);
    };
    button("pause").onclick = () => send({ do: this.#isPaused ? "play" : "pause" });
    button("reset").onclick = () => send({ do: "reset" });
    button("save").onclick = () => send({ do: "save" });
  }

  /** @param {RunModel} model */
  update({ scene, status }) {
    if (!status) return;
    const { isStopped, stops = 0, ending, isPlaying, state = isPlaying ? "playing" : "paused" } = status.more;
    const end = scene.more.mode === "replay" ? scene.more.lastTick / scene.hertz : status.duration;
    this.#stopPresses = stops;
    this.#isPaused = state === "paused";
    document.title = `${isStopped ? "STOPPED · " : ""}${scene.name} · SwarmActors`;
    setText(element("name"), scene.name);
    showState(
      isStopped ? "■ stopped" : `${state}${scene.guarded ? "" : ", unguarded"}`,
      isStopped || !scene.guarded ? "fault" : state === "running" ? "good" : "idle",
    );
    setText(
      element("time"),
      `${formatTime(status.time)}${end < ENDLESS_DURATION ? ` / ${formatTime(end).replace(".00", "")}` : ""}`,
    );
    setText(element("cars"), status.cars.toLocaleString("en"));
    setText(element("contacts"), status.contacts > 0 ? `⚠ ${status.contacts}` : "0");
    element("contacts").dataset.tone = status.contacts > 0 ? "fault" : "";
    setText(button("pause"), this.#isPaused ? "Play" : "Pause");
    button("pause").disabled = state !== "running" && state !== "paused";
    element("stopped").hidden = !isStopped || scene.more.mode === "replay";
    if (!isStopped) this.#showArmConfirmation(false);
    element("ended").hidden = !ending;
    setText(element("ended"), `The run is over: ${ending}.`);
  }

  /** @param {boolean} isShown */
  #showArmConfirmation(isShown) {
    element("arming").hidden = !isShown;
    button("arm").hidden = isShown;
  }
}

/** @param {"lost" | "idle" | null} problem */
export function showConnection(problem) {
  element("lost").hidden = !problem;
  document.body.dataset.lost = String(problem !== null);
  if (!problem) return;
  const isLive = document.body.dataset.mode === "live";
  document.title = "NO CONNECTION · SwarmActors";
  showState(problem === "lost" ? "✕ no connection" : "✕ no run", "fault");
  setText(element("lost-title"), problem === "lost" ? "Connection lost" : "No run is in reach");
  setText(
    element("lost-text"),
    isLive ? "Nothing here is live, and this page cannot stop the cars. It keeps trying." : "It keeps trying.",
  );
}

/** @param {string} text */
export function notify(text) {
  const notice = element("notice");
  setText(notice, text);
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MILLISECONDS);
}

/** @type {(text: string, level: string) => void} */
function showState(text, level) {
  setText(element("state"), text);
  element("state").dataset.level = level;
}
