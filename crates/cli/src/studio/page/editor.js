// One take's plots, with the three lines of its label to drag or nudge.

import { byId, clamp, scale, write } from "./elements.js";
import { SILENCE, symbol } from "./notation.js";
import { drawTake } from "./plots.js";
import { GUTTER, TOP_HERTZ } from "./report.js";
import { decode, play } from "./speaker.js";
import { voice } from "./voice.js";

/**
 * @typedef {import("./api.js").Times} Times
 * @typedef {keyof Times | "label"} Handle One of the label's times, or all of them.
 * @typedef {{id: string, saved: Times, times: Times}} Label The times in its file, and on the page.
 */

const HANDLES = /** @type {const} */ (["label", "start", "boundary", "end"]);
/** In seconds. */
const NUDGE = { coarse: 0.005, fine: 0.001 };
const SHORTEST_LABEL = 0.01;
const NARROWEST_VIEW = 0.02;
const ZOOM_STEP = 1.6;

/** @type {{label: Label, view: import("./plots.js").View, names: string[]} | undefined} */
let shown;

/**
 * Decodes a take, and returns the function that shows it.
 * @param {import("./api.js").Take} take
 * @param {import("./api.js").Excerpt} excerpt
 */
export async function prepare(
  take,
  { wav, origin, start, boundary, end, anchor, isEstimate, file, line },
) {
  const [buffer, narrowband] = await Promise.all([decode(wav), decode(wav, 2 * TOP_HERTZ)]);
  const phonemes = take.phonemes.split(" ");
  const names = [phonemes.slice(0, anchor), phonemes.slice(anchor)].map((side) =>
    side.map(symbol).join(" "),
  );
  return () => {
    const label = { id: take.id, saved: { start, boundary, end }, times: { start, boundary, end } };
    shown = { label, names, view: { buffer, narrowband, origin, from: start, to: end } };
    explain(phonemes, anchor, isEstimate);
    write({
      "take-place": `The recording is ${take.recording}. These three times are its label, at line ${line} of ${file}.`,
    });
    byId("handle-boundary").hidden = byId("term-boundary").hidden = boundary === null;
    byId("editor").hidden = false;
    fit();
  };
}

export function closeEditor() {
  shown = undefined;
  byId("editor").hidden = true;
}

/**
 * @param {string[]} phonemes
 * @param {number} anchor
 * @param {boolean} isEstimate
 */
function explain(phonemes, anchor, isEstimate) {
  const name = (/** @type {string} */ it) => (it === SILENCE ? "the silence" : `“${symbol(it)}”`);
  const [first, last] = [phonemes[0], phonemes[phonemes.length - 1]].map(name);
  const isHeld = phonemes.length === 1;
  const change = anchor
    ? `Where ${name(phonemes[anchor - 1])} turns into ${name(phonemes[anchor])}.`
    : `Where ${first} begins.`;
  write({
    "about-start": isHeld
      ? "The voice uses nothing before this."
      : `Within ${first}. The voice uses nothing before this.`,
    "about-boundary": `${change} The voice times the take by it.${isEstimate ? " Until you move it, ovpack finds it by itself." : ""}`,
    "about-end": `Within ${last}${phonemes.at(-1) === SILENCE ? "" : ", before it changes or fades"}. The voice uses nothing after this.`,
  });
}

function draw() {
  if (!shown || !byId("plots").offsetWidth) return;
  const { label, view, names } = shown;
  drawTake(view, label.times, names);
  const x = scale(view.from, view.to, GUTTER, byId("plots").offsetWidth);
  const place = (/** @type {number} */ time) => x(clamp(time, view.from, view.to));
  for (const name of HANDLES) {
    const [time, handle, [low, high]] = [timeOf(name), byId(`handle-${name}`), limits(name)];
    const [ariaValueNow, ariaValueMin, ariaValueMax] = [time, low, high].map((it) => it.toFixed(3));
    Object.assign(handle, {
      ariaValueNow,
      ariaValueMin,
      ariaValueMax,
      ariaReadOnly: String(voice.isZip),
    });
    handle.style.left = `${place(time)}px`;
    if (name === "label") {
      handle.style.width = `${place(label.times.end) - place(time)}px`;
    } else {
      handle.classList.toggle("away", Math.abs(place(time) - x(time)) > 1);
      write({ [`time-${name}`]: `${ariaValueNow} s` });
    }
  }
}

/** @param {Handle} name */
const timeOf = (name) => shown?.label.times[name === "label" ? "start" : name] ?? 0;

/**
 * Shows so many seconds from a time, as far as the excerpt goes.
 * @param {number} from
 * @param {number} seconds
 */
function look(from, seconds) {
  if (!shown) return;
  const { origin, buffer } = shown.view;
  const width = Math.min(Math.max(seconds, NARROWEST_VIEW), buffer.duration);
  const left = clamp(from, origin, origin + buffer.duration - width);
  shown.view = { ...shown.view, from: left, to: left + width, picture: undefined };
  draw();
}

