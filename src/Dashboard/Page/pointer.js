/** @import { Point, Send } from "./types.js" */
/** @import { Hit } from "./hit-targets.js" */
/** @import { Stage } from "./stage.js" */
/** @typedef {{kind: "select"} | {kind: "add" | "box" | "disc" | "goal"} | {kind: "lead", body: number}} Tool */
import { element, formatPoint, setText } from "./dom.js";
import { gapTo, hitTargetsIn, requestFor } from "./hit-targets.js";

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
   * @param {(body: number | null) => void} selectBody
   */
  constructor(stage, send, selectBody) {
    this.stage = stage;
    this.send = send;
    this.selectBody = selectBody;
    const { canvas, camera } = stage;
    canvas.onpointerdown = (event) => this.#begin(event);
    canvas.onpointermove = (event) => this.#move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.#end(event);
    canvas.onpointerleave = (event) => void (event.pointerType === "mouse" && setText(element("coordinates"), ""));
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
    this.#showCoordinates(pixel);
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
    this.#showCoordinates(pixel);
    if (!before)
      return void (this.stage.canvas.style.cursor =
        this.tool.kind !== "select" ? "crosshair" : this.#hitAt(pixel) ? "pointer" : "grab");
    this.#activePointers.set(event.pointerId, pixel);
    const other = [...this.#activePointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) this.stage.camera.zoom(distance(pixel, other) / Math.max(1, distance(before, other)), other);
    if (!press || !(press.hasMoved ||= distance(pixel, press.from) > DRAG_THRESHOLD)) return this.stage.redraw();

    const hit = this.#dragged(press.hit);
    if (!hit || hit.kind === "car") return this.stage.drag(pixel[0] - before[0], pixel[1] - before[1]);
    const at = this.#draggedPosition(hit, press.from, pixel);
    if (hit.kind !== "lead") this.stage.dragPreview = { body: hit.body, isGoal: hit.kind === "goal", at };
    else if (event.timeStamp - this.#leadSentAt > LEAD_PERIOD) {
      this.#leadSentAt = event.timeStamp;
      this.send(requestFor(hit, at));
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
    const { hasMoved } = press;
    const hit = hasMoved ? this.#dragged(press.hit) : press.hit;
    if (hit && hit.kind !== "car" && (hasMoved || this.tool.kind === "lead"))
      this.send(requestFor(hit, this.#draggedPosition(hit, press.from, pixel)));
    else if (!hasMoved) this.#click(hit, rounded(this.stage.camera.toFloor(pixel)));
  }

  /** @type {(hit: Hit | null, point: Point) => void} */
  #click(hit, point) {
    const { model } = this.stage;
    const { kind } = this.tool;
    if (!model) return;
    const body = model.selectedBody;
    if (kind === "add") this.send({ do: "add", car: model.status?.settings?.car, point });
    else if (kind === "box" || kind === "disc") this.send({ do: "add-obstacle", name: kind, point });
    else if (kind === "goal") {
      const index = (model.setUp.goals[body] ?? model.waypointsOf(body)).length;
      this.send(requestFor({ kind, body, index }, point));
    } else this.selectBody(hit && (model.isEditing || hit.body < model.scene.cars) ? hit.body : null);
  }

  /**
   * Dragging a running car that has no goal gives it one.
   * @type {(hit: Hit | null) => Hit | null}
   */
  #dragged(hit) {
    const { model } = this.stage;
    const isAimless = hit?.kind === "car" && model?.scene.more.mode === "live" && model.goalsOf(hit.body).length === 0;
    return isAimless && hit.body === model.selected ? { ...hit, kind: "goal", index: 0 } : hit;
  }

  /** @param {Point} pixel */
  #showCoordinates(pixel) {
    setText(element("coordinates"), this.stage.isSpaceTime ? "" : formatPoint(this.stage.camera.toFloor(pixel)));
  }

  /** @type {(hit: Hit, from: Point, to: Point) => Point} */
  #draggedPosition({ at }, from, to) {
    const { scale } = this.stage.camera;
    return rounded([at[0] + (to[0] - from[0]) / scale, at[1] - (to[1] - from[1]) / scale]);
  }

  /** @type {(pixel: Point) => Hit | null} */
  #hitAt(pixel) {
    const { model, camera, isSpaceTime } = this.stage;
    if (!model || isSpaceTime) return null;
    const position = camera.toFloor(pixel);
    if (this.tool.kind === "lead") return { kind: "lead", body: this.tool.body, index: this.tool.body, at: position };
    if (this.tool.kind !== "select") return null;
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
 * To centimetres, so that a saved file is easy to read.
 * @type {(point: Point) => Point}
 */
const rounded = ([x, y]) => [Math.round(x * 100) / 100, Math.round(y * 100) / 100];

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
