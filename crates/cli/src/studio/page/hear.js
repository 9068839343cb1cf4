// The screen on which the voice sings a line or a score.

import { call, toBase64 } from "./api.js";
import { byId, control, html, messageOf, sentence, write } from "./elements.js";
import { SILENCE, describe } from "./notation.js";
import { Plot } from "./report.js";
import { addScreen, current, goTo } from "./screens.js";
import { decode, play, stop } from "./speaker.js";
import { onChange, takesById, voice } from "./voice.js";
import { drawSamples, peakOf } from "./waveform.js";

/**
 * @typedef {import("./api.js").Line} Line
 * @typedef {import("./api.js").Sound} Sound
 */

/** @type {Record<string, string>} */
const ENGINES = {
  psola: "Natural",
  packet: "Smooth and electronic",
  fm: "FM synthesiser",
  lpc: "Talking toy",
  sam: "8-bit computer",
  filter: "Buzzy robot",
  pulsar: "Pulsing",
};
const MOST_SCORE_BYTES = 20 << 20;
/** How much of a line is played before a take that was just mended, in seconds. */
const LEAD_IN = 0.4;

/** @type {Line["score"]} */
let score = null;
/** @type {import("./api.js").Performance & {buffer: AudioBuffer, line: Line} | undefined} */
let performance;
/** @type {Map<Sound, HTMLElement>} */
let buttons = new Map();
/** Counts the requests, so that only the latest is played. */
let requests = 0;
/** @type {(id: string) => void} */
let goToTake;

/**
 * Follows a take of the line through an edit, and says whether it is one.
 * @param {?string} before Its id.
 * @param {string} after
 */
export function renameInLine(before, after) {
  const sounds = performance?.sounds.filter(({ take }) => take === before || take === after) ?? [];
  for (const sound of sounds) sound.take = after;
  return sounds.length > 0;
}

/**
 * Sings the last line again with the same takes, from just before one of them.
 * @param {string} id
 */
export async function replayLine(id) {
  if (!performance) return;
  const [number, { line, sounds, pitch }] = [++requests, performance];
  const sung = await call("sing", { ...line, like: { takes: sounds.map((it) => it.take), pitch } });
  const buffer = await decode(sung.wav);
  const start = sounds.find(({ take }) => take === id)?.start ?? 0;
  if (number === requests) play(buffer, Math.max(0, start - LEAD_IN));
}

/** With the voice as it is now. */
async function singLine() {
  const buffer = await perform();
  if (!buffer) return;
  const position = play(buffer);
  const follow = () => {
    const seconds = position();
    byId("sing").ariaPressed = String(seconds !== undefined);
    write({ sing: seconds === undefined ? "Sing" : "Stop" });
    for (const [{ start, end }, button] of buttons) {
      const state = String(seconds !== undefined && start <= seconds && seconds < end);
      if (button.ariaCurrent !== state) button.ariaCurrent = state;
    }
    if (seconds !== undefined) requestAnimationFrame(follow);
  };
  follow();
}

async function perform() {
  const number = ++requests;
  const line = { engine: control("engine").value, lyrics: control("lyrics").value, score };
  if (!voice.takes.length)
    return void tell(voice.prompts.length ? "Record a few words first." : (voice.problem ?? ""));
  if (!score && !line.lyrics.trim()) return void tell("Type some words first, or drop a score.");
  if (!performance) tell("Getting the voice ready…");
  try {
    const sung = await call("sing", line);
    const buffer = await decode(sung.wav);
    if (number !== requests) return undefined;
    performance = { ...sung, buffer, line };
    control("after-edit-line").disabled = false;
    tell("");
    show();
    return buffer;
  } catch (error) {
    byId("performance").hidden = true;
    return void tell(messageOf(error), true);
  }
}

/** @param {string} words */
function tell(words, isError = false) {
  Object.assign(byId("hear-words"), { textContent: words, className: isError ? "error" : "" });
}