function fit() {
  if (!shown) return;
  const { start, end } = shown.label.times;
  const margin = Math.max(0.15, 0.35 * (end - start));
  look(start - margin, end - start + 2 * margin);
}

/**
 * @param {number} factor Over 1 to see more.
 * @param {number} [pivot] The time that stays in place: by default, that of the chosen line.
 */
function zoom(factor, pivot) {
  if (!shown) return;
  const { view } = shown;
  const chosen =
    HANDLES.find((name) => byId(`handle-${name}`) === document.activeElement) ?? "boundary";
  pivot ??= clamp(timeOf(chosen), view.from, view.to);
  const seconds = Math.max((view.to - view.from) * factor, NARROWEST_VIEW);
  look(scale(view.from, view.to, pivot, pivot - seconds)(pivot), seconds);
}

/** @param {Handle} name */
function limits(name) {
  if (!shown) return [0, 0];
  const [{ start, boundary, end }, { origin, buffer }] = [shown.label.times, shown.view];
  // The decoded excerpt may be a sample longer than the recording.
  const last = Math.max(end, origin + buffer.duration - NUDGE.fine);
  if (name === "label") return [origin, last - (end - start)];
  if (name === "start") return [origin, Math.min(boundary ?? end, end - SHORTEST_LABEL)];
  return name === "end"
    ? [Math.max(boundary ?? start, start + SHORTEST_LABEL), last]
    : [start, end];
}

/**
 * @param {Handle} name
 * @param {number} time
 */
function move(name, time) {
  if (!shown || voice.isZip) return;
  const [low, high] = limits(name);
  const { times } = shown.label;
  const target = clamp(Math.round(1000 * time) / 1000, low, high);
  if (name === "label") {
    const shift = target - times.start;
    const boundary = times.boundary === null ? null : times.boundary + shift;
    Object.assign(times, { start: target, boundary, end: times.end + shift });
  } else {
    times[name] = target;
  }
  draw();
}

/** @param {Handle} name */
function bringIntoView(name) {
  if (!shown) return;
  const [time, { from, to }] = [timeOf(name), shown.view];
  if (time < from || time > to) look(time - (to - from) / 2, to - from);
}

/** @param {MouseEvent} event */
function timeAt({ clientX }) {
  const { left, right } = byId("plots").getBoundingClientRect();
  return scale(left + GUTTER, right, shown?.view.from ?? 0, shown?.view.to ?? 1)(clientX);
}

/**
 * Follows the pointer until it is let go.
 * @param {PointerEvent} down
 * @param {(seconds: number) => void} onMove Gets how far it is from where it was pressed.
 */
function drag(down, onMove, onEnd = () => {}) {
  const [element, pressed] = [/** @type {HTMLElement} */ (down.currentTarget), timeAt(down)];
  down.stopPropagation();
  element.setPointerCapture(down.pointerId);
  element.onpointermove = (event) =>
    event.clientX !== down.clientX && onMove(timeAt(event) - pressed);
  element.onlostpointercapture = (event) => {
    event.stopPropagation();
    element.onpointermove = null;
    onEnd();
  };
}

/** @param {(label: Label) => void} onMoved Called when a drag or a nudge is over. */
export function setUpEditor(onMoved) {
  const commit = () => shown && onMoved(shown.label);
  for (const name of HANDLES) {
    const handle = byId(`handle-${name}`);
    handle.onpointerdown = (down) => {
      const before = timeOf(name);
      drag(down, (seconds) => move(name, before + seconds), commit);
    };
    handle.onkeydown = (event) => {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      move(name, timeOf(name) + direction * NUDGE[event.shiftKey ? "fine" : "coarse"]);
      bringIntoView(name);
    };
    handle.onkeyup = handle.onblur = commit;
    handle.onfocus = () => bringIntoView(name);
  }
  const pan = (/** @type {number} */ seconds) =>
    shown && look(shown.view.from + seconds, shown.view.to - shown.view.from);
  byId("plots").onpointerdown = (down) => drag(down, (seconds) => pan(-seconds));
  byId("plots").onwheel = (event) => {
    event.preventDefault();
    zoom(ZOOM_STEP ** clamp(event.deltaY / 200, -1, 1), timeAt(event));
  };
  byId("zoom-in").onclick = () => zoom(1 / ZOOM_STEP);
  byId("zoom-out").onclick = () => zoom(ZOOM_STEP);
  byId("zoom-fit").onclick = fit;
  byId("play-take").onclick = () => {
    if (!shown) return;
    const [{ buffer, origin }, { start, end }] = [shown.view, shown.label.times];
    play(buffer, Math.max(0, start - origin), end - origin);
  };
  new ResizeObserver(() => pan(0)).observe(byId("plots"));
  matchMedia("(prefers-color-scheme: dark)").onchange = () => pan(0);
  closeEditor();
}
