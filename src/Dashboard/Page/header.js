// The run's state and its controls, the emergency stop, and the banners.

/** @import { Send } from "./types.js" */
/** @import { Model } from "./model.js" */
import { button, clock, element, write } from "./dom.js";

const NOTICE_MILLISECONDS = 6000;

// Seconds of duration above which a run has no end worth showing.
const ENDLESS = 80_000;

let noticeTimer = 0;

export class Header {
  #stops = 0;
  #isPaused = false;

  /** @param {Send} send */
  constructor(send) {
    const stop = () => {
      send({ do: "stop" });
      this.#ask(false);
    };

    // On the way down, before anything else can take the key or the finger can slip off.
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
    const showKey = () => write(element("stop-key"), document.hasFocus() ? "space bar" : "click only");
    addEventListener("focus", showKey);
    addEventListener("blur", showKey);
    showKey();

    // The stop may be pressed again while the question stands. The answer is to the one that was seen.
    let asked = 0;
    button("arm").onclick = () => {
      asked = this.#stops;
      this.#ask(true);
      button("arm-no").focus();
    };
    button("arm-no").onclick = () => {
      this.#ask(false);
      button("arm").focus();
    };
    button("arm-yes").onclick = () => {
      send({ do: "arm", index: asked });
      this.#ask(false);
    };
    button("pause").onclick = () => send({ do: this.#isPaused ? "play" : "pause" });
    button("reset").onclick = () => send({ do: "reset" });
    button("save").onclick = () => send({ do: "save" });
  }

  /** @param {Model} model */
  update({ scene, status }) {
    if (!status) return;
    const { isStopped, stops = 0, ending, isPlaying, state = isPlaying ? "playing" : "paused" } = status.more;
    const end = scene.more.mode === "replay" ? scene.more.lastTick / scene.hertz : status.duration;
    [this.#stops, this.#isPaused] = [stops, state === "paused"];
    document.title = `${isStopped ? "STOPPED · " : ""}${scene.name} · SwarmActors`;
    write(element("name"), scene.name);
    showState(
      isStopped ? "■ stopped" : `${state}${scene.guarded ? "" : ", unguarded"}`,
      isStopped || !scene.guarded ? "fault" : state === "running" ? "good" : "idle",
    );
    write(element("time"), `${clock(status.time)}${end < ENDLESS ? ` / ${clock(end).replace(".00", "")}` : ""}`);
    write(element("cars"), status.cars.toLocaleString("en"));
    write(element("contacts"), status.contacts > 0 ? `⚠ ${status.contacts}` : "0");
    element("contacts").dataset.tone = status.contacts > 0 ? "fault" : "";
    write(button("pause"), this.#isPaused ? "Play" : "Pause");
    button("pause").disabled = state !== "running" && state !== "paused";
    element("stopped").hidden = !isStopped || scene.more.mode === "replay";
    if (!isStopped) this.#ask(false);
    element("ended").hidden = !ending;
    write(element("ended"), `The run is over: ${ending}.`);
  }

  /** @param {boolean} isAsking */
  #ask(isAsking) {
    [element("arming").hidden, button("arm").hidden] = [!isAsking, isAsking];
  }
}

/** @param {"lost" | "idle" | null} trouble */
export function showConnection(trouble) {
  element("lost").hidden = !trouble;
  document.body.dataset.lost = String(trouble !== null);
  if (!trouble) return;
  const isLive = document.body.dataset.mode === "live";
  document.title = "NO CONNECTION · SwarmActors";
  showState(trouble === "lost" ? "✕ no connection" : "✕ no run", "fault");
  write(element("lost-title"), trouble === "lost" ? "Connection lost" : "No run is in reach");
  write(
    element("lost-text"),
    isLive ? "Nothing here is live, and this page cannot stop the cars. It keeps trying." : "It keeps trying.",
  );
}

/** @param {string} text */
export function notify(text) {
  const notice = element("notice");
  write(notice, text);
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MILLISECONDS);
}

/** @type {(text: string, level: string) => void} */
function showState(text, level) {
  write(element("state"), text);
  element("state").dataset.level = level;
}
