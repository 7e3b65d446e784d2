// Draws what does not move: the floor, its grid, the map, the lines and the roadmap.

/** @import { GridMap } from "./types.js" */
/** @import { View } from "./floor.js" */
import { label, fill, roundUp, stroke, tracePath } from "./paint.js";

/** @type {{map: GridMap, colour: string, image: HTMLCanvasElement} | null} */
let cachedMap = null;

/** @param {View} view */
export function drawBackground(view) {
  const { context, camera, model, palette } = view;
  const { arena, map } = model.scene;
  const [left, top] = arena ? camera.toScreen([-arena[0] / 2, arena[1] / 2]) : [-2, -2];
  const [right, bottom] = arena ? camera.toScreen([arena[0] / 2, -arena[1] / 2]) : [camera.width + 2, camera.height + 2];
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  fill(context, palette.floor);

  const step = roundUp(45 / camera.scale);
  const [west, north] = camera.toFloor([Math.max(0, left), Math.max(0, top)]);
  const [east, south] = camera.toFloor([Math.min(camera.width, right), Math.min(camera.height, bottom)]);
  context.fillStyle = palette.grid;
  for (let x = Math.ceil(west / step) * step; x < east; x += step)
    context.fillRect(Math.round(camera.toScreen([x, 0])[0]), top, 1, bottom - top);
  for (let y = Math.ceil(south / step) * step; y < north; y += step)
    context.fillRect(left, Math.round(camera.toScreen([0, y])[1]), right - left, 1);
  if (arena) stroke(context, palette.solid, { width: 3 });
  if (map) drawMap(view, map);
  for (const line of model.scene.lines) {
    tracePath(context, line.map(camera.toScreen));
    stroke(context, palette.faint, { width: 2, dash: [8, 4] });
  }
  drawRoadmap(view);
}

/**
 * Draws the scale bar, which is as long as one square of the grid.
 * @param {View} view
 */
export function drawScale({ context, camera, palette }) {
  const step = roundUp(45 / camera.scale);
  const y = camera.height - 10;
  const end = 14 + step * camera.scale;
  tracePath(context, [
    [14, y - 5],
    [14, y],
    [end, y],
    [end, y - 5],
  ]);
  stroke(context, palette.faint, { width: 1.5 });
  label(context, `${step} m`, [(14 + end) / 2, y - 9], palette.faint, palette.page);
}

/**
 * @param {View} view
 * @param {GridMap} map
 */
function drawMap({ context, camera, palette }, map) {
  if (cachedMap?.map !== map || cachedMap.colour !== palette.solid)
    cachedMap = { map, colour: palette.solid, image: imageOf(map, palette.solid) };
  context.save();
  context.translate(...camera.toScreen(map.origin));
  context.rotate(-map.heading);
  context.scale(camera.scale * map.cell, -camera.scale * map.cell);
  context.imageSmoothingEnabled = camera.scale * map.cell < 1;
  context.drawImage(cachedMap.image, 0, 0);
  context.beginPath();
  context.rect(0, 0, map.columns, map.rows);
  context.restore();
  stroke(context, palette.solid, { width: 3 });
}

/**
 * @param {GridMap} map
 * @param {string} colour
 */
function imageOf({ columns, rows, blocked }, colour) {
  const image = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  const context = /** @type {CanvasRenderingContext2D} */ (image.getContext("2d"));
  context.fillStyle = colour;
  context.fillRect(0, 0, columns, rows);
  const pixels = context.getImageData(0, 0, columns, rows);
  const bits = atob(blocked);
  for (let cell = 0; cell < columns * rows; cell++)
    pixels.data[4 * cell + 3] = 255 * ((bits.charCodeAt(cell >> 3) >> (cell & 7)) & 1);
  context.putImageData(pixels, 0, 0);
  return image;
}

/** @param {View} view */
function drawRoadmap({ context, camera, model: { roadmap }, palette }) {
  // Zoomed far out, its links would only grey the floor.
  if (!roadmap || camera.scale < 15) return;
  const points = roadmap.points.map(camera.toScreen);
  const isInView = (/** @type {number} */ at) =>
    points[at][0] > -100 && points[at][1] > -100 && points[at][0] < camera.width + 100 && points[at][1] < camera.height + 100;
  roadmap.links.forEach((ends, from) => {
    if (!isInView(from)) return;
    tracePath(
      context,
      ends.flatMap((to) => [points[from], points[to], null]),
    );
    stroke(context, palette.solid, { alpha: 0.16 });
    context.fillStyle = palette.solid;
    context.fillRect(points[from][0] - 1, points[from][1] - 1, 2, 2);
  });
}
