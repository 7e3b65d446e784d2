// Draws the recent past with time upwards. Two paths that touch there were in one place at one time.

/** @import { Point } from "./types.js" */
/** @import { View } from "./floor.js" */
import { clock } from "./dom.js";
import { ABSENT, has, xOf, yOf } from "./model.js";
import { circle, colourOf, label, paint, roundUp, stroke, trace } from "./paint.js";

// The floor's depth is drawn at this share of its width, and takes at most that share of the height.
const TILT = 0.35;
const FLOOR_SHARE = 0.38;
const MOST_NAMED = 12;

/**
 * @param {View} view
 * @param {number} yaw Radians by which it is turned.
 */
export function drawSpaceTime({ context, camera, model, palette }, yaw) {
  const { left, right, bottom, top } = model.bounds();
  const [frames, reach] = [[...model.past, model.now], Math.hypot(right - left, top - bottom)];
  const [from, now] = [frames[0][0], model.now[0]];
  const scale = Math.min((camera.width - 130) / reach, (FLOOR_SHARE * camera.height) / (TILT * reach));
  const depth = TILT * reach * scale;
  const rise = (camera.height - depth - 70) / Math.max(now - from, model.isCrowd ? 1 : 5);

  /** @type {(x: number, y: number, time: number) => Point} */
  const project = (x, y, time) => {
    const [u, v] = [x - (left + right) / 2, y - (bottom + top) / 2];
    const [across, away] = [u * Math.cos(yaw) - v * Math.sin(yaw), u * Math.sin(yaw) + v * Math.cos(yaw)];
    return [camera.width / 2 + 25 + across * scale, camera.height - 14 - depth / 2 - away * scale * TILT - (time - from) * rise];
  };
  const plane = (/** @type {number} */ time) =>
    [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
      [left, bottom],
    ].map(([x, y]) => project(x, y, time));

  trace(context, plane(from));
  paint(context, palette.floor);
  stroke(context, palette.solid, { width: 2 });
  const [axisX, axisY] = plane(from).reduce((most, corner) => (corner[0] < most[0] ? corner : most));
  trace(context, [
    [axisX, axisY],
    [axisX, axisY - (now - from) * rise],
  ]);
  stroke(context, palette.solid);
  for (let step = roundUp(40 / rise), time = Math.ceil(from / step) * step; time <= now; time += step) {
    const y = axisY - (time - from) * rise;
    trace(context, [
      [axisX - 4, y],
      [axisX, y],
    ]);
    stroke(context, palette.solid);
    label(context, clock(time).replace(".00", ""), [axisX - 26, y], palette.faint, palette.page);
  }

  const bodies = model.scene.bodies.slice(0, model.scene.movers);
  bodies.forEach((body, id) => {
    if (body.kind === "arm") return;
    const path = (/** @type {number | null} */ time) =>
      frames.map((frame) => (has(frame, id, ABSENT) ? null : project(xOf(frame, id), yOf(frame, id), time ?? frame[0])));
    const colour = colourOf(body, id, palette);
    trace(context, model.isCrowd ? [] : path(from));
    stroke(context, colour, { alpha: 0.35 });
    trace(context, path(null));
    stroke(context, colour, { width: model.isCrowd ? 1 : body.kind === "wheelchair" || id === model.selected ? 5 : 2.2 });
    if (model.isCrowd || has(model.now, id, ABSENT)) return;
    const [x, y] = project(...model.placeOf(id), now);
    circle(context, [x, y], 5);
    paint(context, colour);
    if (bodies.length - model.setUp.spares <= MOST_NAMED || id === model.selected)
      label(context, body.name, [x, y - 14], palette.ink, palette.page);
  });
  trace(context, plane(now));
  paint(context, palette.accent, 0.05);
  stroke(context, palette.solid, { dash: [4, 4] });
}
