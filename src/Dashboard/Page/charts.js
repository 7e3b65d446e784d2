/** @import { RunModel } from "./model.js" */
/** @import { Palette } from "./paint.js" */
import { canvas, element, setText } from "./dom.js";
import { HISTORY_SECONDS } from "./model.js";
import { clearCanvas, roundUp, stroke, tracePath } from "./paint.js";

const AXIS_WIDTH = 46;

// Metres. A wider gap is of no interest, and would flatten the narrow ones.
const MAX_GAP = 2;

/**
 * @param {RunModel} model
 * @param {Palette} palette
 */
export function drawCharts(model, palette) {
  const newest = model.samples.at(-1);
  const { more } = model.scene;
  const metres = (/** @type {number | null | undefined} */ gap, /** @type {string} */ name) =>
    typeof gap === "number" ? [`${name} ${gap.toFixed(2)} m`.replaceAll(" ", "\u00a0")] : [];
  const gaps = [...metres(newest?.wheelchair, "━ wheelchair"), ...metres(newest?.cars, "┅ cars")];
  setText(element("gap-now"), gaps.join("  ·  "));
  plot("gap-chart", model, palette, "m", [
    ["wheelchair", palette.accent, []],
    ["cars", palette.ink, [3, 3]],
  ]);
  if (more.mode === "replay") {
    setText(
      element("latency-now"),
      ["median", "p99", "longest"].map((name, at) => `${name} ${more.latency[at].toFixed(2)}`).join(" · ") + " ms",
    );
  } else {
    setText(element("latency-now"), `${newest?.latency?.toFixed(2) ?? "–"} ms, poses to commands`);
    plot("latency-chart", model, palette, "ms", [["latency", palette.accent, []]]);
  }
}

/**
 * @param {string} id
 * @param {RunModel} model
 * @param {Palette} palette
 * @param {string} unit
 * @param {["cars" | "wheelchair" | "latency", string, number[]][]} series
 */
function plot(id, { samples }, palette, unit, series) {
  const { context, width, height } = clearCanvas(canvas(id));
  const now = samples.at(-1)?.time ?? 0;
  const axisMax =
    unit === "m" ? MAX_GAP : roundUp(Math.max(0.1, ...series.flatMap(([key]) => samples.map((sample) => sample[key] ?? 0))));
  const yOf = (/** @type {number} */ value) => height - 7 - (Math.min(axisMax, Math.max(0, value)) / axisMax) * (height - 16);
  context.textAlign = "right";
  for (const level of [0, axisMax]) {
    tracePath(context, [
      [AXIS_WIDTH, yOf(level)],
      [width, yOf(level)],
    ]);
    stroke(context, palette.line);
    context.fillStyle = palette.faint;
    context.fillText(level === 0 ? "0" : `${level} ${unit}`, AXIS_WIDTH - 5, yOf(level));
  }
  for (const [key, colour, dash] of series) {
    tracePath(
      context,
      samples.map(({ time, [key]: value }) =>
        value === null ? null : [width - ((now - time) / HISTORY_SECONDS) * (width - AXIS_WIDTH), yOf(value)],
      ),
    );
    stroke(context, colour, { width: 1.5, dash });
  }
}
