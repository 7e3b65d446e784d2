// The editor's fields for the selected body: its position, heading and size.

/** @import { Send } from "./types.js" */
/** @import { RunModel } from "./model.js" */
import { button, element, input, select, setOptions, setRows, setText } from "./dom.js";
import { notify } from "./notice.js";
import { hitTargetsIn } from "./hit-targets.js";

// The list has at most this many cars, plus the selected one.
const MAX_LISTED = 100;

export class BodyEditor {
  /** @type {RunModel | null} */
  #model = null;

  /**
   * @param {Send} send
   * @param {(body: number | null) => void} selectBody
   */
  constructor(send, selectBody) {
    /** @type {(ids: string[], request: (values: number[]) => Parameters<Send>[0]) => void} */
    const sendOnChange = (ids, request) => {
      for (const id of ids) {
        input(id).onchange = () => {
          const values = ids.map((each) => input(each).valueAsNumber);
          if (values.some(Number.isNaN)) notify("Give a number.");
          else send({ ...request(values), index: this.#model?.selectedBody });
        };
      }
    };
    sendOnChange(["body-x", "body-y"], (point) => ({ do: "move", point }));
    sendOnChange(["body-heading"], ([value]) => ({ do: "turn", value }));
    sendOnChange(["body-width", "body-depth"], (point) => ({ do: "resize", point }));
    select("body").onchange = () => selectBody(select("body").value === "" ? null : Number(select("body").value));
    button("body-remove").onclick = () => send({ do: "remove", car: this.#model?.selectedBody });
  }

  /**
   * @param {RunModel} model
   * @param {string[]} warnings
   */
  update(model, warnings) {
    const { bodies, cars, movers } = model.scene;
    const id = model.selectedBody;
    const isNew = this.#model !== model || select("body").value !== String(id);
    const listed = [...hitTargetsIn(model)].filter(
      ({ kind, body }) => kind === "move" && (body < MAX_LISTED || body >= cars || body === id),
    );
    this.#model = model;
    setOptions(select("body"), [
      ["", "nothing"],
      ...listed.map(({ body }) => /** @type {[string, string]} */ ([String(body), bodies[body].name])),
    ]);
    select("body").value = id < 0 ? "" : String(id);
    setRows(
      element("warnings"),
      warnings.map((text) => ({ sign: "▲", tone: "warning", name: "", text })),
    );
    element("body-fields").hidden = button("body-remove").disabled = id < 0;
    button("body-goal").disabled = id < 0 || id >= movers || bodies[id].kind === "arm";
    setText(button("body-goal"), id >= cars ? "Add a waypoint" : "Add a goal");
    if (id < 0) return;

    const { kind, radius, half } = bodies[id];
    const [x, y] = model.positionOf(id);
    const isBox = kind === "obstacle" && half[0] > 0;

    /** @type {[string, number, boolean][]} */
    const fields = [
      ["body-x", x, true],
      ["body-y", y, true],
      ["body-heading", (model.headingOf(id) * 180) / Math.PI, kind === "car" || kind === "wheelchair" || isBox],
      ["body-width", 2 * (radius + half[0]), kind === "obstacle"],
      ["body-depth", 2 * (radius + half[1]), isBox],
    ];
    for (const [field, value, applies] of fields) {
      /** @type {HTMLElement} */ (input(field).parentElement).hidden = !applies;
      if (isNew || document.activeElement !== input(field)) input(field).value = String(Number(value.toFixed(3)));
    }
  }
}
