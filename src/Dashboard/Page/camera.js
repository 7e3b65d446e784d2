/** @import { Point } from "./types.js" */
/** @import { RunModel } from "./model.js" */

// In pixels: the margin around a fitted floor, and the size of the buttons over the canvas.
const MARGIN = 22;
const BUTTONS = { width: 170, height: 36 };
// The limits of the zoom, in pixels per metre.
const MIN_SCALE = 0.02;
const MAX_SCALE = 3000;

/** Which part of the floor a canvas shows. */
export class Camera {
  /** @type {Point} */
  centre = [0, 0];
  /** Pixels to the metre. */
  scale = 1;
  /** Whether the view is refitted when the canvas is resized. Panning or zooming turns this off. */
  isFitted = true;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.width = this.height = 0;
  }

  /** @param {RunModel} model */
  fit(model) {
    const { left, right, bottom, top } = model.bounds();
    this.width = this.canvas.clientWidth;
    this.height = this.canvas.clientHeight;

    this.scale = Math.max(
      MIN_SCALE,
      Math.min((this.width - 2 * MARGIN) / (right - left), (this.height - 2 * MARGIN) / (top - bottom)),
    );

    // If the floor would overlap the buttons, it is moved down below them.
    const topInset = this.width - (right - left) * this.scale < 2 * BUTTONS.width ? BUTTONS.height : 0;
    this.scale = Math.max(MIN_SCALE, Math.min(this.scale, (this.height - 2 * MARGIN - topInset) / (top - bottom)));
    this.centre = [(left + right) / 2, (bottom + top) / 2 + topInset / 2 / this.scale];
    this.isFitted = true;
  }

  /** @param {RunModel} model */
  resize(model) {
    if (this.width === this.canvas.clientWidth && this.height === this.canvas.clientHeight) return;
    if (this.isFitted) this.fit(model);
    this.width = this.canvas.clientWidth;
    this.height = this.canvas.clientHeight;
  }

  /** @type {(place: Point) => Point} */
  toScreen = ([x, y]) => [
    this.width / 2 + (x - this.centre[0]) * this.scale,
    this.height / 2 - (y - this.centre[1]) * this.scale,
  ];

  /** @type {(pixel: Point) => Point} */
  toFloor = ([x, y]) => [this.centre[0] + (x - this.width / 2) / this.scale, this.centre[1] - (y - this.height / 2) / this.scale];

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.centre = [this.centre[0] - right / this.scale, this.centre[1] + down / this.scale];
    this.isFitted = false;
  }

  /**
   * @param {number} factor
   * @param {Point} about The pixel that stays where it is.
   */
  zoom(factor, about = [this.width / 2, this.height / 2]) {
    const anchor = this.toFloor(about);
    this.scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, this.scale * factor));
    const [x, y] = this.toScreen(anchor);
    this.pan(about[0] - x, about[1] - y);
  }
}
