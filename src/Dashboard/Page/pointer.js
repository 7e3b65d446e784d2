/** @import { Point, Send } from "./types.js" */
/** @import { RunModel } from "./model.js" */
/** @import { Stage } from "./stage.js" */
/** @typedef {{kind: "select"} | {kind: "add"} | {kind: "lead", body: number}} Tool */
/** @typedef {{kind: "car" | "goal" | "obstacle" | "lead", body: number, index: number, at: Point}} Hit */
import { ABSENT, has, headingOf } from "./model.js";

// In pixels: how near a press must be to hit something, and how far it must move to become a drag.
const HIT_RADIUS = 12;
const DRAG_THRESHOLD = 4;

// Milliseconds between the positions that are sent while a body is being led.
const LEAD_PERIOD = 40;

/** Handles the mouse, a pen or touch on the floor: selecting, dragging, panning and zooming. */
export class PointerInput {
  /** @type {Tool} */
  tool = { kind: "select" };
  /** @type {Map<number, Point>} */
  #activePointers = new Map();
  /** @type {{from: Point, hit: Hit | null, hasMoved: boolean} | null} */
  #press = null;
  #leadSentAt = 0;

  /**
   * @param {Stage} stage
   * @param {Send} send
   * @param {(car: number | null) => void} selectCar
   */
  constructor(stage, send, selectCar) {
    this.stage = stage;
    this.send = send;
    this.selectCar = selectCar;
    const { canvas, camera } = stage;
    canvas.onpointerdown = (event) => this.#begin(event);
    canvas.onpointermove = (event) => this.#move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.#end(event);
    canvas.onwheel = (event) => {
      event.preventDefault();
      camera.zoom(Math.exp((-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY), 100)) / 500), [
        event.offsetX,
        event.offsetY,
      ]);
      stage.redraw();
    };
  }

  /** @param {PointerEvent} event */
  #begin(event) {
    /** @type {Point} */
    const pixel = [event.offsetX, event.offsetY];
    if (event.button !== 0) return;
    this.stage.canvas.setPointerCapture(event.pointerId);
    this.#activePointers.set(event.pointerId, pixel);
    this.#press = this.#activePointers.size > 1 ? null : { from: pixel, hit: this.#hitAt(pixel), hasMoved: false };
    this.stage.dragPreview = null;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    /** @type {Point} */
    const pixel = [event.offsetX, event.offsetY];
    const before = this.#activePointers.get(event.pointerId);
    const press = this.#press;
    if (!before)
      return void (this.stage.canvas.style.cursor =
        this.tool.kind !== "select" ? "crosshair" : this.#hitAt(pixel) ? "pointer" : "grab");
    this.#activePointers.set(event.pointerId, pixel);
    const other = [...this.#activePointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) this.stage.camera.zoom(distance(pixel, other) / Math.max(1, distance(before, other)), other);
    if (!press || !(press.hasMoved ||= distance(pixel, press.from) > DRAG_THRESHOLD)) return this.stage.redraw();

    const { hit } = press;
    if (!hit || hit.kind === "car") return this.stage.drag(pixel[0] - before[0], pixel[1] - before[1]);
    const at = this.#draggedPosition(hit, press.from, pixel);
    if (hit.kind !== "lead") this.stage.dragPreview = { body: hit.body, isGoal: hit.kind === "goal", at };
    else if (event.timeStamp - this.#leadSentAt > LEAD_PERIOD) {
      this.#leadSentAt = event.timeStamp;
      this.#sendPosition(hit, at);
    }
    this.stage.redraw();
  }

  /** @param {PointerEvent} event */
  #end(event) {
    /** @type {Point} */
    const pixel = [event.offsetX, event.offsetY];
    const press = event.type === "pointerup" && !this.stage.isSpaceTime ? this.#press : null;
    this.#activePointers.delete(event.pointerId);
    this.#press = null;
    this.stage.dragPreview = null;
    this.stage.redraw();
    if (!press) return;
    const { hit, hasMoved } = press;
    if (hit && hit.kind !== "car" && (hasMoved || this.tool.kind === "lead"))
      this.#sendPosition(hit, this.#draggedPosition(hit, press.from, pixel));
    else if (!hasMoved && this.tool.kind === "add")
      this.send({ do: "add", car: this.stage.model?.status?.settings.car, point: this.stage.camera.toFloor(pixel) });
    else if (!hasMoved) this.selectCar(hit?.kind === "car" || hit?.kind === "goal" ? hit.body : null);
  }

  /** @type {(hit: Hit, from: Point, to: Point) => Point} */
  #draggedPosition({ at }, from, to) {
    const { scale } = this.stage.camera;
    return [at[0] + (to[0] - from[0]) / scale, at[1] - (to[1] - from[1]) / scale];
  }

  /** @type {(hit: Hit, point: Point) => void} */
  #sendPosition({ kind, body, index }, point) {
    this.send({ do: kind, car: body, index, point });
  }

  /** @type {(pixel: Point) => Hit | null} */
  #hitAt(pixel) {
    const { model, camera, isSpaceTime } = this.stage;
    if (!model || isSpaceTime || this.tool.kind === "add") return null;
    const position = camera.toFloor(pixel);
    if (this.tool.kind === "lead") return { kind: "lead", body: this.tool.body, index: this.tool.body, at: position };
    /** @type {Hit | null} */
    let nearest = null;
    let least = HIT_RADIUS / camera.scale;
    for (const hit of hitTargetsIn(model)) {
      // A goal is small, and may lie under its car.
      const gap =
        hit.kind === "goal" ? distance(position, hit.at) - 4 / camera.scale : Math.max(0, gapTo(model, hit.body, position));
      if (gap < least) {
        nearest = hit;
        least = gap;
      }
    }
    return nearest;
  }
}

/**
 * Everything that can be selected, and in a live run everything that can be dragged.
 * @param {RunModel} model
 * @returns {Generator<Hit>}
 */
export function* hitTargetsIn(model) {
  const { bodies, cars, movers, more } = model.scene;
  const hasRealCars = bodies.some((body) => body.kind === "car" && body.real);
  for (const [body, { kind, real }] of bodies.entries()) {
    if (body < cars && !has(model.now, body, ABSENT)) yield { kind: "car", body, index: body, at: model.positionOf(body) };
    if (more.mode === "replay") continue;
    if (body >= movers) {
      if (!hasRealCars) yield { kind: "obstacle", body, index: body - movers, at: model.positionOf(body) };
    } else if (body >= cars && !real && kind !== "wheelchair" && kind !== "arm")
      yield { kind: "lead", body, index: body, at: model.positionOf(body) };
    else if (body < cars && (!model.isCrowd || body === model.selected))
      yield* model.goalsOf(body).map((at, index) => ({ kind: /** @type {const} */ ("goal"), body, index, at }));
  }
}

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(model: RunModel, id: number, position: Point) => number} */
function gapTo(model, id, position) {
  const { radius, half, heading } = model.scene.bodies[id];
  const [x, y] = model.positionOf(id);
  const turn = id < model.scene.movers ? headingOf(model.now, id) : heading;
  const dx = position[0] - x;
  const dy = position[1] - y;
  const along = dx * Math.cos(turn) + dy * Math.sin(turn);
  const across = dy * Math.cos(turn) - dx * Math.sin(turn);
  return Math.hypot(Math.max(0, Math.abs(along) - half[0]), Math.max(0, Math.abs(across) - half[1])) - radius;
}
