// Draws the recent past with time upwards. Two paths that touch there were in one place at one time.

/** @import { Point } from "./types.js" */
/** @import { View } from "./floor.js" */
import { formatTime } from "./dom.js";
import { ABSENT, has, xOf, yOf } from "./model.js";
import { circle, colourOf, label, fill, roundUp, stroke, tracePath } from "./paint.js";

// TILT is the foreshortening of the floor's depth. FLOOR_SHARE is the most of the canvas's height that the floor may take.
const TILT = 0.35;
const FLOOR_SHARE = 0.38;
const MAX_NAMED = 12;

/**
 * @param {View} view
 * @param {number} yaw Radians by which it is turned.
 */
export function drawSpaceTime({ context, camera, model, palette }, yaw) {
  const { left, right, bottom, top } = model.bounds();
  const frames = [...model.past, model.now];
  const diagonal = Math.hypot(right - left, top - bottom);
  const from = frames[0][0];
  const now = model.now[0];
  const scale = Math.min((camera.width - 130) / diagonal, (FLOOR_SHARE * camera.height) / (TILT * diagonal));
  const depth = TILT * diagonal * scale;
  const pixelsPerSecond = (camera.height - depth - 70) / Math.max(now - from, model.isCrowd ? 1 : 5);

  /** @type {(x: number, y: number, time: number) => Point} */
  const project = (x, y, time) => {
    const u = x - (left + right) / 2;
    const v = y - (bottom + top) / 2;
    const across = u * Math.cos(yaw) - v * Math.sin(yaw);
    const away = u * Math.sin(yaw) + v * Math.cos(yaw);
    return [
      camera.width / 2 + 25 + across * scale,
      camera.height - 14 - depth / 2 - away * scale * TILT - (time - from) * pixelsPerSecond,
    ];
  };
  const plane = (/** @type {number} */ time) =>
    [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
      [left, bottom],
    ].map(([x, y]) => project(x, y, time));

  tracePath(context, plane(from));
  fill(context, palette.floor);
  stroke(context, palette.solid, { width: 2 });
  const [axisX, axisY] = plane(from).reduce((most, corner) => (corner[0] < most[0] ? corner : most));
  tracePath(context, [
    [axisX, axisY],
    [axisX, axisY - (now - from) * pixelsPerSecond],
  ]);
  stroke(context, palette.solid);
  for (let step = roundUp(40 / pixelsPerSecond), time = Math.ceil(from / step) * step; time <= now; time += step) {
    const y = axisY - (time - from) * pixelsPerSecond;
    tracePath(context, [
      [axisX - 4, y],
      [axisX, y],
    ]);
    stroke(context, palette.solid);
    label(context, formatTime(time).replace(".00", ""), [axisX - 26, y], palette.faint, palette.page);
  }

  const bodies = model.scene.bodies.slice(0, model.scene.movers);
  bodies.forEach((body, id) => {
    if (body.kind === "arm") return;
    const path = (/** @type {number | null} */ time) =>
      frames.map((frame) => (has(frame, id, ABSENT) ? null : project(xOf(frame, id), yOf(frame, id), time ?? frame[0])));
    const colour = colourOf(body, id, palette);
    tracePath(context, model.isCrowd ? [] : path(from));
    stroke(context, colour, { alpha: 0.35 });
    tracePath(context, path(null));
    stroke(context, colour, { width: model.isCrowd ? 1 : body.kind === "wheelchair" || id === model.selected ? 5 : 2.2 });
    if (model.isCrowd || has(model.now, id, ABSENT)) return;
    const [x, y] = project(...model.positionOf(id), now);
    circle(context, [x, y], 5);
    fill(context, colour);
    if (bodies.length - model.setUp.spares <= MAX_NAMED || id === model.selected)
      label(context, body.name, [x, y - 14], palette.ink, palette.page);
  });
  tracePath(context, plane(now));
  fill(context, palette.accent, 0.05);
  stroke(context, palette.solid, { dash: [4, 4] });
}
