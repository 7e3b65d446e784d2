// A study's trials, and the operator's decisions about them.

/** @import { Send, Study } from "./types.js" */
/** @import { BannerContent } from "./banner.js" */
import { button, element, formatTime, input, setRows, setText } from "./dom.js";
import { notify } from "./notice.js";

/** @type {Record<Study["trials"][0]["state"], [sign: string, tone: string, words: string]>} */
const LOOKS = {
  "to-do": ["", "idle", ""],
  valid: ["✓", "good", "valid"],
  "in-doubt": ["▲", "warning", "in doubt"],
  skipped: ["–", "idle", "skipped"],
};

export class StudyPanel {
  // The trial that the buttons act on. It follows the study, until the operator picks another.
  #chosen = 0;
  #followed = 0;

  /** @param {Send} send */
  constructor(send) {
    for (const decision of ["repeat", "skip", "note", "skip-questions"]) {
      button(`study-${decision}`).onclick = () => {
        const reason = input("reason");
        if (reason.value.trim() === "") {
          notify(`Type the ${decision === "note" ? "note" : "reason"} first.`);
          reason.focus();
          return;
        }
        send({ do: decision, index: this.#chosen, name: reason.value });
        reason.value = "";
        reason.blur();
      };
    }
  }

  /** @param {Study | null | undefined} study */
  update(study) {
    element("study").hidden = !study;
    if (!study) return;
    const current = study.begun ?? study.lastTrial ?? study.nextTrial ?? 1;
    const hasMoved = current !== this.#followed;
    if (hasMoved) this.#chosen = this.#followed = current;
    setText(element("participant"), study.participant);
    element("participant-page").setAttribute("href", study.participantPage ?? "");
    const list = element("trials");
    setRows(
      list,
      study.trials.map(({ condition, state, doubts, notes }, index) => {
        const [sign, tone, words] = LOOKS[state];
        const place = index + 1 === study.begun ? "under way" : index + 1 === study.nextTrial ? "next" : words;
        return {
          sign: index + 1 === study.nextTrial ? "→" : sign,
          tone,
          name: `${index + 1}. ${condition}`,
          text: [place, ...doubts, ...notes].filter(Boolean).join("; "),
          onClick: () => (this.#chosen = index + 1),
        };
      }),
    );
    const rows = list.querySelectorAll("button");
    rows.forEach((row, index) => row.setAttribute("aria-current", String(index + 1 === this.#chosen)));
    if (hasMoved) list.scrollTop = rows[current - 1].offsetTop - list.clientHeight / 2;

    const { state } = study.trials[this.#chosen - 1];
    setText(button("study-repeat"), `Repeat ${this.#chosen}`);
    setText(button("study-skip"), `${state === "to-do" ? "Skip" : "Exclude"} ${this.#chosen}`);
    setText(button("study-note"), `Note on ${this.#chosen}`);
    button("study-repeat").disabled = state === "to-do";
    button("study-skip").disabled = state === "skipped";
    button("study-skip-questions").hidden = !study.questions;
  }
}

/**
 * The banner between two trials.
 * @param {Study} study
 * @returns {BannerContent}
 */
export function betweenTrials({ participant, trials, lastTrial, nextTrial, questions, breakSeconds }) {
  const last = lastTrial ? trials[lastTrial - 1] : null;
  const isInDoubt = last?.state === "in-doubt";
  const coming = questions
    ? `The participant is answering ${questions.name}: ${questions.answered} of ${questions.count}.`
    : !nextTrial
      ? `${participant} has finished.`
      : `${breakSeconds === null ? "" : `A break: ${formatTime(breakSeconds).slice(0, -3)} left. `}Next is trial ${nextTrial} of ${trials.length}, ${trials[nextTrial - 1].condition}.`;
  return {
    look: isInDoubt ? "fault" : "quiet",
    title: isInDoubt
      ? `▲ Trial ${lastTrial} is in doubt`
      : last?.state === "valid"
        ? `✓ Trial ${lastTrial} is valid`
        : participant,
    text: [...(isInDoubt ? last.doubts : []), coming].join("\n"),
    next: nextTrial && !questions ? `Begin trial ${nextTrial}` : undefined,
  };
}
