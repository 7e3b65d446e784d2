// The panels that only show: the selected car, and the health of everything.

/** @import { Command, HealthRow, Inspection, Point } from "./types.js" */
/** @import { Model } from "./model.js" */
import { button, choose, element, fill, offer, select, write } from "./dom.js";
import { lengthOf, strongest } from "./forces.js";

const SIGNS = { good: "✓", idle: "–", warning: "▲", fault: "✕" };
const ARROWS = "→↗↑↖←↙↓↘";
const MOST_LISTED = 200;

/** @param {string} name */
export function openPanel(name) {
  const tabs = [...element("tabs").querySelectorAll("button")];
  for (const tab of tabs) {
    element(tab.dataset.panel ?? "").hidden = tab.dataset.panel !== name;
    if (tab.dataset.panel === name) choose(tabs, tab);
  }
}

/**
 * @param {Model} model
 * @param {(car: number) => void} pick
 */
export function updateHealth({ status, carsInPlay }, pick) {
  if (!status) return;
  const { cars, devices, nodes } = status.health;
  const rowOf = (/** @type {HealthRow} */ { name, level, text, car }) => ({
    sign: SIGNS[level],
    tone: level,
    name,
    text,
    press: car === null ? undefined : () => pick(car),
  });
  const faults = [...cars, ...devices, ...nodes].filter((row) => row.level === "fault").length;
  write(/** @type {Element} */ (element("tabs").lastElementChild), faults > 0 ? `Health ✕ ${faults}` : "Health");
  fill(element("devices"), devices.map(rowOf));
  fill(element("nodes"), nodes.map(rowOf));
  fill(element("car-rows"), cars.map(rowOf));
  write(element("listed"), cars.length < carsInPlay ? `${cars.length} of ${carsInPlay}, with any in trouble` : "");
  const log = (status.more.log ?? [])
    .toReversed()
    .map((line) => ({ name: line.slice(0, line.indexOf(":")), text: line.slice(line.indexOf(":") + 2) }));
  fill(element("log"), log.length > 0 ? log : [{ name: "", text: "Nothing has gone wrong." }]);
}

/** @param {Model} model */
export function updateCar(model) {
  const { scene, selected } = model;
  const ids = [...Array(model.carsInPlay).keys()].filter((id) => id < MOST_LISTED || id === selected);
  offer(select("pick"), [
    ["", "no car"],
    .../** @type {[string, string][]} */ (ids.map((id) => [String(id), scene.bodies[id].name])),
  ]);
  select("pick").value = String(selected ?? "");
  const car = model.status?.selected?.health.car === selected ? model.status?.selected : null;
  element("car-details").hidden = !car;
  button("remove").disabled = !car || scene.bodies[selected ?? 0].real;
  write(
    element("car-state"),
    car
      ? `${SIGNS[car.health.level]} ${car.health.text} · ${car.vehicle} · ${model.status?.settings.model}`
      : "Press a car on the floor, or choose one here.",
  );
  if (!car) return;

  write(
    element("verdict"),
    car.isHeld ? "■ Every car is being held." : car.isGuarded ? "▲ It changed the command." : "✓ It passed the command.",
  );
  element("verdict").dataset.tone = car.isHeld ? "idle" : car.isGuarded ? "warning" : "good";
  fill(element("commands"), [commandRow("wanted", car.wanted, car), commandRow("sent", car.sent, car)]);
  const forces = strongest(car.insight?.forces ?? [], scene).sort(([a], [b]) => a.localeCompare(b));
  write(element("force-unit"), { velocity: "in m/s", acceleration: "in m/s²" }[car.insight?.kind ?? ""] ?? "");
  fill(
    element("forces"),
    forces.map(([name, value]) => ({ sign: arrowOf(value), tone: "accent", name, text: lengthOf(value).toFixed(2) })),
  );
  const heard = car.insight?.heard ?? [];
  const names =
    heard
      .slice(0, 30)
      .map((id) => scene.bodies[id].name)
      .join(", ") + (heard.length > 30 ? ` and ${heard.length - 30} more` : "");
  write(element("heard"), car.insight ? names || "Nobody is in range." : "It has not answered in this tick.");
}

/** @param {Point} vector */
const arrowOf = (vector) =>
  lengthOf(vector) < 0.005 ? "·" : ARROWS[(Math.round(Math.atan2(vector[1], vector[0]) / (Math.PI / 4)) + 8) % 8];

/** @type {(name: string, command: Command, car: Inspection) => {sign: string, name: string, text: string}} */
function commandRow(name, { velocity, turn }, { vehicle }) {
  const turning = turn === null ? "" : `, ${((turn * 180) / Math.PI).toFixed(0)}°${vehicle === "differential" ? "/s" : ""}`;
  return { sign: arrowOf(velocity), name, text: `${lengthOf(velocity).toFixed(2)} m/s${turning}` };
}