function show() {
  if (!performance || current !== "hear") return;
  const { sounds, lyrics, missing, warnings } = performance;
  const words = lyrics.filter(([, text], index) => text || !index);
  const cards = words.map(([, text]) => html("li", {}, html("b", {}, text)));
  buttons = new Map();
  for (const sound of sounds) {
    const take = takesById.get(sound.take);
    if (!take) continue;
    const title = html("p", {}, ...describe(take)).textContent;
    const button = html("button", { title }, html("span", { class: "symbol" }, take.label));
    if (take.words) button.append(html("small", {}, `from “${take.words.slice(0, 20)}”`));
    button.onclick = () => goToTake(take.id);
    buttons.set(sound, button);
    // The take that opens a phrase may be over before its note.
    const word = take.phonemes.startsWith(SILENCE)
      ? words.findIndex(([start]) => start >= sound.start)
      : words.findLastIndex(([start]) => start < sound.end);
    cards[Math.max(0, word)].append(button);
  }
  const lacking = `Not recorded yet, and so imitated from other takes: ${missing.map((it) => `“${it}”`).join(", ")}.`;
  const remarks = [...(missing.length ? [lacking] : []), ...warnings.map(sentence)];
  write({
    syllables: cards.filter((card) => card.children.length > 1),
    warnings: remarks.map((text) => html("li", {}, text)),
  });
  byId("performance").hidden = false;
  draw();
}

function draw() {
  if (!performance || !byId("song").offsetWidth) return;
  const { buffer, sounds } = performance;
  const samples = buffer.getChannelData(0);
  const top = 1.1 * peakOf(samples);
  const plot = new Plot("song", buffer.duration, -top, top);
  sounds.forEach(({ start, end }, index) =>
    plot.box(plot.x(start), 0, plot.x(end), plot.height, "pale", index % 2 ? 0.2 : 0.5),
  );
  drawSamples(plot, samples, buffer.duration);
  byId("song").onclick = ({ offsetX }) => {
    const sound = sounds.find(
      ({ start, end }) => plot.x(start) <= offsetX && offsetX < plot.x(end),
    );
    if (sound) goToTake(sound.take);
  };
}

/** @param {File} [file] */
async function setScore(file) {
  if (file && file.size > MOST_SCORE_BYTES)
    return tell(`${file.name} is too large to be a score.`, true);
  score = file ? { name: file.name, bytes: await toBase64(file) } : null;
  write({
    "score-words": file
      ? `Singing ${file.name}. Words that you type replace its own.`
      : "or drop one here: MIDI, MusicXML, UST, USTX or JSON. Without one, your words get a simple tune.",
  });
  byId("forget-score").hidden = !file;
  control("score").value = "";
  if (!file) return;
  control("lyrics").value = "";
  singLine();
}

/** @param {(id: string) => void} mendTake */
export function setUpHear(mendTake) {
  goToTake = mendTake;
  const refresh = () => void (performance && current === "hear" && perform());
  const enter = () => (performance ? refresh() : byId("lyrics").focus());
  addScreen("hear", { enter, leave: stop });
  onChange(refresh);
  write({
    engine: voice.engines.map((name) => new Option(`${ENGINES[name] ?? ""} (${name})`, name)),
  });
  setScore();
  byId("sing").onclick = () => (byId("sing").ariaPressed === "true" ? stop() : singLine());
  byId("lyrics").onkeydown = ({ key, isComposing }) =>
    void (key === "Enter" && !isComposing && singLine());
  byId("engine").onchange = () => performance && singLine();
  byId("choose-score").onclick = () => byId("score").click();
  byId("score").onchange = () => setScore(control("score").files?.[0]);
  byId("forget-score").onclick = () => setScore();
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    if (current === "start") return;
    goTo("hear");
    setScore(file);
  });
  new ResizeObserver(draw).observe(byId("song"));
}
