// Finds and makes elements. Strings only ever become text or attributes.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function html(tag, attributes, ...children) {
  const element = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, `${value}`));
  element.append(...children);
  return /** @type {HTMLInputElement} */ (element);
}

/**
 * @param {string} id
 * @param {readonly string[]} lines
 */
export const list = (id, lines) =>
  byId(id).replaceChildren(...lines.map((line) => html("li", {}, line)));

/**
 * Shows why something failed, until the next thing is tried.
 * @param {unknown} error
 */
export function showError(error) {
  if (error instanceof DOMException && error.name === "AbortError") return;
  const text = error instanceof Error ? error.message : String(error);
  byId("error").textContent = text.replace(/^[a-z]+ /, (it) => it[0].toUpperCase() + it.slice(1));
}

/**
 * A handler whose failure is shown.
 * @template {unknown[]} A
 * @param {(...values: A) => unknown} action
 */
export const attempt =
  (action) =>
  async (/** @type {A} */ ...values) => {
    showError("");
    try {
      await action(...values);
    } catch (error) {
      showError(error);
    }
  };
