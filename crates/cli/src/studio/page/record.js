// The screen on which prompts are sung.

import { call, toBase64 } from "./api.js";
import { byId, control, html, messageOf, write } from "./elements.js";
import { List } from "./lists.js";
import { feedMeters, showMeters } from "./meters.js";
import { openMicrophone } from "./microphone.js";
import { example, noteName } from "./notation.js";
import { addScreen, current } from "./screens.js";
import { play, setTone, stop } from "./speaker.js";
import { Take } from "./take.js";
import { change, onChange, voice } from "./voice.js";

/** @typedef {import("./api.js").Prompt} Prompt */

/** A longer prompt is set smaller, is not spelt out, and may have pauses within it. */
const SHORT_PROMPT_PHONEMES = 16;
/** The seconds of quiet that end a take. */
const ENDING_PAUSE = { short: 0.7, long: 2 };

/** @type {import("./microphone.js").Microphone | undefined} */
let microphone;
/** @type {Prompt | undefined} */
let prompt;
/** @type {Take | undefined} The one that is being sung. */
let take;
/** @type {{prompt: Prompt, buffer: AudioBuffer, file?: string} | undefined} */
let lastTake;
/** Whether the microphone is being opened, or a take saved. */
let isBusy = false;

const list = new List("prompts", (/** @type {Prompt} */ chosen) => {
  if (!take) prompt = chosen;
  show();
});

/** @param {Prompt} prompt */
const isShort = ({ phonemes }) => phonemes.split(" ").length <= SHORT_PROMPT_PHONEMES;

/** The first that is not recorded, going on from a number and then from the top. */
function nextPrompt(after = 0) {
  const unsung = voice.prompts.filter((it) => !it.recorded && it.number !== after);
  return unsung.find((it) => it.number > after) ?? unsung[0];
}

function show() {
  prompt =
    voice.prompts.find((it) => it.number === prompt?.number) ??
    nextPrompt(voice.prompts.findLast((it) => it.recorded)?.number) ??
    voice.prompts.at(-1);
  byId("no-list").hidden = Boolean(prompt) || voice.isZip;
  byId("booth").hidden = byId("progress").hidden = !prompt;
  if (!prompt) return;
  showPrompt(prompt);
  showProgress();
  write({
    "take-words": take ? "Stop" : microphone ? "Record" : "Turn on the microphone",
    "retake-words":
      lastTake && isShort(lastTake.prompt) ? `Retake “${lastTake.prompt.text}”` : "Retake",
  });
  byId("booth").classList.toggle("recording", Boolean(take));
  control("retake").disabled = !microphone || !(take ?? lastTake);
  control("replay").disabled = !lastTake || Boolean(take);
  const guide = control("guide").value;
  setTone(microphone && (guide === "always" || (guide === "between" && !take)) ? voice.note : null);
}

/** @param {Prompt} shown */
function showPrompt(shown) {
  const note = voice.note === null ? "one note" : `the guide tone (${noteName(voice.note)})`;
  const rate = shown.romaji ? "two kana a second" : "about a second a syllable";
  const pace = shown.syllables > 1 ? `at ${rate}, with no gaps` : "and hold it for two seconds";
  write({
    "prompt-number": `${voice.prompts.indexOf(shown) + 1} of ${voice.prompts.length}${shown.recorded ? ", already recorded" : ""}`,
    prompt: shown.text,
    "prompt-sounds": howToSay(shown),
    manner: `Sing it evenly on ${note}, ${pace}.`,
    target: voice.note === null ? "" : noteName(voice.note),
  });
  byId("prompt").classList.toggle("long", !isShort(shown));
  byId("guide-choice").hidden = voice.note === null;
}

/** @param {Prompt} shown */
function howToSay(shown) {
  if (shown.romaji) return [html("li", { class: "example" }, shown.romaji)];
  if (!isShort(shown)) return [];
  const sounds = shown.phonemes.split(" ").map((phoneme) => example(phoneme, "li"));
  return [html("li", {}, "Its sounds are as in"), ...sounds];
}

