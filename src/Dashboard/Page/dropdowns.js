// A browser's native dropdown list and context menu capture every key, so the space bar would not stop the cars while one is
// open. A live page therefore opens neither, and draws a dropdown's options itself.

import { element, createElement } from "./dom.js";

// Pixels that the list keeps from the window's edge.
const MARGIN = 8;

export function keepPopupsInPage() {
  const isLive = () => document.body.dataset.mode === "live";
  addEventListener("contextmenu", (event) => void (isLive() && event.preventDefault()));
  for (const dropdown of document.querySelectorAll("select")) {
    let wasOpen = false;
    dropdown.addEventListener("pointerdown", () => (wasOpen = element("options").matches(":popover-open")));

    /** @param {Event} event */
    const open = (event) => {
      if (!isLive() || dropdown.disabled) return;
      event.preventDefault();
      if (event.type === "keydown" || (event.type !== "mousedown" && !wasOpen)) showOptions(dropdown);
    };

    // The list opens on release. If it opened on the press, the release would count as a click outside it and close it.
    for (const type of ["mousedown", "click", "touchend"]) dropdown.addEventListener(type, open);
    dropdown.addEventListener("keydown", (event) => {
      const isArrow = event.key === "ArrowDown" || event.key === "ArrowUp";
      if (isArrow || event.key === "Enter" || event.key === "F4") open(event);
    });
  }
}

/** @param {HTMLSelectElement} dropdown */
function showOptions(dropdown) {
  const list = element("options");
  const options = [...dropdown.options].map(({ text, value, selected }) => {
    const option = createElement("button", text);
    option.role = "option";
    option.ariaSelected = String(selected);
    option.onclick = () => {
      list.hidePopover();
      dropdown.value = value;
      dropdown.focus();
      dropdown.dispatchEvent(new Event("change"));
    };
    return option;
  });
  list.ariaLabel = dropdown.ariaLabel;
  list.replaceChildren(...options);
  list.onkeydown = (event) => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    event.stopPropagation();
    const at = options.findIndex((option) => option === document.activeElement);
    options[at + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
  };
  dropdown.focus();
  list.showPopover();
  place(list, dropdown.getBoundingClientRect());
  options[dropdown.selectedIndex]?.focus();
}

/**
 * Puts the list under its dropdown, or as near to that as the window allows.
 * @param {HTMLElement} list
 * @param {DOMRect} dropdown
 */
function place(list, dropdown) {
  list.style.minWidth = `${dropdown.width}px`;
  list.style.left = `${Math.max(MARGIN, Math.min(dropdown.left, innerWidth - list.offsetWidth - MARGIN))}px`;
  list.style.top = `${Math.min(dropdown.bottom, innerHeight - list.offsetHeight - MARGIN)}px`;
}
