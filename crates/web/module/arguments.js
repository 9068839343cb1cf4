// Checks what callers pass, where JSON or WebAssembly would quietly make something else of it.

/** @param {unknown} value */
export const shown = (value) => (typeof value === "string" ? JSON.stringify(value) : String(value));

/**
 * @param {string} name
 * @param {unknown} value
 */
export function number(name, value, min = -Infinity, max = Infinity) {
  if (typeof value !== "number" || !Number.isFinite(value))
    throw new TypeError(`${name} is ${shown(value)}; expected a finite number`);
  if (value >= min && value <= max) return value;
  const range = max === Infinity ? `${min} or more` : `a number from ${min} to ${max}`;
  throw new RangeError(`${name} is ${value}; expected ${range}`);
}

/**
 * @template {object} T
 * @param {T} options
 */
export function object(options) {
  if (typeof options === "object" && options !== null) return options;
  throw new TypeError(`the options are ${shown(options)}; expected an object`);
}

/**
 * @param {string} what
 * @param {unknown} name
 * @param {string[]} known
 */
export const unknown = (what, name, known) =>
  new Error(`no ${what} is named ${shown(name)}; expected one of ${known.join(", ")}`);

/**
 * As the bytes of JSON.
 * @param {unknown} value
 */
export function encode(value) {
  const json = JSON.stringify(value ?? null, (name, item) => {
    if (typeof item === "number") return number(name || "the value", item);
    // Half of a surrogate pair is not UTF-8, and the encoder replaces it.
    return typeof item === "string" ? new TextDecoder().decode(utf8(item)) : item;
  });
  return utf8(json);
}

/** @param {string} text */
export const utf8 = (text) => new TextEncoder().encode(text);
