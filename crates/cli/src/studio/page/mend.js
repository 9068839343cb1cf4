// The screen on which labels are mended.

import { call } from "./api.js";
import { closeEditor, prepare, setUpEditor } from "./editor.js";
import { byId, control, html, notify, sentence, write } from "./elements.js";
import { renameInLine, replayLine } from "./hear.js";
import { List } from "./lists.js";
import { describe } from "./notation.js";
import { addScreen, current, goTo } from "./screens.js";
import { SHELVES, check, findings, kindOf, openShelf, row, sourceOf } from "./shelves.js";
import { decode, play, stop } from "./speaker.js";
import { change, onChange, takesById, voice } from "./voice.js";

/**
 * @typedef {import("./shelves.js").Item} Item
 * @typedef {{edit: number, before: ?string, after: ?string}} Step An edit, and its take's two ids.
 */

/** @type {typeof SHELVES[number]} */
let shelf = "takes";
/** @type {Item} */
let chosen = {};
/** The id of the take in the editor, which follows that take through its edits. */
let editing = "";
/** @type {Step[]} */
const undoable = [];
/** @type {Step[]} */
const redoable = [];
/** How many takes the voice had when it was last checked. */
let checkedTakes = -1;
/** Counts what was asked to be sung, so that only the latest is played. */
let auditions = 0;

/** Settles when the chosen take is drawn. */
let drawn = Promise.resolve();

const list = new List("items", (/** @type {Item} */ item) => (drawn = choose(item)));

/** @param {Item} item */
function isChosen({ take, finding, leftOut }) {
  if (finding) return finding === chosen.finding;
  if (take) return take.id === chosen.take?.id;
  return leftOut?.line === chosen.leftOut?.line && leftOut?.file === chosen.leftOut?.file;
}

/** Keeps the choice if it is still listed, and else takes the row that stands in its place. */
function showList() {
  if (current !== "mend") return;
  const place = Math.max(list.index, 0);
  list.show(openShelf(shelf), row, isChosen);
  if (!list.items.length) choose({});
  else list.step(list.index < 0 ? place + 1 : 0);
}

/** @param {Item} item */
async function choose(item) {
  chosen = item;
  showHeading(item);
  const { take } = item;
  if (take?.id === editing) return;
  editing = take?.id ?? "";
  if (!take) return closeEditor();
  // Until the next is drawn, the one before must not be edited under its name.
  byId("plots").classList.add("loading");
  const show = await prepare(take, await call("excerpt", { take: take.id }));
  if (editing !== take.id) return;
  byId("plots").classList.remove("loading");
  show();
}

/**
 * The place of a finding that is a label which gives no take.
 * @param {Item["finding"]} item
 */
function faultyLine(item) {
  if (!item || item.done || item.take) return undefined;
  const { kind, file, line } = item.finding;
  return kind === "left-out" && line && /(oto.ini|labels)(\.txt)?$/i.test(file)
    ? { file, line }
    : undefined;
}

async function leaveOut() {
  const { take, finding } = chosen;
  const line = faultyLine(finding);
  if (take) remember(await save({ action: "leaveOut", take: take.id }, take.id));
  else if (line) remember(await save({ action: "leaveOutFault", ...line }, null));
  else return;
  if (finding) finding.done = true;
  notify("Left out. Undo brings it back, and so does the list “Left out”.");
}

/** @param {Item} item */
function showHeading({ take, finding, leftOut }) {
  const label = html("span", { class: "symbol" }, (take ?? leftOut)?.label ?? "");
  const place = finding?.finding ?? leftOut;
  const where = place?.line
    ? `${leftOut ? "This take is left out of the voice. " : ""}See line ${place.line} of ${place.file}.`
    : "";
  const empty = voice.prompts.length
    ? "Record a few words, and their takes will appear here."
    : (voice.problem ?? "");
  const flaws = findings.filter((it) => it === finding || (take && it.take === take.id));
  write({
    "take-name": take
      ? [label, html("small", {}, sourceOf(take))]
      : finding
        ? kindOf(finding)
        : leftOut
          ? [label]
          : "Nothing to show",
    "take-sounds": take ? describe(take) : voice.takes.length ? where : empty,
    flaws: flaws.map(({ finding: { message, advice }, done }) =>
      html(
        "li",
        {},
        `${done ? "Before your change: " : ""}${sentence(message)}. ${done ? "" : advice}`,
      ),
    ),
  });
  for (const id of ["undo", "redo", "how-to-edit"]) byId(id).hidden = voice.isZip;
  byId("leave-out").hidden = voice.isZip || !(take ?? faultyLine(finding));
  byId("put-back").hidden = !leftOut;
  control("undo").disabled = !undoable.length;
  control("redo").disabled = !redoable.length;
}

/**
 * Saves an edit to the take of an id.
 * @param {import("./api.js").Edit} edit
 * @param {?string} before
 * @returns {Promise<Step>}
 */
