// The banner under the header: what state the run or the lab is in, and what the operator can do next.

/** @import { Lab, LiveScene, Send, Status, Study } from "./types.js" */
/** @import { RunModel } from "./model.js" */
/** @typedef {"stop" | "fault" | "checking" | "waiting" | "driving" | "at-marks" | "running" | "quiet"} Look */
/**
 * @typedef {object} BannerContent
 * @property {Look} look
 * @property {string} title
 * @property {string} text
 * @property {string} [arm] The label of the button that arms the cars, if they can be armed.
 * @property {string} [next] Likewise for the button that begins the next trial.
 */
import { button, element, setText } from "./dom.js";
import { betweenTrials } from "./study-panel.js";

// Milliseconds for which the confirmation cannot be pressed, so that a double tap does not arm the cars.
const CONFIRMATION_DELAY = 500;

export class Banner {
  #stopPresses = 0;

  /** @param {Send} send */
  constructor(send) {
    // The stop may be pressed again while the confirmation is open. Arming sends the count of presses from when it opened, so it
    // cannot release a later one.
    let pressesSeen = 0;
    button("arm").onclick = () => {
      pressesSeen = this.#stopPresses;
      element("arming").hidden = false;
      button("arm").hidden = true;
      button("arm-no").focus();
      button("arm-yes").disabled = true;
      setTimeout(() => (button("arm-yes").disabled = false), CONFIRMATION_DELAY);
    };
    button("arm-no").onclick = () => {
      this.closeConfirmation();
      button("arm").hidden = false;
      button("arm").focus();
    };
    button("arm-yes").onclick = () => {
      send({ do: "arm", index: pressesSeen });
      this.closeConfirmation();
    };
    button("end").onclick = () => send({ do: "end" });
    button("next").onclick = () => send({ do: "next" });
    button("back").onclick = () => send({ do: "play" });
    button("start").onclick = () => send({ do: "reset" });
  }

  closeConfirmation() {
    element("arming").hidden = true;
  }

  /** @param {RunModel} model */
  update({ scene: { more }, status, isEditing }) {
    if (!status) return;
    const content = more.mode === "live" ? liveContent(more, status) : null;
    const verdict = more.mode === "replay" && more.verdict.level !== "good" ? more.verdict : null;
    const shown = verdict ? { look: "fault", title: "In this run", text: `${verdict.headline}.` } : content;
    const canEndTrial = more.mode === "live" && more.canEndTrial;
    this.#stopPresses = status.more.stops ?? 0;
    element("banner").hidden = !shown;
    element("banner").dataset.look = shown?.look;
    setText(element("banner-title"), shown?.title ?? "");
    setText(element("banner-text"), shown?.text ?? "");
    if (!content?.arm) this.closeConfirmation();
    offer("arm", element("arming").hidden ? content?.arm : undefined);
    offer("next", canEndTrial ? content?.next : undefined);
    button("end").hidden = !canEndTrial || status.more.state !== "running" || !element("arming").hidden;
    button("start").hidden = !isEditing;
    button("back").hidden = !isEditing;
  }
}

/** @type {(id: string, label: string | undefined) => void} */
function offer(id, label) {
  button(id).hidden = !label;
  if (label) setText(button(id), label);
}

/** @type {(scene: LiveScene, status: Status) => BannerContent | null} */
function liveContent(scene, status) {
  const { lab, study, isStopped, stoppedBy, verdict, state } = status.more;
  /** @type {BannerContent | null} */
  const content =
    study && !study.begun
      ? studyContent(study, status)
      : lab
        ? labContent(lab, status)
        : scene.isEditing
          ? { look: "waiting", title: "Editing the set-up", text: "This is time zero. Save writes exactly this." }
          : verdict
            ? { look: verdict.level === "good" ? "quiet" : "fault", title: "The run is over", text: `${verdict.headline}.` }
            : null;

  // A lab's cars are also disarmed while it waits, which is no emergency.
  const isUnderWay = !lab || state === "running" || state === "ending";
  if (!isStopped || (!stoppedBy && !isUnderWay)) return content;
  const context =
    verdict && !scene.isEditing
      ? `The run is over: ${verdict.headline}.`
      : scene.isEditing
        ? "This is the set-up at time zero."
        : "";
  const lines = [
    `${stoppedBy ? `Pressed ${stoppedBy}. ` : ""}No car is driven until you arm.`,
    study && !study.begun ? `${content?.title}. ${betweenTrials(study).text}` : context,
    lab?.failure,
    faultsIn(status),
    ...(lab?.misses ?? []),
  ];
  return {
    ...content,
    look: "stop",
    title: "■ Emergency stop",
    text: lines.filter(Boolean).join("\n"),
    arm: isUnderWay ? "Arm…" : content?.arm,
  };
}

/** @type {(study: Study, status: Status) => BannerContent} */
function studyContent(study, status) {
  const content = betweenTrials(study);
  const { lab } = status.more;
  const failure = lab?.phase === "failed" ? `No trial was run: ${lab.failure}` : faultsIn(status);
  return failure ? { ...content, look: "fault", text: `${content.text}\n${failure}` } : content;
}

/** @type {(lab: Lab, status: Status) => BannerContent} */
function labContent({ phase, failure, misses }, status) {
  const { verdict, isStopped, study } = status.more;
  const faults = faultsIn(status);
  if (phase === "failed") return { look: "fault", title: "✕ No trial was run", text: failure ?? "", next: "Try again" };
  if (phase === "finished")
    return {
      look: verdict?.level === "fault" ? "fault" : "quiet",
      title: "Finished",
      text: `${verdict?.headline}.`,
      next: study ? undefined : "Next trial",
    };
  if (faults) {
    const title = phase === "running" ? "Running, with a fault" : isStopped ? "Not ready" : "A fault, with the cars armed";
    return { look: "fault", title: `▲ ${title}`, text: faults };
  }
  if (misses.length > 0)
    return { look: "fault", title: "▲ Not all are on their marks", text: misses.join("\n"), arm: "Start the trial anyway…" };

  /** @type {Record<typeof phase, BannerContent>} */
  const byPhase = {
    checking: { look: "checking", title: "Checking the lab", text: "The cars are not armed." },
    waiting: {
      look: "waiting",
      title: "Waiting",
      text: "Every check passes. The cars are not armed.",
      arm: "Drive to the marks…",
    },
    driving: { look: "driving", title: "Driving to the marks", text: "The cars are armed. Keep clear." },
    "at-marks": { look: "at-marks", title: "At the marks", text: "The cars are not armed.", arm: "Start the trial…" },
    starting: { look: "running", title: "Starting the trial", text: "The cars are armed. Keep clear." },
    running: { look: "running", title: "Running", text: "The trial is under way." },
  };
  return byPhase[phase];
}

/**
 * The lab's failing checks, or in a trial its faulty devices and cars, a line each.
 * @param {Status} status
 */
function faultsIn({ more, health }) {
  const failing = (/** @type {Status["health"]["cars"]} */ rows) => rows.filter((row) => row.level === "fault");
  const devices = failing(health.devices);
  const rows = devices.length > 0 || more.lab?.phase !== "running" ? devices : failing(health.cars);
  return more.lab ? rows.map((row) => `${row.name}: ${row.text}`).join("\n") : "";
}
