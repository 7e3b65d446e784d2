// Draws the floor from above.

/** @import { Point } from "./types.js" */
/** @import { Camera } from "./camera.js" */
/** @import { RunModel } from "./model.js" */
/** @import { Palette } from "./paint.js" */
/** @typedef {{context: CanvasRenderingContext2D, camera: Camera, model: RunModel, palette: Palette}} View */
/** @typedef {{body: number, isGoal: boolean, at: Point}} DragPreview Something that is being dragged. */
import { drawCrowd } from "./crowd.js";
import { drawForces } from "./forces.js";
import { ABSENT, GUARDED, TROUBLED, goalOf, has, headingOf, xOf, yOf } from "./model.js";
import { circle, colourOf, label, fill, stroke, traceAround, traceArrowhead, tracePath } from "./paint.js";
import { drawBackground, drawScale } from "./background.js";

// Metres from the wheelchair's surface: Hall's intimate and personal space.
const PERSONAL_SPACE_RINGS = [0.45, 1.2];
const TRAIL_SECONDS = 4;

// With more bodies than this in view, cars are drawn in the simplified form of crowd.js.
const MAX_DETAILED = 100;
const MAX_NAMED = 24;

/**
 * @param {View} view
 * @param {DragPreview | null} dragPreview
 */
export function drawFloor(view, dragPreview) {
  const { context, camera, model, palette } = view;
  const { bodies, cars } = model.scene;
  const shown = [...bodies.keys()].filter(
    (id) => (id >= model.scene.movers || !has(model.now, id, ABSENT)) && isInView(view, id),
  );
  const isSimplified = (/** @type {number} */ id) =>
    model.isCrowd && shown.length > MAX_DETAILED && id < cars && id !== model.selected;
  const detailed = shown.filter((id) => !isSimplified(id));
  drawBackground(view);
  drawPathsAndGoals(view);
  drawHandles(view);
  drawCrowd(view, shown.filter(isSimplified));
  detailed.filter((id) => id < model.scene.movers).forEach((id) => drawTrail(view, id));
  detailed.toReversed().forEach((id) => drawBody(view, id, camera.toScreen(model.positionOf(id))));
  drawScan(view);
  drawForces(view);
  for (const id of detailed.filter(
    (each) => bodies[each].kind !== "arm" && (detailed.length <= MAX_NAMED || each === model.selected),
  )) {
    const [x, y] = camera.toScreen(model.positionOf(id));
    label(
      context,
      bodies[id].name,
      [x, y + Math.max(7, heightOf(view, id) * camera.scale) + 13],
      id < cars ? palette.ink : palette.faint,
      palette.floor,
    );
  }
  if (dragPreview) drawDragPreview(view, dragPreview);
  drawScale(view);
}

/** @type {(view: View, id: number) => number} */
function heightOf({ model }, id) {
  const { radius, half, heading, outline } = model.scene.bodies[id];
  if (outline) {
    const turn = headingOf(model.now, id);
    return Math.max(...outline.map(([x, y]) => x * Math.sin(turn) + y * Math.cos(turn)));
  }
  return radius + Math.abs(half[0] * Math.sin(heading)) + Math.abs(half[1] * Math.cos(heading));
}

/** @type {(view: View, id: number) => boolean} */
function isInView({ camera, model }, id) {
  const [x, y] = camera.toScreen(model.positionOf(id));
  const margin = camera.scale;
  return id >= model.scene.cars || (x > -margin && y > -margin && x < camera.width + margin && y < camera.height + margin);
}

/**
 * Scripted paths, planned routes and goals.
 * @param {View} view
 */
function drawPathsAndGoals({ context, camera, model, palette }) {
  const { bodies, cars } = model.scene;
  for (const path of model.setUp.paths) {
    tracePath(context, path.map(camera.toScreen));
    stroke(context, palette.faint, { dash: [2, 5] });
  }
  for (const { car, waypoints } of model.status?.routes ?? []) {
    tracePath(context, [model.positionOf(car), ...waypoints].map(camera.toScreen));
    stroke(context, colourOf(bodies[car], car, palette), { width: 2, dash: [7, 4] });
  }
  for (let car = 0; car < cars; car++) {
    if (model.isCrowd && car !== model.selected) continue;
    const colour = colourOf(bodies[car], car, palette);
    const goal = goalOf(model.now, car);
    for (const [x, y] of model.goalsOf(car).map(camera.toScreen)) {
      tracePath(context, [
        [x - 7, y],
        [x, y - 7],
        [x + 7, y],
        [x, y + 7],
        [x - 7, y],
      ]);
      fill(context, colour, 0.2);
      stroke(context, colour, { width: 1.5 });
    }
    if (Number.isNaN(goal[0]) || has(model.now, car, ABSENT) || model.status?.routes.some((route) => route.car === car)) continue;
    tracePath(context, [model.positionOf(car), goal].map(camera.toScreen));
    stroke(context, colour, { alpha: 0.25 });
  }
}

/**
 * A lab's start marks until its trial begins, and in the editor the waypoints.
 * @param {View} view
 */
function drawHandles({ context, camera, model, palette }) {
  const { bodies } = model.scene;
  for (const { body, at } of model.status?.more.state === "starting" ? (model.status.more.lab?.marks ?? []) : []) {
    circle(context, camera.toScreen(at), (bodies[body].radius || bodies[body].half[1]) * camera.scale + 3);
    stroke(context, colourOf(bodies[body], body, palette), { width: 2, dash: [3, 3] });
  }
  for (const at of model.isEditing ? model.setUp.waypoints.flat() : []) {
    circle(context, camera.toScreen(at), 5);
    fill(context, palette.floor);
    stroke(context, palette.ink, { width: 1.5 });
  }
}

