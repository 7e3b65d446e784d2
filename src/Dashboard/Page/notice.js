import { element, setText } from "./dom.js";

const NOTICE_MILLISECONDS = 6000;

let timer = 0;

/** @param {string} text */
export function notify(text) {
  const notice = element("notice");
  setText(notice, text);
  notice.hidden = false;
  clearTimeout(timer);
  timer = setTimeout(() => (notice.hidden = true), NOTICE_MILLISECONDS);
}
