/** @import { Point } from "./types.js" */
/** @import { Model } from "./model.js" */

// Pixels that are kept free around a fitted floor, and pixels to the metre.
const MARGIN = 22;
const BUTTONS = { width: 170, height: 36 };
const WIDEST = 0.02;
const CLOSEST = 3000;

/** Which part of the floor a canvas shows. */
export class Camera {
  /** @type {Point} */
  centre = [0, 0];
  /** Pixels to the metre. */
  scale = 1;
  /** Whether it follows the canvas's size, as it does until someone pans or zooms. */
  isFitted = true;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.width = this.height = 0;
  }

  /** @param {Model} model */
  fit(model) {
    const { left, right, bottom, top } = model.bounds();
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];

    this.scale = Math.max(
      WIDEST,
      Math.min((this.width - 2 * MARGIN) / (right - left), (this.height - 2 * MARGIN) / (top - bottom)),
    );

    // Where the floor would reach under the buttons, it begins below them.
    const drop = this.width - (right - left) * this.scale < 2 * BUTTONS.width ? BUTTONS.height : 0;
    this.scale = Math.max(WIDEST, Math.min(this.scale, (this.height - 2 * MARGIN - drop) / (top - bottom)));
    this.centre = [(left + right) / 2, (bottom + top) / 2 + drop / 2 / this.scale];
    this.isFitted = true;
  }

  /** @param {Model} model */
  resize(model) {
    if (this.width === this.canvas.clientWidth && this.height === this.canvas.clientHeight) return;
    if (this.isFitted) this.fit(model);
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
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
    const held = this.toFloor(about);
    this.scale = Math.min(CLOSEST, Math.max(WIDEST, this.scale * factor));
    const [x, y] = this.toScreen(held);
    this.pan(about[0] - x, about[1] - y);
  }
}
