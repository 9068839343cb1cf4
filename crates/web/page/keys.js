// Turns the keys on the screen, of the computer and of MIDI devices into MIDI messages.

import { audio } from "./audio.js";
import { attempt, byId, html } from "./elements.js";
import { playMidi, restartWords } from "./live.js";

const NAMES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
/** By their places on a QWERTY keyboard, from the lowest C. */
const LETTERS = [..."AWSEDFTGYHUJKOLP"];
const KEY_COUNT = 25;
const HIGHEST_START = 96;
const [NOTE_OFF, NOTE_ON, CONTROLLER, SYSTEM] = [0x80, 0x90, 0xb0, 0xf0];
const [SUSTAIN, ALL_NOTES_OFF] = [64, 123];
const VELOCITY = 100;

/** The note of the leftmost key. */
let lowest = 36;
/** @type {Map<string | number, number>} What each finger, key or MIDI key is holding down. */
const held = new Map();
const buttons = Array.from({ length: KEY_COUNT }, (_, index) => makeKey(index));

/**
 * Starts from the C below a pitch.
 * @param {number} pitch
 */
export function showKeys(pitch) {
  lowest = Math.min(Math.max(12 * Math.floor(pitch / 12), 0), HIGHEST_START);
  for (const [index, button] of buttons.entries()) {
    const name = NAMES[index % 12] + (Math.floor((lowest + index) / 12) - 1);
    const letter = LETTERS[index] ? [html("kbd", {}, LETTERS[index])] : [];
    button.ariaLabel = name;
    button.replaceChildren(html("span", {}, index % 12 === 0 ? name : ""), ...letter);
  }
  showHeld();
}

/** @param {number} index */
function makeKey(index) {
  const colour = NAMES[index % 12].length > 1 ? "black" : "white";
  const button = html("button", { type: "button", class: colour, tabindex: index === 0 ? 0 : -1 });
  button.onpointerdown = (event) => {
    // Or a finger would stay with the key that it first touched.
    button.releasePointerCapture(event.pointerId);
    if (event.button === 0) press(event.pointerId, lowest + index);
  };
  button.onpointerenter = ({ pointerId }) => {
    if (!held.has(pointerId)) return;
    lift(pointerId);
    press(pointerId, lowest + index);
  };
  button.onfocus = () => buttons.forEach((it) => (it.tabIndex = it === button ? 0 : -1));
  button.onkeydown = (event) => {
    if (event.key === " " || event.key === "Enter") press(event.code, lowest + index);
    else if (event.key === "ArrowLeft") buttons[index - 1]?.focus();
    else if (event.key === "ArrowRight") buttons[index + 1]?.focus();
    else return;
    event.preventDefault();
  };
  return button;
}

/**
 * @param {string | number} holder
 * @param {number} note
 */
function press(holder, note) {
  if (held.has(holder)) return;
  held.set(holder, note);
  byId("error").textContent = "";
  playMidi([NOTE_ON, note, VELOCITY]);
  showHeld();
}

/** @param {string | number} holder */
function lift(holder) {
  const note = held.get(holder);
  if (note === undefined) return;
  held.delete(holder);
  playMidi([NOTE_OFF, note, 0]);
  showHeld();
}

function showHeld() {
  const notes = new Set(held.values());
  buttons.forEach((button, index) => (button.ariaPressed = String(notes.has(lowest + index))));
}

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
  const isTyping =
    event.target instanceof Element && event.target.matches("textarea, select, #part");
  const isShortcut = event.ctrlKey || event.metaKey || event.altKey;
  if (isTyping || isShortcut || event.repeat || byId("main").inert) return;
  const index = LETTERS.findIndex((letter) => event.code === `Key${letter}`);
  if (index >= 0) press(event.code, lowest + index);
  else if (event.code === "KeyZ") byId("lower").click();
  else if (event.code === "KeyX") byId("higher").click();
}

/** @param {MIDIMessageEvent} event */
function onMidi({ data }) {
  if (!data || data[0] >= SYSTEM) return;
  playMidi(data);
  const [kind, holder] = [data[0] & 0xf0, `MIDI ${data[1]}`];
  if (kind === NOTE_ON && data[2] > 0) held.set(holder, data[1]);
  else if (kind === NOTE_ON || kind === NOTE_OFF) held.delete(holder);
  showHeld();
}

async function connectMidi() {
  if (!navigator.requestMIDIAccess) throw new Error("this browser has no Web MIDI");
  audio();
  const access = await navigator.requestMIDIAccess().catch((cause) => {
    throw new Error(`the browser gave no access to MIDI: ${cause.message}`, { cause });
  });
  let count = 0;
  const listen = () => {
    const inputs = [...access.inputs.values()].filter((input) => input.state === "connected");
    inputs.forEach((input) => (input.onmidimessage = onMidi));
    const names = inputs.map((input) => input.name).join(", ");
    byId("midi-status").textContent = names
      ? `Listening to ${names}.`
      : "No MIDI device is plugged in.";
    // A device that is pulled out never lifts its keys.
    if (inputs.length < count) silence();
    count = inputs.length;
  };
  access.onstatechange = listen;
  listen();
  byId("midi").onclick = listen;
}

function silence() {
  held.clear();
  showHeld();
  for (const controller of [SUSTAIN, ALL_NOTES_OFF]) playMidi([CONTROLLER, controller, 0]);
}

byId("keys").append(...buttons);
byId("keys").oncontextmenu = (event) => event.preventDefault();
byId("lower").onclick = () => showKeys(lowest - 12);
byId("higher").onclick = () => showKeys(lowest + 12);
byId("restart").onclick = restartWords;
byId("midi").onclick = attempt(connectMidi);
addEventListener("keydown", onKeyDown);
addEventListener("keyup", (event) => lift(event.code));
addEventListener("pointerup", (event) => lift(event.pointerId));
addEventListener("pointercancel", (event) => lift(event.pointerId));
// A window that has lost the focus is not told when a key comes up. MIDI plays on.
addEventListener("blur", () =>
  [...held.keys()].filter((it) => !/^MIDI/.test(`${it}`)).forEach(lift),
);
