/** @import { Behaviour, Parameter, Send, Settings } from "./types.js" */
import { element, make, write } from "./dom.js";
import { roundUp } from "./paint.js";

// Milliseconds between the values that a drag sends, and for which a slider then keeps its own over the run's.
const PERIOD = 100;
const SETTLES_IN = 700;

/** A slider for the preferred speed, and one for each number of the behaviour. */
export class Sliders {
  #shown = "";
  /** @type {Map<string, {slider: HTMLInputElement, output: HTMLElement, movedAt: number}>} */
  #rows = new Map();

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
  }

  /**
   * @param {Settings} settings
   * @param {Behaviour | undefined} behaviour
   */
  update({ model, numbers, speed, maxSpeed }, behaviour) {
    if (this.#shown !== `${model} ${maxSpeed}`) {
      this.#shown = `${model} ${maxSpeed}`;
      this.#rows.clear();
      const own = this.#row(null, { key: "speed", default: speed, min: 0, max: maxSpeed }, speed);
      element("sliders").replaceChildren(
        own,
        ...(behaviour?.numbers ?? []).map((parameter) => this.#row(model, parameter, numbers[parameter.key])),
      );
    }
    for (const [key, { slider, output, movedAt }] of this.#rows) {
      if (performance.now() - movedAt < SETTLES_IN) continue;
      const value = key === "" ? speed : numbers[key];
      slider.value = String(value);
      write(output, String(value));
    }
  }

  /**
   * A parameter's own range is far wider than is useful, so the slider covers a few times its usual value.
   * @type {(model: string | null, parameter: Parameter, value: number) => HTMLElement}
   */
  #row(model, { key, default: usual, min, max }, value) {
    const reach = roundUp(3 * Math.max(Math.abs(usual), Math.abs(value)) || 3);
    const step = Math.min(reach, roundUp(max)) / 100;
    const bounds = {
      min: Number((Math.ceil(Math.max(min, -reach) / step) * step).toPrecision(6)),
      max: Math.min(max, reach),
      step,
    };
    const row = { slider: Object.assign(make("input"), { type: "range" }, bounds), output: make("output"), movedAt: -Infinity };
    const tune = () => this.send({ do: "tune", name: model, key, value: row.slider.valueAsNumber });
    let timer = 0;
    row.slider.oninput = () => {
      row.movedAt = performance.now();
      write(row.output, row.slider.value);
      timer ||= setTimeout(() => {
        timer = 0;
        tune();
      }, PERIOD);
    };
    row.slider.ariaLabel = key;
    row.output.ariaLive = "off";
    this.#rows.set(model === null ? "" : key, row);
    return make("label", key, row.slider, row.output);
  }
}
