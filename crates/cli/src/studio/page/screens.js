// Shows one screen at a time, and gives it the keys.

import { byId } from "./elements.js";

/**
 * @typedef {object} Screen
 * @property {() => void} [enter]
 * @property {() => void} [leave]
 * @property {(event: KeyboardEvent) => boolean} [press] Says whether it used the key.
 */

const TABS = ["record", "mend", "hear"];
/** @type {Map<string, Screen>} */
const screens = new Map();
export let current = "";

/**
 * @param {string} name The id of its element.
 * @param {Screen} screen
 */
export function addScreen(name, screen) {
  screens.set(name, screen);
  if (TABS.includes(name)) byId(`to-${name}`).onclick = () => goTo(name);
}

/** @param {string} name */
export function goTo(name) {
  if (name === current) return;
  screens.get(current)?.leave?.();
  current = name;
  for (const other of screens.keys()) byId(other).hidden = other !== name;
  for (const tab of TABS) byId(`to-${tab}`).ariaCurrent = String(tab === name);
  byId("tabs").hidden = byId("pack").hidden = !TABS.includes(name);
  byId(name).focus({ preventScroll: true });
  screens.get(name)?.enter?.();
}

/**
 * A key presses or focuses the element that names it in `data-key`.
 * @param {KeyboardEvent} event
 */
function press(event) {
  const target = /** @type {HTMLElement} */ (event.target);
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (key === "Escape") byId(current).focus({ preventScroll: true });
  const isTheControlsOwn =
    (target.matches("input") && !/^Arrow(Up|Down)/.test(key)) ||
    (target.matches("select") && /^(Arrow| )/.test(key)) ||
    (target.matches("button") && key === " ");
  if (isTheControlsOwn || event.isComposing) return false;
  if (screens.get(current)?.press?.(event)) return true;
  if (event.ctrlKey || event.metaKey || event.altKey) return false;
  const tab = TABS[Number(key) - 1];
  if (tab && TABS.includes(current)) goTo(tab);
  const named = /** @type {NodeListOf<HTMLElement>} */ (
    byId(current).querySelectorAll("[data-key]")
  );
  const element = [...named].find(
    ({ dataset }) => dataset.key === key || dataset.key?.split(" ").includes(key),
  );
  if (!element?.offsetParent) return Boolean(tab);
  if (!element.matches("button")) element.focus();
  else if (!event.repeat) element.click();
  return true;
}

addEventListener("keydown", (event) => press(event) && event.preventDefault());
// A button that kept the focus after a click would take the space bar for itself.
addEventListener("click", ({ detail }) => {
  if (detail && document.activeElement?.matches("button"))
    byId(current).focus({ preventScroll: true });
});
