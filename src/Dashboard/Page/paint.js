/** @import { Body, Point } from "./types.js" */
/** @typedef {Record<(typeof PALETTE_NAMES)[number], string>} Palette */

const PALETTE_NAMES = /** @type {const} */ ([
  "page",
  "line",
  "ink",
  "faint",
  "accent",
  "scan",
  "good",
  "warning",
  "fault",
  "floor",
  "grid",
  "solid",
]);

// Each is visible on a light and on a dark floor. A car with the name of a colour gets that colour.
const CAR_COLOURS = {
  red: "#e0524a",
  green: "#1fa06a",
  blue: "#3b8de0",
  orange: "#e38b16",
  purple: "#a070dc",
  teal: "#1aa5b5",
  pink: "#dc6aa8",
  olive: "#97992a",
};

/** The style sheet's colours as they are now. */
export function readPalette() {
  const probe = document.body.appendChild(document.createElement("i"));
  const colours = PALETTE_NAMES.map((name) => {
    probe.style.color = `var(--${name})`;
    return [name, getComputedStyle(probe).color];
  });
  probe.remove();
  return /** @type {Palette} */ (Object.fromEntries(colours));
}

/**
 * @param {Body} body
 * @param {number} id
 * @param {Palette} palette
 */
export function colourOf(body, id, palette) {
  if (body.kind !== "car")
    return (
      { wheelchair: palette.ink, leader: palette.good, predator: palette.fault, target: palette.warning }[body.kind] ??
      palette.solid
    );
  const colours = Object.entries(CAR_COLOURS);
  return (colours.find(([name]) => name === body.name) ?? colours[id % colours.length])[1];
}

/**
 * Clears a canvas, at the size that it has on the screen. The context then draws in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function clearCanvas(canvas) {
  const width = canvas.clientWidth;
  const height = canvas.clientHeight;
  const ratio = devicePixelRatio;
  if (canvas.width !== Math.round(width * ratio) || canvas.height !== Math.round(height * ratio)) {
    canvas.width = Math.round(width * ratio);
    canvas.height = Math.round(height * ratio);
  }
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  Object.assign(context, { font: "11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  return { context, width, height };
}

/**
 * Strokes the current path.
 * @param {CanvasRenderingContext2D} context
 * @param {string} colour
 * @param {{width?: number, dash?: number[], alpha?: number}} style
 */
export function stroke(context, colour, { width = 1, dash = [], alpha = 1 } = {}) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
  context.setLineDash(dash);
  context.stroke();
  context.globalAlpha = 1;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} colour
 */
export function fill(context, colour, alpha = 1) {
  Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
  context.fill();
  context.globalAlpha = 1;
}

/**
 * Begins a path through the points. A null leaves a gap.
 * @param {CanvasRenderingContext2D} context
 * @param {(Point | null)[]} points
 */
export function tracePath(context, points) {
  context.beginPath();
  points.forEach((point, at) => point && (points[at - 1] ? context.lineTo(...point) : context.moveTo(...point)));
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Point} centre
 * @param {number} radius
 */
export function circle(context, [x, y], radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

/**
 * Begins the path at a distance round a convex polygon, whose corners go anticlockwise on the screen, or round one point.
 * @type {(context: CanvasRenderingContext2D, corners: Point[], distance: number) => void}
 */
export function traceAround(context, corners, distance) {
  if (corners.length === 1) return circle(context, corners[0], distance);
  const normals = corners.map(([x, y], at) => {
    const [nextX, nextY] = corners[(at + 1) % corners.length];
    return Math.atan2(nextX - x, y - nextY);
  });
  context.beginPath();
  corners.forEach(([x, y], at) => {
    const from = normals[(at + corners.length - 1) % corners.length];

    // Rounding must not turn a straight corner into a whole circle.
    if (Math.sin(from - normals[at]) > 1e-6) context.arc(x, y, distance, from, normals[at], true);
  });
  context.closePath();
}

/**
 * Begins the path of the arrowhead that shows a body's heading, centred on the origin and pointing along +x.
 * @type {(context: CanvasRenderingContext2D, halfLength: number, halfWidth: number) => void}
 */
export function traceArrowhead(context, halfLength, halfWidth) {
  tracePath(context, [
    [0.78 * halfLength, 0],
    [-0.3 * halfLength, 0.48 * halfWidth],
    [-0.05 * halfLength, 0],
    [-0.3 * halfLength, -0.48 * halfWidth],
  ]);
}

/**
 * Text with a halo, so that it reads on whatever is under it.
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {Point} at
 * @param {string} colour
 * @param {string} halo
 */
export function label(context, text, [x, y], colour, halo) {
  const short = text.length > 24 ? `${text.slice(0, 23)}…` : text;
  Object.assign(context, { strokeStyle: halo, fillStyle: colour, lineWidth: 3 });
  context.setLineDash([]);
  context.strokeText(short, x, y);
  context.fillText(short, x, y);
}

/**
 * Rounds up to 1, 2 or 5 times a power of ten.
 * @param {number} least
 */
export function roundUp(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return Number((([1, 2, 5].find((step) => step * power >= least) ?? 10) * power).toPrecision(1));
}
