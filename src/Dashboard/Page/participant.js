// The participant's page. It asks the open questionnaire, and otherwise says what to do.

/** @import { Question } from "./question-fields.js" */
/**
 * @typedef {{id: string, introduction: string, questions: Question[], answers: string[]}} Form
 * @typedef {{stage: "questions" | "ride" | "break" | "done", done: number, trials: number, form: Form | null,
 *   notice: string | null}} State
 */
import { connect } from "./connection.js";
import { element, setText } from "./dom.js";
import { notify } from "./notice.js";
import { createField } from "./question-fields.js";

// Milliseconds between two sendings of the answers that the server does not have yet.
const SEND_PERIOD = 400;

const WORDS = {
  questions: ["A few questions", ""],
  ride: ["Ready for the ride", "The operator will tell you when to start."],
  break: ["Time for a break", "The operator will tell you when it goes on."],
  done: ["Thank you", "That was all."],
};

/**
 * The form on the page, with the answers as they stand here, and as the server has them.
 * @type {{form: Form, answers: string[], isFinished: boolean} | null}
 */
let shown = null;

const send = connect({
  message: (message) => message.type === "status" && show(/** @type {State} */ (/** @type {unknown} */ (message.more))),
  motion: () => {},
  lost: () => (element("lost").hidden = false),
});

/** @param {State} state */
function show({ stage, done, trials, form, notice }) {
  element("lost").hidden = true;
  element("form").hidden = !form;
  setText(element("progress"), `${done} of ${trials} rides done`);
  setText(element("title"), WORDS[stage][0]);
  setText(element("text"), form?.introduction ?? WORDS[stage][1]);
  if (form && shown?.form.id === form.id) shown.form = form;
  else shown = form && build(form);
  if (!notice) return;
  notify(notice);
  if (shown) shown.isFinished = false;
}

/** @param {Form} form */
function build(form) {
  const state = { form, answers: [...form.answers], isFinished: false };
  const fields = form.questions.map((question, index) =>
    createField(question, form.answers[index], (answer) => {
      state.answers[index] = answer;
      fields[index].dataset.missing = "false";
    }),
  );
  element("questions").replaceChildren(...fields);
  element("title").focus();
  return state;
}

// What was lost with the connection is sent again, since the server's copy still differs.
function sendChanges() {
  if (!shown) return;
  const { form, answers, isFinished } = shown;
  form.questions.forEach(({ name }, index) => {
    if (answers[index] !== form.answers[index]) send({ do: "answer", form: form.id, question: name, answer: answers[index] });
  });
  if (isFinished) send({ do: "finish", form: form.id });
}

element("form").onsubmit = (event) => {
  event.preventDefault();
  if (!shown) return;
  const { form, answers } = shown;
  const fields = [...element("questions").querySelectorAll("fieldset")];
  const open = fields.filter(
    (field, index) => field.querySelector(":invalid") || (answers[index] === "" && !form.questions[index].isOptional),
  );
  for (const field of open) field.dataset.missing = "true";
  open[0]?.scrollIntoView({ block: "center" });
  open[0]?.querySelector("input")?.reportValidity();
  if (open.length > 0) notify("Please answer the questions that are marked.");
  shown.isFinished = open.length === 0;
  sendChanges();
};

setInterval(sendChanges, SEND_PERIOD);

// The token is in a cookie by now.
history.replaceState(null, "", "/");
