/** @import { Point, Send } from "./types.js" */
/** @import { Model } from "./model.js" */
/** @import { Stage } from "./stage.js" */
/** @typedef {{kind: "select"} | {kind: "add"} | {kind: "lead", body: number}} Tool */
/** @typedef {{kind: "car" | "goal" | "obstacle" | "lead", body: number, index: number, at: Point}} Hit */
import { ABSENT, has, headingOf } from "./model.js";

// Pixels: how near counts as on something, and how far makes a press a drag.
const REACH = 12;
const SLOP = 4;

// Milliseconds between the places that a led body is sent.
const LEAD_PERIOD = 40;

/** What a mouse, a context or fingers do on the floor. */
export class Pointer {
  /** @type {Tool} */
  tool = { kind: "select" };
  /** @type {Map<number, Point>} */
  #down = new Map();
  /** @type {{from: Point, hit: Hit | null, hasMoved: boolean} | null} */
  #press = null;
  #ledAt = 0;

  /**
   * @param {Stage} stage
   * @param {Send} send
   * @param {(car: number | null) => void} pick
   */
  constructor(stage, send, pick) {
    this.stage = stage;
    this.send = send;
    this.pick = pick;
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
    this.#down.set(event.pointerId, pixel);
    this.#press = this.#down.size > 1 ? null : { from: pixel, hit: this.#hitAt(pixel), hasMoved: false };
    this.stage.ghost = null;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    /** @type {Point} */
    const pixel = [event.offsetX, event.offsetY];
    const [before, press] = [this.#down.get(event.pointerId), this.#press];
    if (!before)
      return void (this.stage.canvas.style.cursor =
        this.tool.kind !== "select" ? "crosshair" : this.#hitAt(pixel) ? "pointer" : "grab");
    this.#down.set(event.pointerId, pixel);
    const other = [...this.#down].find(([id]) => id !== event.pointerId)?.[1];
    if (other) this.stage.camera.zoom(distance(pixel, other) / Math.max(1, distance(before, other)), other);
    if (!press || !(press.hasMoved ||= distance(pixel, press.from) > SLOP)) return this.stage.redraw();

    const { hit } = press;
    if (!hit || hit.kind === "car") return this.stage.drag(pixel[0] - before[0], pixel[1] - before[1]);
    const at = this.#carried(hit, press.from, pixel);
    if (hit.kind !== "lead") this.stage.ghost = { body: hit.body, isGoal: hit.kind === "goal", at };
    else if (event.timeStamp - this.#ledAt > LEAD_PERIOD) {
      this.#ledAt = event.timeStamp;
      this.#drop(hit, at);
    }
    this.stage.redraw();
  }

  /** @param {PointerEvent} event */
  #end(event) {
    /** @type {Point} */
    const pixel = [event.offsetX, event.offsetY];
    const press = event.type === "pointerup" && !this.stage.isSpaceTime ? this.#press : null;
    this.#down.delete(event.pointerId);
    this.#press = this.stage.ghost = null;
    this.stage.redraw();
    if (!press) return;
    const { hit, hasMoved } = press;
    if (hit && hit.kind !== "car" && (hasMoved || this.tool.kind === "lead"))
      this.#drop(hit, this.#carried(hit, press.from, pixel));
    else if (!hasMoved && this.tool.kind === "add")
      this.send({ do: "add", car: this.stage.model?.status?.settings.car, point: this.stage.camera.toFloor(pixel) });
    else if (!hasMoved) this.pick(hit?.kind === "car" || hit?.kind === "goal" ? hit.body : null);
  }

  /** @type {(hit: Hit, from: Point, to: Point) => Point} */
  #carried({ at }, from, to) {
    const { scale } = this.stage.camera;
    return [at[0] + (to[0] - from[0]) / scale, at[1] - (to[1] - from[1]) / scale];
  }

  /** @type {(hit: Hit, point: Point) => void} */
  #drop({ kind, body, index }, point) {
    this.send({ do: kind, car: body, index, point });
  }

  /** @type {(pixel: Point) => Hit | null} */
  #hitAt(pixel) {
    const { model, camera, isSpaceTime } = this.stage;
    if (!model || isSpaceTime || this.tool.kind === "add") return null;
    const place = camera.toFloor(pixel);
    if (this.tool.kind === "lead") return { kind: "lead", body: this.tool.body, index: this.tool.body, at: place };
    let [nearest, least] = [/** @type {Hit | null} */ (null), REACH / camera.scale];
    for (const hit of handlesIn(model)) {
      // A goal is small, and may lie under its car.
      const gap = hit.kind === "goal" ? distance(place, hit.at) - 4 / camera.scale : Math.max(0, gapTo(model, hit.body, place));
      if (gap < least) [nearest, least] = [hit, gap];
    }
    return nearest;
  }
}

/**
 * All that can be picked, and in a live run all that can be moved.
 * @param {Model} model
 * @returns {Generator<Hit>}
 */
export function* handlesIn(model) {
  const { bodies, cars, movers, more } = model.scene;
  const hasRealCars = bodies.some((body) => body.kind === "car" && body.real);
  for (const [body, { kind, real }] of bodies.entries()) {
    if (body < cars && !has(model.now, body, ABSENT)) yield { kind: "car", body, index: body, at: model.placeOf(body) };
    if (more.mode === "replay") continue;
    if (body >= movers) {
      if (!hasRealCars) yield { kind: "obstacle", body, index: body - movers, at: model.placeOf(body) };
    } else if (body >= cars && !real && kind !== "wheelchair" && kind !== "arm")
      yield { kind: "lead", body, index: body, at: model.placeOf(body) };
    else if (body < cars && (!model.isCrowd || body === model.selected))
      yield* model.goalsOf(body).map((at, index) => ({ kind: /** @type {const} */ ("goal"), body, index, at }));
  }
}

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(model: Model, id: number, place: Point) => number} */
function gapTo(model, id, place) {
  const [{ radius, half, heading }, [x, y]] = [model.scene.bodies[id], model.placeOf(id)];
  const [turn, dx, dy] = [id < model.scene.movers ? headingOf(model.now, id) : heading, place[0] - x, place[1] - y];
  const [along, across] = [dx * Math.cos(turn) + dy * Math.sin(turn), dy * Math.cos(turn) - dx * Math.sin(turn)];
  return Math.hypot(Math.max(0, Math.abs(along) - half[0]), Math.max(0, Math.abs(across) - half[1])) - radius;
}
