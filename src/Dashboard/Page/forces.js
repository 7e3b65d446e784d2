// Draws lines to the neighbours of the selected car, the forces on it, and its command before and after the guard.

/** @import { Force, Point, Scene } from "./types.js" */
/** @import { View } from "./floor.js" */
import { label, fill, stroke, tracePath } from "./paint.js";

// The length of an arrow, in pixels: for 1 m/s, and at most.
const PIXELS_PER_UNIT = 110;
const MAX_ARROW_LENGTH = 200;
const MAX_FORCES = 12;

/** @param {Point} vector */
export const lengthOf = (vector) => Math.hypot(...vector);

/**
 * The strongest forces, by name. Those that have one name, such as the walls', are added up.
 * @param {Force[]} forces
 * @param {Scene} scene
 */
export function strongestForces(forces, scene) {
  /** @type {Map<string, Point>} */
  const sums = new Map();
  for (const { name, value, source } of forces) {
    const key = source === null ? name : `${name}: ${scene.bodies[source].name}`;
    const [x, y] = sums.get(key) ?? [0, 0];
    sums.set(key, [x + value[0], y + value[1]]);
  }
  return [...sums]
    .filter(([, value]) => lengthOf(value) >= 0.005)
    .sort((a, b) => lengthOf(b[1]) - lengthOf(a[1]))
    .slice(0, MAX_FORCES);
}

/** @param {View} view */
export function drawForces(view) {
  const { context, camera, model, palette } = view;
  const car = model.status?.selected;
  if (!car || model.selected === null || car.health.car !== model.selected) return;
  const at = camera.toScreen(model.positionOf(model.selected));
  tracePath(
    context,
    (car.insight?.heard ?? []).slice(0, 200).flatMap((other) => [at, camera.toScreen(model.positionOf(other)), null]),
  );
  stroke(context, palette.ink, { dash: [1, 4], alpha: 0.7 });
  strongestForces(car.insight?.forces ?? [], model.scene).forEach(([name, value], rank) =>
    drawArrow(view, at, value, palette.accent, rank < 4 ? name : "", {}),
  );
  if (car.isGuarded && !car.isHeld) drawArrow(view, at, car.wanted.velocity, palette.warning, "wanted", { dash: [5, 3] });
  drawArrow(view, at, car.sent.velocity, palette.ink, "", { width: 3 });
}

/** @type {(view: View, from: Point, value: Point, colour: string, name: string, style: {width?: number, dash?: number[]}) => void} */
function drawArrow({ context, palette }, [x, y], value, colour, name, style) {
  const length = Math.min(MAX_ARROW_LENGTH, lengthOf(value) * PIXELS_PER_UNIT);
  if (length < 4) return;
  const dx = value[0] / lengthOf(value);
  const dy = -value[1] / lengthOf(value);
  /** @type {(along: number, aside?: number) => Point} */
  const point = (along, aside = 0) => [x + dx * along - dy * aside, y + dy * along + dx * aside];
  tracePath(context, [point(0), point(length - 6)]);
  stroke(context, colour, { width: 2, ...style });
  tracePath(context, [point(length + 2), point(length - 8, 5), point(length - 8, -5)]);
  fill(context, colour);
  if (name && length > 20)
    label(context, name, point(length + 10 + Math.abs(dx) * 3 * Math.min(24, name.length)), colour, palette.floor);
}
