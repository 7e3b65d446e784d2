// The run's state and its controls, the emergency stop, and the notices.

/** @import { Send } from "./types.js" */
/** @import { RunModel } from "./model.js" */
import { Banner } from "./banner.js";
import { button, formatTime, element, setText } from "./dom.js";

// A duration above this, in seconds, counts as endless and is not shown.
const ENDLESS_DURATION = 80_000;

export class HeaderBar {
  #isPaused = false;
  #mayCarsMove = true;

  /** @param {Send} send */
  constructor(send) {
    this.banner = new Banner(send);
    const stop = () => {
      send({ do: "stop" });
      this.banner.closeConfirmation();
    };

    // Stop on the press, not the release: before another handler can take the key, or the finger can slip off the button.
    button("stop").onpointerdown = stop;
    button("stop").onclick = (event) => void (event.detail === 0 && stop());
    for (const type of /** @type {const} */ (["keydown", "keyup"])) {
      addEventListener(
        type,
        (event) => {
          if (event.code !== "Space" || document.body.dataset.mode !== "live") return;
          if (event.target === element("reason") && !this.#mayCarsMove) return;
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

    button("pause").onclick = () => send({ do: this.#isPaused ? "play" : "pause" });
    for (const id of ["step", "reset", "edit", "undo", "redo", "save"]) button(id).onclick = () => send({ do: id });
    addEventListener("keydown", (event) => {
      const isTyping = event.target instanceof HTMLInputElement && event.target.type === "number";
      if (document.body.dataset.editing !== "true" || isTyping || !(event.ctrlKey || event.metaKey)) return;
      const key = event.key.toLowerCase();
      if (key === "z" || key === "y") send({ do: key === "y" || event.shiftKey ? "redo" : "undo" });
    });
  }

  /** @param {RunModel} model */
  update(model) {
    const { scene, status } = model;
    if (!status) return;
    const { isStopped, stoppedBy, lab, study, isPlaying, state = isPlaying ? "playing" : "paused" } = status.more;
    const isPreparing = (Boolean(lab) && (state === "starting" || lab?.phase === "failed")) || study?.begun === null;
    const isEmergency = isStopped && (!lab || Boolean(stoppedBy) || state === "running");
    const end = scene.more.mode === "replay" ? scene.more.lastTick / scene.hertz : status.duration;
    const contacts = status.contacts + status.otherContacts;
    this.#isPaused = state === "paused";
    this.#mayCarsMove = !isStopped && (Boolean(lab) || Boolean(study?.begun));
    document.title = `${isEmergency ? "STOPPED · " : ""}${scene.name} · SwarmActors`;
    Object.assign(document.body.dataset, { lab: Boolean(lab), preparing: isPreparing });
    setText(element("name"), scene.name);
    showState(
      `${isEmergency ? "■ stopped" : study && !study.begun ? "between trials" : lab && state !== "ending" ? lab.phase.replace("at-marks", "at the marks") : state}${scene.guarded ? "" : ", unguarded"}`,
      isEmergency || !scene.guarded ? "fault" : state === "running" ? "good" : "idle",
    );
    setText(
      element("time"),
      `${formatTime(status.time)}${end < ENDLESS_DURATION ? ` / ${formatTime(end).replace(".00", "")}` : ""}`,
    );
    setText(element("cars"), status.cars.toLocaleString("en"));
    setText(element("contacts"), contacts > 0 ? `⚠ ${contacts}` : "0");
    element("contacts").dataset.tone = contacts > 0 ? "fault" : "";
    setText(button("pause"), this.#isPaused ? "Play" : "Pause");
    button("pause").disabled = button("step").disabled = state !== "running" && state !== "paused";
    button("undo").disabled = !status.more.canUndo;
    button("redo").disabled = !status.more.canRedo;
    setText(button("save"), model.isEditing ? "Save" : "Save as it stands");
    button("save").hidden = isPreparing || Boolean(study);
    this.banner.update(model);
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

/** @type {(text: string, level: string) => void} */
function showState(text, level) {
  setText(element("state"), text);
  element("state").dataset.level = level;
}
