// Names come from scenario files, so text only ever enters the page through textContent.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function typed(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`#${id} is missing`);
  return element;
}

/** @param {string} id */
export const element = (id) => typed(id, HTMLElement);
/** @param {string} id */
export const button = (id) => typed(id, HTMLButtonElement);
/** @param {string} id */
export const input = (id) => typed(id, HTMLInputElement);
/** @param {string} id */
export const select = (id) => typed(id, HTMLSelectElement);
/** @param {string} id */
export const canvas = (id) => typed(id, HTMLCanvasElement);

/**
 * Leaves text alone that has not changed, so that a screen reader does not say it again.
 * @param {Element} target
 * @param {string} text
 */
export function write(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {(Node | string)[]} children
 */
export function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * Sets a list's choices, and keeps the chosen one if it is still among them.
 * @param {HTMLSelectElement} list
 * @param {[value: string, label: string][]} choices
 */
export function offer(list, choices) {
  const same = (/** @type {[string, string]} */ [value, label], /** @type {number} */ at) =>
    list.options[at].value === value && list.options[at].textContent === label;
  if (choices.length === list.length && choices.every(same)) return;
  const chosen = list.value;
  list.replaceChildren(...choices.map(([value, label]) => new Option(label, value, false, value === chosen)));
}

/**
 * Brings a list up to date in place, so that the focus stays where it is.
 * @param {HTMLElement} list
 * @param {{sign?: string, tone?: string, name: string, text: string, press?: () => void}[]} rows
 */
export function fill(list, rows) {
  while (list.children.length > rows.length) list.lastElementChild?.remove();
  rows.forEach(({ sign = "", tone = "", name, text, press }, at) => {
    const item =
      list.children[at] ?? list.appendChild(make("li", make(press ? "button" : "div", make("i"), make("b"), make("span"))));
    const row = /** @type {HTMLElement} */ (item.firstElementChild);
    [sign, name, text].forEach((words, column) => write(row.children[column], words));
    row.children[0].setAttribute("data-tone", tone);
    row.onclick = press ?? null;
  });
}

/**
 * Shows which one of a group of buttons is on.
 * @param {Iterable<Element>} group
 * @param {Element} chosen
 */
export function choose(group, chosen) {
  for (const each of group) each.setAttribute("aria-pressed", String(each === chosen));
}

/** @param {number} seconds */
export function clock(seconds) {
  const hundredths = Math.round(seconds * 100);
  return `${Math.floor(hundredths / 6000)}:${((hundredths % 6000) / 100).toFixed(2).padStart(5, "0")}`;
}
