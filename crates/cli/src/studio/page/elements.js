// Finds and makes elements. Strings only ever become text or attributes.

const NOTICE_MS = 8000;
let noticeTimer = 0;

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * A button, input or select.
 * @param {string} id
 */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function html(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * Sets the contents of the elements with these ids.
 * @param {Record<string, string | (Node | string)[]>} contents
 */
export function write(contents) {
  for (const [id, content] of Object.entries(contents))
    byId(id).replaceChildren(...[content].flat());
}

/**
 * The line that takes `from` to `start` and `to` to `end`.
 * @type {(from: number, to: number, start: number, end: number) => (value: number) => number}
 */
export const scale = (from, to, start, end) => (value) =>
  start + ((value - from) * (end - start)) / (to - from);

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {unknown} error */
export const messageOf = (error) =>
  sentence(error instanceof Error ? error.message : String(error));

/**
 * With a capital, unless it starts with a file's name.
 * @param {string} text
 */
export const sentence = (text) =>
  text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));

/**
 * Shows a message for a while, at the foot of the page.
 * @param {string} message
 */
export function notify(message, isError = false) {
  Object.assign(byId("notice"), { textContent: message, className: isError ? "error" : "" });
  clearTimeout(noticeTimer);
  if (message) noticeTimer = setTimeout(() => notify(""), NOTICE_MS);
}
