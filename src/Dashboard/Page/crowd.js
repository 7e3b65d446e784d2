// Draws a large crowd. Rectangles and pre-rendered sprites are many times quicker to draw than discs and curves.

/** @import { View } from "./floor.js" */
import { ABSENT, TROUBLED, has, headingOf, xOf, yOf } from "./model.js";
import { circle, fill, traceArrowhead } from "./paint.js";

// Pixels of radius under which a car is only a square.
const MIN_SPRITE_RADIUS = 5;
const HEADINGS = 32;
const MAX_SHEETS = 32;

/** @type {Map<string, HTMLCanvasElement>} */
const spriteSheets = new Map();

/** @type {(view: View, cars: number[]) => void} */
export function drawCrowd({ context, camera, model, palette }, cars) {
  const earlier = model.past[0] ?? model.now;
  for (const car of cars) {
    const [x, y] = camera.toScreen(model.positionOf(car));
    const radius = model.scene.bodies[car].radius * camera.scale;
    const [tailX, tailY] = has(earlier, car, ABSENT) ? [x, y] : camera.toScreen([xOf(earlier, car), yOf(earlier, car)]);
    const dot = radius < MIN_SPRITE_RADIUS ? 1 : 2;
    context.fillStyle = palette.solid;
    for (const share of [0.5, 1])
      context.fillRect(Math.round(x + (tailX - x) * share), Math.round(y + (tailY - y) * share), dot, dot);

    const isTroubled = has(model.now, car, TROUBLED);
    context.fillStyle = isTroubled ? palette.fault : palette.accent;
    if (isTroubled) context.fillRect(x - 0.75, y - radius - 7, 1.5, 5);
    if (radius < MIN_SPRITE_RADIUS) {
      const size = Math.max(2, 1.8 * radius);
      context.fillRect(x - size / 2, y - size / 2, size, size);
    } else
      drawSprite(context, spriteSheetOf(isTroubled ? palette.fault : palette.accent, radius), x, y, headingOf(model.now, car));
  }
}

/** @type {(context: CanvasRenderingContext2D, sheet: HTMLCanvasElement, x: number, y: number, heading: number) => void} */
function drawSprite(context, sheet, x, y, heading) {
  const side = sheet.height;
  const headingIndex = Math.round((heading / (2 * Math.PI)) * HEADINGS) & (HEADINGS - 1);
  const size = side / devicePixelRatio;
  const corner = (/** @type {number} */ centre) => Math.round((centre - size / 2) * devicePixelRatio) / devicePixelRatio;
  context.drawImage(sheet, headingIndex * side, 0, side, side, corner(x), corner(y), size, size);
}

/**
 * A sprite sheet: one car, drawn in a row at each heading.
 * @type {(colour: string, radius: number) => HTMLCanvasElement}
 */
function spriteSheetOf(colour, radius) {
  const pixels = Math.round(2 * radius * devicePixelRatio) / 2;
  const key = `${colour} ${pixels}`;
  const side = Math.ceil(2 * pixels) + 2;
  const cached = spriteSheets.get(key);
  if (cached) return cached;

  const sheet = Object.assign(document.createElement("canvas"), { width: HEADINGS * side, height: side });
  const context = /** @type {CanvasRenderingContext2D} */ (sheet.getContext("2d"));
  for (let headingIndex = 0; headingIndex < HEADINGS; headingIndex++) {
    context.setTransform(1, 0, 0, 1, (headingIndex + 0.5) * side, side / 2);
    context.rotate((-2 * Math.PI * headingIndex) / HEADINGS);
    circle(context, [0, 0], pixels);
    fill(context, colour);
    traceArrowhead(context, pixels, pixels);
    fill(context, "#fff");
  }
  if (spriteSheets.size >= MAX_SHEETS) spriteSheets.clear();
  spriteSheets.set(key, sheet);
  return sheet;
}