async function save(edit, before) {
  const { edit: number, take: after } = await call("edit", edit);
  notify("");
  for (const finding of findings.filter((it) => before && it.take === before)) {
    Object.assign(finding, {
      take: after ?? before,
      done: edit.action !== "undo" || !finding.done,
    });
  }
  return { edit: number, before, after };
}

/** @param {Step} step */
function remember(step) {
  undoable.push(step);
  redoable.length = 0;
}

/** @param {import("./editor.js").Label} label */
function saveMove(label) {
  const moved = () =>
    Object.entries(label.times).filter(([name, time]) => time !== Reflect.get(label.saved, name));
  if (!moved().length) return;
  change(async () => {
    // An earlier turn may have saved this move too.
    const times = Object.fromEntries(moved());
    if (!moved().length) return;
    const step = await save({ action: "move", take: label.id, ...times }, label.id).catch(
      (error) => {
        editing = "";
        throw error;
      },
    );
    remember(step);
    Object.assign(label.saved, times);
    label.id = step.after ?? label.id;
    if (editing === step.before) follow((editing = label.id));
    hearEdit(step);
  });
}

/**
 * Chooses the take of an id, which the page's voice may not have yet.
 * @param {string} id
 */
function follow(id) {
  const finding = [chosen.finding, ...findings].find((it) => it?.take === id);
  chosen = {
    finding,
    take: { label: "", phonemes: "", recording: "", words: null, ...chosen.take, id },
  };
}

/**
 * Undoes the last step of one stack, which makes a step for the other.
 * @param {Step[]} from
 * @param {Step[]} to
 */
function undo(from, to) {
  change(async () => {
    const last = from.pop();
    if (!last) return;
    const step = await save({ action: "undo", edit: last.edit }, last.after);
    to.push(step);
    if (!step.after) return;
    if (shelf === "leftOut") shelf = "takes";
    follow(step.after);
    hearEdit(step);
  });
}

/** @param {Step} step */
function hearEdit({ before, after }) {
  if (!after) return;
  const [what, isInLine] = [control("after-edit").value, renameInLine(before, after)];
  if (what === "line" && isInLine) replayLine(after);
  else if (what !== "nothing") audition(after);
}

/** @param {string} id */
async function audition(id) {
  const number = ++auditions;
  const wav = await call("audition", { take: id, engine: control("engine").value }).catch(
    (error) => {
      if (number === auditions) throw error;
    },
  );
  const buffer = wav && (await decode(wav));
  if (buffer && number === auditions) play(buffer);
}

/** A take that was changed elsewhere has a new id, and is known by its label. */
function followOutsideChange() {
  const { take } = chosen;
  if (!take || takesById.has(take.id)) return;
  chosen = {
    ...chosen,
    take: voice.takes.find((it) => it.label === take.label && it.recording === take.recording),
  };
}

/**
 * Shows a take that sang in a line.
 * @param {string} id
 */
export function mendTake(id) {
  [shelf, chosen] = ["takes", { take: takesById.get(id) }];
  control("search").value = "";
  control("after-edit").value = "line";
  goTo("mend");
}

function enter() {
  showList();
  const takes = voice.takes.length + voice.leftOut.length;
  if (takes === checkedTakes || control("check").disabled) return;
  checkedTakes = takes;
  // A check keeps every core busy.
  drawn.finally(() => check(showFindings));
}

/** Leaves a list of thousands of takes as it is. */
function showFindings() {
  if (shelf === "findings") return showList();
  openShelf(shelf);
  showHeading(chosen);
}

/** @param {KeyboardEvent} event */
function press(event) {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if (key !== "z" && key !== "y") return list.press(event);
  if (key === "y" || event.shiftKey) undo(redoable, undoable);
  else undo(undoable, redoable);
  return true;
}

export function setUpMend() {
  addScreen("mend", { enter, leave: stop, press });
  setUpEditor(saveMove);
  onChange(() => {
    followOutsideChange();
    showList();
  });
  const fromTheTop = () => {
    list.index = -1;
    showList();
  };
  for (const name of SHELVES) {
    byId(`shelf-${name}`).onclick = () => {
      shelf = name;
      fromTheTop();
    };
  }
  byId("search").oninput = () => {
    chosen = {};
    fromTheTop();
  };
  byId("search").onkeydown = ({ key, isComposing }) =>
    key === "Enter" && !isComposing ? byId("items").focus() : undefined;
  byId("check").onclick = () => check(showFindings);
  byId("undo").onclick = () => undo(undoable, redoable);
  byId("redo").onclick = () => undo(redoable, undoable);
  byId("audition").onclick = () => audition(editing);
  byId("leave-out").onclick = () => change(leaveOut);
  byId("put-back").onclick = () =>
    change(
      async () =>
        chosen.leftOut && remember(await save({ action: "putBack", ...chosen.leftOut }, null)),
    );
}
