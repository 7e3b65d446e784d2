// The Act panel: the controls that change a live run, or in the editor the set-up.

/** @import { LiveScene, Send } from "./types.js" */
/** @import { Hit } from "./hit-targets.js" */
/** @import { RunModel } from "./model.js" */
/** @import { PointerInput, Tool } from "./pointer.js" */
import { BodyEditor } from "./body-editor.js";
import { button, setPressed, element, input, createElement, setOptions, select, setText } from "./dom.js";
import { notify } from "./notice.js";
import { hitTargetsIn, requestFor } from "./hit-targets.js";
import { ParameterSliders } from "./sliders.js";

// A dropdown lists at most this many cars or obstacles, plus the selected car.
const MAX_LISTED = 100;

const HINTS = {
  select:
    "Press a car to inspect it. Drag a goal, an obstacle or the floor. Drag a selected car that has no goal to give it one.",
  edit: "Drag any body, goal or waypoint. Press a body to select it.",
  box: "Press where the box is to stand. Then give it its size below.",
  disc: "Press where the post is to stand. Then give it its size below.",
  goal: "Press where it is to go next.",
  add: "Press where a new car is to stand. It behaves as the selected car does, or else the first.",
  lead: "Press or drag anywhere, and it goes there.",
};

export class ActPanel {
  /** @type {RunModel | null} */
  #model = null;

  /**
   * @param {Send} send
   * @param {PointerInput} pointer
   * @param {(body: number | null) => void} selectBody
   */
  constructor(send, pointer, selectBody) {
    this.send = send;
    this.pointer = pointer;
    this.bodyEditor = new BodyEditor(send, selectBody);
    button("body-goal").onclick = () => this.#chooseTool({ kind: "goal" }, button("body-goal"));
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
      else if (kind === "add") send({ do: kind, car: this.#model?.status?.settings?.car, point });
      else if (kind === "box" || kind === "disc") send({ do: "add-obstacle", name: kind, point });
      else
        send(
          requestFor({ kind: /** @type {Hit["kind"]} */ (kind), body: Number(car), index: Number(index) }, [point[0], point[1]]),
        );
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
    // A tool that opened the editor stays chosen.
    const keptTool = live.isEditing && this.#model?.isEditing === false ? this.pointer.tool.kind : "select";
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
    if (live.canEdit) tools.push(["Add a box", { kind: "box" }], ["Add a post", { kind: "disc" }]);
    for (const body of live.isEditing ? [] : model.leadableBodies())
      tools.push([bodies[body].kind.replace(/^./, (letter) => letter.toUpperCase()), { kind: "lead", body }]);
    const buttons = tools.map(([label]) => createElement("button", label));
    buttons.forEach((each, at) => (each.onclick = () => this.#chooseTool(tools[at][1], each)));
    element("tools").replaceChildren(...buttons);
    buttons[
      Math.max(
        0,
        tools.findIndex(([, tool]) => tool.kind === keptTool),
      )
    ].click();
  }

  /**
   * @param {RunModel} model
   * @param {LiveScene} live
   */
  update(model, live) {
    if (!model.status) return;
    const { settings, duration } = model.status;
    const behaviour = live.behaviours.find((each) => each.name === settings?.model);
    if (settings && button("switch").disabled && document.activeElement !== select("behaviour"))
      select("behaviour").value = settings.model;
    element("formation-tools").hidden = !behaviour?.isFormation;
    button("run-on").disabled = duration >= 86_400;
    if (settings) this.sliders.update(settings, behaviour);
    if (model.isEditing) this.bodyEditor.update(model, live.warnings);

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
    if (live.canEdit) placeables.push(["box 0 0", "a new box"], ["disc 0 0", "a new post"]);
    for (const { kind, body, index } of hitTargetsIn(model)) {
      const { name } = bodies[body];
      if (!isListed(body) || (kind === "car" && model.goalsOf(body).length > 0)) continue;
      placeables.push(
        kind === "car" || kind === "goal"
          ? [
              `goal ${body} ${kind === "goal" ? index : 0}`,
              `${body < cars ? "goal" : "waypoint"}${kind === "goal" && index > 0 ? ` ${index + 1}` : ""} of ${name}`,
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
    const isEditing = this.#model?.isEditing;
    setText(element("tool-hint"), HINTS[isEditing && tool.kind === "select" ? "edit" : tool.kind]);

    // A running run cannot be given an obstacle, nor a paused one a car.
    const needsEditor = tool.kind === "box" || tool.kind === "disc" || (tool.kind === "add" && this.#model?.editsSetUp);
    if (needsEditor && !isEditing) this.send({ do: "edit" });
  }
}
