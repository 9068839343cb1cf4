// The three lists of the mending screen: all takes, the findings, and what is left out.

import { call } from "./api.js";
import { byId, control, html, messageOf, sentence, write } from "./elements.js";
import { takesById, voice } from "./voice.js";

/**
 * @typedef {import("./api.js").Finding} Finding
 * @typedef {object} Item
 * @property {import("./api.js").Take} [take]
 * @property {Finding} [finding]
 * @property {import("./api.js").LeftOut} [leftOut]
 */

export const SHELVES = /** @type {const} */ (["takes", "findings", "leftOut"]);

/** @type {Record<string, string>} */
const KINDS = {
  "left-out": "Cannot be used",
  notice: "Remark",
  missing: "Not recorded",
  clipped: "Clipped (too loud)",
  noisy: "Noisy",
  quiet: "Too quiet",
  short: "Too short",
  "off-pitch": "Off the note",
  unsteady: "Wavering",
  misplaced: "Label out of place",
  unlike: "Like another sound",
  doubtful: "Label may be wrong",
};

/** @type {Finding[]} They stay until the next check, so that the list holds still. */
export let findings = [];
/** Why the list of findings is empty or old, if it is. */
let checkState = "";

/** @param {() => void} show Called as it starts, and as it ends. */
export async function check(show) {
  checkState = "Listening to every take…";
  control("check").disabled = true;
  show();
  try {
    findings = voice.takes.length ? await call("findings", null) : [];
    checkState = findings.length ? "" : "Nothing was found to mend.";
  } catch (error) {
    checkState = messageOf(error);
  }
  control("check").disabled = false;
  show();
}

/**
 * The items of a shelf that match the search. It also heads the list.
 * @param {typeof SHELVES[number]} shelf
 * @returns {Item[]}
 */
export function openShelf(shelf) {
  const all = {
    takes: () => voice.takes.map((take) => ({ take })),
    findings: () =>
      findings.map((finding) => ({ finding, take: takesById.get(finding.take ?? "") })),
    leftOut: () => voice.leftOut.map((leftOut) => ({ leftOut })),
  }[shelf]();
  const query = control("search").value.trim();
  const items = query ? search(all, query) : all;
  const about = {
    takes:
      "A take is a piece of a recording, from one sound into the next. The voice sings by joining them.",
    findings:
      checkState || "What may sound wrong, worst first. Each is ticked when you change its take.",
    leftOut: "The voice does not use these. Their recordings are kept.",
  }[shelf];
  write({
    "shelf-takes": `Takes ${voice.takes.length}`,
    "shelf-findings": `To check ${control("check").disabled ? "…" : findings.filter((it) => !it.done).length}`,
    "shelf-leftOut": `Left out ${voice.leftOut.length}`,
    "shelf-words": query ? `${items.length} of ${all.length} match.` : about,
  });
  for (const name of SHELVES) byId(`shelf-${name}`).ariaPressed = String(name === shelf);
  byId("check").hidden = shelf !== "findings";
  return items;
}

/**
 * Labels that start with the query come first, in which capitals matter.
 * @param {Item[]} items
 * @param {string} query
 */
function search(items, query) {
  const label = (/** @type {Item} */ it) => it.take?.label ?? it.leftOut?.label ?? "";
  const texts = (/** @type {Item} */ it) => [
    label(it),
    it.take?.words,
    it.take?.recording,
    it.finding && kindOf(it.finding),
    it.finding?.finding.message,
  ];
  const matching = items.filter((it) =>
    texts(it).some((text) => text?.toLowerCase().includes(query.toLowerCase())),
  );
  return matching.sort(
    (a, b) => Number(label(b).startsWith(query)) - Number(label(a).startsWith(query)),
  );
}

/** @param {Finding} finding */
export const kindOf = ({ finding: { kind } }) => KINDS[kind] ?? kind;

/** @param {import("./api.js").Take} take */
export const sourceOf = ({ words, recording }) => (words ? `in “${words}”` : `in ${recording}`);

/** @param {Item} item */
export function row({ take, finding, leftOut }) {
  if (finding) {
    const { severity, message } = finding.finding;
    const kind = html(
      "span",
      { class: `kind ${severity} ${finding.done ? "done" : ""}` },
      kindOf(finding),
    );
    return [kind, html("small", {}, sentence(message))];
  }
  const where = take ? sourceOf(take) : `line ${leftOut?.line}`;
  return [
    html("span", { class: "symbol" }, (take ?? leftOut)?.label ?? ""),
    html("small", {}, where),
  ];
}
