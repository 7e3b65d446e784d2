/** @import { Ghost } from "./floor.js" */
/** @import { Model } from "./model.js" */
import { Camera } from "./camera.js";
import { drawCharts } from "./charts.js";
import { button, canvas, choose } from "./dom.js";
import { drawFloor } from "./floor.js";
import { begin, readPalette } from "./paint.js";
import { drawSpaceTime } from "./spacetime.js";

const ZOOM = 1.25;
const PAN = 60;

// Milliseconds between redrawings of the charts.
const CHART_PERIOD = 100;

/** The large canvas and the charts. They are drawn when something has changed, at most once for each frame of the screen. */
export class Stage {
  canvas = canvas("floor");
  camera = new Camera(this.canvas);
  /** @type {Model | null} */
  model = null;
  /** @type {Ghost | null} */
  ghost = null;
  isSpaceTime = false;
  yaw = -0.45;
  #palette = readPalette();
  #isDue = false;
  #chartedAt = 0;

  constructor() {
    const views = [button("view-floor"), button("view-time")];
    for (const view of views) {
      view.onclick = () => {
        choose(views, view);
        this.isSpaceTime = view === views[1];
        for (const id of ["zoom-in", "zoom-out", "zoom-fit"]) button(id).disabled = this.isSpaceTime;
        this.redraw();
      };
    }
    for (const [id, key] of [
      ["zoom-in", "+"],
      ["zoom-out", "-"],
      ["zoom-fit", "0"],
    ])
      button(id).onclick = () => this.#press(key);
    this.canvas.onkeydown = (event) => {
      const isArrow = event.key.startsWith("Arrow");
      if (!event.ctrlKey && !event.metaKey && (!isArrow || event.shiftKey) && this.#press(event.key)) event.preventDefault();
    };
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.restyle();
  }

  /** @param {Model} model */
  show(model) {
    this.model = model;
    this.camera.fit(model);
  }

  restyle() {
    this.#palette = readPalette();
    this.redraw();
  }

  redraw() {
    if (!this.#isDue) requestAnimationFrame((time) => this.#draw(time));
    this.#isDue = true;
  }

  /**
   * Pans the floor, or turns the space-time view.
   * @param {number} right
   * @param {number} down
   */
  drag(right, down) {
    if (this.isSpaceTime) this.yaw += right / 200;
    else this.camera.pan(right, down);
    this.redraw();
  }

  /** @param {number} time */
  #draw(time) {
    this.#isDue = false;
    if (!this.model) return;
    this.camera.resize(this.model);
    const view = { context: begin(this.canvas).context, camera: this.camera, model: this.model, palette: this.#palette };
    if (this.isSpaceTime) drawSpaceTime(view, this.yaw);
    else drawFloor(view, this.ghost);
    if (time - this.#chartedAt < CHART_PERIOD) return;
    this.#chartedAt = time;
    drawCharts(this.model, this.#palette);
  }

  /**
   * Gives whether the key means anything here.
   * @param {string} key
   */
  #press(key) {
    /** @type {Record<string, (() => unknown) | undefined>} */
    const actions = {
      "+": () => this.camera.zoom(ZOOM),
      "=": () => this.camera.zoom(ZOOM),
      "-": () => this.camera.zoom(1 / ZOOM),
      0: () => this.model && this.camera.fit(this.model),
      ArrowLeft: () => this.drag(PAN, 0),
      ArrowRight: () => this.drag(-PAN, 0),
      ArrowUp: () => this.drag(0, PAN),
      ArrowDown: () => this.drag(0, -PAN),
    };
    actions[key]?.();
    this.redraw();
    return key in actions;
  }
}
