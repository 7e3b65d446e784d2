// The field for each type of question.

/**
 * @typedef {{name: string, type: "likert" | "slider" | "number" | "choice" | "text", text: string, min: number, max: number,
 *   step: number | null, low: string, high: string, options: string[], isOptional: boolean}} Question
 * @typedef {(answer: string) => void} OnAnswer An empty answer is none.
 */
import { createElement } from "./dom.js";

const MAX_TEXT_LENGTH = 2000;

/** @type {(question: Question, answer: string, onAnswer: OnAnswer) => HTMLFieldSetElement} */
export function createField(question, answer, onAnswer) {
  const { type, text, low, high, isOptional } = question;
  const control = { likert: options, choice: options, slider, number, text: textArea }[type](question, answer, onAnswer);
  if (!(control instanceof HTMLDivElement)) control.setAttribute("aria-label", text);
  const hint = type === "slider" ? "Touch the line" : "";
  const ends = createElement("div", ...[low, answer === "" ? hint : "", high].map((words) => createElement("small", words)));
  ends.className = "ends";
  control.addEventListener("input", () => (ends.children[1].textContent = ""));
  control.addEventListener("pointerup", () => (ends.children[1].textContent = ""));
  return createElement(
    "fieldset",
    createElement("legend", text, createElement("small", isOptional ? " (optional)" : "")),
    control,
    ends,
  );
}

/** @type {(question: Question, answer: string, onAnswer: OnAnswer) => HTMLElement} */
function options({ name, type, max, options: listed }, answer, onAnswer) {
  const values = type === "likert" ? Array.from({ length: max }, (_, index) => String(index + 1)) : listed;
  const labels = values.map((value) => {
    const radio = Object.assign(createElement("input"), {
      type: "radio",
      name,
      checked: value === answer,
      onchange: () => onAnswer(value),
    });
    return createElement("label", radio, value);
  });
  return Object.assign(createElement("div", ...labels), { className: "options" });
}

/** @type {(question: Question, answer: string, onAnswer: OnAnswer) => HTMLElement} */
function slider({ min, max, step }, answer, onAnswer) {
  const field = Object.assign(createElement("input"), { type: "range", min, max, step, value: answer || (min + max) / 2 });
  field.dataset.unset = String(answer === "");

  // A touch on the middle changes no value, but is an answer.
  field.oninput = field.onpointerup = () => {
    field.dataset.unset = "false";
    onAnswer(String(field.value));
  };
  return field;
}

/** @type {(question: Question, answer: string, onAnswer: OnAnswer) => HTMLElement} */
function number({ min, max, step }, answer, onAnswer) {
  const field = Object.assign(createElement("input"), { type: "number", min, max, step: step ?? "any", value: answer });
  field.oninput = () => onAnswer(field.validity.valid ? field.value : "");
  return field;
}

/** @type {(question: Question, answer: string, onAnswer: OnAnswer) => HTMLElement} */
function textArea(_, answer, onAnswer) {
  const field = Object.assign(createElement("textarea"), { rows: 4, maxLength: MAX_TEXT_LENGTH, value: answer });
  field.oninput = () => onAnswer(field.value);
  return field;
}
