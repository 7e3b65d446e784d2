// The Act panel: the controls that change a live run.

/** @import { LiveScene, Send } from "./types.js" */
/** @import { RunModel } from "./model.js" */
/** @import { PointerInput, Tool } from "./pointer.js" */
import { button, setPressed, element, input, createElement, setOptions, select, setText } from "./dom.js";
import { notify } from "./header.js";
import { hitTargetsIn } from "./pointer.js";
import { ParameterSliders } from "./sliders.js";

// A dropdown lists at most this many cars or obstacles, plus the selected car.
const MAX_LISTED = 100;

const HINTS = {
  select: "Press a car to inspect it. Drag a goal, an obstacle or the floor.",
  add: "Press where a new car is to stand. It behaves as the selected car does, or else the first.",
  lead: "Press or drag anywhere, and it goes there.",
};

export class ActPanel {
  /** @type {RunModel | null} */
  #model = null;

  /**
   * @param {Send} send
   * @param {PointerInput} pointer
   */
  constructor(send, pointer) {
    this.pointer = pointer;
    const sendForScope = (/** @type {Parameters<Send>[0]} */ request) => {
      const car = select("scope").value === "one" ? (this.#model?.selected ?? null) : undefined;
      if (car === null) notify("Select a car first.");
      else send({ ...request, car });
    };
    this.sliders = new ParameterSliders(sendForScope);
    select("behaviour").onchange = () => (button("switch").disabled = false);
    button("switch").onclick = () => {
      sendForScope({ do: "switch", name: select("behaviour").value });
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
   * @param {RunModel} model
   * @param {LiveScene} live
   */
  begin(model, live) {
    const { bodies, name } = model.scene;
    /** @type {(names: string[]) => [string, string][]} */
    const choices = (names) => names.map((each) => [each, each]);
    this.#model = model;
    button("switch").disabled = true;
    setOptions(select("behaviour"), choices(live.behaviours.map((behaviour) => behaviour.name)));
    setOptions(select("built-in"), choices(live.builtIns));
    setOptions(select("fault-kind"), choices(live.faults));
    if (live.builtIns.includes(name)) select("built-in").value = name;
    element("fault-tools").hidden = live.faults.length === 0;
    element("chair-tools").hidden = !bodies.some((body) => body.kind === "wheelchair" && !body.real);

    /** @type {[string, Tool][]} */
    const tools = [
      ["Select", { kind: "select" }],
      ["Add a car", { kind: "add" }],
    ];
    for (const body of model.leadableBodies())
      tools.push([bodies[body].kind.replace(/^./, (letter) => letter.toUpperCase()), { kind: "lead", body }]);
    const buttons = tools.map(([label]) => createElement("button", label));
    buttons.forEach((each, at) => (each.onclick = () => this.#chooseTool(tools[at][1], each)));
    element("tools").replaceChildren(...buttons);
    buttons[0].click();
  }

  /**
   * @param {RunModel} model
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
      id >= cars ? id < movers + MAX_LISTED : id < model.carsInPlay && (id < MAX_LISTED || id === model.selected);
    const targets = [...bodies.keys()].filter((id) => id < movers && isListed(id)).map((id) => bodies[id].name);
    setOptions(select("fault-target"), [
      ["", "every body"],
      .../** @type {[string, string][]} */ ([...targets, "gateway", "neighbourhood", "recorder"].map((name) => [name, name])),
    ]);

    /** @type {[string, string][]} */
    const placeables = [["add 0 0", "a new car"]];
    for (const { kind, body, index } of hitTargetsIn(model)) {
      const { name } = bodies[body];
      if (!isListed(body) || (kind === "car" && model.goalsOf(body).length > 0)) continue;
      placeables.push(
        kind === "car" || kind === "goal"
          ? [
              `goal ${body} ${kind === "goal" ? index : 0}`,
              `goal${kind === "goal" && index > 0 ? ` ${index + 1}` : ""} of ${name}`,
            ]
          : [`${kind} ${body} ${index}`, name],
      );
    }
    setOptions(select("place-what"), placeables);
  }

  /** @type {(tool: Tool, pressed: Element) => void} */
  #chooseTool(tool, pressed) {
    this.pointer.tool = tool;
    setPressed(element("tools").children, pressed);
    setText(element("tool-hint"), HINTS[tool.kind]);
  }
}
