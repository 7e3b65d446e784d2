// The panel of what can be done to a live run.

/** @import { LiveScene, Send } from "./types.js" */
/** @import { Model } from "./model.js" */
/** @import { Pointer, Tool } from "./pointer.js" */
import { button, choose, element, input, make, offer, select, write } from "./dom.js";
import { notify } from "./header.js";
import { handlesIn } from "./pointer.js";
import { Sliders } from "./sliders.js";

// Lists name this many bodies, and the selected car.
const MOST_LISTED = 100;

const HINTS = {
  select: "Press a car to look into it. Drag a goal, an obstacle or the floor.",
  add: "Press where a new car is to stand. It behaves as the selected car does, or else the first.",
  lead: "Press or drag anywhere, and it goes there.",
};

export class Acts {
  /** @type {Model | null} */
  #model = null;

  /**
   * @param {Send} send
   * @param {Pointer} pointer
   */
  constructor(send, pointer) {
    this.pointer = pointer;
    const forScope = (/** @type {Parameters<Send>[0]} */ request) => {
      const car = select("scope").value === "one" ? (this.#model?.selected ?? null) : undefined;
      if (car === null) notify("Select a car first.");
      else send({ ...request, car });
    };
    this.sliders = new Sliders(forScope);
    select("behaviour").onchange = () => (button("switch").disabled = false);
    button("switch").onclick = () => {
      forScope({ do: "switch", name: select("behaviour").value });
      select("behaviour").focus();
      button("switch").disabled = true;
    };
    button("run-on").onclick = () => send({ do: "run-on" });
    button("open").onclick = () => send({ do: "open", name: select("built-in").value });
    button("inject").onclick = () =>
      send({
        do: "fault",
        fault: select("fault-kind").value,
        name: select("fault-target").value || null,
        value: input("fault-seconds").valueAsNumber || 0,
      });
    button("place").onclick = () => {
      const [kind, car, index] = select("place-what").value.split(" ");
      const point = [input("place-x").valueAsNumber, input("place-y").valueAsNumber];
      if (point.some(Number.isNaN)) notify("Give x and y in metres.");
      else send({ do: kind, car: kind === "add" ? this.#model?.status?.settings.car : Number(car), index: Number(index), point });
    };
  }

  /**
   * @param {Model} model
   * @param {LiveScene} live
   */
  begin(model, live) {
    const { bodies, name } = model.scene;
    /** @type {(names: string[]) => [string, string][]} */
    const choices = (names) => names.map((each) => [each, each]);
    this.#model = model;
    button("switch").disabled = true;
    offer(select("behaviour"), choices(live.behaviours.map((behaviour) => behaviour.name)));
    offer(select("built-in"), choices(live.builtIns));
    offer(select("fault-kind"), choices(live.faults));
    if (live.builtIns.includes(name)) select("built-in").value = name;
    element("fault-tools").hidden = live.faults.length === 0;
    element("chair-tools").hidden = !bodies.some((body) => body.kind === "wheelchair" && !body.real);

    /** @type {[string, Tool][]} */
    const tools = [
      ["Select", { kind: "select" }],
      ["Add a car", { kind: "add" }],
    ];
    for (const body of model.marks())
      tools.push([bodies[body].kind.replace(/^./, (letter) => letter.toUpperCase()), { kind: "lead", body }]);
    const buttons = tools.map(([label]) => make("button", label));
    buttons.forEach((each, at) => (each.onclick = () => this.#take(tools[at][1], each)));
    element("tools").replaceChildren(...buttons);
    buttons[0].click();
  }

  /**
   * @param {Model} model
   * @param {LiveScene} live
   */
  update(model, live) {
    if (!model.status) return;
    const { settings, duration } = model.status;
    const behaviour = live.behaviours.find((each) => each.name === settings.model);
    if (button("switch").disabled && document.activeElement !== select("behaviour")) select("behaviour").value = settings.model;
    element("formation-tools").hidden = !behaviour?.isFormation;
    button("run-on").disabled = duration >= 86_400;
    this.sliders.update(settings, behaviour);

    const { bodies, cars, movers } = model.scene;
    const isListed = (/** @type {number} */ id) =>
      id >= cars ? id < movers + MOST_LISTED : id < model.carsInPlay && (id < MOST_LISTED || id === model.selected);
    const targets = [...bodies.keys()].filter((id) => id < movers && isListed(id)).map((id) => bodies[id].name);
    offer(select("fault-target"), [
      ["", "every body"],
      .../** @type {[string, string][]} */ ([...targets, "gateway", "neighbourhood", "recorder"].map((name) => [name, name])),
    ]);

    /** @type {[string, string][]} */
    const things = [["add 0 0", "a new car"]];
    for (const { kind, body, index } of handlesIn(model)) {
      const { name } = bodies[body];
      if (!isListed(body) || (kind === "car" && model.goalsOf(body).length > 0)) continue;
      things.push(
        kind === "car" || kind === "goal"
          ? [
              `goal ${body} ${kind === "goal" ? index : 0}`,
              `goal${kind === "goal" && index > 0 ? ` ${index + 1}` : ""} of ${name}`,
            ]
          : [`${kind} ${body} ${index}`, name],
      );
    }
    offer(select("place-what"), things);
  }

  /** @type {(tool: Tool, pressed: Element) => void} */
  #take(tool, pressed) {
    this.pointer.tool = tool;
    choose(element("tools").children, pressed);
    write(element("tool-hint"), HINTS[tool.kind]);
  }
}
