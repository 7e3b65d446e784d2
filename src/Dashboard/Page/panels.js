// The read-only panels: Car, Health and the verdict.

/** @import { Command, HealthRow, Inspection, Point } from "./types.js" */
/** @import { RunModel } from "./model.js" */
import { button, formatPoint, setPressed, element, setRows, setOptions, select, setText } from "./dom.js";
import { lengthOf, strongestForces } from "./forces.js";

const SIGNS = { good: "✓", idle: "–", warning: "▲", fault: "✕" };
const ARROWS = "→↗↑↖←↙↓↘";
const MAX_LISTED = 200;

/** @param {string} name */
export function openPanel(name) {
  const tabs = [...element("tabs").querySelectorAll("button")];
  for (const tab of tabs) {
    element(tab.dataset.panel ?? "").hidden = tab.dataset.panel !== name;
    if (tab.dataset.panel === name) setPressed(tabs, tab);
  }
}

/**
 * @param {RunModel} model
 * @param {(car: number) => void} selectCar
 */
export function updateHealth({ status, carsInPlay }, selectCar) {
  if (!status) return;
  const { cars, devices, nodes } = status.health;
  const rowOf = (/** @type {HealthRow} */ { name, level, text, car }) => ({
    sign: SIGNS[level],
    tone: level,
    name,
    text,
    onClick: car === null ? undefined : () => selectCar(car),
  });
  const faults = [...cars, ...devices, ...nodes].filter((row) => row.level === "fault").length;
  setText(/** @type {Element} */ (element("tabs").lastElementChild), faults > 0 ? `Health ✕ ${faults}` : "Health");
  setRows(element("devices"), devices.map(rowOf));
  setRows(element("nodes"), nodes.map(rowOf));
  setRows(element("car-rows"), cars.map(rowOf));
  setRows(element("readiness"), status.more.study ? cars.map(rowOf) : []);
  setText(element("listed"), cars.length < carsInPlay ? `${cars.length} of ${carsInPlay}, with any in trouble` : "");
  const log = (status.more.log ?? [])
    .toReversed()
    .map((line) => ({ name: line.slice(0, line.indexOf(":")), text: line.slice(line.indexOf(":") + 2) }));
  const hasBegun = status.more.state !== "starting";
  setRows(
    element("log"),
    log.length > 0 ? log : [{ name: "", text: hasBegun ? "No fault, stop or contact." : "The run has not begun." }],
  );
}

/**
 * Shows what happened in a run that is over, and where it is recorded.
 * @param {RunModel} model
 */
export function updateVerdict({ scene: { more }, status, isEditing }) {
  const verdict = more.mode === "replay" ? more.verdict : status?.more.verdict;
  element("outcome").hidden = !verdict || isEditing;
  if (!verdict) return;
  const facts =
    more.mode === "replay"
      ? [["file", more.file], ["started", more.startedAt], ["seed", more.seed], ...more.labels]
      : [["file", status?.more.file ?? "not recorded"]];
  const lines = [{ label: "outcome", text: verdict.headline, level: verdict.level }, ...verdict.lines];
  setRows(element("verdict"), [
    ...lines.map(({ label, text, level }) => ({ sign: level === "good" ? "" : SIGNS[level], tone: level, name: label, text })),
    ...facts.map(([name, text]) => ({ name, text })),
  ]);
}

/** @param {RunModel} model */
export function updateCar(model) {
  const { scene, selected } = model;
  const ids = [...Array(model.carsInPlay).keys()].filter((id) => id < MAX_LISTED || id === selected);
  setOptions(select("pick"), [
    ["", "no car"],
    .../** @type {[string, string][]} */ (ids.map((id) => [String(id), scene.bodies[id].name])),
  ]);
  select("pick").value = String(selected ?? "");
  const car = model.status?.selected?.health.car === selected ? model.status?.selected : null;
  const position = formatPoint(model.positionOf(selected ?? 0));
  element("car-details").hidden = !car;
  button("remove").disabled = !car || scene.bodies[selected ?? 0].real;
  setText(
    element("car-state"),
    car
      ? `${SIGNS[car.health.level]} ${car.health.text} · ${position} · ${car.vehicle} · ${model.status?.settings?.model}`
      : "Press a car on the floor, or choose one here.",
  );
  if (!car) return;

  const [tone, guardState] = car.isHeld
    ? ["idle", "■ Every car is being held."]
    : !scene.guarded
      ? ["fault", "✕ It is off in this run, so no command is checked."]
      : car.isGuarded
        ? ["warning", "▲ It changed the command."]
        : ["good", "✓ It passed the command."];
  setText(element("guard-state"), guardState);
  element("guard-state").dataset.tone = tone;
  setRows(element("commands"), [commandRow("wanted", car.wanted, car), commandRow("sent", car.sent, car)]);
  const forces = strongestForces(car.insight?.forces ?? [], scene).sort(([a], [b]) => a.localeCompare(b));
  setText(element("force-unit"), { velocity: "in m/s", acceleration: "in m/s²" }[car.insight?.kind ?? ""] ?? "");
  setRows(
    element("forces"),
    forces.map(([name, value]) => ({ sign: arrowOf(value), tone: "accent", name, text: lengthOf(value).toFixed(2) })),
  );
  const heard = car.insight?.heard ?? [];
  const names =
    heard
      .slice(0, 30)
      .map((id) => scene.bodies[id].name)
      .join(", ") + (heard.length > 30 ? ` and ${heard.length - 30} more` : "");
  const isRunning = model.status?.more.state === "running";
  const silence = isRunning ? "It has not answered in this tick." : "It reports them from its next tick on.";
  setText(element("heard"), car.insight ? names || "Nobody is in range." : silence);
}

/** @param {Point} vector */
const arrowOf = (vector) =>
  lengthOf(vector) < 0.005 ? "·" : ARROWS[(Math.round(Math.atan2(vector[1], vector[0]) / (Math.PI / 4)) + 8) % 8];

/** @type {(name: string, command: Command, car: Inspection) => {sign: string, name: string, text: string}} */
function commandRow(name, { velocity, turn }, { vehicle }) {
  const turning = turn === null ? "" : `, ${((turn * 180) / Math.PI).toFixed(0)}°${vehicle === "differential" ? "/s" : ""}`;
  return { sign: arrowOf(velocity), name, text: `${lengthOf(velocity).toFixed(2)} m/s${turning}` };
}
