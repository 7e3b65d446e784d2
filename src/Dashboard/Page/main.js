// The entry point: it creates the parts of the page, and routes the server's messages to them.

/** @import { Message, Scene, Status } from "./types.js" */
import { ActPanel } from "./act-panel.js";
import { CueKeys } from "./cue-keys.js";
import { button, element, createElement, select } from "./dom.js";
import { keepPopupsInPage } from "./dropdowns.js";
import { HeaderBar, showConnection } from "./header.js";
import { HeldInput } from "./held-input.js";
import { connect } from "./connection.js";
import { RunModel } from "./model.js";
import { notify } from "./notice.js";
import { openPanel, updateCar, updateHealth, updateVerdict } from "./panels.js";
import { PointerInput } from "./pointer.js";
import { Stage } from "./stage.js";
import { StudyPanel } from "./study-panel.js";
import { PlaybackControls } from "./playback.js";

// Milliseconds between updates of the panels. Figures that change faster cannot be read.
const PANEL_PERIOD = 90;

/** @type {RunModel | null} */
let model = null;
let panelsUpdatedAt = 0;

const send = connect({
  message: onMessage,
  motion: (numbers) => model?.applyMotion(numbers),
  lost: () => onDisconnected("lost"),
});
export const stage = new Stage();
const header = new HeaderBar(send);
const heldInput = new HeldInput(send);
const cueKeys = new CueKeys(send);
const studyPanel = new StudyPanel(send);
const playback = new PlaybackControls(send);
const actPanel = new ActPanel(send, new PointerInput(stage, send, selectBody), selectBody);

/** @param {Message} message */
function onMessage(message) {
  if (message.type === "scene") begin(message);
  else if (message.type === "idle") onDisconnected("idle");
  else if (message.type === "notice") notify(message.text);
  else if (message.type === "file") download(message.name, message.text);
  else if (model && message.type === "set-up") model.setUp = message;
  else if (model && message.type === "roadmap") model.roadmap = message;
  else if (model && message.type === "status") update(model, message);
}

/** @param {Scene} scene */
function begin(scene) {
  const { more } = scene;
  const before = model?.scene.name === scene.name ? model : null;
  const isEditing = more.mode === "live" && more.isEditing;
  const isNewMode = model?.scene.more.mode !== more.mode || (isEditing && !model.isEditing);
  if (isNewMode) openPanel(more.mode === "replay" ? "moments" : scene.bodies.some((body) => body.real) ? "health" : "act");

  // An edit may change the bodies' ids, so the selection is kept by name. A body that an edit has added is selected.
  const known = new Set(before?.scene.bodies.map((body) => body.name));
  const added = isEditing && before?.isEditing ? scene.bodies.filter((body) => !known.has(body.name)) : [];
  const name = added.length === 1 ? added[0].name : before?.selectedName;
  model = new RunModel(scene);
  setSelection(scene.bodies.findIndex((body) => body.name === name));
  Object.assign(document.body.dataset, {
    mode: more.mode,
    owned: more.mode === "live" && more.isOwned,
    editable: more.mode === "live" && more.canEdit,
    editing: isEditing,
  });
  cueKeys.begin(scene);
  if (more.mode === "live") actPanel.begin(model, more);
  else playback.begin(scene, more);
}

/** @type {(model: RunModel, status: Status) => void} */
function update(run, status) {
  const { more, bodies } = run.scene;
  run.applyStatus(status);
  if (stage.model !== run) stage.show(run);
  stage.redraw();
  showConnection(null);
  header.update(run);
  heldInput.canDrive =
    more.mode === "live" && !run.editsSetUp && bodies[run.scene.cars]?.kind === "wheelchair" && !bodies[run.scene.cars].real;
  if (more.mode === "replay") playback.update(status);
  if (performance.now() - panelsUpdatedAt < PANEL_PERIOD) return;
  panelsUpdatedAt = performance.now();
  updateHealth(run, selectBody);
  updateVerdict(run);
  studyPanel.update(status.more.study);
  if (!element("car").hidden) updateCar(run);
  if (more.mode === "live" && !element("act").hidden) actPanel.update(run, more);
}

/** @param {"lost" | "idle"} problem */
function onDisconnected(problem) {
  heldInput.canDrive = false;
  heldInput.releaseAll();
  showConnection(problem);
}

/** @param {number | null} body */
function selectBody(body) {
  setSelection(body ?? -1);
  if (body !== null) openPanel(model?.isEditing ? "act" : "car");
  stage.redraw();
}

/** @param {number} body -1 for none. */
function setSelection(body) {
  if (!model) return;
  model.selectedName = model.scene.bodies[body]?.name ?? null;
  model.selected = body >= 0 && body < model.scene.cars ? body : null;
  send({ do: "select", car: model.selected });
}

/** @type {(name: string, text: string) => void} */
function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/yaml" }));
  Object.assign(createElement("a"), { href, download: `${name.replace(/[^\p{L}\p{N}]+/gu, "-")}-set-up.yaml` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

keepPopupsInPage();
for (const tab of element("tabs").querySelectorAll("button")) tab.onclick = () => openPanel(tab.dataset.panel ?? "");
select("pick").onchange = () => selectBody(select("pick").value === "" ? null : Number(select("pick").value));
button("remove").onclick = () => send({ do: "remove", car: model?.selected });
button("theme").onclick = () => {
  const isDark =
    (document.documentElement.dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) ===
    "dark";
  document.documentElement.dataset.theme = isDark ? "light" : "dark";
  stage.restyle();
};

// The token is in a cookie by now, and should not show in a screenshot.
history.replaceState(null, "", "/");
