// Draws many cars at once. Rectangles and copies of ready pictures are many times quicker than discs and curves.

/** @import { View } from "./floor.js" */
import { ABSENT, TROUBLED, has, headingOf, xOf, yOf } from "./model.js";
import { circle, paint, traceArrowhead } from "./paint.js";

// Pixels of radius under which a car is only a square.
const SMALL = 5;
const HEADINGS = 32;
const MOST_SHEETS = 32;

/** @type {Map<string, HTMLCanvasElement>} */
const sheets = new Map();

/** @type {(view: View, cars: number[]) => void} */
export function drawCrowd({ context, camera, model, palette }, cars) {
  const then = model.past[0] ?? model.now;
  for (const car of cars) {
    const [[x, y], radius] = [camera.toScreen(model.placeOf(car)), model.scene.bodies[car].radius * camera.scale];
    const [tailX, tailY] = has(then, car, ABSENT) ? [x, y] : camera.toScreen([xOf(then, car), yOf(then, car)]);
    const dot = radius < SMALL ? 1 : 2;
    context.fillStyle = palette.solid;
    for (const share of [0.5, 1])
      context.fillRect(Math.round(x + (tailX - x) * share), Math.round(y + (tailY - y) * share), dot, dot);

    const isTroubled = has(model.now, car, TROUBLED);
    context.fillStyle = isTroubled ? palette.fault : palette.accent;
    if (isTroubled) context.fillRect(x - 0.75, y - radius - 7, 1.5, 5);
    if (radius < SMALL) {
      const size = Math.max(2, 1.8 * radius);
      context.fillRect(x - size / 2, y - size / 2, size, size);
    } else stamp(context, sheetOf(isTroubled ? palette.fault : palette.accent, radius), x, y, headingOf(model.now, car));
  }
}

/** @type {(context: CanvasRenderingContext2D, sheet: HTMLCanvasElement, x: number, y: number, heading: number) => void} */
function stamp(context, sheet, x, y, heading) {
  const [side, turn] = [sheet.height, Math.round((heading / (2 * Math.PI)) * HEADINGS) & (HEADINGS - 1)];
  const size = side / devicePixelRatio;
  const corner = (/** @type {number} */ centre) => Math.round((centre - size / 2) * devicePixelRatio) / devicePixelRatio;
  context.drawImage(sheet, turn * side, 0, side, side, corner(x), corner(y), size, size);
}

/**
 * A row of pictures of one car, at every heading.
 * @type {(colour: string, radius: number) => HTMLCanvasElement}
 */
function sheetOf(colour, radius) {
  const pixels = Math.round(2 * radius * devicePixelRatio) / 2;
  const [key, side] = [`${colour} ${pixels}`, Math.ceil(2 * pixels) + 2];
  const kept = sheets.get(key);
  if (kept) return kept;

  const sheet = Object.assign(document.createElement("canvas"), { width: HEADINGS * side, height: side });
  const context = /** @type {CanvasRenderingContext2D} */ (sheet.getContext("2d"));
  for (let turn = 0; turn < HEADINGS; turn++) {
    context.setTransform(1, 0, 0, 1, (turn + 0.5) * side, side / 2);
    context.rotate((-2 * Math.PI * turn) / HEADINGS);
    circle(context, [0, 0], pixels);
    paint(context, colour);
    traceArrowhead(context, pixels, pixels);
    paint(context, "#fff");
  }
  if (sheets.size >= MOST_SHEETS) sheets.clear();
  sheets.set(key, sheet);
  return sheet;
}