/**
 * A dot wherever a beam of the wheelchair's lidar hits something.
 * @param {View} view
 */
function drawScan({ context, camera, model, palette }) {
  context.beginPath();
  for (const [x, y] of (model.status?.scan ?? []).map(camera.toScreen)) context.rect(x - 1.5, y - 1.5, 3, 3);
  fill(context, palette.scan);
}

/** @type {(view: View, id: number) => void} */
function drawTrail({ context, camera, model, palette }, id) {
  const frames = [...model.past.filter((frame) => frame[0] > model.now[0] - TRAIL_SECONDS), model.now];
  if (model.scene.bodies[id].kind === "arm") return;
  tracePath(
    context,
    frames.map((frame) => (has(frame, id, ABSENT) ? null : camera.toScreen([xOf(frame, id), yOf(frame, id)]))),
  );
  stroke(context, colourOf(model.scene.bodies[id], id, palette), { width: 2.5, alpha: 0.4 });
}

/** @type {(view: View, id: number, at: Point, alpha?: number) => void} */
function drawBody(view, id, at, alpha = 1) {
  const { context, camera, model, palette } = view;
  const body = model.scene.bodies[id];
  const colour = colourOf(body, id, palette);
  const radius = Math.max(body.kind === "car" ? 3 : 0, body.radius * camera.scale);
  const heading = model.headingOf(id);
  const width = body.half[0] * camera.scale + radius;
  const depth = body.half[1] * camera.scale + radius;
  if (["leader", "predator", "target"].includes(body.kind)) return drawCrosshairs(context, at, colour);
  const outline = body.outline?.map(([x, y]) => /** @type {Point} */ ([x * camera.scale, -y * camera.scale]));
  if (body.kind === "wheelchair") drawRings(view, at, heading, outline ?? [[0, 0]], radius);

  context.save();
  context.translate(...at);
  context.rotate(-heading);
  context.beginPath();
  if (outline) tracePath(context, outline);
  else context.roundRect(-width, -depth, 2 * width, 2 * depth, radius);
  fill(context, colour, alpha * (body.kind === "wheelchair" ? 0.88 : 1));
  if (id === model.selectedBody && body.kind !== "car") stroke(context, palette.accent, { width: 4 });
  else if (body.kind === "arm") stroke(context, palette.ink);
  if (body.kind === "car" || body.kind === "wheelchair") {
    traceArrowhead(context, outline ? depth : width, depth);
    fill(context, body.kind === "car" ? "#fff" : palette.floor);
  }
  context.restore();
  if (id < model.scene.movers) drawState(view, id, at, Math.max(width, depth));
}

/** @type {(context: CanvasRenderingContext2D, at: Point, colour: string) => void} */
function drawCrosshairs(context, [x, y], colour) {
  tracePath(context, [[x - 11, y], [x + 11, y], null, [x, y - 11], [x, y + 11]]);
  stroke(context, colour, { width: 2 });
  circle(context, [x, y], 6);
  stroke(context, colour, { width: 2 });
}

/**
 * The personal spaces around the wheelchair. Its corners are in pixels, in its own frame; a disc has one, and a radius.
 * @type {(view: View, at: Point, heading: number, corners: Point[], radius: number) => void}
 */
function drawRings({ context, camera, palette }, at, heading, corners, radius) {
  const cos = Math.cos(heading);
  const sin = Math.sin(heading);
  const turned = corners.map(([x, y]) => /** @type {Point} */ ([at[0] + x * cos + y * sin, at[1] - x * sin + y * cos]));
  const [right, below] = turned.reduce((a, b) => (b[0] + b[1] / 3 > a[0] + a[1] / 3 ? b : a));
  for (const metres of PERSONAL_SPACE_RINGS) {
    const reach = radius + metres * camera.scale;
    traceAround(context, turned, reach);
    fill(context, palette.accent, 0.06);
    stroke(context, palette.accent, { dash: [5, 5], alpha: 0.6 });
    if (camera.scale > 45)
      label(context, `${metres} m`, [right + 0.94 * reach, below + 0.34 * reach], palette.faint, palette.floor);
  }
}

/**
 * Marks a body that is selected, in trouble or limited by the guard. Each has its own shape as well as its own colour.
 * @type {(view: View, id: number, at: Point, radius: number) => void}
 */
function drawState({ context, model, palette }, id, at, radius) {
  if (id === model.selected) {
    circle(context, at, radius + 3);
    stroke(context, palette.ink, { width: 2 });
  }
  if (has(model.now, id, TROUBLED)) {
    circle(context, at, radius + 7);
    stroke(context, palette.fault, { width: 2, dash: [4, 3] });
    label(context, "⚠", [at[0], at[1] - radius - 15], palette.fault, palette.floor);
  } else if (has(model.now, id, GUARDED)) {
    context.beginPath();
    context.roundRect(at[0] - radius - 5, at[1] - radius - 5, 2 * radius + 10, 2 * radius + 10, 4);
    stroke(context, palette.warning, { width: 1.5 });
  }
}

/** @type {(view: View, dragPreview: DragPreview) => void} */
function drawDragPreview(view, { body, isGoal, at }) {
  const { context, camera, model, palette } = view;
  const [x, y] = camera.toScreen(at);
  if (isGoal) drawCrosshairs(context, [x, y], colourOf(model.scene.bodies[body], body, palette));
  else drawBody(view, body, [x, y], 0.5);
  label(context, `${at[0].toFixed(2)}, ${at[1].toFixed(2)}`, [x, y - 22], palette.ink, palette.floor);
}