function showProgress() {
  const [recorded, all] = [voice.prompts.filter((it) => it.recorded).length, voice.prompts.length];
  const { coverage } = voice;
  control("coverage").value = String(coverage ?? recorded / all);
  write({
    "coverage-words":
      coverage === null
        ? `${recorded} of ${all} recorded`
        : `${Math.floor(100 * coverage)} % of English`,
    "progress-words":
      coverage === null
        ? "The most useful come first."
        : `${recorded} of ${all} recorded. The voice has this much of what English songs need, and imitates the rest.`,
  });
  /** @param {Prompt} it */
  const row = (it) => [
    html("small", {}, String(it.number)),
    html("span", { class: it.recorded ? "done" : "" }, it.text),
  ];
  list.show(voice.prompts, row, (it) => it === prompt);
}

/**
 * @param {string} title
 * @param {string} advice
 * @param {"" | "good" | "bad"} [mood]
 */
function tell(title, advice, mood = "", mayKeep = false) {
  write({ "verdict-title": title, "verdict-advice": advice });
  byId("verdict").className = mood;
  byId("keep").hidden = !mayKeep;
}

/**
 * @param {string} failure The title for an error.
 * @param {() => Promise<unknown>} task
 */
async function whileBusy(failure, task) {
  isBusy = true;
  await task().catch((error) => tell(failure, messageOf(error), "bad"));
  isBusy = false;
  show();
}

async function turnOn() {
  tell("Waiting for the microphone", "If the browser asks, allow this page to use it.");
  microphone = await openMicrophone(hear, () => {
    turnOff();
    tell("No microphone", "It was unplugged or turned off. Connect it, and try again.", "bad");
  });
  tell("Ready", `Listening to “${microphone.name}”. Press Space and sing; it stops when you do.`);
  if (current !== "record") turnOff();
}

function turnOff() {
  if (take) finish();
  microphone?.close();
  microphone = undefined;
  showMeters();
  show();
}

/** @param {Float32Array<ArrayBuffer>} block */
function hear(block) {
  if (microphone) feedMeters(block, microphone.sampleRate);
  take?.push(block);
  if (take?.hasEnded) finish();
}

/** @param {Prompt | undefined} chosen */
function begin(chosen) {
  if (!microphone || !chosen || isBusy) return;
  stop();
  prompt = chosen;
  take = new Take(microphone.sampleRate, ENDING_PAUSE[isShort(chosen) ? "short" : "long"]);
  tell("Sing now", "It stops when you do. After a slip, press R to start again.");
  show();
}

function finish() {
  if (!take || !prompt) return;
  const [{ sampleRate, blocks }, { number }] = [take, prompt];
  lastTake = { prompt, buffer: take.toBuffer() };
  take = undefined;
  submit(async () =>
    call("record", { prompt: number, sampleRate, samples: await toBase64(new Blob(blocks)) }),
  );
}

/** @param {() => Promise<import("./api.js").Outcome>} send */
function submit(send) {
  const sent = lastTake;
  if (!sent || isBusy) return;
  tell("Checking…", "");
  show();
  const judge = async () => {
    const { file, flaw } = await send();
    sent.file = file;
    if (flaw)
      return tell(`Once more: ${flaw.title.toLowerCase()}`, flaw.advice, "bad", flaw.usable);
    const next = nextPrompt(sent.prompt.number);
    prompt = next ?? prompt;
    const onward = next
      ? "Press Space for the next."
      : "That was the last! Press 3 to hear your voice sing.";
    tell("Good", `“${sent.prompt.text}” is in the voice. ${onward}`, "good");
  };
  whileBusy("Something went wrong", () => change(judge));
}

export function setUpRecord() {
  addScreen("record", { enter: show, leave: turnOff, press: (event) => list.press(event) });
  onChange(() => current === "record" && show());
  tell("Before you start", "Find a quiet room, and keep a hand’s span from the microphone.");
  byId("take").onclick = () => {
    if (take) finish();
    else if (microphone) begin(prompt);
    else if (!isBusy) whileBusy("No microphone", turnOn);
  };
  byId("retake").onclick = () => begin(take ? prompt : lastTake?.prompt);
  byId("replay").onclick = () => lastTake && play(lastTake.buffer);
  byId("keep").onclick = () =>
    submit(() =>
      call("keep", { prompt: lastTake?.prompt.number ?? 0, file: lastTake?.file ?? "" }),
    );
  byId("guide").onchange = show;
  addEventListener("beforeunload", (event) => (take || isBusy) && event.preventDefault());
}
