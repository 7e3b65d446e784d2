// Joins the parts of the page to the server.

/** @import { Message, Scene, Status } from "./types.js" */
import { Acts } from "./acts.js";
import { button, element, make, select } from "./dom.js";
import { keepPopupsInPage } from "./dropdowns.js";
import { Header, notify, showConnection } from "./header.js";
import { HeldInput } from "./held-input.js";
import { connect } from "./link.js";
import { Model } from "./model.js";
import { openPanel, updateCar, updateHealth } from "./panels.js";
import { Pointer } from "./pointer.js";
import { Stage } from "./stage.js";
import { Playback } from "./playback.js";

// Milliseconds between updates of the panels. Figures that change faster cannot be read.
const PANEL_PERIOD = 90;

/** @type {Model | null} */
let model = null;
let panelsAt = 0;

const send = connect({ message: take, motion: (numbers) => model?.takeMotion(numbers), lost: () => lose("lost") });
export const stage = new Stage();
const header = new Header(send);
const heldInput = new HeldInput(send);
const playback = new Playback(send);
const acts = new Acts(send, new Pointer(stage, send, pick));

/** @param {Message} message */
function take(message) {
  if (message.type === "scene") begin(message);
  else if (message.type === "idle") lose("idle");
  else if (message.type === "notice") notify(message.text);
  else if (message.type === "file") download(message.name, message.text);
  else if (model && message.type === "set-up") model.setUp = message;
  else if (model && message.type === "roadmap") model.roadmap = message;
  else if (model && message.type === "status") update(model, message);
}

/** @param {Scene} scene */
function begin(scene) {
  const { more } = scene;
  const kept =
    model?.scene.name === scene.name && model.selected !== null && model.selected < model.carsInPlay ? model.selected : null;
  if (model?.scene.more.mode !== more.mode) openPanel(more.mode === "live" ? "act" : "moments");
  model = Object.assign(new Model(scene), { selected: kept });
  send({ do: "select", car: kept });
  Object.assign(document.body.dataset, { mode: more.mode, owned: more.mode === "live" && more.isOwned });
  if (more.mode === "live") acts.begin(model, more);
  else playback.begin(scene, more);
}

/** @type {(model: Model, status: Status) => void} */
function update(run, status) {
  const { more, bodies } = run.scene;
  run.takeStatus(status);
  if (stage.model !== run) stage.show(run);
  stage.redraw();
  showConnection(null);
  header.update(run);
  heldInput.canDrive = more.mode === "live" && bodies[run.scene.cars]?.kind === "wheelchair" && !bodies[run.scene.cars].real;
  if (more.mode === "replay") playback.update(status);
  if (performance.now() - panelsAt < PANEL_PERIOD) return;
  panelsAt = performance.now();
  updateHealth(run, pick);
  if (!element("car").hidden) updateCar(run);
  if (more.mode === "live" && !element("act").hidden) acts.update(run, more);
}

/** @param {"lost" | "idle"} trouble */
function lose(trouble) {
  heldInput.canDrive = false;
  heldInput.releaseAll();
  showConnection(trouble);
}

/** @param {number | null} car */
function pick(car) {
  if (model) model.selected = car;
  send({ do: "select", car });
  if (car !== null) openPanel("car");
}

/** @type {(name: string, text: string) => void} */
function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/yaml" }));
  Object.assign(make("a"), { href, download: `${name.replace(/[^\p{L}\p{N}]+/gu, "-")}-set-up.yaml` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

keepPopupsInPage();
for (const tab of element("tabs").querySelectorAll("button")) tab.onclick = () => openPanel(tab.dataset.panel ?? "");
select("pick").onchange = () => pick(select("pick").value === "" ? null : Number(select("pick").value));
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
